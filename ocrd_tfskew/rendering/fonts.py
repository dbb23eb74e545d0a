"""Fonts that are installed on this computer, found by file name."""

import os
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

from PIL import features

_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts", "~/Library/Fonts",
            "/Library/Fonts", "/System/Library/Fonts", "$WINDIR/Fonts")  # fmt: skip


def find_fonts(*patterns: str) -> list[Path]:
    """The font files that match these shell patterns, in the patterns' order."""
    return [path for pattern in patterns for path in _installed() if fnmatch(path.name.lower(), pattern.lower())]


def can_shape() -> bool:
    """Whether Pillow can join Arabic letters, for which it needs the FriBiDi library."""
    return bool(features.check("raqm"))


@cache
def _installed() -> list[Path]:
    folders = [Path(os.path.expandvars(folder)).expanduser() for folder in _FOLDERS]
    return sorted(path for folder in folders for path in folder.rglob("*.[ot]t[fc]"))

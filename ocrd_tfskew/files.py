"""Writing a file so that it is there whole or not at all. Private."""

import os
import shutil
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.unlink(missing_ok=True)  # a killed run may have left a link here
    partial.write_bytes(content)
    os.replace(partial, path)


def link_or_copy(path: Path, target: Path) -> None:
    """Make `path` stand for `target`, which may be relative to its folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.unlink(missing_ok=True)
    try:
        partial.symlink_to(target)
    except OSError:  # this file system has no links
        shutil.copyfile(path.parent / target, partial)
    os.replace(partial, path)

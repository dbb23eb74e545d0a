"""Orientation, text lines at any angle, and script of scanned pages.

The names in `__all__` are the public API. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = [
    "Analysis",
    "BlockCount",
    "InputError",
    "Layout",
    "Line",
    "Orientation",
    "Script",
    "Skew",
    "Zone",
    "analyse",
    "estimate_orientation",
    "estimate_skew",
    "identify_script",
    "segment_lines",
    "straighten_line",
]

if TYPE_CHECKING:
    from ocrd_tfskew.api import (
        Analysis,
        BlockCount,
        InputError,
        Layout,
        Line,
        Orientation,
        Script,
        Skew,
        Zone,
        analyse,
        estimate_orientation,
        estimate_skew,
        identify_script,
        segment_lines,
        straighten_line,
    )
else:
    # Loaded on first use, so that `tfskew --help` does not wait for NumPy.
    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("ocrd_tfskew.api"), name)

    def __dir__() -> list[str]:
        return __all__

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
        analyse,
        estimate_orientation,
        estimate_skew,
        identify_script,
        segment_lines,
        straighten_line,
    )
    from ocrd_tfskew.errors import InputError
    from ocrd_tfskew.orientation import Orientation
    from ocrd_tfskew.regions.block_counting import BlockCount
    from ocrd_tfskew.regions.layout import Layout, Line, Zone
    from ocrd_tfskew.script.verdict import Script
    from ocrd_tfskew.skew.search import Skew
else:
    # Loaded on first use, so that `tfskew --help` does not wait for NumPy.
    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        modules = (import_module(f"{__name__}.{module}") for module in ("errors", "api", "regions.layout"))
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return __all__

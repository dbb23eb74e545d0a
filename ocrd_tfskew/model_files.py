"""Checking the model files that a user names. Private."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from ocrd_tfskew.models.loader import FOLDER, open_model


def _load_references(path: Path) -> object:
    from ocrd_tfskew.script.gabor import References  # here, so that a processor's start-up does not wait for it

    return References.load(path)


MODEL_PARAMETERS: dict[str, Callable[[Path], object]] = {
    "line_model": partial(open_model, "lines"),
    "strip_model": partial(open_model, "strips"),
    "gabor_references": _load_references,
}


def check_models(settings: Mapping[str, Any]) -> None:
    """A wrong model file should stop the run, not fail on every page."""
    for name, load in MODEL_PARAMETERS.items():
        if (path := settings.get(name)) and path.parent != FOLDER:
            load(path)

"""Ground truth as it is stored: PAGE-XML, ALTO, or JSON beside an image."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.pixels import read_pixels
from ocrd_tfskew.labels import CATCH_WORD, ROLES, SIGNATURE_MARK
from ocrd_tfskew.page.stored_lines import StoredLine, read_stored_page

_SIGNATURE = re.compile(r"\W*([A-Z]( ?[a-z])?\W*[\dijĳv]*|[a-z]\W+[\dijĳv]+|\d+)\W*")


@dataclass(frozen=True, eq=False)
class Truth:
    """All points are in the image's pixels."""

    pixels: Array
    lines: list[StoredLine]
    script: str | None = None
    production: str | None = None
    numbered_ink: Array | None = None  # in place of `lines`: each ink pixel's line, from 1
    roles: list[str] = field(default_factory=list)  # of the numbered lines
    initials: list[Points] = field(default_factory=list)
    free: list[Points] = field(default_factory=list)  # initials or stamps
    partial: bool = False


def read_truth(path: Path) -> Truth | None:
    """None for a file that is no ground truth, such as a METS file."""
    if path.suffix.lower() == ".json":
        return _read_json(path)
    stored = read_stored_page(path)
    return Truth(read_pixels(stored.find_image()), stored.lines) if stored else None


def _read_json(path: Path) -> Truth | None:
    """NAME.json names the image and may list outlines; otherwise NAME.lines.png numbers each line's ink."""
    try:
        truth = json.loads(path.read_bytes())
    except ValueError as error:
        raise InputError(path, f"not readable as JSON ({error})") from error
    if not isinstance(truth, dict) or "image" not in truth:
        return None
    script, production, numbered = truth.get("script"), truth.get("production"), path.with_suffix(".lines.png")
    return Truth(
        read_pixels(path.with_name(truth["image"])),
        [_json_line(line, script, production) for line in truth.get("lines", [])],
        script,
        production,
        np.asarray(Image.open(numbered)) if "lines" not in truth and numbered.exists() else None,
        truth.get("roles", []),
        free=[np.array(polygon) for polygon in truth.get("free", [])],
        partial=bool(truth.get("partial")),
    )


def _json_line(line: dict[str, Any], script: str | None, production: str | None) -> StoredLine:
    role = line.get("role")
    if role == "quire-mark":
        role = SIGNATURE_MARK if _SIGNATURE.fullmatch(line.get("text", "")) else CATCH_WORD
    baseline = np.array(line["baseline"]) if line.get("baseline") else None
    return StoredLine(np.array(line["polygon"]), baseline, script, production, role if role in ROLES else None)

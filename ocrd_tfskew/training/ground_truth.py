"""Ground truth as it is stored: PAGE-XML, ALTO, or JSON beside an image."""

import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.frames import upright
from ocrd_tfskew.images.pixels import read_frame, read_pixels
from ocrd_tfskew.labels import DROP_CAPITAL
from ocrd_tfskew.page.locating import find_page_image
from ocrd_tfskew.page.stored_lines import StoredLine, StoredPage, read_stored_page, with_outlines
from ocrd_tfskew.page.types import role_named

_SAME_SHAPE = 0.01  # the truth may have been made on a larger or smaller copy of the scan


@dataclass(frozen=True, eq=False)
class Truth:
    """All points are in the image's pixels."""

    image: Path
    pixels: Array
    lines: list[StoredLine]
    script: str | None = None
    production: str | None = None
    numbered_ink: Array | None = None  # in place of `lines`: each ink pixel's line, from 1
    roles: list[str] = field(default_factory=list)  # of the numbered lines
    initials: list[Points] = field(default_factory=list)
    free: list[Points] = field(default_factory=list)  # initials or stamps
    partial: bool = False


def read_truth(path: Path, images: Path | None = None) -> Truth | None:
    """None for a file that is no ground truth, such as a METS file. `images` is another folder to look in."""
    if path.suffix.lower() == ".json":
        return _read_json(path)
    stored = read_stored_page(path)
    return _on_its_image(stored, _image_of(stored, images)) if stored else None


def _image_of(stored: StoredPage, folder: Path | None) -> Path:
    if folder is not None:
        with suppress(InputError):
            return find_page_image(stored.image_name, folder / stored.path.name)
    return stored.find_image()


def _on_its_image(stored: StoredPage, image: Path) -> Truth:
    frame = read_frame(image)
    for pixels in (frame.pixels, upright(frame.pixels, frame.exif)):
        scale = np.divide(pixels.shape[1::-1], stored.size) if all(stored.size) else np.ones(2)
        if abs(scale[0] / scale[1] - 1) < _SAME_SHAPE:
            lines = [line.moved(partial(np.multiply, scale)) for line in stored.lines]
            initials = [outline * scale for outline in stored.initials]
            initials += [line.polygon for line in lines if line.role == DROP_CAPITAL and not stored.initials]
            return Truth(image, pixels, [line for line in lines if line.role != DROP_CAPITAL], initials=initials)
    sizes = "{:.0f} x {:.0f}".format(*stored.size), "{} x {}".format(*frame.pixels.shape[1::-1])
    raise InputError(stored.path, f"was made for an image of {sizes[0]} pixels, but {image.name} has {sizes[1]}")


def _read_json(path: Path) -> Truth | None:
    """NAME.json names the image and may list outlines; otherwise NAME.lines.png numbers each line's ink."""
    try:
        stored = json.loads(path.read_bytes())
        if not isinstance(stored, dict) or "image" not in stored:
            return None
        image, kind = path.with_name(stored["image"]), (stored.get("script"), stored.get("production"))
        lines = [_json_line(line, *kind) for line in stored.get("lines", [])]
        free = [_points(polygon) for polygon in stored.get("free", [])]
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(path, f"not readable as JSON ground truth ({error})") from error
    pixels, numbered = read_pixels(image), path.with_suffix(".lines.png")
    truth = Truth(
        image, pixels, with_outlines(lines, len(pixels)), *kind, free=free, partial=bool(stored.get("partial"))
    )
    if "lines" in stored or not numbered.exists():
        return truth
    return replace(truth, numbered_ink=np.asarray(Image.open(numbered)), roles=stored.get("roles", []))


def _json_line(line: dict[str, Any], script: str | None, production: str | None) -> StoredLine:
    baseline, role = _points(line.get("baseline")), role_named(line.get("role"), line.get("text") or "")
    role = None if role == DROP_CAPITAL else role
    return StoredLine(_points(line.get("polygon")), baseline if len(baseline) > 1 else None, script, production, role)


def _points(values: Any) -> Points:
    return np.array(values or [], float).reshape(-1, 2)

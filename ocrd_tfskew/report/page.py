"""The report's files for one page: its picture, its thumbnail, and its data as a script."""

import base64
import json
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.geometry.angles import wrapped
from ocrd_tfskew.images.encoding import jpeg
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.doubts import uncovered_outlines
from ocrd_tfskew.page.reading_order import in_reading_order
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import Segment, orientation, outline, points_of
from ocrd_tfskew.report.overlay import direction_colour, with_uncovered
from ocrd_tfskew.report.summary import script_code, summarise
from ocrd_tfskew.skew.explain import picture_at
from ocrd_tfskew.skew.scores import DEFAULT_METHOD, METHODS
from ocrd_tfskew.timefreq.kernels import KERNELS

_PREVIEW_SIDES = (1600, 6000)
_THUMBNAIL_SIDE = 240
_LEAN_QUALITY = 35


def preview_of(scan: Scan) -> Array:
    """The page, as small as leaves its text easy to read."""
    smallest, largest = np.divide(_PREVIEW_SIDES, max(scan.pixels.shape[:2]))
    return resized(scan.pixels, min(float(np.clip(scan.study.ink.scale.min(), smallest, largest)), 1))


def write_report_page(
    scan: Scan, preview: Array, folder: Path, name: str, source: str, shown: str | None = None, lean: bool = False
) -> dict[str, Any]:
    """Write the page's files under this name, and return its summary. `shown` is an image to use for the preview."""
    zones, uncovered = [_zone(region) for region in in_reading_order(scan.page)], uncovered_outlines(scan.page)
    data = json.dumps(
        {"zones": zones, "uncovered": [n.tolist() for n in uncovered], "why": _why(scan)}, separators=(",", ":")
    )
    thumbnail = with_uncovered(resized(preview, min(_THUMBNAIL_SIDE / max(preview.shape[:2]), 1)), scan.page)
    if shown is None:
        write_whole(folder / "pages" / f"{name}.jpg", jpeg(preview, quality=_LEAN_QUALITY) if lean else jpeg(preview))
    write_whole(folder / "pages" / f"{name}.thumb.jpg", jpeg(thumbnail))
    # A script and not JSON, as a page opened from disk may not fetch files.
    write_whole(folder / "pages" / f"{name}.js", f"pageLoaded({json.dumps(name)}, {data});\n".encode())
    return summarise(scan.page, name, source) | ({"image": shown} if shown else {})


def _zone(region: Segment) -> dict[str, Any]:
    colour = "#{:02x}{:02x}{:02x}".format(*direction_colour(orientation(region)))
    lines = [_facts(line) | {"baseline": points_of(line.Baseline).astype(int).tolist()} for line in region.TextLine]
    return _facts(region) | {
        "orientation": orientation(region),
        "colour": colour,
        "type": notes.role_of(region),
        "lines": lines,
    }


def _facts(segment: Segment) -> dict[str, Any]:
    return {
        "id": segment.id,
        "polygon": outline(segment).astype(int).tolist(),
        "script": script_code(segment.primaryScript),
        "production": segment.production,
        "text": segment.TextEquiv[0].Unicode if segment.TextEquiv else None,
    }


def _why(scan: Scan) -> dict[str, Any] | None:
    method, angle = notes.read_note(scan.page, notes.DESKEW).get("method", ""), orientation(scan.page)
    peak = scan.study.peak(method if method in METHODS else DEFAULT_METHOD, angle)
    if peak is None:
        return None
    name = method if method in KERNELS else DEFAULT_METHOD
    picture = picture_at(peak, KERNELS[name], angle)
    colours = cv2.applyColorMap((picture.energy[::-1] * 255).astype(np.uint8), cv2.COLORMAP_INFERNO)
    return {
        "energy": sorted(
            (round(wrapped(at - angle, 180), 1), round(max(float(energy), 0) / max(float(peak.energy.max()), 1e-9), 3))
            for at, energy in zip(peak.angles, peak.energy, strict=True)
        ),
        "picture": "data:image/jpeg;base64,"
        + base64.b64encode(jpeg(cv2.cvtColor(colours, cv2.COLOR_BGR2RGB))).decode(),
        "pitches": [round(pitch / scan.study.ink.scale.mean()) for pitch in picture.pitches],
        "distribution": name,
    }

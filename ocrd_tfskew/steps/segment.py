"""The line segmentation step on a PAGE tree."""

from collections.abc import Mapping
from typing import Any

from ocrd_tfskew.arrays import NONE
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage, straightened_lines
from ocrd_tfskew.page.doubts import record_doubts
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import Segment, lineage, orientation, regions
from ocrd_tfskew.regions.layout import Layout, Zone
from ocrd_tfskew.steps.log import PageLog
from ocrd_tfskew.steps.region_writer import RegionWriter
from ocrd_tfskew.steps.targets import Area, given_areas, remove_lines, remove_text_regions

_RIGHT_TO_LEFT_SCRIPTS = (
    "Arab",
    "Aran",
    "Hebr",
    "Syrc",
    "Syre",
    "Syrj",
    "Syrn",
    "Samr",
    "Mand",
    "Thaa",
    "Nkoo",
    "Adlm",
)


def segment(scan: Scan, parameter: Mapping[str, Any], log: PageLog) -> list[DerivedImage]:
    page, level, images = scan.page, parameter["operation_level"], []
    if parameter["overwrite_regions"]:
        remove_text_regions(page)
    if parameter["overwrite_lines"]:
        remove_lines(page)
    whole_page = level == "page" or (
        level == "auto" and (parameter["overwrite_regions"] or not regions(page, "Text", "Table"))
    )
    areas = given_areas(scan, log)
    if whole_page or any(area.region is not None for area in areas):
        images = _add_lines(scan, areas, whole_page, parameter, log)
    else:
        log.warning("no region is waiting for lines; see the parameters operation_level and overwrite_lines")
    if parameter["line_images"]:
        images += [image for region in regions(page, "Text") for image in straightened_lines(region, scan)]
    return images


def _add_lines(
    scan: Scan, areas: list[Area], whole_page: bool, parameter: Mapping[str, Any], log: PageLog
) -> list[DerivedImage]:
    page, chosen, images = scan.page, parameter["direction"], []
    directions = {n: _direction(area.region or page, chosen) for n, area in enumerate(areas)}
    directions[NONE] = _direction(page, chosen)
    placed = scan.study.layout(parameter["finder"], [area.claim for area in areas], orientation(page), directions)
    zones: dict[int, list[Zone]] = {}
    for zone, number in zip(placed.layout.zones, placed.areas, strict=True):
        zones.setdefault(number, []).append(zone)
    writer = RegionWriter(scan, None if directions[NONE] == "auto" else directions[NONE])
    for number, area in enumerate(areas):
        if area.region is not None and number in zones:
            images += writer.fill(area.region, area.outline, zones[number])
    if whole_page:
        writer.add_to_page(zones.get(NONE, []))
    if writer.lines or not notes.read_note(page, notes.LINES):
        _record(page, placed.layout, parameter["finder"], log)
    if whole_page and not areas:
        scan.scripts[""] = placed.layout.script
    log.info("added %d lines", writer.lines)
    return images


def _direction(segment: Segment, chosen: str) -> str:
    """The parameter decides, or else the nearest of the segment and its parents that tells."""
    for node in lineage(segment) if chosen == "auto" else ():
        if (stated := getattr(node, "readingDirection", None)) in ("left-to-right", "right-to-left"):
            return str(stated)
        if script := getattr(node, "primaryScript", None):
            return "right-to-left" if script[:4] in _RIGHT_TO_LEFT_SCRIPTS else "left-to-right"
    return chosen


def _record(page: Segment, layout: Layout, finder: str, log: PageLog) -> None:
    found, expected, short = round(layout.found_length), round(layout.expected_length), str(layout.falls_short).lower()
    notes.write_note(page, notes.LINES, finder=finder, found=found, expected=expected, short=short)
    record_doubts(page, layout)
    if not layout.zones:
        log.warning("no text lines found")

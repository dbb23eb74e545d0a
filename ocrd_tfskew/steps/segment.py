"""The line segmentation step on a PAGE tree."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from ocrd_models.ocrd_page import BaselineType, CoordsType, TextLineType, TextRegionType
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.polygons import clipped, clipped_path
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.lines.areas import OUTSIDE
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage, straightened_lines, turn_segment
from ocrd_tfskew.page.reading_order import add_to_order, group_ids
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import Segment, descendants, orientation, points_text, regions
from ocrd_tfskew.regions.layout import Layout, Zone
from ocrd_tfskew.steps.log import PageLog
from ocrd_tfskew.steps.targets import given_areas, remove_lines, remove_text_regions

_ONE_DIRECTION = 7.0  # degrees between the zones of one region
_CLOSE_ENOUGH = 2.0  # degrees by which a given region's orientation may be off and still stand
_DIRECTIONS = {ARABIC: "right-to-left", LATIN: "left-to-right"}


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
    if whole_page or any(region is not None for region, _ in areas):
        layout, numbers = scan.study.layout(parameter["finder"], [shape for _, shape in areas], orientation(page))
        writer = _Writer(scan)
        for number, (region, shape) in enumerate(areas):
            zones = [zone for zone, n in zip(layout.zones, numbers, strict=True) if n == number]
            if region is not None and zones:
                images += writer.fill(region, shape, zones)
        if whole_page:
            writer.add_regions(
                page, scan.page_area, [z for z, n in zip(layout.zones, numbers, strict=True) if n == OUTSIDE]
            )
        if writer.lines or not notes.read_note(page, notes.LINES):
            _record(scan, layout, parameter["finder"], log)
        if whole_page and not areas:
            scan.scripts[""] = layout.script
        log.info("added %d lines", writer.lines)
    else:
        log.warning("no region is waiting for lines; see the parameters operation_level and overwrite_lines")
    if parameter["line_images"]:
        images += [image for region in regions(page, "Text") for image in straightened_lines(region, scan)]
    return images


def _record(scan: Scan, layout: Layout, finder: str, log: PageLog) -> None:
    found, expected = round(layout.found_length), round(layout.expected_length)
    notes.write_note(
        scan.page, notes.LINES, finder=finder, found=found, expected=expected, short=str(layout.falls_short).lower()
    )
    if layout.falls_short:
        log.warning("found %d pixels of line, but block counting predicts %d; lines may be missing", found, expected)
    elif not layout.zones:
        log.warning("no text lines found")


class _Writer:
    """Puts zones into the tree, clipped to their parents and under IDs that are free."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self.lines = scan, 0
        self._taken = {node.id for node in descendants(scan.page)} | set(group_ids(scan.page))

    def fill(self, region: Segment, shape: BaseGeometry, zones: list[Zone]) -> list[DerivedImage]:
        """Give a region its lines: directly if they have one direction, else in nested regions."""
        main = max(zones, key=lambda zone: zone.blocks.length)
        if not isinstance(region, TextRegionType) or any(
            apart(z.orientation, main.orientation) > _ONE_DIRECTION for z in zones
        ):
            self.add_regions(region, shape, zones)
            return []
        off = apart(orientation(region), main.orientation) > _CLOSE_ENOUGH
        images = turn_segment(region, main.orientation if off else orientation(region), self._scan, with_image=False)
        for zone in zones:
            self._add_lines(region, shape, zone)
        _describe(region, main)
        return images

    def add_regions(self, parent: Segment, shape: BaseGeometry, zones: list[Zone]) -> None:
        nested, added = parent is not self._scan.page, []
        for zone in zones:
            if (polygon := clipped(zone.polygon, shape)) is None:
                continue
            name = self._free_id(f"{parent.id}_zone" if nested else "region")
            region = TextRegionType(id=name, Coords=CoordsType(points_text(polygon)), orientation=zone.orientation)
            region.parent_object_ = parent
            self._add_lines(region, Polygon(polygon), zone)
            if region.TextLine:
                _describe(region, zone, nested)
                parent.TextRegion.append(region)
                self._scan.scripts[name] = zone.script
                added.append(name)
        if added:
            add_to_order(self._scan.page, added, parent.id if nested else None, self._free_id("order"))

    def _add_lines(self, region: Segment, shape: BaseGeometry, zone: Zone) -> None:
        for line in zone.lines:
            polygon = clipped(line.polygon, shape)
            baseline = None if polygon is None else clipped_path(line.baseline, polygon)
            if polygon is None or baseline is None:
                continue
            coords = CoordsType(points_text(polygon), conf=round(line.confidence, 3))
            node = TextLineType(
                id=self._free_id(f"{region.id}_line"), Coords=coords, Baseline=BaselineType(points_text(baseline))
            )
            node.parent_object_ = region
            region.TextLine.append(node)
            self._scan.scripts[node.id] = line.script
            self.lines += 1

    def _free_id(self, stem: str) -> str:
        name = next(name for number in count(1) if (name := f"{stem}{number:04}") not in self._taken)
        self._taken.add(name)
        return name


def _describe(region: Segment, zone: Zone, nested: bool = False) -> None:
    region.readingDirection = region.readingDirection or _DIRECTIONS.get(zone.script.script or "")
    region.textLineOrder = region.textLineOrder or "top-to-bottom"
    blocks, extra = zone.blocks, {"nested": "true"} if nested else {}
    spacing = "tight" if blocks.tight else "wide"
    notes.write_note(
        region,
        notes.BLOCKS,
        D=blocks.d,
        H=blocks.h,
        D0=blocks.d0,
        H0=blocks.h0,
        spacing=spacing,
        upright=zone.upright_confidence,
        **extra,
    )

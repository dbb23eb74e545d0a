"""Zones into a PAGE tree, clipped to their parents and under IDs that are free."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from ocrd_models.ocrd_page import BaselineType, CoordsType, TextLineType, TextRegionType
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.polygons import clipped, clipped_path
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage, turn_segment
from ocrd_tfskew.page.frames import off_the_diagonal, square_if_near
from ocrd_tfskew.page.reading_order import add_to_order, group_ids
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import Segment, descendants, lineage, orientation, points_text
from ocrd_tfskew.regions.layout import Zone

_ONE_DIRECTION = 7.0  # degrees between the zones of one region
_CLOSE_ENOUGH = 2.0  # degrees by which a given region's orientation may be off and still stand
_DIRECTIONS = {ARABIC: "right-to-left", LATIN: "left-to-right"}


class RegionWriter:
    def __init__(self, scan: Scan, direction: str | None) -> None:
        """`direction` is for regions whose script does not tell theirs."""
        self._scan, self._direction, self.lines = scan, direction, 0
        relations = scan.page.Relations.Relation if scan.page.Relations else []
        layers = scan.page.Layers.Layer if scan.page.Layers else []
        self._taken = {node.id for node in (*descendants(scan.page), *relations, *layers)} | set(group_ids(scan.page))
        self._numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(1))

    def fill(self, region: Segment, shape: BaseGeometry, zones: list[Zone]) -> list[DerivedImage]:
        """A table gets its zones as cells. A text region keeps its main direction, and others go beside it."""
        if not isinstance(region, TextRegionType):
            self._add_regions(region, shape, zones, region, nested="true")
            return []
        main = max(zones, key=lambda zone: zone.blocks.length)
        own = [zone for zone in zones if apart(zone.orientation, main.orientation) <= _ONE_DIRECTION]
        off = apart(orientation(region), main.orientation) > _CLOSE_ENOUGH
        images = turn_segment(region, main.orientation if off else orientation(region), self._scan, with_image=False)
        for zone in own:
            self._add_lines(region, shape, zone)
        self._describe(region, main)
        others = [zone for zone in zones if zone not in own]
        self._add_regions(self._scan.page, shape & self._scan.page_area, others, region, beside=region.id)
        return images

    def add_to_page(self, zones: list[Zone]) -> None:
        self._add_regions(self._scan.page, self._scan.page_area, zones, None)

    def _add_regions(
        self, parent: Segment, shape: BaseGeometry, zones: list[Zone], after: Segment | None, **marks: str
    ) -> None:
        added = []
        for zone in zones:
            if (polygon := clipped(zone.polygon, shape)) is None:
                continue
            name = self._free_id("region" if after is None else f"{after.id}_zone")
            angle = square_if_near(zone.orientation, orientation(parent))
            angle = off_the_diagonal(angle, [orientation(node) for node in lineage(parent)])
            region = TextRegionType(
                id=name, Coords=CoordsType(points_text(polygon)), orientation=angle, type_=zone.type
            )
            region.parent_object_ = parent
            self._add_lines(region, Polygon(polygon), zone)
            if region.TextLine:
                self._describe(region, zone, **marks)
                between = {"interlinear": "true"} if zone.interlinear else {}
                notes.write_note(region, notes.TYPE, confidence=zone.type_confidence, **between)
                parent.TextRegion.append(region)
                self._scan.scripts[name] = zone.script
                added.append(name)
        if added:
            add_to_order(self._scan.page, added, None if after is None else after.id, self._free_id("order"))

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

    def _describe(self, region: Segment, zone: Zone, **marks: str) -> None:
        direction = _DIRECTIONS.get(zone.script.script or "", self._direction)
        region.readingDirection = region.readingDirection or direction
        region.textLineOrder = region.textLineOrder or "top-to-bottom"
        blocks = zone.blocks
        counts = {"D": blocks.d, "H": blocks.h, "D0": blocks.d0, "H0": blocks.h0}
        spacing = "tight" if blocks.tight else "wide"
        notes.write_note(region, notes.BLOCKS, **counts, spacing=spacing, upright=zone.upright_confidence, **marks)

    def _free_id(self, stem: str) -> str:
        name = next(name for number in self._numbers[stem] if (name := f"{stem}{number:04}") not in self._taken)
        self._taken.add(name)
        return name

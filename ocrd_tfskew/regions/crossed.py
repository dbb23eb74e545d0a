"""One layout for two texts that cross."""

from collections.abc import Iterable
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.measures import SAME_AXIS, WORD
from ocrd_tfskew.regions.builder import PlacedLayout
from ocrd_tfskew.regions.doubts import CROSSED, doubted
from ocrd_tfskew.regions.layout import Line, Zone


def with_second_text(first: PlacedLayout, second: PlacedLayout, angle: float) -> PlacedLayout:
    """The zones of `second` that run at `angle` are read last. What each has of the other's text is left out."""

    def along(zone: Zone) -> bool:
        return bool(apart(zone.orientation, angle, 180) < SAME_AXIS)

    own, added = (list(zip(placed.layout.zones, placed.areas, strict=True)) for placed in (first, second))
    added = [(zone, area) for zone, area in added if along(zone)]
    of_first, of_second = _covered(zone for zone, _ in own if not along(zone)), _covered(zone for zone, _ in added)
    both = [(_without(zone, of_second, scraps_only=not along(zone)), area) for zone, area in own]
    both += [(_without(zone, of_first, scraps_only=True), area) for zone, area in added]
    layout = replace(first.layout, zones=tuple(zone for zone, _ in both if zone.lines))
    return replace(first, layout=doubted(layout, CROSSED), areas=[area for zone, area in both if zone.lines])


def _without(zone: Zone, other_text: BaseGeometry, scraps_only: bool) -> Zone:
    kept = (line for line in zone.lines if (scraps_only and not _is_scrap(line)) or not _lies_in(line, other_text))
    return replace(zone, lines=tuple(kept))


def _is_scrap(line: Line) -> bool:
    return bool(shapely.LineString(line.baseline).length < WORD / 2 * line.height)


def _covered(zones: Iterable[Zone]) -> BaseGeometry:
    lines = [line for zone in zones for line in zone.lines if not _is_scrap(line)]
    return shapely.union_all([shapely.Polygon(line.polygon) for line in lines])


def _lies_in(line: Line, area: BaseGeometry) -> bool:
    shape = shapely.Polygon(line.polygon)
    return bool(shape.intersection(area).area > shape.area / 2)

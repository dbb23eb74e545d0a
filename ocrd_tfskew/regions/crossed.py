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

    of_first = _covered(zone for zone in first.layout.zones if not along(zone))
    of_second = _covered(filter(along, second.layout.zones))
    zones, areas = [], []
    for placed, others in ((first, of_second), (second, of_first)):
        for zone, area in zip(placed.layout.zones, placed.areas, strict=True):
            twice = placed is first and along(zone)
            lines = tuple(line for line in zone.lines if not ((twice or _is_scrap(line)) and _lies_in(line, others)))
            if lines and (placed is first or along(zone)):
                zones.append(replace(zone, lines=lines))
                areas.append(area)
    return replace(first, layout=doubted(replace(first.layout, zones=tuple(zones)), CROSSED), areas=areas)


def _is_scrap(line: Line) -> bool:
    return bool(shapely.LineString(line.baseline).length < WORD / 2 * line.height)


def _covered(zones: Iterable[Zone]) -> BaseGeometry:
    lines = [line for zone in zones for line in zone.lines if not _is_scrap(line)]
    return shapely.union_all([shapely.Polygon(line.polygon) for line in lines])


def _lies_in(line: Line, area: BaseGeometry) -> bool:
    shape = shapely.Polygon(line.polygon)
    return bool(shape.intersection(area).area > shape.area / 2)

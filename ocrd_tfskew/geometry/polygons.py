"""Polygons that stay valid: repaired, clipped, and on whole pixels."""

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.arrays import Points

_ROUNDING = 1.2  # pixels; OCR-D allows 1.5


def repaired(points: Points) -> BaseGeometry:
    """The area that an outline encloses, even if it crosses itself. It may be empty or in several parts."""
    if len(points) < 3:
        return Polygon()
    polygon = Polygon(points)
    return polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)


def largest_part(shape: BaseGeometry) -> Polygon:
    """The largest polygon in a shape, without holes, which PAGE cannot store."""
    parts = [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and not part.is_empty]
    return Polygon(max(parts, key=lambda part: part.area).exterior) if parts else Polygon()


def clipped(points: Points, parent: BaseGeometry) -> Points | None:
    """A valid outline on whole pixels, inside the parent to within rounding; None if nothing is left."""
    shape = Polygon(np.rint(points))
    if not (shape.is_valid and parent.covers(shape)):
        common = largest_part(repaired(points.round(3)) & parent)
        shape = largest_part(shapely.set_precision(common, 1))
        if not parent.buffer(_ROUNDING).covers(shape):  # rounding has shut a narrow inlet of the parent
            shape = largest_part(shapely.set_precision(largest_part(common.buffer(-_ROUNDING)), 1))
    if shape.is_empty:
        return None
    corners = np.array(shape.exterior.coords[:-1]).astype(int)
    corners = corners[np.any(corners != np.roll(corners, 1, axis=0), axis=1)]
    # PAGE wants four points; a repeated one changes nothing.
    return corners if len(corners) > 3 else corners[[0, 1, 2, 2]]


def clipped_path(points: Points, outline: Points) -> Points | None:
    """The longest part of a path that lies inside an outline, on whole pixels and in the same direction."""
    area = Polygon(outline)
    for inset in (0, 1, 2):
        parts = parts_inside(points, area.buffer(-inset)) if inset else [points]
        if parts:
            path = np.rint(max(parts, key=lambda part: LineString(part).length)).astype(int)
            path = path[np.concatenate([[True], np.any(path[1:] != path[:-1], axis=1)])]
            if len(path) > 1 and area.covers(LineString(path)):
                return path
    return None


def parts_inside(path: Points, area: BaseGeometry) -> list[Points]:
    return _paths(LineString(path) & area)


def parts_outside(path: Points, area: BaseGeometry) -> list[Points]:
    return _paths(LineString(path) - area)


def _paths(shape: BaseGeometry) -> list[Points]:
    merged = shapely.get_parts(shapely.line_merge(shape, directed=True))
    return [np.array(part.coords) for part in merged if part.length > 0]

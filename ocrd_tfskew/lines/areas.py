"""Sharing centre lines out among regions that someone else has drawn."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.polygons import parts_inside, parts_outside

OUTSIDE = -1
_OVERHANG = 1.5  # line heights; a shorter part past a region's edge is no line of its own
_NEARLY_ALL = 0.9


def cut_by_areas(lines: Sequence[CentreLine], areas: Sequence[BaseGeometry]) -> tuple[list[CentreLine], list[int]]:
    """The lines cut at the areas' edges, and for each piece the number of its area, or OUTSIDE.

    Where areas overlap, a line goes to the smallest of those that hold most of it.
    """
    shapes, sizes = np.array(areas, dtype=object), np.array([area.area for area in areas])
    pieces, numbers, pending = [], [], list(lines)[::-1]
    while pending:
        line = pending.pop()
        held = shapely.length(shapely.intersection(shapely.LineString(line.points), shapes)) if areas else np.zeros(0)
        if held.max(initial=0) < min(_OVERHANG * line.height, line.length / 2) or not held.any():
            pieces.append(line)
            numbers.append(OUTSIDE)
            continue
        best = int(np.argmin(np.where(held >= _NEARLY_ALL * held.max(), sizes, np.inf)))
        inside, outside = (
            [CentreLine(curves.resampled(part, line.height / 2), line.height, line.confidence) for part in parts]
            for parts in (parts_inside(line.points, areas[best]), parts_outside(line.points, areas[best]))
        )
        longest = max(piece.length for piece in inside)
        inside = [piece for piece in inside if piece.length >= min(_OVERHANG * line.height, longest)]
        pieces += inside
        numbers += [best] * len(inside)
        pending += [piece for piece in outside if _OVERHANG * line.height < piece.length < line.length - 1]
    return pieces, numbers

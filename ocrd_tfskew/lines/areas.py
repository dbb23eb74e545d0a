"""Sharing centre lines out among regions that someone else has drawn."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import NEARLY_ALL, OVERHANG
from ocrd_tfskew.geometry.polygons import parts_inside, parts_outside


@dataclass(frozen=True, eq=False)
class CutLines:
    lines: Bundle
    source: Array  # the line that each is a part of
    area: Array  # the number of the area that holds each, or NONE


def cut_by_areas(lines: Bundle, areas: Sequence[BaseGeometry]) -> CutLines:
    """Where areas overlap, a line goes to the smallest of those that hold most of it."""
    if not areas:
        return CutLines(lines, np.arange(len(lines)), np.full(len(lines), NONE))
    shapes, sizes = np.array(areas, dtype=object), np.array([area.area for area in areas])
    tree, pieces, places, pending = shapely.STRtree(shapes), [], [], list(enumerate(lines))[::-1]
    while pending:
        source, line = pending.pop()
        path, held = shapely.LineString(line.points), np.zeros(len(areas))
        near = tree.query(path)
        held[near] = shapely.length(shapely.intersection(path, shapes[near]))
        if held.max() < min(OVERHANG * line.height, line.length / 2) or not held.any():
            pieces.append(line)
            places.append((source, NONE))
            continue
        best = int(np.argmin(np.where(held >= NEARLY_ALL * held.max(), sizes, np.inf)))
        inside, outside = (
            [CentreLine(curves.resampled(part, line.height / 2), line.height, line.confidence) for part in parts]
            for parts in (parts_inside(line.points, areas[best]), parts_outside(line.points, areas[best]))
        )
        longest = max(piece.length for piece in inside)
        inside = [piece for piece in inside if piece.length >= min(OVERHANG * line.height, longest)]
        pieces += inside
        places += [(source, best)] * len(inside)
        pending += [(source, piece) for piece in outside if OVERHANG * line.height < piece.length < line.length - 1]
    return CutLines(Bundle.of(pieces), *np.array(places, int).reshape(-1, 2).T)

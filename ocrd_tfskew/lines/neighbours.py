"""The next line above, below, before and after each line."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.line_raster import LineRaster
from ocrd_tfskew.geometry.measures import BODY, CORE, FULL_LINE

SIDES = ("above", "below", "before", "after")
# In line heights.
_FLUSH = 0.3
_THREE_ROWS = 7.5  # cells may be empty


@dataclass(frozen=True, eq=False)
class Neighbours:
    line: Array  # (line, side): a number, or NONE
    distance: Array  # (line, side): in heights of the main text


def find_neighbours(lines: Bundle, visible: Array, height: float, reach: float = FULL_LINE) -> Neighbours:
    """Look out from each line, which runs from left to right, for those that are `visible`."""
    raster, own = LineRaster(lines, visible, height), np.arange(len(lines))
    points, ahead = lines.at(own[:, None], lines.lengths[:, None] * (0.5, 0.15, 0.85))
    down, along = downward(ahead), np.repeat(lines.directions[:, None], 3, axis=1)
    beside = np.array([0, -0.2, 0.2])[:, None] * downward(along) * lines.heights[:, None, None]
    rays = (
        (points, -down),
        (points, down),
        (lines.points[lines.first, None] + beside, -along),
        (lines.points[lines.last, None] + beside, along),
    )
    steps = np.arange(0.3, reach, 0.4)
    line, distance = np.stack([raster.first_met(own, start, way * height, steps) for start, way in rays], axis=2)
    return Neighbours(line.astype(int), np.where(line == NONE, reach, distance))


def flush_pairs(lines: Bundle, chosen: Array, at_right: bool) -> Array:
    """Chosen lines (2, pair) under each other that share their left or right edge, with no other between them."""
    upper = np.flatnonzero(chosen)
    if not len(upper):
        return np.zeros((2, 0), int)
    height, ahead = float(np.median(lines.heights)), lines.directions[lines.lengths.argmax()]
    tips, inwards = (lines.points[lines.last], -ahead) if at_right else (lines.points[lines.first], ahead)
    starts, down = tips[upper, None] + BODY * height * inwards, np.tile(height * downward(ahead), (len(upper), 1, 1))
    raster = LineRaster(lines, np.ones(len(lines), bool), height)
    lower = raster.first_met(upper, starts, down, np.arange(BODY, _THREE_ROWS, CORE))[0]
    flush = (lower != NONE) & chosen[lower] & (np.abs(dot(tips[upper] - tips[lower], ahead)) < _FLUSH * height)
    return np.array([upper[flush], lower[flush]])

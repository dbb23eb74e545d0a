"""Reading order, of the lines in a zone and the zones on a page."""

from collections.abc import Sequence

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.centre_line import CentreLine

_SAME_ROW = 0.5  # line heights
_LIKE_MAIN_TEXT = 20  # degrees
_GLOSS_HEIGHT = 0.8  # of the main text's


def order_lines(lines: Sequence[CentreLine], right_to_left: bool) -> list[int]:
    """Top to bottom, measured from the longest line, so that it also holds round a bend."""
    longest = max(lines, key=lambda line: line.length)
    guide = curves.resampled(longest.points, longest.height / 2)
    starts = np.cumsum([0] + [len(line.points) for line in lines[:-1]])
    sizes = np.array([len(line.points) for line in lines])
    coordinates = curves.curve_coordinates(guide, np.concatenate([line.points for line in lines]))
    along, below = (np.add.reduceat(values, starts) / sizes for values in coordinates)
    downwards = np.argsort(below, kind="stable")
    row = np.empty(len(lines), int)
    row[downwards] = np.cumsum(np.diff(below[downwards], prepend=below.min()) > _SAME_ROW * longest.height)
    return [int(n) for n in np.lexsort((-along if right_to_left else along, row))]


def order_zones(
    zones: Sequence[Sequence[CentreLine]], angles: Array, page_angle: float, right_to_left: bool
) -> list[int]:
    """The main text by columns, then the glosses in the same way."""
    boxes = np.array(
        [_box(np.concatenate([line.points for line in zone]), page_angle, right_to_left) for zone in zones]
    )
    heights = np.array([np.median([line.height for line in zone]) for zone in zones])
    level = apart(angles, page_angle) < _LIKE_MAIN_TEXT
    main = int(np.argmax([sum(line.length * line.height for line in zone) for zone in zones] * (level + 1e-6)))
    beside = (boxes[:, 0] > boxes[main, 2]) | (boxes[:, 2] < boxes[main, 0])
    gloss = ~level | (beside & (heights < _GLOSS_HEIGHT * heights[main]))
    return _by_cuts(boxes, np.flatnonzero(~gloss)) + _by_cuts(boxes, np.flatnonzero(gloss))


def _box(points: Points, angle: float, right_to_left: bool) -> Array:
    upright = points @ axes(angle).T * (-1 if right_to_left else 1, 1)
    return np.concatenate([upright.min(axis=0), upright.max(axis=0)])


def _by_cuts(boxes: Array, numbers: Array) -> list[int]:
    """Take columns where a gap runs all the way down; otherwise take off the top, and look again."""
    order, pending = [], [numbers]
    while pending:
        numbers = pending.pop()
        if len(numbers) < 2:
            order += numbers.tolist()
            continue
        columns, rows = _split(boxes, numbers, axis=0), _split(boxes, numbers, axis=1)
        side_by_side = len(columns) > 1 and len(rows) < len(numbers)
        if side_by_side:
            pending += columns[::-1]
            continue
        # Rows that together form columns stay together, down to the next that spans them.
        top = 1
        while top < len(rows) - 1 and min(len(_split(boxes, np.concatenate(rows[:n]), 0)) for n in (top, top + 1)) > 1:
            top += 1
        downwards = np.concatenate(rows)
        pending += np.split(downwards, [sum(map(len, rows[:top])) if len(rows) > 1 else 1])[::-1]
    return order


def _split(boxes: Array, numbers: Array, axis: int) -> list[Array]:
    numbers = numbers[np.argsort(boxes[numbers, axis], kind="stable")]
    reached = np.maximum.accumulate(boxes[numbers, axis + 2])
    return np.split(numbers, np.flatnonzero(boxes[numbers[1:], axis] > reached[:-1]) + 1)

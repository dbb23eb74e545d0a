"""Lines that run on the ink of a line with more merit."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.measures import BODY, STEP

_FAR_LARGER = 4  # a ratio of heights
_REPEATED = 0.45  # the share of a line that may run on another, as where two cross or meet


def repeats(lines: Bundle, merit: Array) -> Array:
    """For each line, the share of it that does."""
    return lines.mean(repeated_points(lines, merit))


def repeated_points(lines: Bundle, merit: Array) -> Array:
    return np.bincount(_covering(lines, merit)[1], minlength=len(lines.points)) > 0


def outdone(lines: Bundle, merit: Array, plain: Array) -> Array:
    """Whether each line mostly repeats lines that stay. A gloss that passes their ends repeats nothing.

    Nor does a `plain` line of small text that stands close under a headline.
    """
    a, b = _covering(lines, merit)
    line = lines.owner[a]
    along = lines.along[a] + dot(lines.points[b] - lines.points[a], lines.tangents[a])
    beside = np.maximum(-along, along - lines.lengths[line]) < STEP * lines.heights[line]
    beside &= ~plain[lines.owner[b]] | (lines.heights[line] < _FAR_LARGER * lines.heights[lines.owner[b]])
    gone = np.zeros(len(lines), bool)
    for _ in range(len(lines)):  # each round settles at least the next line by merit
        covered = np.bincount(b[beside & ~gone[line]], minlength=len(lines.points)) > 0
        before, gone = gone, lines.mean(covered) > _REPEATED
        if (gone == before).all():
            break
    return gone


def _covering(lines: Bundle, merit: Array) -> tuple[Array, Array]:
    """Pairs of points, of which the second lies within the body of the first one's line, which has more merit."""
    if len(lines) < 2:
        return np.zeros(0, int), np.zeros(0, int)
    # A line is found from the points of the larger one, whose band may hold many small lines.
    reach = BODY * lines.heights[lines.owner]
    tree, usual = kd_tree(lines.points), BODY * float(np.percentile(lines.heights[lines.owner], 90))
    a, b = tree.query_pairs(usual, output_type="ndarray").T
    large = np.flatnonzero(reach > usual)
    near = tree.query_ball_point(lines.points[large], reach[large])
    sources, targets = np.repeat(large, [len(n) for n in near]), np.array([m for n in near for m in n], int)
    a, b = np.concatenate([a, b, sources]), np.concatenate([b, a, targets])
    covers = (np.hypot(*(lines.points[a] - lines.points[b]).T) < reach[a]) & (
        merit[lines.owner[a]] > merit[lines.owner[b]]
    )
    return a[covers], b[covers]

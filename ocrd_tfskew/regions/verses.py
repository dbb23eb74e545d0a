"""Arabic verse in print: each row holds the two halves of one verse, so it is read across and not down."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import LETTER, LONGEST_HALF, WORD
from ocrd_tfskew.lines.neighbours import find_neighbours


def verse_rows(lines: Bundle, eligible: Array) -> Array:
    """For each line, the number of its verse or NONE. The `eligible` lines run from left to right.

    All halves of a poem are set to one width. Columns of prose are too, but not where a paragraph ends.
    """
    own, sizes = np.arange(len(lines)), lines.lengths / lines.heights
    half = eligible & (sizes > WORD) & (sizes < LONGEST_HALF)
    if half.sum() < 2:
        return np.full(len(lines), NONE)
    height = float(np.median(lines.heights[half]))
    other = find_neighbours(lines, eligible, height).line
    as_wide = (other != NONE) & (np.abs(lines.lengths[other] - lines.lengths[:, None]) < LETTER * height)
    before, after = other[:, 2:].T
    left = np.flatnonzero(half & as_wide[:, 3] & (before[after] == own) & (before == NONE) & (after[after] == NONE))
    row = linked(len(lines), left, after[left])
    paired = np.bincount(row)[row] > 1
    in_columns = (other != NONE) & (np.maximum(before, after) != NONE)[other]
    line, side = np.nonzero(paired[:, None] & (as_wide | in_columns)[:, :2])
    poem = linked(len(lines), np.append(left, line), np.append(after[left], other[line, side]))
    return np.where((np.bincount(poem, ~paired) == 0)[poem], row, NONE)

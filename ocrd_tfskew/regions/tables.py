"""The rows of tables of figures, which are read across and not down."""

import numpy as np
import scipy

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, WORD
from ocrd_tfskew.lines.neighbours import find_neighbours


def table_rows(lines: Bundle, eligible: Array) -> Array:
    """For each line, the number of its row or NONE. The `eligible` lines run from left to right."""
    short = eligible & (lines.lengths < WORD * lines.heights)
    if short.sum() < 2 * FEWEST_ALIKE:
        return np.full(len(lines), NONE)
    above, below, before, after = find_neighbours(lines, eligible, float(np.median(lines.heights[short]))).line.T
    own = np.arange(len(lines))
    linked = eligible & (after != NONE) & (before[after] == own)
    graph = scipy.sparse.coo_array((np.ones(linked.sum()), (own[linked], after[linked])), (len(lines),) * 2)
    row = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
    cells = np.bincount(row)
    tabular = (cells >= FEWEST_ALIKE) & (np.bincount(row, short) > cells / 2)
    if tabular.sum() < FEWEST_ALIKE:
        return np.full(len(lines), NONE)
    # A row of headings, or one with empty cells, stands on a clearer row.
    held = sum((other != NONE) & tabular[row[other]] for other in (above, below))
    tabular |= (cells > 1) & (np.bincount(row, held) >= cells)
    return np.where(tabular[row], row, NONE)

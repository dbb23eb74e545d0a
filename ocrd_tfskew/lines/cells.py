"""The cells of a printed or typed table without rules, where they stand so close that the judge has joined some."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, WORD
from ocrd_tfskew.lines.neighbours import flush_pairs
from ocrd_tfskew.lines.parting import between_cuts
from ocrd_tfskew.lines.spaces import Spaces

# In line heights.
_NARROWEST_GAP, _TWO_TYPED_SPACES = 0.8, 1.5
_LONGEST = 1.2 * WORD


def between_cells(spaces: Spaces, lines: Bundle, typed: bool) -> Array:
    """The spaces beside short pieces that stand in three or more columns."""
    wide = spaces.widths > (_TWO_TYPED_SPACES if typed else _NARROWEST_GAP) * lines.heights[spaces.before]
    cuts = np.flatnonzero(wide & spaces.within)
    if not len(cuts) or np.sum(lines.lengths < _LONGEST * lines.heights) < FEWEST_ALIKE:
        return np.zeros(len(wide), bool)
    source, starts, stops = between_cuts(lines, spaces.before[cuts], spaces.along[cuts])
    span = lines.lengths.max() + 1
    left, right = (
        np.searchsorted(source * span + starts, line * span + along, "right") - 1
        for line, along in zip((spaces.before, spaces.after), spaces.along.T, strict=True)
    )
    pieces = lines.spans(source, starts, stops, lines.heights[source])
    short = pieces.lengths < _LONGEST * pieces.heights
    in_columns = np.hstack([flush_pairs(pieces, short, at_right) for at_right in (False, True)])
    column = linked(len(source), *in_columns)
    in_column = np.bincount(column)[column]
    cell = in_column > FEWEST_ALIKE
    # One ragged end breaks a column, so a shorter one will do between two cells.
    after, before = (np.bincount(own, wide & cell[other], len(cell)) for own, other in ((right, left), (left, right)))
    cell |= (in_column > 1) & (after > 0) & (before > 0)
    cell &= (np.bincount(source, ~cell) <= 1)[source]  # a row has one label; prose has more words between
    in_rows = np.array([left, right])[:, wide & cell[left] & cell[right]]
    row, table = linked(len(source), *in_rows), linked(len(source), *np.hstack([in_rows, in_columns]))
    tabular = np.bincount(row)[row] >= FEWEST_ALIKE
    # Words line up too, in lists and in loose type, but there the judge has parted none.
    parted = np.bincount(table, tabular & (np.bincount(source)[source] == 1))
    cell &= (parted >= FEWEST_ALIKE)[table]
    in_row = np.bincount(source, tabular & cell)[spaces.before] > 0
    return np.asarray(wide & (cell[left] | cell[right]) & (in_row | cell[left] & cell[right]))

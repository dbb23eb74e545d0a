"""Printed columns of figures that are as long as words: sums of money, populations."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE, LETTER, LONGEST_FIGURE, OFF_ROW, WORD
from ocrd_tfskew.lines.neighbours import flush_pairs
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_TEXT_SIZE = 0.8  # of the line beside it; a note is smaller, and so are Arabic figures
_MOST = 0.7  # of a column's cells; a head or a total may differ


def stacked_like_figures(lines: Bundle, rows: Rows, face: TypeFace) -> Array:
    """Pairs (2, pair). Figures keep to the right edge of their column. So do Arabic words, but they are joined."""
    short = rows.counted & (lines.lengths < FULL_LINE * lines.heights)
    if np.sum(short & ~rows.alone) <= FEWEST_ALIKE:
        return np.zeros((2, 0), int)
    if not face.arabic:
        return flush_pairs(lines, short, at_right=True)
    short &= ~face.joined
    return np.unique(np.hstack([flush_pairs(lines, short, at_right) for at_right in (True, False)]), axis=1)


def amounts(stacked: Array, rows: Rows, arabic: bool) -> Array:
    """The lines in columns of long figures. `stacked` is as from `stacked_like_figures`."""
    column, found = linked(len(rows.x), *stacked), np.zeros(len(rows.x), bool)
    for number in np.flatnonzero(np.bincount(column) > FEWEST_ALIKE):
        cells = np.flatnonzero(column == number)
        if rows.lengths[cells].max() > LONGEST_FIGURE:
            found[cells] = _in_rows_of_table(cells, rows, arabic)
    return found


def _in_rows_of_table(cells: Array, rows: Rows, arabic: bool) -> Array:
    """The cells with a line of their size level before them, if most have one and they are no narrow prose."""
    x = rows.x * (-1 if arabic else 1)
    before = rows.counted & (np.abs(rows.y - rows.y[cells, None]) < OFF_ROW) & (x < x[cells, None])
    entry = np.where(before.any(axis=1), np.where(before, x, -np.inf).argmax(axis=1), NONE)
    fits = (entry != NONE) & (arabic | (rows.heights[cells] > _TEXT_SIZE * rows.heights[entry]))
    if fits.mean() < _MOST:
        return np.zeros(len(cells), bool)
    justified = _alike((x + rows.lengths / 2)[entry[fits]]) and np.median(rows.lengths[entry[fits]]) > 1.5 * WORD
    return np.asarray(fits & (not (justified and _alike(rows.lengths[cells]))))


def _alike(values: Array) -> bool:
    return bool(np.mean(np.abs(values - np.median(values)) < OFF_ROW * LETTER) > _MOST)

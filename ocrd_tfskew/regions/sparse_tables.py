"""Tables with empty cells and word lists, whose columns stand so far apart that they pass for notes."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array, count_near
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, OFF_ROW, WORD
from ocrd_tfskew.labels import HEADING, MARGINALIA, PAGE_NUMBER, PARAGRAPH
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.tables import linked_rows

_TWO_ROWS, _FARTHEST_ROW = 4.5, 9  # heights of the text
_FEWEST_ENTRIES = 8
_MOST = 0.6  # of a column; its head and a true page number stand there too


def head_words(role: Array, rows: Rows) -> Array:
    """On a page of short entries, the notes of a column that keeps to their rows. Such a page is a word list."""
    text, notes = rows.having(role, PARAGRAPH), np.flatnonzero(rows.having(role, MARGINALIA))
    if not text.any() or np.mean(rows.lengths[text] < FULL_LINE) < NEARLY_ALL:
        return notes[:0]
    paired = count_near(rows.y, rows.y[text], OFF_ROW) > text
    column = np.abs(rows.x - rows.x[notes, None]) < (rows.lengths + rows.lengths[notes, None]) / 2
    return notes[
        paired[notes] & ((column & paired).sum(axis=1) > np.maximum(NEARLY_ALL * column.sum(axis=1), _FEWEST_ENTRIES))
    ]


def entry_numbers(role: Array, rows: Rows) -> Array:
    """A column of numbers, each level with a narrow cell that opens an entry of a register, as its date does."""
    text = rows.having(role, PARAGRAPH)
    numbers = np.flatnonzero(rows.having(role, PARAGRAPH, MARGINALIA, PAGE_NUMBER) & (rows.lengths < WORD))
    if text[numbers].all() or not text.any():
        return numbers[:0]
    across, down = np.abs(rows.x - rows.x[numbers, None]), np.abs(rows.y - rows.y[numbers, None])
    in_column = across < (rows.lengths + rows.lengths[numbers, None]) / 2
    level = text & ~in_column & (down < BODY)
    cell = np.where(level, across, np.inf).argmin(axis=1)
    rise = rows.y[cell, None] - rows.y
    goes_on = (np.abs(rows.x - rows.x[cell, None]) < rows.lengths / 2) & (rise > BODY) & (rise < _TWO_ROWS / 2)
    opening = (level.sum(axis=1) > 1) & (rows.lengths[cell] < FULL_LINE) & ~goes_on.any(axis=1)
    alike = in_column[:, numbers] @ opening.astype(int)
    return numbers[opening & (alike >= np.maximum(FEWEST_ALIKE, _MOST * in_column.sum(axis=1)))]


def with_rows_completed(row: Array, role: Array, rows: Rows, figures: Array) -> Array:
    """`row` is as from `table_rows`. Whatever stands level with a short line in a table is of its row."""
    while True:  # a table grows by the rows that it gains
        before, row = np.sum(row != NONE), _completed(row, role, rows, figures | (rows.lengths < WORD))
        if np.sum(row != NONE) == before:
            return row


def _completed(row: Array, role: Array, rows: Rows, short: Array) -> Array:
    x, known, links = rows.x, np.flatnonzero(row != NONE), []
    for cells in _tables(row, rows, short):
        y = rows.y - x * _slope(x[cells], rows.y[cells], row[cells])
        abreast = rows.having(role, PARAGRAPH, HEADING, MARGINALIA)
        abreast &= (y > y[cells].min() - _TWO_ROWS) & (y < y[cells].max() + _TWO_ROWS)
        for side in (-1, 1):
            beyond = side * x - np.max(side * x[cells] + rows.lengths[cells] / 2)
            outer = abreast & (beyond > 0) & (beyond - rows.lengths / 2 < 2 * FULL_LINE)
            beside = outer & (y > y[cells].min() - BODY) & (y < y[cells].max() + BODY)
            abreast &= (beyond <= 0) | outer & short & short[beside].all()  # a further column, unless text stands there
        some = np.flatnonzero(abreast)
        some = some[np.argsort(y[some])]
        levels = np.split(some, np.flatnonzero(np.diff(y[some]) > BODY) + 1)
        # A deeper level is several rows that slant into each other.
        links += [[level[:-1], level[1:]] for level in levels if short[level].any() and np.ptp(y[level]) < NEARLY_ALL]
    if not links:
        return row
    first = np.full(len(row), NONE)
    first[row[known]] = known
    return linked_rows(len(row), np.hstack([[known, first[row[known]]], *links]))


def _slope(x: Array, y: Array, row: Array) -> float:
    """Of the rows. Figures show the page's angle only roughly."""
    across = x - np.bincount(row, x)[row] / np.bincount(row)[row]
    return float(across @ y / (across @ across))


def _tables(row: Array, rows: Rows, short: Array) -> list[Array]:
    """The cells of each table that has several rows with two or more short ones."""
    cells = np.flatnonzero((row != NONE) & rows.counted)
    numbers, own = np.unique(row[cells], return_inverse=True)
    full = np.bincount(own, short[cells]) > 1
    if full.sum() < FEWEST_ALIKE:
        return []
    left, right = np.full(len(numbers), np.inf), np.full(len(numbers), -np.inf)
    np.minimum.at(left, own, rows.x[cells])
    np.maximum.at(right, own, rows.x[cells])
    depth = np.bincount(own, rows.y[cells]) / np.bincount(own)
    near = (np.abs(depth - depth[:, None]) < _FARTHEST_ROW) & (left < right[:, None]) & (left[:, None] < right)
    table = linked(len(numbers), *np.nonzero(near))
    return [cells[table[own] == n] for n in np.flatnonzero(np.bincount(table, full) >= FEWEST_ALIKE)]

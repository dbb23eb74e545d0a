"""The rows of a printed table by its rules. A cell or a column's head may then have several lines."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.lines.ruling import Ruling

_DEEPEST_ROW = 8  # line heights, from the first line of a cell to its last
_FIGURES = 0.6  # of the lines that stand over others; the rest are labels


def with_ruled_rows(row: Array, stacked: Array, lines: Bundle, rows: Rows, ink: Ink, angle: float) -> Array:
    """What stands side by side between the same two rules becomes one row.

    `row` is as from `table_rows`, and `stacked` from `stacked_like_figures`.
    """
    cells = np.flatnonzero(rows.counted)
    if np.sum(~rows.alone[cells] & (rows.lengths[cells] < FULL_LINE)) < 2 * FEWEST_ALIKE:
        return row
    rules, band = np.unique(_rules_round(lines.only(cells), ink, angle), axis=0, return_inverse=True)
    bands = [cells[band.ravel() == n] for n in range(len(rules))]
    boxed = np.array([pair.all() and _is_one_row(bands[n], stacked, rows) for n, pair in enumerate(rules)])
    # A running head may stand between rules too, but over no table.
    tabular = np.array([np.sum(row[own] != NONE) > max(len(own) / 2, 2 * FEWEST_ALIKE) for own in bands])
    part = boxed | tabular
    upper, lower = np.nonzero((rules[:, 1, None] == rules[:, 0]) & (rules[:, 0] > 0) & part & part[:, None])
    table, row = linked(len(rules), upper, lower), row.copy()
    for n in np.flatnonzero(boxed & (np.bincount(table, boxed + FEWEST_ALIKE * tabular) >= FEWEST_ALIKE)[table]):
        row[bands[n]] = row.max() + 1
    return row


def _rules_round(lines: Bundle, ink: Ink, angle: float) -> Array:
    """For each line, the numbers of the next rule over and under it, or 0."""
    ruling, height = Ruling.of(ink, lines, angle, across=True), float(np.median(lines.heights))
    steps = np.arange(BODY * height, (_DEEPEST_ROW + 2) * height, 2)[:, None] * axes(angle)[1]
    met = ruling.at(lines.middles[:, None, None] + np.stack([-steps, steps]))
    return np.take_along_axis(met, (met > 0).argmax(axis=2)[..., None], axis=2)[..., 0]


def _is_one_row(own: Array, stacked: Array, rows: Rows) -> bool:
    """Rules may also part groups of rows. Those have figures under each other."""
    left, right = rows.x[own] + np.outer((-0.5, 0.5), rows.lengths[own])
    if left.max() < right.min() or np.ptp(rows.y[own]) > _DEEPEST_ROW:
        return False
    over = (left[:, None] < right) & (left < right[:, None]) & (rows.y[own, None] < rows.y[own] - BODY)
    figures = np.isin(stacked, own).all(axis=0).sum()
    return bool(figures <= max(1, _FIGURES * over.any(axis=1).sum()))

"""The numbers that an editor prints beside every fifth or tenth line."""

from collections.abc import Iterator

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, LETTER, STEP, THREE_FIGURES, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import MARGINALIA, PARAGRAPH
from ocrd_tfskew.lines.bands import blank_stretches
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import Cut, parted_at
from ocrd_tfskew.lines.rows import Rows

_STEPS = (5, 10)  # rows
_NEAR_ROWS = 5  # line heights; the next number is farther


def with_line_numbers_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """The judge joins them to their lines, as it does the numbers of a list."""
    if not len(judged.lines):
        return judged
    lines, rows = _upright(judged)
    cuts = dict(_short_overhangs(lines, rows, ink))
    if not cuts:
        return judged
    tried = parted_at(judged, cuts)
    found = line_numbers(tried.roles.argmax(axis=1), _upright(tried)[1])
    pairs = (len(tried.lines) - 1 - found) // 2
    return parted_at(judged, {n: cuts[n] for pair, n in enumerate(sorted(cuts)) if pair in pairs})


def _upright(judged: JudgedLines) -> tuple[Bundle, Rows]:
    lines = judged.rightward
    return lines, Rows.of(lines, judged.page.angle).among(judged.printed)


def _short_overhangs(lines: Bundle, rows: Rows, ink: Ink) -> Iterator[tuple[int, Cut]]:
    """The lines with a word or number that stands out past the rows round them, and how to part them."""
    some = np.flatnonzero(rows.counted & (rows.lengths > WORD))
    x, y, reach = rows.x[some], rows.y[some], rows.lengths[some] / 2
    near = (np.abs(x - x[:, None]) < reach + reach[:, None]) & (np.abs(y - y[:, None]) < _NEAR_ROWS)
    np.fill_diagonal(near, False)
    for on_right, tips in enumerate((reach - x, reach + x)):
        overhangs = (tips - np.where(near, tips, -np.inf).max(axis=1, initial=-np.inf)) / rows.heights[some]
        for n in np.flatnonzero((overhangs > LETTER) & (overhangs < WORD)):
            line = lines.only(some[[n]]).reversed(np.array([on_right], bool))
            starts, stops = np.divide(blank_stretches(line, ink), line.heights[0])
            for space in np.flatnonzero(
                (starts < overhangs[n]) & (stops > overhangs[n] - CORE) & (stops - starts > BODY)
            ):
                sizes = float(starts[space]) + STEP, float(line.lengths[0] / line.heights[0] - stops[space])
                left, right = sizes[::-1] if on_right else sizes
                roles = (MARGINALIA, PARAGRAPH) if left < right else (PARAGRAPH, MARGINALIA)
                yield int(some[n]), ((left, right), roles)


def line_numbers(role: Array, rows: Rows) -> Array:
    """Figures under each other that stand clear of the text, each on its row and as many rows from the next."""
    text = np.flatnonzero(rows.having(role, PARAGRAPH) & (rows.lengths > THREE_FIGURES))
    some = np.flatnonzero(rows.counted & (rows.lengths < THREE_FIGURES))
    if len(some) < FEWEST_ALIKE or np.sum(rows.lengths[text] > WORD) < 2 * min(_STEPS):
        return some[:0]
    level = np.abs(rows.y[text] - rows.y[some, None]) < BODY
    some, level = some[level.any(axis=1)], level[level.any(axis=1)]
    entry = text[np.where(level, np.abs(rows.x[text] - rows.x[some, None]), np.inf).argmin(axis=1)]
    column = linked(len(some), *np.nonzero(np.abs(rows.x[some] - rows.x[some, None]) < LETTER))
    columns = (np.flatnonzero(column == n) for n in np.flatnonzero(np.bincount(column) >= FEWEST_ALIKE))
    return np.concatenate([some[:0], *(some[own] for own in columns if _count_rows(some[own], entry[own], text, rows))])


def _count_rows(numbers: Array, entries: Array, text: Array, rows: Rows) -> bool:
    reach = rows.lengths / 2
    left, right = np.min((rows.x - reach)[entries]), np.max((rows.x + reach)[entries])
    beside = text[(rows.x[text] > left) & (rows.x[text] < right)]
    steps = np.diff(np.searchsorted(np.sort(rows.y[beside]), np.sort(rows.y[entries])))
    clear = not np.any(np.abs(rows.x[beside] - np.median(rows.x[numbers])) < reach[beside])
    return clear and any(np.sum(steps == step) > max(1, len(steps) / 2) for step in _STEPS)

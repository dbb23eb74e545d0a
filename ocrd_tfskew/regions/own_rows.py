"""Short printed lines that are text because of their row: stage directions, speakers, the numbers of stanzas."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, LETTER, LONGEST_FIGURE, REACH
from ocrd_tfskew.labels import (
    CATCH_WORD,
    GLOSSES,
    HEADER,
    HEADING,
    MARGINALIA,
    PAGE_NUMBER,
    PARAGRAPH,
    ROLES,
    SIGNATURE_MARK,
)
from ocrd_tfskew.lines.rows import Rows

# In heights of the text.
_NEXT_ROW = 2.8
_TEXT_SIZE = 0.85  # most side notes are smaller


def with_own_rows(role: Array, rows: Rows) -> Array:
    """A printer sets furniture in the outermost rows alone, and notes beside rows of text."""
    text, role = rows.having(role, PARAGRAPH), role.copy()
    if text.sum() >= FEWEST_ALIKE:
        if head := _head_by_place(role, rows):
            role[head] = ROLES.index(PAGE_NUMBER), ROLES.index(HEADER)
        worded, lower = _in_and_under_head(role, rows, text)
        role[worded], role[lower] = ROLES.index(HEADER), ROLES.index(HEADING)
        role[_over_more_text(role, rows, text)] = role[_in_skipped_rows(role, rows)] = ROLES.index(PARAGRAPH)
        role[_centred_between_rows(role, rows)] = ROLES.index(HEADING)
    return role


def after_own_rows(role: Array, rows: Rows) -> Array:
    """The lines at which text goes on after one that stands aside of it. No zone may reach past that one."""
    some = np.flatnonzero(rows.having(role, PARAGRAPH, HEADING))
    some, alone, after = some[np.argsort(rows.y[some])], rows.alone, np.zeros(len(role), bool)
    upper, lower = some[:-1], some[1:]
    aside = np.abs(rows.x[upper] - rows.x[lower]) > (rows.lengths[upper] + rows.lengths[lower]) / 2
    after[lower] = aside & alone[upper] & alone[lower]
    return after


def running_head(role: Array, rows: Rows) -> Array:
    """A page number and a running head that make a row by themselves, and so are no part of a table."""
    in_row = np.abs(rows.y - rows.y[rows.having(role, HEADER)].min(initial=np.inf)) < BODY
    return np.asarray(in_row & (in_row.sum() == 2) & (in_row & rows.having(role, PAGE_NUMBER)).any())


def _head_by_place(role: Array, rows: Rows) -> list[int]:
    """A number at the margin and a title, if they are the first row and stand clear of the rest."""
    first = np.flatnonzero(rows.y < rows.y.min() + _NEXT_ROW)
    if len(first) != 2 or np.ptp(rows.y[first]) > BODY or not rows.counted[first].all():
        return []
    number, title = first[np.argsort(rows.lengths[first])]
    left, right = np.min(rows.x - rows.lengths / 2), np.max(rows.x + rows.lengths / 2)
    off_centre = np.abs(rows.x - (left + right) / 2)
    at_margin = off_centre[number] + rows.lengths[number] / 2 > (right - left) / 2 - LETTER
    titled = off_centre[title] < 2 * LETTER or ROLES[role[title]] == HEADER
    fits = at_margin and titled and rows.lengths[number] < LONGEST_FIGURE < rows.lengths[title]
    return [number, title] if fits else []


def _in_and_under_head(role: Array, rows: Rows, text: Array) -> tuple[Array, Array]:
    """The words beside the page number, and the further numbers between that row and the text."""
    y, lengths, number = rows.y, rows.lengths, rows.having(role, PAGE_NUMBER)
    first = np.argmin(np.where(number & ~rows.alone, y + lengths / FULL_LINE, np.inf))
    in_row = np.abs(y - y[first]) < BODY
    top = y[text & ~in_row].min(initial=np.inf)
    if not number[first] or in_row.sum() < 2 or top < y[first] + REACH:
        return np.zeros(0, int), np.zeros(0, int)
    set_off = text & (top > y[first] + _NEXT_ROW) & (in_row.sum() == 2)
    worded = (rows.having(role, PAGE_NUMBER, MARGINALIA) | set_off) & (
        lengths > max(LONGEST_FIGURE, 1.5 * lengths[first])
    )
    return worded & in_row, number & (y > y[first] + REACH) & (y < top)


def _over_more_text(role: Array, rows: Rows, text: Array) -> Array:
    """The furniture of the foot that stands amid the full lines of a column."""
    some = np.flatnonzero(rows.having(role, CATCH_WORD, SIGNATURE_MARK, PAGE_NUMBER))
    in_column = text & (rows.lengths > FULL_LINE) & (np.abs(rows.x - rows.x[some, None]) < rows.lengths / 2)
    above, below = (np.sum(in_column & (sign * (rows.y - rows.y[some, None]) > REACH), axis=1) for sign in (-1, 1))
    return some[(above >= FEWEST_ALIKE) & (below > 1)]


def _centred_between_rows(role: Array, rows: Rows) -> Array:
    """The small words in the middle of a row of their own, with text next over and under them: a speaker's name."""
    full, text = rows.full_text(role), rows.having(role, PARAGRAPH)
    if full.sum() < FEWEST_ALIKE:
        return np.zeros(0, int)
    centred = np.abs(np.subtract(*rows.insets(full))) < 2 * LETTER
    some = np.flatnonzero(rows.having(role, *GLOSSES, PAGE_NUMBER, SIGNATURE_MARK) & rows.alone & centred)
    if not len(some):
        return some
    depths = (rows.y[text] - rows.y[some, None]) / rows.pitch(full)
    return some[((depths < 0) & (depths > -_NEXT_ROW)).any(axis=1) & ((depths > 0) & (depths < 2)).any(axis=1)]


def _in_skipped_rows(role: Array, rows: Rows) -> Array:
    """The notes of the text's size for which it leaves a row free."""
    running = rows.having(role, PARAGRAPH, HEADING)
    large = rows.heights > _TEXT_SIZE * np.median(rows.heights[running])
    some = np.flatnonzero(rows.having(role, MARGINALIA) & large & rows.alone)
    depths = rows.y[running] - rows.y[some, None]
    near = np.abs(depths) < _NEXT_ROW
    return some[(near & (depths < 0)).any(axis=1) & (near & (depths > 0)).any(axis=1)]

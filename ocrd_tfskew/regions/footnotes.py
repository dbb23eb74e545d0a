"""Printed footnotes, by the short rule over them or by their closer rows. The judge sees neither well."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, OVERHANG, WORD
from ocrd_tfskew.labels import FOOTNOTE, GLOSSES, HEADING, MARGINALIA, PARAGRAPH, ROLES, RUNNING_TEXT
from ocrd_tfskew.lines.rows import Rows

_SHORT = 0.6  # of the column; a longer rule also parts articles, or the rows of a table
# Shares of the text's height. The finder takes small type for larger than it is.
_SMALLER, _HARDLY_SMALLER = 0.94, 0.97
# Shares of the text's step from row to row, which is measured far more exactly than its height.
_CLOSER, _SET_OFF = 0.88, 1.5


def with_ruled_footnotes(role: Array, rows: Rows, rules: Array) -> Array:
    """`rules` are as from `Rows.rules`."""
    text, role = rows.full_text(role), role.copy()
    if text.sum() >= FEWEST_ALIKE:
        role[_in_size_of_text(role, rows, text, rules)] = ROLES.index(PARAGRAPH)
        role[_under_rules(role, rows, text, rules)] = ROLES.index(FOOTNOTE)
    return role


def _in_size_of_text(role: Array, rows: Rows, text: Array, rules: Array) -> Array:
    """The supposed footnotes that are neither smaller than the text nor under a rule: a last paragraph after a gap."""
    notes, (starts, stops, depths) = rows.having(role, FOOTNOTE), rules[..., None]
    if not notes.any():
        return notes
    over = (depths < rows.y) & (starts < rows.x + rows.lengths / 2) & (stops > rows.x - rows.lengths / 2)
    notes &= ~np.any(over & (depths > rows.y[text].max() - BODY), axis=0)
    full = notes & (rows.lengths > FULL_LINE)
    return notes & (full.any() and np.median(rows.heights[full]) > _HARDLY_SMALLER * np.median(rows.heights[text]))


def _under_rules(role: Array, rows: Rows, text: Array, rules: Array) -> Array:
    """The lines under a short rule at a margin, if nearly all are smaller than the text, and notes under any rule."""
    x, y, reach, found = rows.x, rows.y, rows.lengths / 2, np.zeros(len(role), bool)
    wording = rows.having(role, *RUNNING_TEXT, *GLOSSES, FOOTNOTE)
    for start, stop, depth in rules.T:
        middle, half = (start + stop) / 2, (stop - start) / 2
        above = text & (y < depth) & (np.abs(x - middle) < reach)
        if above.sum() < FEWEST_ALIKE:
            continue
        left, right = np.quantile((x - reach)[above], 0.25), np.quantile((x + reach)[above], 0.75)
        in_column = (x > left) & (x < right)
        under = wording & in_column & (y > depth)
        flush = min(abs(start - left), abs(stop - right)) < OVERHANG
        alone = not np.any(in_column & (np.abs(y - depth) < BODY))
        misfit = np.maximum(np.abs(x - reach - start), np.abs(x + reach - stop))
        underlines = np.any((misfit < OVERHANG) & (y < depth) & (y > depth - OVERHANG))
        if underlines or not alone or not np.any(under & (y < depth + WORD)):
            continue
        # The judge takes a few words for notes in the margin, above all Latin ones under an Arabic text.
        judged = rows.having(role, MARGINALIA, FOOTNOTE)[under].all() and np.all(np.abs(x[under] - middle) < half)
        if judged or (flush and 2 * half < _SHORT * (right - left) and _in_smaller_type(under, above, rows)):
            found |= under & (NEARLY_ALL * rows.heights < np.median(rows.heights[above]))
    return found


def _in_smaller_type(notes: Array, text: Array, rows: Rows) -> bool:
    """Brackets and capitals make an apparatus look as large as its text, but its rows are closer."""
    sizes = rows.heights[notes] / np.median(rows.heights[text])
    as_large = np.average(sizes > _HARDLY_SMALLER, weights=rows.lengths[notes])
    closer = rows.pitch(notes) < _CLOSER * rows.pitch(text) and np.median(sizes) < 1
    return bool(closer or (np.median(sizes) < _SMALLER and as_large < 1 - NEARLY_ALL))


def close_set_footnotes(role: Array, rows: Rows) -> Array:
    """On a page of one column, the smaller and closer rows that follow a wide space and run on to the foot."""
    some = np.flatnonzero(rows.having(role, PARAGRAPH, HEADING, FOOTNOTE))
    some = some[np.argsort(rows.y[some])]
    steps, heights, text = np.diff(rows.y[some]), rows.heights[some], role[some] == ROLES.index(PARAGRAPH)
    if len(some) < 2 * FEWEST_ALIKE or np.mean(steps > BODY) < NEARLY_ALL:
        return some[:0]
    if np.average(rows.counted, weights=rows.lengths) < NEARLY_ALL:  # the other lines would pass for spaces
        return some[:0]
    for first in range(FEWEST_ALIKE, len(some) - FEWEST_ALIKE + 1):
        over = np.flatnonzero(text[: first - 1] & text[1:first])  # titles have another size and spacing
        if len(over) < FEWEST_ALIKE - 1 or ROLES.index(HEADING) in role[some[first - 1 :]]:
            continue
        pitch, size, opening = np.quantile(steps[over], 0.3), np.median(heights[over]), steps[first:][:FEWEST_ALIKE]
        closer = max(np.quantile(steps[first:], 0.6), opening.min()) < _CLOSER * pitch
        smaller = np.quantile(heights[first:], 0.75) < _HARDLY_SMALLER * size
        if steps[first - 1] > _SET_OFF * pitch and closer and smaller and rows.lengths[some[first]] > FULL_LINE:
            return some[first:]
    return some[:0]

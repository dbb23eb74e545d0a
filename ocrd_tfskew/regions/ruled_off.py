"""The first or last row of a printed page, where a rule as wide as the text sets it apart."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, NEARLY_ALL, REACH, WORD
from ocrd_tfskew.labels import CATCH_WORD, PAGE_NUMBER, ROLES
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_TITLE = 1.2  # times the text's height or stroke
_NEAR, _TABLE_HEAD = 2.5, 7  # heights of the text: from the row to its rule, and between a table's first two rules


def ruled_off_rows(role: Array, rows: Rows, face: TypeFace, rules: Array) -> tuple[Array, Array]:
    """The running heads in such rows, and the page numbers. `rules` are as from `Rows.rules`."""
    text, (heads, numbers) = rows.full_text(role), np.zeros((2, len(role)), bool)
    if text.sum() < FEWEST_ALIKE:
        return heads, numbers
    (left, right), (starts, stops, depths) = rows.margins(text), rules
    across = np.minimum(stops, right) - np.maximum(starts, left) > NEARLY_ALL * (right - left)
    for way in (1, -1):
        row = _beyond_rule(way * rows.y, way * depths[across])
        if len(row) and rows.counted[row].all() and _is_running(row, role, rows, face, text, way < 0):
            for n in row.tolist():
                numbers[n] = rows.lengths[n] < WORD and (ROLES[role[n]] == PAGE_NUMBER or face.is_number(n))
                heads[n] = not numbers[n]
    return heads, numbers


def _beyond_rule(y: Array, rules: Array) -> Array:
    """The lines of the first row, if a rule follows. A table has another one over that row or soon after."""
    row, depths = np.flatnonzero(y < y.min() + REACH), rules - y.min()
    between = (depths > 0) & (depths < min(_NEAR, np.delete(y, row).min(initial=np.inf) - y.min() - BODY))
    others = (depths > -_NEAR) & (depths < _TABLE_HEAD) & ~between
    return row if between.any() and not others.any() else row[:0]


def _is_running(row: Array, role: Array, rows: Rows, face: TypeFace, text: Array, at_foot: bool) -> bool:
    """Not a title or the heads of columns, and not a footnote or a catchword."""
    longest = row[rows.lengths[row].argmax()]
    size, weight = (values[longest] / np.median(values[text]) for values in (rows.heights, face.stroke_widths))
    before, after = rows.insets(text)[:, longest]
    if len(row) > FEWEST_ALIKE or size > _TITLE or (weight > _TITLE and len(row) == 1):
        return False
    if not at_foot:
        return True
    centred = before > WORD and abs(before - after) < LETTER
    return bool((len(row) > 1 or centred) and rows.lengths[longest] > WORD and ROLES.index(CATCH_WORD) not in role[row])

"""Lone lines at the top of a printed page: a running head, or the heading of a chapter or section."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE
from ocrd_tfskew.labels import HEADER, HEADING, PAGE_NUMBER, ROLES
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_LARGER, _BOLDER = 1.2, 1.12  # times the text's height, and its stroke
_DROP = 2.3  # of the text's step from row to row


def with_head_row(role: Array, rows: Rows, face: TypeFace, right_to_left: bool) -> Array:
    text, role, first = rows.full_text(role), role.copy(), int(np.argmin(rows.y))
    large = rows.heights[first] > _LARGER
    if rows.having(role, PAGE_NUMBER)[first] and rows.alone[first] and large and face.is_word(first):
        role[first] = ROLES.index(HEADING)
    if text.sum() >= FEWEST_ALIKE:
        role[_headings(role, rows, face, text, rows.insets(text)[int(right_to_left)])] = ROLES.index(HEADING)
        if _is_chapter_number(first, role, rows, text):
            role[first] = ROLES.index(HEADING)
    return role


def _headings(role: Array, rows: Rows, face: TypeFace, text: Array, indents: Array) -> list[int]:
    """Of the running heads. Old books have large ones, but no number at the foot and none that start at the margin."""
    high, number, head = rows.y < rows.y[text].min(), rows.having(role, PAGE_NUMBER), rows.having(role, HEADER)
    numbered_at_foot = number.any() and not np.any(number & high)
    under_number = rows.y > rows.y[number].min(initial=np.inf) + BODY

    def stands_out(line: int) -> bool:
        if rows.heights[line] > _LARGER and numbered_at_foot:
            return True
        bold = face.stroke_widths[line] > _BOLDER * np.median(face.stroke_widths[text])
        return bool(bold and (numbered_at_foot or abs(indents[line]) < BODY) and not face.is_underlined(line))

    return [n for n in np.flatnonzero(head & high & rows.alone).tolist() if under_number[n] or stands_out(n)]


def _is_chapter_number(first: int, role: Array, rows: Rows, text: Array) -> bool:
    """It stands well over the text, on a page that has its own number at the foot."""
    number, drop = rows.having(role, PAGE_NUMBER), np.partition(rows.y, 1)[1] - rows.y[first]
    return bool(number[first] and np.any(number & (rows.y > rows.y[text].max())) and drop > _DROP * rows.pitch(text))

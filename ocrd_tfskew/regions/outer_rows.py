"""The first and last row of a printed page.

The judge learnt them from old books, which have their number and running head at the top and a catchword at the foot.
"""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import (
    BODY,
    FEWEST_ALIKE,
    FULL_LINE,
    LETTER,
    LONGEST_FIGURE,
    OVERHANG,
    THREE_FIGURES,
    WORD,
)
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import CATCH_WORD, FOOTNOTE, HEADER, HEADING, PAGE_NUMBER, PARAGRAPH, ROLES, SIGNATURE_MARK
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_SET_OFF = 1.45  # of the text's step from row to row; a catchword stands in the next row
# In heights of the text.
_SHORT_WORD, _NEXT_NOTE, _RIM = 1.9, 1.9, 3.0
_LARGER, _BOLDER = 1.2, 1.12  # times the text's height, and its stroke


def watermarks(role: Array, rows: Rows, lines: Bundle, ink: Ink) -> Array:
    """The lone words along the edge of the scan, which a library has added."""
    room = np.minimum(lines.middles, ink.darkness.shape[::-1] - lines.middles).min(axis=1) / rows.unit
    return np.asarray(rows.having(role, HEADER, PAGE_NUMBER) & rows.alone & (rows.lengths > WORD) & (room < _RIM))


def with_outer_rows(role: Array, rows: Rows, face: TypeFace, added: Array, right_to_left: bool) -> Array:
    text = rows.full_text(role)
    if text.sum() < FEWEST_ALIKE:
        return role
    role, insets = role.copy(), rows.insets(text)[:: -1 if right_to_left else 1]
    last = ~added & (rows.y > rows.y[~added].max() - BODY)
    if last.sum() <= 2 and rows.counted[last].all() and (text & ~last).any():
        over = int(np.argmax(np.where(added | last, -np.inf, rows.y)))
        _settle_foot(role, rows, face, last, over, insets)
    role[_ends_of_footnotes(role, rows, insets[0])] = ROLES.index(FOOTNOTE)
    _settle_head(role, rows, face, text, insets[0])
    return role


def _settle_foot(role: Array, rows: Rows, face: TypeFace, last: Array, over: int, insets: Array) -> None:
    """`over` is the lowest line before the last row; `insets` are from where the text's lines start and end."""
    foot, (before, after) = np.flatnonzero(last), insets
    short, long = foot[np.argsort(rows.lengths[foot])][[0, -1]]
    set_off = rows.y[foot].min() - rows.y[over] > _SET_OFF * rows.pitch(rows.full_text(role))
    tops = np.flatnonzero(rows.having(role, PAGE_NUMBER) & ~last & (rows.y < np.median(rows.y)))
    if face.arabic and set_off and _may_be_number(short, rows, face):  # a short title looks like a number in ornaments
        role[tops[face.joined[tops]]], tops = ROLES.index(HEADER), tops[~face.joined[tops]]
    numbered = len(tops) > 0
    titled = rows.lengths[long] > LONGEST_FIGURE and max(insets[:, long]) > WORD and min(insets[:, short]) < LETTER
    if set_off and not numbered and (long == short or titled) and _may_be_number(short, rows, face):
        role[long], role[short] = ROLES.index(HEADER), ROLES.index(PAGE_NUMBER)
        return
    if long == short and numbered and before[long] < 2 * LETTER and rows.heights[long] < 1:
        role[last & rows.having(role, HEADER)] = ROLES.index(FOOTNOTE)
    if long == short and numbered and after[over] > OVERHANG:  # the text has come to an end
        if set_off and abs(before[long] - after[long]) < LETTER and not _may_be_number(long, rows, face):
            role[last & rows.having(role, HEADER, PAGE_NUMBER, SIGNATURE_MARK)] = ROLES.index(HEADING)
        elif rows.lengths[long] > (WORD if after[long] > LETTER else 1.5 * WORD) and after[long] < WORD:
            role[last & rows.having(role, CATCH_WORD, SIGNATURE_MARK, HEADER)] = ROLES.index(
                PARAGRAPH
            )  # a writer's name
    role[last & rows.having(role, CATCH_WORD) & (after > LONGEST_FIGURE)] = ROLES.index(SIGNATURE_MARK)


def _may_be_number(line: int, rows: Rows, face: TypeFace) -> bool:
    """Old-style figures look like letters, so only their shortness tells."""
    length = rows.lengths[line]
    return bool(length < THREE_FIGURES and ((length < _SHORT_WORD and not face.arabic) or face.is_number(line)))


def _ends_of_footnotes(role: Array, rows: Rows, indents: Array) -> Array:
    """A catchword is never at the margin where the lines start."""
    some = np.flatnonzero(rows.having(role, CATCH_WORD) & (np.abs(indents) < OVERHANG))
    rise = rows.y[some, None] - rows.y[rows.having(role, FOOTNOTE) & (rows.lengths > FULL_LINE)]
    return some[((rise > BODY) & (rise < _NEXT_NOTE)).any(axis=1)]


def _settle_head(role: Array, rows: Rows, face: TypeFace, text: Array, indents: Array) -> None:
    high = rows.y < rows.y[text].min()
    number = rows.having(role, PAGE_NUMBER)
    first_row = rows.y[rows.having(role, HEADER) & ~rows.alone].min(initial=np.inf)
    for n in np.flatnonzero(rows.having(role, HEADER) & high & rows.alone):
        bold = face.stroke_width(np.array([n])) > _BOLDER * face.stroke_width(np.flatnonzero(text))
        numbered_at_foot = number.any() and not np.any(number & high)
        second = rows.y[n] > first_row and np.any(number & (np.abs(rows.y - first_row) < BODY))
        if second or (bold and abs(indents[n]) < BODY) or (numbered_at_foot and (bold or rows.heights[n] > _LARGER)):
            role[n] = ROLES.index(HEADING)

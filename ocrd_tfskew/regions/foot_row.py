"""The last row of a printed page. The judge learnt it from old books, which have a catchword there and no number."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import (
    BODY,
    FEWEST_ALIKE,
    FULL_LINE,
    LETTER,
    LONGEST_FIGURE,
    NEARLY_ALL,
    THREE_FIGURES,
    WORD,
)
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import (
    CATCH_WORD,
    FOOTNOTE,
    FURNITURE,
    HEADER,
    HEADING,
    MARGINALIA,
    PAGE_NUMBER,
    PARAGRAPH,
    ROLES,
    RUNNING_TEXT,
    SIGNATURE_MARK,
)
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_NEXT_ROW, _SET_OFF = 1.12, 1.45  # of the text's step from row to row; a catchword stands in the next
_SHORT_WORD, _INDENT, _RIM = 1.9, 1.5, 3.0  # heights of the text


def watermarks(role: Array, rows: Rows, lines: Bundle, ink: Ink) -> Array:
    """The lone words along the edge of the scan, which a library has added."""
    room = np.minimum(lines.middles, ink.darkness.shape[::-1] - lines.middles).min(axis=1) / rows.unit
    aside = rows.having(role, HEADER, PAGE_NUMBER, MARGINALIA)
    return np.asarray(aside & rows.alone & (rows.lengths > WORD) & (room < _RIM))


def with_foot_row(role: Array, rows: Rows, face: TypeFace, added: Array, right_to_left: bool) -> Array:
    """`added` marks the watermarks."""
    text, role = rows.full_text(role), role.copy()
    if text.sum() < FEWEST_ALIKE:
        return role
    insets = rows.insets(text)[:: -1 if right_to_left else 1]
    for kind in (PARAGRAPH, FOOTNOTE):
        role[_last_words(role, rows, face, insets[0], kind)] = ROLES.index(kind)
    last = ~added & (rows.y > rows.y[~added].max() - BODY)
    if last.sum() > 2 or not rows.counted[last].all() or not (text & ~last).any():
        return role
    over, foot = int(np.argmax(np.where(added | last, -np.inf, rows.y))), np.flatnonzero(last)
    short, long = foot[np.argsort(rows.lengths[foot])][[0, -1]]
    set_off = rows.y[foot].min() - rows.y[over] > _SET_OFF * rows.pitch(text)
    number = _may_be_number(short, role, rows, face)
    tops = np.flatnonzero(rows.having(role, PAGE_NUMBER) & ~last & (rows.y < np.median(rows.y)))
    if face.arabic and set_off and number:  # a short title looks like a number in ornaments
        role[tops[face.joined[tops]]], tops = ROLES.index(HEADER), tops[~face.joined[tops]]
    titled = rows.lengths[long] > LONGEST_FIGURE and max(insets[:, long]) > WORD and min(insets[:, short]) < LETTER
    # Arabic books with catchwords have their numbers at the top.
    free = set_off or (face.arabic and ROLES[role[short]] not in (*RUNNING_TEXT, FOOTNOTE))
    if free and number and not len(tops) and (long == short or titled):
        role[long], role[short] = ROLES.index(HEADER), ROLES.index(PAGE_NUMBER)
    elif long == short and ROLES[role[long]] in (FURNITURE if len(tops) else (CATCH_WORD,)):
        ended, title = insets[1, over] > _INDENT, set_off and not number
        next_row = not set_off and rows.y[long] - rows.y[over] < _RIM
        if len(tops) and next_row and _is_catchword(long, role, rows, face, insets[1, long]):
            role[long] = ROLES.index(CATCH_WORD)
        role[long] = ROLES.index(_lone_line(long, ROLES[role[long]], rows, insets, ended, title))
    role[last & rows.having(role, CATCH_WORD) & (insets[1] > LONGEST_FIGURE)] = ROLES.index(SIGNATURE_MARK)
    return role


def _may_be_number(line: int, role: Array, rows: Rows, face: TypeFace) -> bool:
    """Old-style figures look like letters, so only their shortness tells. Dashes make a number as long as a year."""
    longest = 2 * WORD if ROLES[role[line]] in FURNITURE and not face.arabic else THREE_FIGURES
    length = rows.lengths[line]
    return bool((length < _SHORT_WORD and not face.arabic) or (length < longest and face.is_number(line)))


def _is_catchword(line: int, role: Array, rows: Rows, face: TypeFace, inset: float) -> bool:
    """On a page that has its number. A signature mark keeps clear of the corner, unless it is small figures."""
    word = rows.heights[line] > 1 or not face.is_number(line)
    return bool(ROLES[role[line]] != HEADER and -WORD < inset < _INDENT and word)


def _lone_line(line: int, role: str, rows: Rows, insets: Array, ended: bool, title: bool) -> str:
    """The role of the last line, if it is no page number. `ended` says that a paragraph ends over it."""
    before, after = insets[:, line]
    if role == HEADER and before < 2 * LETTER and rows.heights[line] < 1:
        return FOOTNOTE
    if ended and title and abs(before - after) < LETTER:
        return HEADING
    signed = after < WORD and rows.lengths[line] > (WORD if after > LETTER else 1.5 * WORD)
    return PARAGRAPH if ended and signed else role


def _last_words(role: Array, rows: Rows, face: TypeFace, indents: Array, kind: str) -> list[int]:
    """The words that end a paragraph or a footnote. A catchword is never at the margin where the lines start."""
    notes = rows.having(role, FOOTNOTE)
    notes &= (notes.sum() == 1) & (rows.lengths < 2 * WORD) & (rows.heights > NEARLY_ALL)
    suspected = rows.having(role, CATCH_WORD, PAGE_NUMBER) | notes
    some = np.flatnonzero(suspected & (np.abs(indents) < _INDENT) & rows.alone)
    if not len(some):
        return []
    rise = rows.y[some, None] - rows.y[rows.having(role, kind) & (rows.lengths > FULL_LINE)]
    following = ((rise > BODY) & (rise < _NEXT_ROW * rows.pitch(rows.full_text(role)))).any(axis=1)
    return [n for n in some[following].tolist() if ROLES[role[n]] != PAGE_NUMBER or not face.is_number(n)]

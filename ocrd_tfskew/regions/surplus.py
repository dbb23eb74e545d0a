"""Furniture that a printed page cannot have, since it has its number elsewhere."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LONGEST_FIGURE, REACH, WORD
from ocrd_tfskew.labels import CATCH_WORD, FOOTNOTE, HEADER, PAGE_NUMBER, PARAGRAPH, ROLES, RUNNING_TEXT, SIGNATURE_MARK
from ocrd_tfskew.lines.rows import Rows


def without_surplus_furniture(role: Array, rows: Rows, arabic: bool) -> Array:
    text, number, role = rows.having(role, *RUNNING_TEXT, FOOTNOTE), rows.having(role, PAGE_NUMBER), role.copy()
    if not text.any():
        return role
    high, low = rows.y < rows.y[text].min() - BODY, rows.y > rows.y[text].max() + BODY
    true = number & (rows.lengths < LONGEST_FIGURE) & (high | low)
    if not true.any():
        return role
    surplus = number & ~high & ~low
    # Books that are numbered at the foot have no catchwords, unless they are Arabic.
    if not arabic and true[rows.y.argmax()] and not np.any(true & high):
        surplus |= rows.having(role, CATCH_WORD, SIGNATURE_MARK) & (rows.y < rows.y.max() - REACH)
    running = np.sort(rows.y[rows.having(role, *RUNNING_TEXT)])
    if len(running) > FEWEST_ALIKE:
        surplus |= rows.having(role, CATCH_WORD, SIGNATURE_MARK) & rows.alone & (rows.y < running[-FEWEST_ALIKE])
    in_notes = rows.y > rows.y[rows.having(role, *RUNNING_TEXT)].max(initial=-np.inf)
    in_notes &= rows.y > rows.y[rows.having(role, FOOTNOTE)].min(initial=np.inf) - BODY
    role[surplus] = np.where(in_notes, ROLES.index(FOOTNOTE), ROLES.index(PARAGRAPH))[surplus]
    role[number & high & (rows.lengths > WORD)] = ROLES.index(HEADER)
    return role

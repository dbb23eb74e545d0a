"""Displayed formulas with their numbers, which look like a running head and a page number, or the foot's furniture."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, REACH, WORD
from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.lines.rows import Rows


def numbered_equations(role: Array, rows: Rows) -> Array:
    """Pairs (2, pair) of a short line at a margin, and the indented one with which it has its row to itself."""
    text = rows.full_text(role)
    if text.sum() < FEWEST_ALIKE:
        return np.zeros((2, 0), int)
    insets, pairs = rows.insets(text), rows.pairs()
    pairs = pairs[:, rows.y[pairs].min(axis=0) > rows.y[text].min()]
    number, formula = pairs
    fits = (rows.lengths[number] < WORD) & (np.abs(insets[:, number]).min(axis=0) < BODY)
    fits &= (insets[:, formula].min(axis=0) > 2 * LETTER) & (np.abs(np.subtract(*insets[:, formula])) < WORD)
    # In the last row, they are a signature mark and a catchword unless an equation further up shows otherwise.
    amid = fits & (rows.y[number] < rows.y[rows.having(role, PARAGRAPH)].max() - REACH)
    alike = np.abs(rows.lengths[number, None] - rows.lengths[number[amid]]) < LETTER
    alike &= np.abs(rows.x[number, None] - rows.x[number[amid]]) < BODY
    return np.asarray(pairs[:, fits & alike.any(axis=1)])

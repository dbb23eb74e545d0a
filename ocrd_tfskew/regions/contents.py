"""The page numbers in a table of contents, which stand far from their entries and look like furniture or notes."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, LONGEST_FIGURE, REACH
from ocrd_tfskew.labels import RUNNING_TEXT
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

_LISTED = 0.4  # of the rows; the others are authors or summaries, and an editor numbers every fifth


def contents_rows(role: Array, rows: Rows, face: TypeFace, right_to_left: bool) -> Array:
    """Pairs (2, pair) of a figure and its entry. The figures end in line with each other, or with the dotted rows."""
    x, reach = rows.x * (-1) ** right_to_left, rows.lengths / 2
    # Short entries show the page's angle too roughly for a figure that is far away.
    figure, entry = pairs = max(rows.pairs(), rows.pairs(REACH), key=np.size)
    fits = rows.having(role, *RUNNING_TEXT)[entry] & (rows.lengths[figure] < LONGEST_FIGURE)
    fits &= (rows.lengths[entry] > LONGEST_FIGURE) & ((x - reach)[figure] - (x + reach)[entry] > 2 * LETTER)
    if not fits.any():
        return pairs[:, fits]
    at_edge = np.abs(x + reach - np.median((x + reach)[figure[fits]])) < BODY
    fits &= at_edge[figure]
    listed = np.sort(rows.y[np.union1d(figure[fits], np.flatnonzero(face.dotted & at_edge))])
    if len(listed) < FEWEST_ALIKE:
        return pairs[:, :0]
    spanned = np.sum((rows.y > listed[0] - BODY) & (rows.y < listed[-1] + BODY)) - fits.sum()
    return np.asarray(pairs[:, fits & (len(listed) > _LISTED * spanned)])

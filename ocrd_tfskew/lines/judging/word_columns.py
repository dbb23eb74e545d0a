"""A column of single words, which from afar passes for one large line down the page."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.labels import SURE


def word_columns(lines: Bundle, coarse: Array, text: Array) -> tuple[Array, Array]:
    """The `coarse` lines that are filled with far smaller, legible words across them, and those words."""
    columns, words = np.zeros((2, len(lines)), bool)
    legible = (text > SURE) & (lines.lengths > LETTER * lines.heights)
    for n in np.flatnonzero(coarse & (lines.lengths > FEWEST_ALIKE * lines.heights)):
        offsets, ahead = lines.middles - lines.middles[n], lines.directions[n]
        inside = np.abs(dot(offsets, ahead)) < (lines.lengths[n] + lines.heights[n]) / 2
        inside &= (np.abs(dot(offsets, downward(ahead))) < lines.heights[n]) & (lines.heights < lines.heights[n] / 2)
        inside &= apart(lines.angles, lines.angles[n], 180) > 90 - 2 * SAME_AXIS
        filled = lines.heights[inside & legible]
        if len(filled) > FEWEST_ALIKE and WORD * filled.sum() > lines.lengths[n]:
            columns[n], words = True, words | inside
    return columns, words

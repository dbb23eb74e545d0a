"""Printed letters that stand by themselves, as over the parts of an index. The judge takes many for blots."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, OTHER_SIZE, WORD
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.lines.judging.candidates import Candidates

_WIDEST = 1.6  # its own heights
_SMALLEST, _LARGEST = 0.85, 3.5  # heights of the text
_PALER = -0.25  # the log of a ratio to the text's darkness
_LIKELY, _CONCEIVABLE = 0.6, 0.3  # by the strip model


def lone_letters(lines: Bundle, writing: Array, seen: Candidates) -> Array:
    """The rejected ones that stand where no blot would: in a column with their like, or squarely over a line."""
    features, height, kept = seen.features, seen.body.height, writing >= WRITING
    size, found = lines.heights / height, np.zeros(len(lines), bool)
    letter = (lines.lengths < _WIDEST * lines.heights) & (size > _SMALLEST) & (size < _LARGEST)
    text = kept & ~letter
    letter &= (features["relative darkness"] > _PALER) & (seen.readings.text > _CONCEIVABLE)
    letter &= features["border"] > np.arcsinh(2 * LETTER)
    if features["page handwritten"][0] > 0.5 or not (letter & ~kept).any() or not text.any():
        return found
    room = kd_tree(lines.points[text[lines.owner]]).query(lines.middles)[0]
    some = np.flatnonzero(letter & (room > BODY * (height + lines.heights)))
    x, y = axes(seen.page.angle) @ lines.middles.T / height
    edges = x + np.outer((-1, 0, 1), lines.lengths / 2 / height)
    sure = some[(writing[some] > SURE / 2) | (seen.readings.text[some] > SURE)]
    # A large letter is proposed at two scales.
    sure = np.delete(sure, kd_tree(lines.middles[sure]).query_pairs(height, output_type="ndarray")[:, 1])
    alike = np.abs(np.log(size[some, None] / size[sure])) < np.log(OTHER_SIZE)
    stacked = (np.abs(x[some, None] - x[sure]) < BODY * size[sure]) & (np.abs(y[some, None] - y[sure]) > size[sure])
    below = seen.neighbours[some, 1]
    in_line = np.abs(edges[:, some] - edges[:, below]).min(axis=0) < BODY
    heads = (below != NONE) & (writing[below] > SURE) & (y[below] - y[some] < WORD) & in_line
    found[some] = (np.sum(alike & stacked, axis=1) >= FEWEST_ALIKE - 1) | (heads & (seen.readings.text[some] > _LIKELY))
    return found & ~kept

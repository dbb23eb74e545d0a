"""The vowel marks of Arabic type, which stand so level over their word that they pass for a small line."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, OTHER_SIZE
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import ARABIC, SCRIPT_CLASSES
from ocrd_tfskew.strips.reading import Readings

_LARGEST_MARK = 0.5  # of the text's height; the joined letters of a gloss are longer


def only_vowel_marks(lines: Bundle, kept: Array, readings: Readings, pieces: Components) -> Array:
    """The small lines within reach of printed Arabic text that hold nothing larger than a mark."""
    text = kept & (readings.script[:, SCRIPT_CLASSES.index(ARABIC)] > 0.5) & (readings.handwritten < 0.5)
    text &= lines.lengths > FULL_LINE * lines.heights
    if text.sum() < FEWEST_ALIKE:
        return np.zeros(len(lines), bool)
    height = float(np.median(lines.heights[text]))
    suspected = kept & (lines.heights < NEARLY_ALL * height)
    hosts = text & ~suspected & (lines.heights < OTHER_SIZE * height)
    if not suspected.any():
        return suspected
    small = lines.only(suspected).resampled(CORE)
    distance = kd_tree(lines.only(hosts).resampled(CORE).points).query(small.points)[0]
    off, point = kd_tree(small.points).query(pieces.centres, distance_upper_bound=height)
    near = np.flatnonzero(np.isfinite(off))
    line, largest = small.owner[point[near]], np.zeros(len(small))
    np.maximum.at(largest, line, pieces.ellipses[0][near] * (off[near] < BODY * small.heights[line]))
    # A line without any piece of its own is too faint to tell.
    suspected[suspected] = (
        (small.mean(distance) < NEARLY_ALL * height) & (largest > 0) & (largest < _LARGEST_MARK * height)
    )
    return suspected

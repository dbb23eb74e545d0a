"""A column of short lines, such as a list of names, is all text or all notes."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE, OVERHANG, SAME_AXIS
from ocrd_tfskew.labels import MARGINALIA, PARAGRAPH, ROLES
from ocrd_tfskew.lines.neighbours import find_neighbours

_SAME_HAND = 1.3  # a ratio of heights
_NEXT_ENTRY = 3.0  # line heights


def with_lists_whole(role: Array, lines: Bundle, angle: float, right_to_left: bool) -> Array:
    """The judge wavers on such a column, which would then be read in two parts. The majority decides."""
    note, text = role == ROLES.index(MARGINALIA), role == ROLES.index(PARAGRAPH)
    short = (note | text) & (lines.lengths < FULL_LINE * lines.heights) & (apart(lines.angles, angle) < SAME_AXIS)
    if not (short & note).any() or not (short & text).any():
        return role
    under = find_neighbours(lines, note | text, float(np.median(lines.heights)), _NEXT_ENTRY).line[:, 1]
    starts = lines.points[lines.last if right_to_left else lines.first]
    follows = short & (under != NONE) & short[under]
    follows &= np.abs(np.log(lines.heights / lines.heights[under])) < np.log(_SAME_HAND)
    follows &= np.abs(dot(starts - starts[under], lines.directions)) < OVERHANG * lines.heights
    column = linked(len(lines), np.flatnonzero(follows), under[follows])
    entries, notes = np.bincount(column)[column], np.bincount(column, note)[column]
    voted = np.where(2 * notes > entries, ROLES.index(MARGINALIA), ROLES.index(PARAGRAPH))
    return np.where(entries > FEWEST_ALIKE, voted, role)

"""The roles that a line's length rules out."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE
from ocrd_tfskew.labels import BRIEF_ROLES, HEADER, PAGE_NUMBER, PARAGRAPH, ROLES

_BY_DEFAULT = 0.01  # the chance of running text, where no other is left


def fit_for_length(chances: Array, lines: Bundle, kept: Array, page_angle: float) -> Array:
    """A full line is no page number or catchword. At the head of the page it is the running head in their place."""
    long, chances = lines.lengths > FULL_LINE * lines.heights, chances.copy()
    depth = lines.middles @ axes(page_angle)[1]
    highest = long & (depth < depth[long & kept].min(initial=np.inf) + lines.heights)
    chances[highest, ROLES.index(HEADER)] += chances[highest, ROLES.index(PAGE_NUMBER)]
    chances[np.ix_(long, np.isin(ROLES, BRIEF_ROLES))] = 0
    chances[long, ROLES.index(PARAGRAPH)] += _BY_DEFAULT
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))

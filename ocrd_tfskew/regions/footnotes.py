"""Footnotes by their rule: a short one at the margin of a printed column, with smaller type under it."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, OVERHANG, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import FOOTNOTE, GLOSSES, PARAGRAPH, ROLES, RUNNING_TEXT

_SHORT = 0.6  # of the column; a longer rule also parts articles, or the rows of a table
_SMALLER = 0.9  # of the text's height
_HALF_LENGTH = 3**0.5 / 4  # of a stroke, from the length of its ellipse


def with_ruled_footnotes(role: Array, lines: Bundle, printed: Array, pieces: Components, angle: float) -> Array:
    """The judge sees a rule only from the next line, and takes short or full footnotes for notes or text."""
    level = printed & (apart(lines.angles, angle) < SAME_AXIS)
    text = level & (role == ROLES.index(PARAGRAPH)) & (lines.lengths > FULL_LINE * lines.heights)
    if text.sum() < FEWEST_ALIKE:
        return role
    frame, height, role = axes(angle), float(np.median(lines.heights[text])), role.copy()
    (x, y), reach = frame @ lines.middles.T, lines.lengths / 2
    length, breadth, slope = pieces.ellipses
    rules = (length > WORD * height) & (breadth < 1.5 * CORE * height) & (apart(-np.degrees(slope), angle, 180) < 3)
    wording = level & np.isin(role, [ROLES.index(name) for name in (*RUNNING_TEXT, *GLOSSES, FOOTNOTE)])
    for (middle, depth), half in zip(pieces.centres[rules] @ frame.T, _HALF_LENGTH * length[rules], strict=True):
        above = text & (y < depth) & (np.abs(x - middle) < reach)
        if above.sum() < FEWEST_ALIKE:
            continue
        left, right = np.quantile((x - reach)[above], 0.25), np.quantile((x + reach)[above], 0.75)
        in_column = (x > left) & (x < right)
        under = wording & in_column & (y > depth)
        flush = min(abs(middle - half - left), abs(middle + half - right)) < OVERHANG * height
        alone = not np.any(in_column & (np.abs(y - depth) < BODY * height))
        if not (flush and alone and 2 * half < _SHORT * (right - left) and under.any()):
            continue
        size = np.median(lines.heights[above])
        if np.median(lines.heights[under]) < _SMALLER * size and y[under].min() - depth < WORD * height:
            role[under & (lines.heights < size / _SMALLER)] = ROLES.index(FOOTNOTE)
    return role

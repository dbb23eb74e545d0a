"""Printed footnotes that the judge takes for text, by the short rule over them or by their closer rows."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, OVERHANG, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import FOOTNOTE, GLOSSES, HEADING, PARAGRAPH, ROLES, RUNNING_TEXT
from ocrd_tfskew.lines.rows import Rows

_SHORT = 0.6  # of the column; a longer rule also parts articles, or the rows of a table
_SMALLER = 0.9  # of the text's height
_HALF_LENGTH = 3**0.5 / 4  # of a stroke, from the length of its ellipse
# Shares of the text's step from row to row, which is measured far more exactly than its height.
_CLOSER, _SET_OFF = 0.88, 1.5
_HARDLY_SMALLER = 0.96  # of the text's height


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


def close_set_footnotes(role: Array, rows: Rows) -> Array:
    """On a page of one column, the smaller and closer rows that follow a wide space and run on to the foot."""
    some = np.flatnonzero(rows.having(role, PARAGRAPH, HEADING, FOOTNOTE))
    some = some[np.argsort(rows.y[some])]
    steps, heights, text = np.diff(rows.y[some]), rows.heights[some], role[some] == ROLES.index(PARAGRAPH)
    if len(some) < 2 * FEWEST_ALIKE or np.mean(steps > BODY) < NEARLY_ALL:
        return some[:0]
    for first in range(FEWEST_ALIKE, len(some) - FEWEST_ALIKE + 1):
        pitch = np.median(steps[: first - 1])
        if steps[first - 1] < _SET_OFF * pitch or ROLES.index(HEADING) in role[some[first - 1 :]]:
            continue
        size, opening = np.median(heights[:first]), slice(first, first + FEWEST_ALIKE)
        closer = np.quantile(steps[first:], 0.6) < _CLOSER * pitch and steps[opening].min() < _CLOSER * pitch
        smaller = np.quantile(heights[first:], 0.75) < _HARDLY_SMALLER * size
        if closer and smaller and text[:first].sum() >= FEWEST_ALIKE and rows.lengths[some[first]] > FULL_LINE:
            return some[first:]
    return some[:0]

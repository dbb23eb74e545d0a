"""Labels at the side of a text and the columns of a table, which the judge takes for the stubs of a facing page."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array, count_near
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, OFF_ROW, REACH, SAME_AXIS, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.lines.hanging import hanging_beside
from ocrd_tfskew.lines.judging.candidates import Candidates

_LEGIBLE, _CLEAR = 0.7, 0.5  # by the strip model, and by the finder
_PLAIN = 0.97
_SHADE = -0.05  # the log of a ratio to its own paper's light
_SPOTLESS = 3  # darkness
_PALER = -0.4  # the log of a ratio to the text's darkness


def hanging_labels(lines: Bundle, writing: Array, seen: Candidates, ink: Ink) -> Array:
    """Those that are as dark as the text, with no gutter before them and no edge of the scan through them.

    A plainly legible one with a wide blank margin beyond it may be pale, or stand outside a frame.
    """
    lines, features = lines.reversed(apart(lines.angles, seen.page.angle) > 90), seen.features
    legible = (seen.readings.text > _LEGIBLE) & (lines.confidences > _CLEAR)
    labels, framed = np.zeros((2, len(lines)), bool)
    plain = (seen.readings.text > _PLAIN) & (features["off the paper"] < 0.5) & (features["shade outside"] > _SHADE)
    for beside, outside in (seen.neighbours.T[2:], seen.neighbours.T[:1:-1]):
        if (hanging := hanging_beside(lines, legible, writing > SURE, beside, WORD)).any():
            framed |= hanging & plain & (outside == NONE)
            between = _darkest_between(lines.only(hanging), lines.only(beside[hanging]), ink)
            # Spotless paper is as even as the fill round a turned scan, so all seems cut off there.
            labels[hanging] |= between < np.where(features["cut off"][hanging], _SPOTLESS, INK_THRESHOLD / 2)
    over_and_under = seen.neighbours[:, :2]  # a short label may lie too far from its line to see it
    labels |= legible & ((over_and_under != NONE) & labels[over_and_under]).any(axis=1)
    upper = np.flatnonzero(plain & (over_and_under[:, 1] != NONE) & plain[over_and_under[:, 1]])
    column = linked(len(lines), upper, over_and_under[upper, 1])
    return np.asarray(labels & _whole_and_dark(lines, seen, ink) | np.isin(column, column[framed]))


def cells_of_grid(lines: Bundle, writing: Array, seen: Candidates, ink: Ink) -> Array:
    """Rejected but legible cells, which share their row with kept ones and stand in or next to a column of them."""
    short = (lines.lengths < WORD * lines.heights) & (apart(lines.angles, seen.page.angle, 180) < SAME_AXIS)
    legible = short & (seen.readings.text > _LEGIBLE) & (lines.confidences > _CLEAR / 2)
    legible &= _whole_and_dark(lines, seen, ink)
    kept = writing >= WRITING
    if not (legible & ~kept).any() or not kept.any():
        return np.zeros(len(lines), bool)
    x, y = axes(seen.page.angle) @ lines.middles.T / seen.body.height
    edges = x + np.outer((-1, 0, 1), lines.lengths / 2 / seen.body.height)

    def in_column(others: Array) -> Array:
        return np.asarray(np.max([count_near(edge, edge[others], BODY) for edge in edges], axis=0))

    in_row = count_near(y, y[kept], OFF_ROW) > kept
    free = kd_tree(lines.points[kept[lines.owner]]).query(lines.middles)[0] > REACH * seen.body.height
    known, rejected = legible & in_row & kept, legible & in_row & free
    support, places = in_column(known), np.column_stack([x / WORD, y / OFF_ROW])
    outer = kd_tree(places[known & (support > FEWEST_ALIKE)]).query(places, p=np.inf)[0] < 1
    return np.asarray(rejected & ~kept & (support + in_column(rejected & outer) / 2 >= FEWEST_ALIKE))


def _whole_and_dark(lines: Bundle, seen: Candidates, ink: Ink) -> Array:
    room = lines.lowest(np.minimum(lines.points, ink.darkness.shape[::-1] - lines.points).min(axis=1))
    return np.asarray((room > LETTER * lines.heights) & (seen.features["relative darkness"] > _PALER))


def _darkest_between(labels: Bundle, text: Bundle, ink: Ink) -> Array:
    """In the middle of the gap from each label to its line."""
    before = (dot(text.middles - labels.middles, text.directions) > 0)[:, None]
    start = np.where(before, labels.points[labels.last], labels.points[labels.first])
    stop = np.where(before, text.points[text.first], text.points[text.last])
    places = start + np.linspace(0.3, 0.7, 60)[:, None, None] * (stop - start)
    return np.asarray(sampled(ink.darkness, places, 0).max(axis=0))

"""Centre lines from the outlines in ground truth, which often take in rules and their neighbours' ink."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import axes, median_angle
from ocrd_tfskew.geometry.centre_line import CentreLine, fit_centre_line
from ocrd_tfskew.geometry.measures import CORE
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.lines.outlined import own_threshold
from ocrd_tfskew.page.stored_lines import StoredLine

_FAINTEST_RULE = 70
_FEWEST_PIXELS = 8
_SHORTEST_RULES = (4, 10)  # text heights, upright and level; Arabic draws its letters out along the line
_LOWEST_MARK = 0.55  # of the page's usual line height; a ditto mark or a dash stands for a line of some height


@dataclass(frozen=True, eq=False)
class _Outline:
    low: Array  # the corner of its window
    inside: Array

    @property
    def window(self) -> tuple[slice, slice]:
        x, y = self.low
        return np.s_[y : y + len(self.inside), x : x + self.inside.shape[1]]


def true_lines(ink: Ink, stored: Sequence[StoredLine]) -> list[LabelledLine]:
    outlines = [_rasterised(ink, line.polygon) for line in stored]
    claims = np.zeros(ink.darkness.shape, np.uint8)
    for outline in outlines:
        claims[outline.window] += outline.inside
    darkness, level, lines = _without_rules(ink), _usual_angle(stored), []
    for line, outline in zip(stored, outlines, strict=True):
        baseline = None if line.baseline is None or not np.ptp(line.baseline, axis=0).any() else line.baseline
        baseline = None if baseline is None else ink.from_input(baseline)
        guide = _guide(ink.from_input(line.polygon), level) if baseline is None else baseline
        window = darkness[outline.window]
        inked = window > own_threshold(window[outline.inside > 0])
        points = _own_ink(inked, outline, claims[outline.window] == 1, guide)
        if len(points) >= _FEWEST_PIXELS:
            centre = fit_centre_line(points, guide)
            if baseline is None and centre.length > 8 * centre.height:
                centre = fit_centre_line(points)
            centre = _to_its_last_letters(centre, ink_points(inked & (outline.inside > 0)) + outline.low, guide)
            upright = baseline is not None or abs(centre.angle) < 10
            lines.append(LabelledLine(centre, baseline, line.script, line.production, upright, role=line.role))
    usual = float(np.median([line.centre.height for line in lines])) if lines else 0
    return [_at_least(line, _LOWEST_MARK * usual) if line.centre.length < usual else line for line in lines]


def _at_least(line: LabelledLine, height: float) -> LabelledLine:
    return replace(line, centre=replace(line.centre, height=max(line.centre.height, height)))


def _rasterised(ink: Ink, polygon: Points) -> _Outline:
    corners, size = np.rint(ink.from_input(polygon)).astype(np.int32), np.array(ink.darkness.shape[::-1])
    margin = round(ink.text_height / 2)  # to see which strokes come from outside
    low = np.clip(corners.min(axis=0) - margin, 0, size - 1)
    high = np.clip(corners.max(axis=0) + margin, low + 1, size)
    return _Outline(low, cv2.fillPoly(np.zeros((high - low)[::-1], np.uint8), [(corners - low).astype(np.int32)], 1))


def _without_rules(ink: Ink) -> Array:
    inked = (ink.darkness > _FAINTEST_RULE).view(np.uint8)
    upright, level = (round(length * ink.text_height) | 1 for length in _SHORTEST_RULES)
    rules = _upright_rules(inked, upright, ink.text_height) | _upright_rules(inked.T, level, ink.text_height).T
    return ink.darkness * (cv2.dilate(rules, np.ones((3, 3), np.uint8)) == 0)


def _upright_rules(inked: Array, length: int, text_height: float) -> Array:
    wide = cv2.dilate(inked, np.ones((1, 3), np.uint8))
    rules = cv2.morphologyEx(wide, cv2.MORPH_OPEN, np.ones((length, 1), np.uint8))
    # The stems of large letters are as long, but broader.
    return rules - cv2.morphologyEx(rules, cv2.MORPH_OPEN, np.ones((1, round(0.6 * text_height) | 1), np.uint8))


def _usual_angle(stored: Sequence[StoredLine]) -> float:
    spans = [CentreLine(curves.main_axis(curves.resampled(line.polygon.astype(float), 5)), 1) for line in stored]
    angles, lengths = np.array([(span.angle, span.length**2) for span in spans] or [(0, 1)]).T
    return median_angle(angles, lengths, 180)


def _guide(polygon: Points, level: float) -> Points:
    """A straight line through an outline: along it if it is long, and else level with the page."""
    rim = curves.resampled(np.vstack([polygon, polygon[:1]]), 2)
    guide = curves.main_axis(rim)
    along, below = curves.curve_coordinates(curves.resampled(guide, 2), rim)
    if np.ptp(along) > 5 * np.ptp(below) or np.ptp(along) > max(3 * np.ptp(below), 2 * np.ptp(rim[:, 0])) > 100:
        return guide
    reach = (rim - rim.mean(axis=0)) @ axes(level)[0]
    return rim.mean(axis=0) + np.outer([reach.min(), reach.max() + 1], axes(level)[0])


def _to_its_last_letters(line: CentreLine, held: Points, guide: Points) -> CentreLine:
    """A first or last word that touches another line does not count as own ink, but the line must run through it."""
    along, below = curves.curve_coordinates(curves.resampled(line.points, line.height / 2), held)
    ends = curves.curve_coordinates(line.points, guide[[0, -1]])[0]
    along = along[(np.abs(below) < CORE * line.height) & (along > ends.min()) & (along < ends.max())]
    before, after = -along.min(initial=0), along.max(initial=line.length) - line.length
    if max(before, after) < CORE * line.height:
        return line
    return replace(line, points=curves.resampled(curves.extended(line.points, before, after), line.height / 2))


def _own_ink(inked: Array, outline: _Outline, unshared: Array, guide: Points) -> Points:
    points = ink_points(inked)
    x, y = points.T
    held = outline.inside[y, x] > 0
    if held.sum() < _FEWEST_PIXELS:
        return np.zeros((0, 2))
    piece = cv2.connectedComponents(inked.view(np.uint8))[1][y, x]
    share = (np.bincount(piece, held * np.where(unshared[y, x], 1, 0.6)) / np.maximum(np.bincount(piece), 1))[piece]
    own = held & (share > 0.55)
    own = own if own.sum() > 0.4 * held.sum() else held
    points, piece = points[own] + outline.low, piece[own]
    below = curves.curve_coordinates(curves.resampled(guide, max(curves.arc_lengths(guide)[-1] / 60, 2)), points)[1]
    offset = np.abs(below - np.median(below))
    usual = np.median(offset) + 0.5
    nearest = np.full(piece.max() + 1, np.inf)
    np.minimum.at(nearest, piece, offset)
    return points[(nearest[piece] < 3.5 * usual) & (offset < 6 * usual)]

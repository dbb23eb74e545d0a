"""A second look at lone words that run across the page's direction, each set level.

Most of what runs down beside a text is an edge or a column of figures, so the line model overlooks a word that does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import cv2
import numpy as np

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.finders.maps import COS, HEIGHT, MAP_STRIDE, SIN, LineMaps, predict_maps
from ocrd_tfskew.finders.rough import USUAL_HEIGHT, text_height
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.measures import FULL_LINE, REACH
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.models.loader import ModelPath

_CELLS = 4  # to a line height
_CLEAR = 0.75  # the strength of a ridge
_SHORTEST, _THINNEST, _WIDEST = 2.0, 0.5, 3.5  # line heights of the page's text
_ELONGATED = 2.0  # times as long as wide; what is rounder shows no direction
_ACROSS = 25  # degrees from the page's direction
_TOUCHING = 0.15  # of its outline; with more beside a line, a patch is made of tails or line ends
_MOST_LOOKS = 8  # bounds the time on a stained page
_LINED = 0.6  # the share of a word's length that the second look must see clearly


@dataclass(frozen=True, eq=False)
class _Patch:
    """An oblong of ink, in its pixels."""

    middle: Points
    length: float
    width: float
    angle: float

    def corners(self, margin: float) -> Points:
        reach = np.array([self.length / 2 + margin, self.width / 2 + margin / 2])
        return self.middle + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * reach @ axes(self.angle)


def with_lone_words(ink: Ink, main: LineMaps, tilt: float, model: ModelPath) -> LineMaps:
    """The maps, with those of a level look wherever that finds a clear line in ink that had none."""
    usual, maps = text_height(main, 0.5), main
    words = (patch for patch in _loose_patches(ink, main, usual) if _may_be_word(patch, ink, usual, tilt))
    for word in islice(words, _MOST_LOOKS):
        box = word.corners(usual / 2)
        corner, (right, bottom) = np.maximum(box.min(axis=0) - usual, 0).astype(int), box.max(axis=0) + usual
        near = ink.darkness[corner[1] : int(bottom), corner[0] : int(right)]
        level = predict_maps(near, USUAL_HEIGHT / max(usual, word.width / 2), word.angle, model)
        level = replace(level, offset=level.offset - corner @ level.matrix)
        if _clear_length(level, box) > _LINED * word.length:
            maps = replace(main, values=main.values.copy()) if maps is main else maps
            _paste(level, box, word.angle - tilt, maps)
    return maps


def _loose_patches(ink: Ink, main: LineMaps, usual: float) -> Iterator[_Patch]:
    """Those that stand apart from every clear line and are more than a smudge, the largest first."""
    cell = max(round(usual / _CELLS), 1)
    darkest = cv2.dilate(ink.darkness, np.ones((cell, cell), np.uint8), anchor=(0, 0))[::cell, ::cell]
    lined, clear = np.zeros_like(darkest), main.to_ink(main.ridge.points[main.ridge.strengths > _CLEAR])
    x, y = np.clip(clear // cell, 0, np.subtract(lined.shape[::-1], 1)).astype(int).T
    lined[y, x] = 1
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (round(2 * REACH * _CELLS) + 1,) * 2)
    lined = cv2.dilate(lined, disc)
    loose = cv2.morphologyEx(((darkest > INK_THRESHOLD / 2) > lined).view(np.uint8), cv2.MORPH_CLOSE, disc)
    beside_line = cv2.dilate(lined, np.ones((3, 3), np.uint8))
    for outline in sorted(cv2.findContours(loose, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0], key=len, reverse=True):
        if len(outline) < 2 * _SHORTEST * _CELLS:
            break
        x, y = outline[:, 0].T
        dark = darkest[y.min() : y.max() + 1, x.min() : x.max() + 1] > INK_THRESHOLD
        if dark.sum() > _CELLS and beside_line[y, x].mean() < _TOUCHING:
            middle, (across, down), turn = cv2.minAreaRect((outline + 0.5).astype(np.float32) * cell)
            width, length = sorted((across + cell, down + cell))
            yield _Patch(np.array(middle), length, width, 90 * (across < down) - turn)


def _may_be_word(patch: _Patch, ink: Ink, usual: float, tilt: float) -> bool:
    """Not at the edge of the scan, where the stubs of a facing page stand in a column."""
    long = max(_SHORTEST * usual, _ELONGATED * patch.width) < patch.length < 1.5 * FULL_LINE * usual
    if not long or not _THINNEST < patch.width / usual < _WIDEST or apart(patch.angle, tilt, 180) < _ACROSS:
        return False
    corners = patch.corners(usual)
    return bool((corners > 0).all() and (corners < ink.darkness.shape[::-1]).all())


def _clear_length(level: LineMaps, box: Points) -> float:
    """How much of the box's length a clear level ridge runs through, in the ink's pixels."""
    corners, ridge = level.from_ink(box), level.ridge
    (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0)
    x, y = ridge.points[(ridge.strengths > _CLEAR) & (np.abs(ridge.directions[:, 0]) > 0.9)].T
    columns = np.unique(x[(x > left) & (x < right) & (y > top) & (y < bottom)].round() // 2)
    return 2 * MAP_STRIDE * len(columns) / level.factor  # the ridge has a point in every second column


def _paste(level: LineMaps, box: Points, turn: float, onto: LineMaps) -> None:
    inside = np.zeros(onto.values.shape[1:], np.uint8)
    y, x = np.nonzero(cv2.fillConvexPoly(inside, np.rint(onto.from_ink(box)).astype(np.int32), 1))
    places = np.rint(level.from_ink(onto.to_ink(np.column_stack([x, y])))).astype(int)
    column, row = np.clip(places, 0, np.subtract(level.values.shape[:0:-1], 1)).T
    seen = level.values[:, row, column]
    seen[[COS, SIN]] = axes(2 * turn).T @ seen[[COS, SIN]]
    seen[HEIGHT] += np.log(onto.factor / level.factor)
    onto.values[:, y, x] = seen

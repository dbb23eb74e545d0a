"""Mostly dark patches of any shape with light marks in them, each as a negative."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, NEARLY_ALL
from ocrd_tfskew.ink.darkness import paper_light
from ocrd_tfskew.ink.extract import FULL_INK, INK_THRESHOLD, Ink
from ocrd_tfskew.ink.grey import resized, scale_between
from ocrd_tfskew.ink.panels import DARK_GROUND

_COARSE = 0.5  # of the ink's scale
_THINNEST_BAR, _WIDEST_STROKE, _WIDEST_LETTER = 0.6, 0.8, 2.0  # text heights
_DARK_SHARE = 0.4  # round light letters; running text has less
_BED = 0.25  # of a side of the scan


@dataclass(frozen=True, eq=False)
class Ground:
    window: tuple[slice, slice]  # in the ink
    inside: Array
    negative: Array  # its light marks as darkness
    positive: Array  # the ink between them


def dark_grounds(grey: Array, ink: Ink) -> Iterator[Ground]:
    """Those whose light marks are not ink yet, the one with most first."""
    small, height = resized(grey, _COARSE * float(ink.scale.mean())), _COARSE * ink.text_height
    paper, letter = paper_light(small), _square(_WIDEST_LETTER * height)
    dark = (small < DARK_GROUND * paper).view(np.uint8)
    for corners, patch in _lettered_patches(dark, height):
        ground = float(np.median(small[_window(corners)][(patch & dark[_window(corners)]) > 0]))
        # A letter that touches the rim leaves a notch in it.
        within = np.s_[len(letter) : -len(letter)]
        patch = cv2.morphologyEx(np.pad(patch, len(letter)), cv2.MORPH_CLOSE, letter)[within, within]
        window = _window(corners * scale_between(small, ink.darkness))
        size = ink.darkness[window].shape[::-1]
        scanned = cv2.resize(grey[_window(corners * scale_between(small, grey))], size, interpolation=cv2.INTER_AREA)
        inside = cv2.resize(patch, size, interpolation=cv2.INTER_NEAREST)
        negative = cv2.convertScaleAbs(cv2.subtract(scanned, ground), alpha=FULL_INK / (paper - ground))
        negative *= cv2.erode(inside, _square(3))
        # Letters that reach across a bar cut it into parts, of which some may have passed for panels.
        bright = negative > FULL_INK / 2
        if np.sum(ink.darkness[window][bright] > INK_THRESHOLD) < NEARLY_ALL * bright.sum():
            yield Ground(window, inside, negative, ink.darkness[window] * ~bright)


def _lettered_patches(dark: Array, height: float) -> Iterator[tuple[Array, Array]]:
    """The corners and the mask of each that is blank somewhere, has several marks, and is not the scanner's bed."""
    bar, stroke, letter = (_square(size * height) for size in (_THINNEST_BAR, _WIDEST_STROKE, _WIDEST_LETTER))
    if not (blank := cv2.erode(dark, bar) > 0).any():
        return
    closed = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, stroke)
    mostly_dark = cv2.blur(255 * dark, letter.shape) > cv2.blur(round(255 * _DARK_SHARE) * closed, letter.shape)
    solid = cv2.morphologyEx(closed * mostly_dark, cv2.MORPH_OPEN, bar)
    count, patch, boxes, _ = cv2.connectedComponentsWithStats(cv2.morphologyEx(solid, cv2.MORPH_CLOSE, stroke))
    sides = patch[0], patch[-1], patch[:, 0], patch[:, -1]
    bed = np.any([np.bincount(side, minlength=count) > _BED * len(side) for side in sides], axis=0)
    long = boxes[:, 2:4].max(axis=1) > FEWEST_ALIKE * height
    light = (solid > dark) & (long & ~bed & (np.bincount(patch[blank], minlength=count) > 0))[patch]
    if not light.any():
        return
    _, mark, marks, _ = cv2.connectedComponentsWithStats(light.view(np.uint8))
    patch_of = np.zeros(len(marks), int)
    patch_of[mark[light]] = patch[light]
    letters = np.bincount(patch_of[1:], marks[1:, 2:4].max(axis=1) > height / 2, count)
    for number in np.argsort(-letters)[: np.sum(letters > FEWEST_ALIKE)]:
        corners = np.clip([boxes[number, :2] - 2, boxes[number, :2] + boxes[number, 2:4] + 2], 0, dark.shape[::-1])
        yield corners, (patch[_window(corners)] == number).view(np.uint8)


def _square(side: float) -> Array:
    return np.ones((round(side) | 1,) * 2, np.uint8)


def _window(corners: Array) -> tuple[slice, slice]:
    (left, top), (right, bottom) = np.rint(corners).astype(int)
    return slice(top, bottom), slice(left, right)

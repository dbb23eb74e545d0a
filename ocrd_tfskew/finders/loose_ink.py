"""Strings of marks that run across the page's direction and have no clear line, or only part of one."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.measures import BODY, FEWEST_POINTS, FULL_LINE, OTHER_SIZE, OVERHANG, REACH, WORD
from ocrd_tfskew.ink.extract import Ink

CLEAR = 0.75  # the strength of a ridge
_ACROSS = 25  # degrees from the page's direction
_HEIGHT_PER_SPREAD = 3.6  # standard deviations of a line's ink across it
_FILLED = 0.65  # of a string's length
_OWN = 0.75  # of the ink round a short string
_SHORTEST, _LONG = 2.5, 7  # its own heights; a small string needs the length of a word, or any scratch would do

# In line heights of the page's text.
_CELL = 1 / 8
_GAPS = (1.25, 0), (0.4, 0.4)  # down and across the page; the first keeps a note apart from what it runs along
_OF_LINE = 0.8  # from a centre line; a nearer mark is that line's
_LOWEST, _SMALL, _HIGHEST = 0.2, 0.7, 1.75


@dataclass(frozen=True, eq=False)
class Oblong:
    """In the ink's pixels."""

    middle: Points
    length: float
    width: float
    angle: float
    height: float  # of the writing that it may be

    @staticmethod
    def round(points: Points) -> "Oblong":
        x, y = np.linalg.eigh(np.cov(points.T))[1][:, 1]
        angle = float(np.degrees(np.arctan2(-y, x)))
        places = points @ axes(angle).T
        low, high = places.min(axis=0), places.max(axis=0)
        length, width = high - low + 1
        return Oblong((low + high) / 2 @ axes(angle), length, width, angle, _HEIGHT_PER_SPREAD * places[:, 1].std() + 1)

    @property
    def ends(self) -> Points:
        return self.middle + np.outer((-0.5, 0.5), self.length * axes(self.angle)[0])

    def corners(self, margin: float) -> Points:
        """With a `margin` in its own heights at the ends, and half of that along the sides."""
        reach = np.array([self.length / 2, self.width / 2]) + np.array([1, 0.5]) * margin * self.height
        return self.middle + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * reach @ axes(self.angle)


def steep_strings(ink: Ink, main: LineMaps, usual: float, tilt: float) -> list[Oblong]:
    """The longest come first."""
    ridge, clear = main.to_ink(main.ridge.points), main.ridge.strengths > CLEAR
    level = np.abs(main.ridge.directions[:, 0]) > np.cos(np.radians(_ACROSS))
    points = ink.components.points[_off_lines(ink, ridge[clear & level], usual)[ink.components.owner]]
    if not len(points):
        return []
    lined, heights = kd_tree(ridge[clear & ~level]), np.append(main.ridge_heights[clear & ~level], np.inf)
    found = []
    for own in _long_groups(points @ axes(tilt).T / usual):
        string = Oblong.round(points[own])
        steep = apart(string.angle, tilt, 180) > _ACROSS
        if not steep or not _LOWEST < string.height / usual < _HIGHEST or not _has_room(string, len(own), ink):
            continue
        inked = own[np.unique(points[own] @ axes(string.angle)[0] // (BODY * string.height), return_index=True)[1]]
        shortest = WORD if string.height < _SMALL * usual else _SHORTEST
        if BODY * len(inked) > max(_FILLED * string.length / string.height, shortest):
            nearest = lined.query(points[inked], distance_upper_bound=REACH * string.height)[1]
            if BODY * np.sum(heights[nearest] > OTHER_SIZE * string.height) > OVERHANG:
                found.append(string)
    return sorted(found, key=lambda string: -string.length)


def _has_room(string: Oblong, pixels: int, ink: Ink) -> bool:
    """The stubs of a facing page stand in a column at the scan's edge.

    A short one must stand free, or it is made of the tails of a text or the strokes of a picture.
    """
    long = string.length > _LONG * string.height
    corners = string.corners(BODY if long else 2 * REACH)
    if (corners < 0).any() or (corners > ink.darkness.shape[::-1]).any():
        return False
    return long or pixels > _OWN * boxed(ink.components.mask, corners)[0].sum()


def boxed(image: Array, box: Points) -> tuple[Array, Points]:
    """What lies in a box within the image, with 0 round it, and the first corner of that."""
    corner, (right, bottom) = box.min(axis=0).astype(int), box.max(axis=0).astype(int)
    near = image[corner[1] : bottom, corner[0] : right]
    return near * cv2.fillConvexPoly(np.zeros(near.shape, np.uint8), np.rint(box - corner).astype(np.int32), 1), corner


def _off_lines(ink: Ink, ridge: Points, usual: float) -> Array:
    """For each piece of ink, whether it may be writing that is no part of the lines through these points."""
    length, breadth, _ = ink.components.ellipses
    marks = (ink.letters | ink.dots) & (breadth < 2 * _HIGHEST * usual) & (length < FULL_LINE * usual)
    distance = kd_tree(ridge).query(ink.components.centres[marks], distance_upper_bound=_OF_LINE * usual)[0]
    marks[marks] = np.isinf(distance)
    return np.asarray(marks)


def _long_groups(places: Points) -> Iterator[Array]:
    """The numbers of the places in each. They are in line heights, on the straight page."""
    x, y = ((places - places.min(axis=0)) / _CELL).astype(int).T
    grid = np.zeros((y.max() + 1, x.max() + 1), np.uint8)
    grid[y, x] = 1
    known = set()
    for gaps in _GAPS:
        kernel = np.ones(np.divide(gaps, _CELL).astype(int) + 1, np.uint8)
        group = cv2.connectedComponents(cv2.dilate(grid, kernel))[1][y, x]
        order = np.argsort(group, kind="stable")
        starts = np.flatnonzero(np.diff(group[order], prepend=0))
        counts = np.diff(starts, append=len(order))
        depths = _CELL * (np.maximum.reduceat(y[order], starts) - np.minimum.reduceat(y[order], starts))
        for start, count in np.column_stack([starts, counts])[(depths > _LOWEST * WORD) & (counts > FEWEST_POINTS)]:
            if (order[start], count) not in known:
                known.add((order[start], count))
                yield order[start : start + count]

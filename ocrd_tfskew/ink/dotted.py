"""The dotted lines of a form. They pass for very small writing, and draw the labels and entries beside them in."""

from dataclasses import dataclass

import cv2
import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import dot, downward, unit
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, OTHER_SIZE, SOME_TEXT
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink

_PALE_DOTS = 0.45 * INK_THRESHOLD
_LONG_RUN = 12  # dots
_FEWEST_DOTS = 100  # in the long runs of a form
_BROADEST, _LONGEST = 0.35, 0.75  # text heights, for a dot or a dash
_UNEVEN = 0.25  # of the step from dot to dot
_LIKE = 2.2  # a ratio of areas
_NEXT_ROW = 1.6  # steps; in a halftone or the letters of a matrix printer, other dots are nearer
_ROW_FIRST = 30  # how much more a distance across the rows counts than one along them
_DRIFT = 0.01  # of the distance from a run, by which a dot may be off its line
_OPEN = 0.3  # of the rows
_PAST_END = np.arange(0.8, 6, 0.2)  # text heights; leading dots end nearer to their figure


@dataclass(frozen=True, eq=False)
class _Runs:
    """Long, straight and even rows of like dots."""

    dots: Points
    run: Array  # the number of each dot's
    ends: Points  # (run, end, 2)
    breadth: float  # of the usual dot

    @property
    def ahead(self) -> Points:
        """The direction of the longest."""
        first, last = self.ends[np.bincount(self.run).argmax()]
        return unit(last - first)


def without_dotted_blanks(ink: Ink) -> Array | None:
    """The darkness without them, or None if the page is no form. Leading dots have writing at both ends, and stay."""
    # Fine dots are pale, and bold ones run together where they are pale.
    views = ink.components, Components.of(ink.darkness > _PALE_DOTS)
    found = [(runs, pieces) for pieces in views if (runs := _long_runs(pieces, ink.text_height))]
    if not any(_are_blanks(runs, pieces, ink.text_height) for runs, pieces in found):
        return None
    dots = np.zeros(ink.darkness.shape, np.uint8)
    for runs, pieces in found:
        x, y = pieces.points[_in_line_with(runs, pieces, ink.text_height)[pieces.owner]].T
        dots[y, x] = 1
    letters = cv2.dilate((ink.components.mask > dots).view(np.uint8), np.ones((3, 3), np.uint8))
    return np.asarray(ink.darkness * (letters >= cv2.dilate(dots, np.ones((5, 5), np.uint8))))


def _long_runs(pieces: Components, height: float) -> _Runs | None:
    length, breadth, _ = pieces.ellipses
    small = np.flatnonzero((breadth < _BROADEST * height) & (length < _LONGEST * height))
    if len(small) < _FEWEST_DOTS:
        return None
    run = _in_even_rows(pieces.centres[small], pieces.area[small] + 2)
    long = np.bincount(run)[run] >= _LONG_RUN
    numbers, run = np.unique(run[long], return_inverse=True)
    if len(numbers) < FEWEST_ALIKE or len(run) < _FEWEST_DOTS:
        return None
    dots = pieces.centres[small[long]]
    ends = np.array([_ends(dots[run == number]) for number in range(len(numbers))])
    return _Runs(dots, run, ends, float(np.median(breadth[small[long]])))


def _in_even_rows(dots: Points, areas: Array) -> Array:
    """A number for each dot, which it shares with those of its row."""
    distance, near = scipy.spatial.cKDTree(dots).query(dots, [2, 3, 4])
    bend = np.hypot(*(dots[near[:, 0]] + dots[near[:, 1]] - 2 * dots).T)
    inner = (bend < _UNEVEN * distance[:, 1] + 0.5) & (distance[:, 2] > _NEXT_ROW * distance[:, 0])
    inner &= np.abs(np.log(areas[near[:, :2]] / areas[:, None])).max(axis=1) < np.log(_LIKE)
    return linked(len(dots), np.repeat(np.flatnonzero(inner), 2), near[inner, :2].ravel())


def _ends(dots: Points) -> Points:
    along = dots[:, np.ptp(dots, axis=0).argmax()]
    return dots[[along.argmin(), along.argmax()]]


def _are_blanks(runs: _Runs, pieces: Components, height: float) -> bool:
    """Whether many of their rows have an end that no ink follows."""
    outward = runs.ends - runs.ends[:, ::-1]
    places = runs.ends[:, :, None] + unit(outward)[:, :, None] * (_PAST_END[:, None] * height)
    distance = scipy.spatial.cKDTree(pieces.points[::3]).query(places, distance_upper_bound=BODY * height)[0]
    depths, open_ended = runs.ends.mean(axis=1) @ downward(runs.ahead), np.isinf(distance).all(axis=2).any(axis=1)
    rows, open_rows = (
        np.sum(np.diff(np.sort(d), prepend=-np.inf) > BODY * height) for d in (depths, depths[open_ended])
    )
    long = np.hypot(*outward[:, 0].T).sum() > 2 * SOME_TEXT * height
    return bool(long and open_rows >= max(_OPEN * rows, FEWEST_ALIKE))


def _in_line_with(runs: _Runs, pieces: Components, height: float) -> Array:
    """For each piece, whether it is a dot of the runs, or one of those between the words of an entry."""
    length, breadth, _ = pieces.ellipses
    found = (breadth < OTHER_SIZE * runs.breadth) & (length < _LONGEST * height)
    ahead, centres = unit(runs.ends[:, 1] - runs.ends[:, 0]), pieces.centres[found]
    # The nearest dot in its own row, and not in the next.
    frame = np.array([runs.ahead, _ROW_FIRST * downward(runs.ahead)])
    nearest = scipy.spatial.cKDTree(runs.dots @ frame.T).query(centres @ frame.T)[1]
    offsets = centres - runs.dots[nearest]
    aside = np.abs(dot(offsets, downward(ahead[runs.run[nearest]])))
    found[found] = aside < np.minimum(1 + _DRIFT * np.hypot(*offsets.T), 1 + runs.breadth / 2)
    return np.asarray(found)

"""The dotted lines of a form, which pass for very small or blurred writing."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, NEARLY_ALL, WORD
from ocrd_tfskew.ink.components import Components

_PLAIN = 0.95  # the finder's confidence in a line that needs no check
_FEWEST_DOTS = 10
_LONGEST = 2.5  # times a dot's breadth; a very small one has few pixels to be round with
_SOLID = 0.85  # of its ellipse
_LARGEST = 1.6  # times the length of the usual dot; a larger mark may be a letter
_FORM = 0.3  # of the length of all lines


def blanks_of_form(lines: Bundle, pieces: Components) -> Array:
    """The rows of dots, if they fill much of the page. A few within a text stand for a silence or an omission."""
    dotted = _only_dots(lines, pieces)
    return np.asarray(dotted & (lines.lengths[dotted].sum() > _FORM * lines.lengths.sum()))


def _only_dots(lines: Bundle, pieces: Components) -> Array:
    """The lines whose ink is one straight row of like dots. Those of a matrix printer lie in many rows."""
    dotted = np.zeros(len(lines), bool)
    suspected = np.flatnonzero((lines.confidences < _PLAIN) & (lines.lengths > WORD * lines.heights))
    if not len(suspected) or not len(pieces.area):
        return dotted
    fine, (length, breadth, _) = lines.only(suspected).resampled(CORE), pieces.ellipses
    distance, point = kd_tree(fine.points).query(pieces.centres, distance_upper_bound=BODY * fine.heights.max())
    near = np.flatnonzero(np.isfinite(distance))
    near = near[distance[near] < BODY * fine.heights[fine.owner[point[near]]]]
    near = near[np.argsort(point[near])]
    owner = fine.owner[point[near]]
    solid = (length < _LONGEST * breadth) & (pieces.area > _SOLID * np.pi / 4 * length * breadth)
    counts, dots = (np.bincount(owner, weights, len(fine)) for weights in (None, solid[near]))
    for line in np.flatnonzero(dots >= np.maximum(NEARLY_ALL * counts, _FEWEST_DOTS)):
        own = near[owner == line]
        steps = np.abs(dot(np.diff(pieces.centres[own], axis=0), downward(fine.directions[line])))
        alike = length[own].max() < _LARGEST * np.median(length[own])
        dotted[suspected[line]] = alike and np.mean(steps < np.maximum(CORE * breadth[own[1:]], 1)) > NEARLY_ALL
    return dotted

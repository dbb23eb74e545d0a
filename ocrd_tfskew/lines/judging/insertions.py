"""Small words between two lines of the main text, which must not hide these lines from each other."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, OTHER_SIZE
from ocrd_tfskew.lines.judging.places import ALIKE_IN_HEIGHT
from ocrd_tfskew.lines.neighbours import Neighbours


def inserted(lines: Bundle, neighbours: Neighbours, text_height: float) -> Array:
    """Whether each line is small and short, with a full line of the text's size above and below it."""
    height, round_it = np.log(lines.heights / text_height), neighbours.line[:, :2]
    full = (np.abs(height) < np.log(ALIKE_IN_HEIGHT)) & (lines.lengths > FULL_LINE * lines.heights)
    hosts = (round_it != NONE) & full[round_it] & (lines.lengths[round_it] > 2 * lines.lengths[:, None])
    return hosts.all(axis=1) & (height < -np.log(OTHER_SIZE))


def looking_past(insertions: Array, neighbours: Neighbours) -> Neighbours:
    """A line that has an insertion above or below it gets the line beyond that one instead."""
    own, side = np.nonzero((neighbours.line[:, :2] != NONE) & insertions[neighbours.line[:, :2]])
    line, distance, between = neighbours.line.copy(), neighbours.distance.copy(), neighbours.line[own, side]
    line[own, side] = neighbours.line[between, side]
    distance[own, side] += neighbours.distance[between, side]
    return Neighbours(line, distance)

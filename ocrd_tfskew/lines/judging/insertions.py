"""Small words between two lines of the main text. They hide these lines from each other."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FULL_LINE, OTHER_SIZE
from ocrd_tfskew.lines.judging.candidates import Candidates
from ocrd_tfskew.lines.judging.places import ALIKE_IN_HEIGHT


def inserted(lines: Bundle, seen: Candidates) -> Array:
    """Whether each line is small and short, with a full line of the text's size above and below it."""
    height, round_it = seen.features["height"], seen.neighbours[:, :2]
    full = (np.abs(height) < np.log(ALIKE_IN_HEIGHT)) & (lines.lengths > FULL_LINE * lines.heights)
    hosts = (round_it != NONE) & full[round_it] & (lines.lengths[round_it] > 2 * lines.lengths[:, None])
    return hosts.all(axis=1) & (height < -np.log(OTHER_SIZE))


def blocks_across(insertions: Array, seen: Candidates) -> Array:
    """The block of each line, if insertions part no block."""
    above, below = seen.block[seen.neighbours[insertions, :2]].T
    return linked(seen.block.max() + 1, above, below)[seen.block]

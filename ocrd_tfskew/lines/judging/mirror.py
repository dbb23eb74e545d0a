"""Faded writing and ink from the back of the leaf differ most at full strength, and in a mirror."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.shades import MOST_GAIN
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, read_lines

_RESTORED = 0.7  # of full ink


def restoring_gains(darkness: Array) -> Array:
    """For writing that has these shares of full ink."""
    return np.clip(_RESTORED / darkness, 1, MOST_GAIN)


def reread(lines: Bundle, gains: Array, ink: Ink, strip_model: ModelPath, mirrored: bool) -> Array:
    """The log odds that each line, so much darker, is text."""
    if not len(lines):
        return np.zeros(0)
    return read_lines(ink.darkness, lines, strip_model, QUICK // 4, gains, mirrored).text_odds

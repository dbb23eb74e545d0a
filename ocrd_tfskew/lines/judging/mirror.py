"""Faded writing and ink from the back of the leaf differ most at full strength, and in a mirror."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.shades import MOST_GAIN
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import NEARLY_ALL, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.judging.networks import Features
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, read_lines

_RESTORED = 0.7  # of full ink
_BLACK = 0.3  # of the paper's light; few leaves let so much through
BETTER_IN_MIRROR = 1.5  # log odds


def restoring_gains(darkness: Array) -> Array:
    """For writing that has these shares of full ink."""
    return np.clip(_RESTORED / darkness, 1, MOST_GAIN)


def reread(lines: Bundle, gains: Array, ink: Ink, strip_model: ModelPath, mirrored: bool) -> Array:
    """The log odds that each line, so much darker, is text."""
    if not len(lines):
        return np.zeros(0)
    return read_lines(ink.darkness, lines, strip_model, QUICK // 4, gains, mirrored).text_odds


def as_of_this_side(features: Features, lines: Bundle, ink: Ink) -> Features:
    """The readings to judge by, if the whole text reads better in a mirror but is too black for show-through."""
    weights = lines.merits * (lines.lengths > WORD * lines.heights) + 1e-9
    shades, better = np.exp(features["darkness"]), features["better in a mirror"]
    best = features["restored text"] + np.maximum(better, 0)
    shade, gain, clarity = (weighted_quantile(v, weights) for v in (shades, better, lines.confidences))
    if shade * ink.contrast <= _BLACK or gain < BETTER_IN_MIRROR / 2 or clarity < NEARLY_ALL:
        return {}
    mended = {"text": best, "restored text": best, "better in a mirror": np.minimum(better, 0)}
    return {name: np.where(shades > shade / 2, values, features[name]) for name, values in mended.items()}

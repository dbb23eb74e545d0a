"""Script by the strip model."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE
from ocrd_tfskew.labels import NO_TEXT, OTHER_SCRIPT, SCRIPT_CLASSES, WRITING
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.script.verdict import Votes
from ocrd_tfskew.strips.reading import Readings, read_lines

_ENOUGH_TEXT = 100  # line heights, in several lines; one alone may be capitals, figures or a rule


def vote_by_model(darkness: Array, lines: Bundle, model: ModelPath = None) -> Votes:
    return votes_of(lines, read_lines(darkness, lines, model))


def votes_of(lines: Bundle, readings: Readings) -> Votes:
    script = readings.script
    if (familiarity := page_familiarity(lines, readings)) is not None and familiarity < 0:
        script = np.where(np.equal(SCRIPT_CLASSES, NO_TEXT), script, 0)
        script[:, SCRIPT_CLASSES.index(OTHER_SCRIPT)] = readings.text
    return Votes(script, readings.handwritten, readings.typewritten, lines.lengths / lines.heights)


def page_familiarity(lines: Bundle, readings: Readings) -> float | None:
    """The model may take a strange script for Latin, but cannot then tell which way up it is. None for little text."""
    sizes = lines.lengths / lines.heights
    weights = sizes * (sizes > FULL_LINE) * (readings.text > WRITING)
    enough = weights.sum() > _ENOUGH_TEXT and np.count_nonzero(weights) >= FEWEST_ALIKE
    return float(np.average(readings.familiarity, weights=weights)) if enough else None

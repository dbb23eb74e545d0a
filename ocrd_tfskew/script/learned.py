"""Script by the strip model."""

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.script.verdict import Votes
from ocrd_tfskew.strips.reading import Readings, read_lines


def vote_by_model(darkness: Array, lines: Bundle, model: ModelPath = None) -> Votes:
    return votes_of(lines, read_lines(darkness, lines, model))


def votes_of(lines: Bundle, readings: Readings) -> Votes:
    return Votes(readings.script, readings.handwritten, readings.typewritten, lines.lengths / lines.heights)

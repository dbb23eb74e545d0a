"""Script by the strip model."""

from collections.abc import Sequence

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.script.verdict import Vote
from ocrd_tfskew.strips.reading import Reading, read_lines


def vote_by_model(darkness: Array, lines: Sequence[CentreLine], model: ModelPath = None) -> list[Vote]:
    return [vote_of(line, reading) for line, reading in zip(lines, read_lines(darkness, lines, model), strict=True)]


def vote_of(line: CentreLine, reading: Reading) -> Vote:
    return Vote(reading.script, reading.handwritten, line.length / line.height)

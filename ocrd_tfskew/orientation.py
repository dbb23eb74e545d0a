"""The orientation of a page over the full circle: the skew of its main text, and which way up that is. Private."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, rounded, weighted_quantile, wrapped
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import simplified
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.upright import SURE_UPRIGHT, main_text, page_upright, upright_evidence
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.skew.scores import Score
from ocrd_tfskew.skew.search import Peak, refine_skew, sweep
from ocrd_tfskew.strips.reading import read_lines

_VOTING_LINES = 12
_SHORTEST_TEXT = 3.5  # line heights; less has no direction of its own
_LINES_AGREE = 2.0  # degrees
_LINES_SHARE = 0.5
_LONG_LINE = 12  # line heights; a shorter line's own angle counts for less
_PRECISION = 14  # degrees times line heights of text: a few words cannot show a small tilt


@dataclass(frozen=True)
class Orientation:
    """How a page or region is turned."""

    angle: float = 0.0  # degrees clockwise that make the text upright, in (-180, 180]
    confidence: float = 0.0  # 0 to 1, in the direction of the lines; 0 means no text, and then the angle is 0
    upright_confidence: float = 0.0  # 0 to 1, that the text is not upside down at that angle

    @property
    def sure_upright(self) -> bool:
        """Whether there was enough text to tell up from down. If not, the smaller turn was taken."""
        return self.upright_confidence >= SURE_UPRIGHT


def find_orientation(
    ink: Ink, lines: Sequence[CentreLine], score: Score, strip_model: ModelPath = None, expected: float = 0
) -> tuple[Orientation, Peak | None]:
    """The lines say where the main text is and roughly how it runs; its profiles give the exact angle."""
    if not lines:
        return Orientation(), None
    axis, weights = main_text(lines)
    main = [line for line, weight in zip(lines, weights, strict=True) if weight > 0]
    sizes = [line.length / line.height for line in main]
    if sum(sizes) < _SHORTEST_TEXT:
        return Orientation(rounded(expected), 0.01, 0.0), None
    points, height = _text_points(ink, main)
    if not len(points):
        return Orientation(), None
    angle = refine_skew(points, height, score, axis)
    disputed = apart(angle, axis, 180) > _LINES_AGREE
    # The profiles favour the darkest lines and the median ignores their strength; together they err least.
    angle += _LINES_SHARE * min(float(np.median(sizes)) / _LONG_LINE, 1) ** 2 * wrapped(axis - angle, 180)
    if apart(angle, expected, 180) < _PRECISION / sum(sizes):
        angle = expected
    peak = sweep(points, height, score, about=angle)
    chosen = np.argsort(-weights, kind="stable")[: min(_VOTING_LINES, len(main))]
    voters = [lines[n] for n in chosen]
    readings = read_lines(ink.darkness, voters, strip_model)
    if max(reading.text for reading in readings) < 0.5:
        return Orientation(), None
    evidence = upright_evidence(voters, readings) * [reading.text for reading in readings]
    upright = page_upright(angle, voters, weights[chosen], evidence, expected)
    return Orientation(
        rounded(upright.angle), peak.prominence(angle) / (2 if disputed else 1), upright.confidence
    ), peak


def _text_points(ink: Ink, lines: Sequence[CentreLine]) -> tuple[Points, float]:
    """The ink pixels of these lines, and their usual height."""
    mask: Array = np.zeros(ink.darkness.shape, np.uint8)
    for line in lines:
        cv2.polylines(
            mask, [simplified(line.points, line.height / 4).astype(np.int32)], False, 1, round(1.8 * line.height)
        )
    points = ink.components.points
    heights, lengths = np.array([(line.height, line.length + 1e-6) for line in lines]).T
    return points[mask[points[:, 1], points[:, 0]] > 0], weighted_quantile(heights, lengths)

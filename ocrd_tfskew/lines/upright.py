"""Which way is up, for a group of lines and for the page."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, median_angle, weighted_quantile, wrapped
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.strips.reading import Reading

SURE_UPRIGHT = 0.9  # the confidence needed to turn text against what is expected
_FULL_LINE = 10  # line heights of text that earn a line's vote its full weight
_SAME_AXIS = 12  # degrees
_CENTRAL = 0.45  # of the ink's extent


@dataclass(frozen=True)
class Upright:
    angle: float  # degrees clockwise that make the text upright
    confidence: float  # 0 to 1, that this and not its opposite is right


def upright_evidence(lines: Sequence[CentreLine], readings: Sequence[Reading]) -> Array:
    """For each line, the log odds that it runs from left to right, discounted where it is short."""
    return np.array(
        [
            np.clip(reading.upright, -5, 5) * min(line.length / line.height / _FULL_LINE, 1)
            for line, reading in zip(lines, readings, strict=True)
        ]
    )


def decide_upright(axis: float, angles: Array, evidence: Array, expected: float) -> Upright:
    """Of the two orientations along an axis, that nearer to `expected`, unless the lines are sure of the other."""
    angle = wrapped(expected + wrapped(axis - expected, 180))
    odds = float(np.sum(evidence * np.cos(np.radians(angles - angle))))
    # Lines in one hand err together, so that many count for less than their sum.
    agreement = float(np.tanh(odds / len(angles) ** 0.25 / 2))
    if -agreement >= SURE_UPRIGHT or (agreement < 0 and apart(angle, expected) > 45):
        return Upright(wrapped(angle + 180), -agreement)
    return Upright(angle, max(agreement, 0.0))


def main_text(lines: Sequence[CentreLine]) -> tuple[float, Array]:
    """The axis of the main text, and for each line how much it looks like that: large, central and along it."""
    angles, heights, lengths = np.array([(line.angle, line.height, line.length) for line in lines]).T
    middles = np.array([line.points[len(line.points) // 2] for line in lines])
    every = np.concatenate([line.points for line in lines])
    centre = (every.min(axis=0) + every.max(axis=0)) / 2
    off_centre = np.hypot(*(middles - centre).T) / (np.hypot(*(every - centre).T).max() + 1e-6)
    # What a picture is mistaken for is short, large and unsure.
    amounts = (
        np.array([line.confidence for line in lines]) ** 4 * (lengths / heights) ** 2 / (lengths / heights + 5) + 1e-9
    )
    weights = (
        amounts
        * np.minimum(heights, weighted_quantile(heights, amounts, 0.95)) ** 3
        * np.exp(-((off_centre / _CENTRAL) ** 2) / 2)
        + 1e-9
    )
    together = apart(angles[:, None], angles, 180) < _SAME_AXIS
    along = together[np.argmax(together @ weights)]
    return median_angle(angles[along], amounts[along], 180), weights * along


def page_upright(
    axis: float, lines: Sequence[CentreLine], weights: Array, evidence: Array, expected: float = 0
) -> Upright:
    """Which way up the main text is; `weights` are those of `main_text`."""
    kept = weights > 0
    angles = np.array([line.angle for line in lines])[kept]
    lengths = np.array([line.length + 1e-9 for line in lines])[kept]
    prominence = weights[kept] / lengths
    return decide_upright(
        axis, angles, evidence[kept] * prominence / np.average(prominence, weights=weights[kept]), expected
    )

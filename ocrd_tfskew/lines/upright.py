"""Which way is up, for a group of lines and for the page."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, median_angle, weighted_quantile, wrapped
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, SAME_AXIS
from ocrd_tfskew.labels import SURE
from ocrd_tfskew.strips.reading import Readings

SURE_ODDS = 2 * np.arctanh(SURE)  # the log odds needed to turn text against what is expected
_CENTRAL = 0.45  # of the ink's extent; further out, text is more likely a gloss


@dataclass(frozen=True)
class Upright:
    angle: float  # degrees clockwise that make the text upright
    confidence: float  # 0 to 1, that this and not its opposite is right


@dataclass(frozen=True, eq=False)
class MainText:
    axis: float  # degrees, either way round
    weights: Array  # for each line, how much it looks like the main text: large, central and along the axis


def upright_evidence(lines: Bundle, readings: Readings) -> Array:
    """For each line, the log odds that it runs from left to right, discounted where it is short."""
    return np.clip(readings.upright, -5, 5) * np.minimum(lines.lengths / lines.heights / FULL_LINE, 1)


def decide_upright(axis: float, angles: Array, evidence: Array, expected: float) -> Upright:
    """Of the two orientations along an axis, that nearer to `expected`, unless the lines are sure of the other."""
    angle = wrapped(expected + wrapped(axis - expected, 180))
    odds = float(np.sum(evidence * np.cos(np.radians(angles - angle))))
    # Lines in one hand err together, so that many count for less than their sum.
    agreement = float(np.tanh(odds / len(angles) ** 0.25 / 2))
    if -agreement >= SURE or (agreement < 0 and apart(angle, expected) > 45):
        return Upright(wrapped(angle + 180), -agreement)
    return Upright(angle, max(agreement, 0.0))


def main_text(lines: Bundle) -> MainText:
    sizes, centre = lines.lengths / lines.heights, (lines.points.min(axis=0) + lines.points.max(axis=0)) / 2
    off_centre = np.hypot(*(lines.middles - centre).T) / (np.hypot(*(lines.points - centre).T).max() + 1e-6)
    # What a picture is mistaken for is short, large and unsure.
    amounts = lines.confidences**4 * sizes**2 / (sizes + 5) + 1e-9
    heights = np.minimum(lines.heights, weighted_quantile(lines.heights, amounts, 0.95))
    weights = amounts * heights**3 * np.exp(-((off_centre / _CENTRAL) ** 2) / 2) + 1e-9
    degree = np.rint(lines.angles).astype(int) % 180
    support = (apart(np.arange(180)[:, None], np.arange(180), 180) < SAME_AXIS) @ np.bincount(degree, weights, 180)
    along = apart(degree, degree[support[degree].argmax()], 180) < SAME_AXIS
    return MainText(median_angle(lines.angles[along], amounts[along], 180), weights * along)


def page_upright(main: MainText, lines: Bundle, evidence: Array, expected: float = 0) -> Upright:
    """Which way up the main text is."""
    kept = main.weights > 0
    prominence = main.weights[kept] / lines.lengths[kept]
    weighted = evidence[kept] * prominence / np.average(prominence, weights=main.weights[kept])
    return decide_upright(main.axis, lines.angles[kept], weighted, expected)

"""The search for the angle whose profiles score highest (Ouwayed, Belaïd and Auger 2009)."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, rounded
from ocrd_tfskew.geometry.measures import FEWEST_POINTS, MOST_POINTS, NEARLY_ALL
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, in_samples, project, tiled
from ocrd_tfskew.skew.scores import Score

SKEW_HEIGHT = 10  # pixels of text height that are enough to measure skew
_COARSE_ANGLES = np.arange(-85.0, 91, 5)
_PROFILE = 32 * SAMPLES_PER_HEIGHT  # holds a window, with room to turn it
_WINDOW_DEPTH = 26 * SAMPLES_PER_HEIGHT  # a dozen lines, whose spacing is about even
# Across a wider window, the lines would blur into each other between two coarse angles.
_COARSE_WIDTH = 16 * SAMPLES_PER_HEIGHT
_FINE_WIDTH = 60 * SAMPLES_PER_HEIGHT  # a whole line; the longer, the finer the angle
_POINTS_PER_SQUARE_HEIGHT = 8  # of ink; keeps the counting noise even on pages with much text
_COARSE_POINTS = 12_000  # enough for steps of 5 degrees


@dataclass(frozen=True)
class Skew:
    """The direction of the text lines, without telling up from down."""

    angle: float  # degrees clockwise that make the lines level, in (-90, 90]
    confidence: float  # 0 to 1; 0 means that there is no text, and then the angle is 0


@dataclass(frozen=True, eq=False)
class Peak:
    """The score of some ink over half a circle."""

    points: Points
    text_height: float
    angles: Array
    energy: Array

    @property
    def angle(self) -> float:
        return float(self.angles[self.energy.argmax()])

    def prominence(self, angle: float) -> float:
        """How far the energy near this angle stands above that of any other direction: 0 to 1."""
        near = apart(self.angles, angle, 180) <= 15
        return float(np.clip(1 - self.energy[~near].max() / max(self.energy[near].max(), 1e-9), 0.01, 1))


def find_skew(points: Points, text_height: float, score: Score) -> Skew:
    """Search all directions in steps of 5 degrees, then of 1, then of 0.1."""
    if len(points) < FEWEST_POINTS:
        return Skew(0.0, 0.0)
    peak = sweep(points, text_height, score)
    return Skew(rounded(refine_skew(points, text_height, score, peak.angle), 180), peak.prominence(peak.angle))


def sweep(points: Points, text_height: float, score: Score, about: float = 0) -> Peak:
    """Score every fifth degree, summing over windows of the page."""
    samples, angles = _sampled(points, text_height, _COARSE_POINTS), about + _COARSE_ANGLES
    profiles = [project(*tiled(samples, angle, _COARSE_WIDTH, _WINDOW_DEPTH)[1:], _PROFILE) for angle in angles]
    return Peak(points, text_height, angles, _summed(profiles, score))


def refine_skew(points: Points, text_height: float, score: Score, angle: float) -> float:
    """The best angle within 5 degrees of a rough one."""
    turns, energy = _close_sweep(points, text_height, score, angle, 0.1)
    return angle + float(turns[energy.argmax()])


def middle_of_peak(points: Points, text_height: float, score: Score, angle: float) -> float:
    """The same for lines that differ among themselves: their peak is broad, and its highest point lies by chance."""
    turns, energy = _close_sweep(points, text_height, score, angle, 0.2)
    return angle + float(np.average(turns, weights=np.maximum(energy - NEARLY_ALL * energy.max(), 0) + 1e-12))


def _close_sweep(points: Points, text_height: float, score: Score, angle: float, step: float) -> tuple[Array, Array]:
    """Turns in small steps about the best whole degree near `angle`, and their scores."""
    # The windows stay put, so that the score changes with the angle alone.
    right, down, window = tiled(_sampled(points, text_height, MOST_POINTS), angle, _FINE_WIDTH, _WINDOW_DEPTH)
    best = 0.0
    for steps in (np.arange(-4.0, 5), np.arange(-9, 10) * step):
        turns = best + steps[np.argsort(np.abs(steps), kind="stable")]  # a tie keeps the angle
        profiles = [project(right * np.sin(turn) + down * np.cos(turn), window, _PROFILE) for turn in np.radians(turns)]
        energy = _summed(profiles, score)
        best = float(turns[energy.argmax()])
    return turns, energy


def _sampled(points: Points, text_height: float, usual: int) -> Points:
    most = max(usual, int(len(points) / text_height**2 * _POINTS_PER_SQUARE_HEIGHT))
    samples = in_samples(points, text_height, most)
    return samples - samples.mean(axis=0)


def _summed(profiles: list[Array], score: Score) -> Array:
    starts = np.cumsum([0] + [len(batch) for batch in profiles[:-1]])
    return np.add.reduceat(score(np.concatenate(profiles)), starts)

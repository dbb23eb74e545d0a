"""The search for the angle whose profiles score highest (Ouwayed, Belaïd and Auger 2009)."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, rounded
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, in_samples, project, tiled
from ocrd_tfskew.skew.scores import Score

SKEW_HEIGHT = 10  # pixels of text height that are enough to measure skew
COARSE_ANGLES = np.arange(-85.0, 91, 5)
_PROFILE = 32 * SAMPLES_PER_HEIGHT
_WINDOW_DEPTH = 26 * SAMPLES_PER_HEIGHT
# Across a wider window, the lines would blur into each other between two coarse angles.
_COARSE_WIDTH = 16 * SAMPLES_PER_HEIGHT
_FINE_WIDTH = 60 * SAMPLES_PER_HEIGHT
_POINTS_PER_SQUARE_HEIGHT = 8  # of ink; keeps the counting noise even on pages with much text
_COARSE_POINTS, _FINE_POINTS = 12_000, 40_000
_FEWEST_POINTS = 20


@dataclass(frozen=True)
class Skew:
    """The direction of the text lines, without telling up from down."""

    angle: float  # degrees clockwise that make the lines level, in (-90, 90]
    confidence: float  # 0 to 1; 0 means that there is no text, and then the angle is 0


def find_skew(points: Points, text_height: float, score: Score) -> Skew:
    """Search all directions in steps of 5 degrees, then of 1, then of 0.1."""
    if len(points) < _FEWEST_POINTS:
        return Skew(0.0, 0.0)
    energy = energy_over_angle(points, text_height, score)
    best = float(COARSE_ANGLES[energy.argmax()])
    return Skew(rounded(refine_skew(points, text_height, score, best), 180), prominence(energy, best))


def energy_over_angle(points: Points, text_height: float, score: Score, angles: Array = COARSE_ANGLES) -> Array:
    """The score at each angle, summed over windows of the page."""
    samples = _sampled(points, text_height, _COARSE_POINTS)
    profiles = [project(*tiled(samples, a, _COARSE_WIDTH, _WINDOW_DEPTH), a, _PROFILE) for a in angles]
    return _summed(profiles, score)


def prominence(energy: Array, angle: float) -> float:
    """How far the energy near this angle stands above that of any other direction: 0 to 1."""
    near = apart(COARSE_ANGLES, angle, 180) <= 15
    return float(np.clip(1 - energy[~near].max() / max(energy[near].max(), 1e-9), 0.01, 1))


def refine_skew(points: Points, text_height: float, score: Score, angle: float) -> float:
    """The best angle within 5 degrees of a rough one."""
    samples = _sampled(points, text_height, _FINE_POINTS)
    # The windows stay put, so that the score changes with the angle alone.
    offsets, window = tiled(samples, angle, _FINE_WIDTH, _WINDOW_DEPTH)
    for steps in (np.arange(-4.0, 5), np.arange(-9, 10) / 10):
        angles = angle + steps[np.argsort(np.abs(steps), kind="stable")]  # a tie keeps the angle
        angle = float(angles[_summed([project(offsets, window, a, _PROFILE) for a in angles], score).argmax()])
    return angle


def _sampled(points: Points, text_height: float, usual: int) -> Points:
    most = max(usual, int(len(points) / text_height**2 * _POINTS_PER_SQUARE_HEIGHT))
    samples = in_samples(points, text_height, most)
    return samples - samples.mean(axis=0)


def _summed(profiles: list[Array], score: Score) -> Array:
    starts = np.cumsum([0] + [len(batch) for batch in profiles[:-1]])
    return np.add.reduceat(score(np.concatenate(profiles)), starts)

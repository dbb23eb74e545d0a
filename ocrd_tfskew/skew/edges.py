"""The angle at which the feet and tops of letters line up.

The middle of the ink is no guide where a line changes from capitals to small letters, or from bold to italic.
"""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, about_own_middles, project

_FINER = 4  # than the usual profile
_PROFILE = 4 * _FINER * SAMPLES_PER_HEIGHT  # four heights
_ENOUGH_POINTS = 20_000
_MOST_SKIPPED, _FEWEST_LINES = 4, 16
_STEPS = np.arange(-5, 6) * 0.5, np.arange(-4, 5) * 0.1  # degrees
_WORD_STEPS = np.arange(-14, 15) * 0.5
_TOP = 0.9  # of the peak
_TOP_FOR_WORDS = 0.98  # their slope makes a second peak
_NO_WORSE = 0.98


def sharpest_angle(points: Points, line: Array, height: float, angle: float, least_gain: float) -> float:
    """The one within 2.5 degrees of `angle` that makes the lines' edges sharper by some factor, or else `angle`.

    Both halves of the lines must agree. Those that curl into the gutter keep their mean angle.
    """
    edges, best = _Edges(points, line, height), angle
    for steps in _STEPS:
        energy = np.array([edges.sharpness(tried) for tried in best + steps])
        if steps is _STEPS[0] and energy.argmax() in (0, len(steps) - 1):
            return angle
        best += _top(steps, energy, _TOP)
    right = edges.offsets @ axes(angle)[0] > 0
    straight = all(
        own.any() and edges.sharpness(best, own) > _NO_WORSE * edges.sharpness(angle, own) for own in (right, ~right)
    )
    return best if straight and edges.sharpness(best) > least_gain * edges.sharpness(angle) else angle


def angle_of_words(points: Points, line: Array, height: float, angle: float, level: float) -> float:
    """The same for lone words, which may seem to run several degrees off. `level` is kept if it is nearly as sharp."""
    edges = _Edges(points, line, height)
    energy = np.array([edges.sharpness(tried) for tried in angle + _WORD_STEPS])
    best = angle + _top(_WORD_STEPS, energy, _TOP_FOR_WORDS)
    near = apart(best, level, 180) < _WORD_STEPS.max()
    return level if near and edges.sharpness(level) > _TOP * edges.sharpness(best) else best


def _top(steps: Array, energy: Array, share: float) -> float:
    return float(np.average(steps, weights=np.maximum(energy - share * energy.max(), 0) + 1e-12))


class _Edges:
    """The ink of each line, taken on its own."""

    def __init__(self, points: Points, line: Array, height: float) -> None:
        # A few points from each of many lines would show only chance.
        some = line % min(len(points) // (_MOST_SKIPPED * _ENOUGH_POINTS) + 1, line.max() // _FEWEST_LINES + 1) == 0
        points, line = (points[some], line[some]) if some.any() else (points, line)
        self.offsets, self._line = about_own_middles(points, line, height / _FINER, _ENOUGH_POINTS)

    def sharpness(self, angle: float, own: Array | slice = np.s_[:]) -> float:
        profiles = project(self.offsets[own] @ axes(angle)[1], self._line[own], _PROFILE)
        return float(np.sum(np.diff(profiles[:, 1:-1]) ** 2))  # ink that is further off piles up at the ends

"""The angle at which the feet and tops of letters line up.

The middle of the ink is no guide where a line changes from capitals to small letters, or from bold to italic.
"""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, in_samples, project

_FINER = 4  # than the usual profile
_PROFILE = 4 * _FINER * SAMPLES_PER_HEIGHT  # four heights
_ENOUGH_POINTS = 20_000
_STEPS = np.arange(-5, 6) * 0.5, np.arange(-4, 5) * 0.1  # degrees
_TOP = 0.9  # of the peak
_NO_WORSE = 0.98


def sharpest_angle(points: Points, line: Array, height: float, angle: float, least_gain: float) -> float:
    """The one within 2.5 degrees of `angle` that makes the lines' edges sharper by some factor, or else `angle`.

    Both halves of the lines must agree. Those that curl into the gutter keep their mean angle.
    """
    step = len(points) // _ENOUGH_POINTS + 1
    samples, line = in_samples(points[::step], height / _FINER, len(points)), line[::step]
    middles = np.column_stack([np.bincount(line, v) for v in samples.T]) / np.maximum(np.bincount(line), 1)[:, None]
    offsets = samples - middles[line]

    def sharpness(tried: float, own: Array | slice = np.s_[:]) -> float:
        return float(np.sum(np.diff(project(offsets[own] @ axes(tried)[1], line[own], _PROFILE)) ** 2))

    best = angle
    for steps in _STEPS:
        energy = np.array([sharpness(tried) for tried in best + steps])
        if steps is _STEPS[0] and energy.argmax() in (0, len(steps) - 1):
            return angle
        best += float(np.average(steps, weights=np.maximum(energy - _TOP * energy.max(), 0) + 1e-12))
    right = offsets @ axes(angle)[0] > 0
    straight = all(own.any() and sharpness(best, own) > _NO_WORSE * sharpness(angle, own) for own in (right, ~right))
    return best if straight and sharpness(best) > least_gain * sharpness(angle) else angle

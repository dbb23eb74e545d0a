"""What the angle search sees, for a person to look at."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, in_samples, line_signal, project
from ocrd_tfskew.skew.scores import DEFAULT_METHOD, METHODS, band_frequencies
from ocrd_tfskew.skew.search import COARSE_ANGLES, energy_over_angle
from ocrd_tfskew.timefreq.distribution import analytic, distribution
from ocrd_tfskew.timefreq.kernels import KERNELS

_LONGEST_PROFILE = 640


@dataclass(frozen=True, eq=False)
class Explanation:
    angles: Array
    energy: Array  # at each angle; the highest is 1
    picture: Array  # (frequency, position down the page) at the given angle; the highest is 1
    pitches: tuple[float, float]  # in pixels, of the picture's first and last rows
    distribution: str


def explain(points: Points, text_height: float, method: str, angle: float) -> Explanation:
    """The energy over half a circle about `angle`, and the time-frequency picture of the whole profile there."""
    angles = angle + COARSE_ANGLES
    energy = np.maximum(energy_over_angle(points, text_height, METHODS.get(method, METHODS[DEFAULT_METHOD]), angles), 0)
    samples = in_samples(points, text_height, 30_000)
    depth = (samples - samples.mean(axis=0)) @ axes(angle)[1]
    middle = (depth.min() + depth.max()) / 2
    length = int(min(1.6 * np.ptp(depth) + 32, _LONGEST_PROFILE))
    offsets = (samples - samples.mean(axis=0) - middle * axes(angle)[1])[np.abs(depth - middle) < length / 2]
    profile = project(np.vstack([offsets, (0, 0)]), np.zeros(len(offsets) + 1, np.intp), angle, length)
    name, band = method if method in KERNELS else DEFAULT_METHOD, band_frequencies(256)
    picture = np.maximum(distribution(analytic(line_signal(profile)), KERNELS[name], band, time_step=2)[0].T, 0)
    longest, shortest = text_height / SAMPLES_PER_HEIGHT / band[[0, -1]]
    return Explanation(
        angles, energy / max(energy.max(), 1e-9), picture / max(picture.max(), 1e-9), (longest, shortest), name
    )

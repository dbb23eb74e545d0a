"""The time-frequency picture behind an angle, for a person to look at."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, in_samples, line_signal, project
from ocrd_tfskew.skew.scores import band_frequencies
from ocrd_tfskew.skew.search import Peak
from ocrd_tfskew.timefreq.distribution import analytic, distribution
from ocrd_tfskew.timefreq.kernels import Kernel

_LONGEST_PROFILE = 640  # samples; bounds the size of the report


@dataclass(frozen=True, eq=False)
class Picture:
    energy: Array  # (frequency, position down the page); the highest is 1
    pitches: tuple[float, float]  # in pixels, of the first and the last row


def picture_at(peak: Peak, kernel: Kernel, angle: float) -> Picture:
    """The distribution of the whole profile at this angle, over the band in which line pitch can lie."""
    depths = in_samples(peak.points, peak.text_height, 30_000) @ axes(angle)[1]
    length = int(min(1.4 * np.ptp(depths) + 32, _LONGEST_PROFILE))
    profile = project(depths - (depths.min() + depths.max()) / 2, np.zeros(len(depths), np.intp), length)
    band = band_frequencies(256)
    energy = np.maximum(distribution(analytic(line_signal(profile)), kernel, band, time_step=2)[0].T, 0)
    longest, shortest = peak.text_height / SAMPLES_PER_HEIGHT / band[[0, -1]]
    return Picture(energy / max(energy.max(), 1e-9), (longest, shortest))

"""How strongly a profile shows lines of text, by each method."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, line_signal, trend
from ocrd_tfskew.timefreq.distribution import analytic, distribution
from ocrd_tfskew.timefreq.kernels import KERNELS, Kernel

Score = Callable[[Array], Array]  # profiles (batch, samples) to one value each

DEFAULT_METHOD = "wigner-ville"
_PITCHES = (0.85, 7.0)  # in text heights: the plausible distances between lines
_BAND = 1 / (_PITCHES[1] * SAMPLES_PER_HEIGHT), 1 / (_PITCHES[0] * SAMPLES_PER_HEIGHT)
_TIME_STEP = 2 * SAMPLES_PER_HEIGHT  # about one line; the energy changes more slowly than that
_BATCH = 256  # profiles whose distributions fit the processor's cache together


def band_frequencies(samples: int) -> Array:
    """The frequencies at which line pitch can lie, as finely as a profile this long resolves them."""
    return np.arange(*_BAND, 1 / (2 * samples))


def _peak_energy(kernel: Kernel, profiles: Array) -> Array:
    signals, band = analytic(line_signal(profiles)), band_frequencies(profiles.shape[1])
    batches = (signals[start : start + _BATCH] for start in range(0, len(signals), _BATCH))
    return np.concatenate([distribution(b, kernel, band, _TIME_STEP).max(axis=1).max(axis=1) for b in batches])


def _peaks_and_valleys(profiles: Array) -> Array:
    """The mean height of the peaks above the valleys."""
    waves = cv2.GaussianBlur(profiles - trend(profiles), (5, 1), 1)
    rising = np.diff(waves, axis=1) > 0
    middle, peak, valley = waves[:, 1:-1], rising[:, :-1] & ~rising[:, 1:], ~rising[:, :-1] & rising[:, 1:]
    peaks, valleys = ((middle * at).sum(axis=1) / np.maximum(at.sum(axis=1), 1) for at in (peak, valley))
    return peaks - valleys


def _fourier(profiles: Array) -> Array:
    padded = 2 * profiles.shape[1]
    spectrum = np.fft.rfft(line_signal(profiles), padded)[:, int(_BAND[0] * padded) : int(_BAND[1] * padded) + 1]
    return np.abs(spectrum).max(axis=1) ** 2 / profiles.shape[1]


def _entropy(profiles: Array) -> Array:
    """By how much the profile's entropy is below that of its trend, times the ink."""
    return (profiles * np.log(np.maximum(profiles, 1e-6) / np.maximum(trend(profiles), 1e-6))).sum(axis=1)


METHODS: dict[str, Score] = {name: partial(_peak_energy, kernel) for name, kernel in KERNELS.items()} | {
    "projection": _peaks_and_valleys,
    "fourier": _fourier,
    "entropy": _entropy,
}

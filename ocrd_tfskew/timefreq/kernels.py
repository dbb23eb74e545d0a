"""The nine distributions, each as its kernel over time and lag.

Lag `tau` multiplies x[t + tau] by the conjugate of x[t - tau], so it is half of the papers' lag.
Windows and widths are those of Ouwayed, Belaïd and Auger (2009).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array

KAISER_BETA = 3 * np.pi
TIME_WINDOW = np.kaiser(19, KAISER_BETA)
LAG_WINDOW = np.kaiser(91, KAISER_BETA)
CHOI_WILLIAMS_SIGMA = 3.6


@dataclass(frozen=True)
class Kernel:
    smoothing: Callable[[Array, int], Array] | None = None  # weights over time offsets, at one lag
    lag_window: Array | None = None

    def weight(self, lags: Array) -> Array:
        return np.ones(len(lags)) if self.lag_window is None else _centred(self.lag_window, lags)


def _centred(window: Array, offsets: Array) -> Array:
    half = len(window) // 2
    return np.where(np.abs(offsets) <= half, window[np.clip(offsets + half, 0, 2 * half)], 0)


def _windowed(offsets: Array, tau: int) -> Array:
    return _centred(TIME_WINDOW, offsets) / TIME_WINDOW.sum()


def _both_ends(offsets: Array, tau: int) -> Array:
    return 0.5 * (offsets == tau) + 0.5 * (offsets == -tau)


def _window_product(offsets: Array, tau: int) -> Array:
    return _centred(LAG_WINDOW, offsets + tau) * _centred(LAG_WINDOW, offsets - tau) / np.sum(LAG_WINDOW**2)


def _gaussian(offsets: Array, tau: int) -> Array:
    if tau == 0:
        return 1.0 * (offsets == 0)
    spread = 4 * (2 * tau) ** 2 / CHOI_WILLIAMS_SIGMA
    return np.exp(-(offsets**2) / spread) / np.sqrt(np.pi * spread)


def _cone(offsets: Array, tau: int) -> Array:
    return 1.0 * (np.abs(offsets) <= tau)


def _cone_mean(offsets: Array, tau: int) -> Array:
    return _cone(offsets, tau) / (2 * tau + 1)


KERNELS = {
    "wigner-ville": Kernel(),
    "pseudo-wigner-ville": Kernel(None, LAG_WINDOW),
    "smoothed-pseudo-wigner-ville": Kernel(_windowed, LAG_WINDOW),
    "margenau-hill": Kernel(_both_ends),
    "pseudo-margenau-hill": Kernel(_both_ends, LAG_WINDOW),
    "spectrogram": Kernel(_window_product),
    "choi-williams": Kernel(_gaussian),
    "born-jordan": Kernel(_cone_mean),
    "zhao-atlas-marks": Kernel(_cone, LAG_WINDOW),
}

"""Any Cohen-class distribution of a batch of signals."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.timefreq.kernels import Kernel


def analytic(signals: Array) -> Array:
    """Real signals, along the last axis, without their negative frequencies."""
    count = signals.shape[-1]
    spectrum = np.fft.rfft(signals)
    spectrum[..., 1 : (count + 1) // 2] *= 2
    return np.fft.ifft(spectrum, count)


def distribution(signals: Array, kernel: Kernel, frequencies: Array, time_step: int = 1) -> Array:
    """The energy of analytic signals (batch, time) as (batch, every `time_step`-th time, frequency).

    Frequencies are in cycles per sample, from 0 to 0.5. Only those asked for are computed, which
    for a narrow band is faster than a transform. The signals' precision is kept.
    """
    batch, count = signals.shape
    real = signals.real.dtype
    lags = np.arange((count + 1) // 2)
    lags = lags[kernel.weight(lags) > 0]
    times = np.arange(0, count, time_step)
    padded = np.pad(np.ascontiguousarray(signals.T), ((len(lags), len(lags)), (0, 0)))
    conjugate = padded.conj()
    products = np.empty((len(lags), len(times), batch), signals.dtype)
    for tau in lags.tolist():
        later, earlier = padded[len(lags) + tau :][:count], conjugate[len(lags) - tau :][:count]
        if kernel.smoothing is None:
            np.multiply(later[::time_step], earlier[::time_step], out=products[tau])
            continue
        inside = slice(tau, count - tau)
        by_offset = kernel.smoothing(np.arange(-count, count), tau)
        # Weights too small to matter would be denormal numbers, which are very slow.
        by_offset = np.where(by_offset > 1e-20, by_offset, 0).astype(real)
        weights = by_offset[times[:, None] - np.arange(count)[inside] + count]
        np.matmul(weights, (later[inside] * earlier[inside]).view(real), out=products[tau].view(real))
    # Negative lags are the conjugates of the positive ones.
    waves = (np.where(lags, 2, 1) * kernel.weight(lags))[:, None] * np.exp(-4j * np.pi * np.outer(lags, frequencies))
    flat = products.reshape(len(lags), -1)
    energy = np.concatenate([flat.real, flat.imag]).T @ np.concatenate([waves.real, -waves.imag]).astype(real)
    return energy.reshape(len(times), batch, len(frequencies)).transpose(1, 0, 2)

"""Angles in PAGE's convention: the clockwise turn, in degrees, that makes text upright."""

import numpy as np

from ocrd_tfskew.arrays import Array


def wrapped(angle: float, period: float = 360) -> float:
    """The same angle in (-period / 2, period / 2]."""
    return float(period / 2 - (period / 2 - angle) % period)


def rounded(angle: float, period: float = 360) -> float:
    """To a tenth of a degree, in (-period / 2, period / 2], and never minus zero."""
    return round(wrapped(round(angle, 1), period), 1) + 0.0


def difference(a: Array | float, b: Array | float, period: float = 360) -> Array:
    """The smallest turn from `b` to `a`, with its sign."""
    return np.asarray((np.subtract(a, b) + period / 2) % period - period / 2)


def apart(a: Array | float, b: Array | float, period: float = 360) -> Array:
    """The size of the difference between angles."""
    return np.abs(difference(a, b, period))


def angle_of(direction: Array) -> float:
    """The orientation of text whose left-to-right direction is (dx, dy)."""
    return float(np.degrees(np.arctan2(-direction[1], direction[0])))


def axes(angle: float) -> Array:
    """Rows: the unit vectors that point right and down in text of this orientation."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([[cos, -sin], [sin, cos]])


def weighted_quantile(values: Array, weights: Array, share: float = 0.5) -> float:
    """The value below which `share` of the weight lies."""
    order = np.argsort(values)  # NumPy's own takes ten times as long on a short array
    below = np.cumsum(np.asarray(weights)[order])
    return float(values[order[np.searchsorted(below, share * below[-1])]])


def median_angle(angles: Array, weights: Array, period: float = 360) -> float:
    """The weighted median of angles that lie within half a period of each other."""
    mean = np.angle(np.sum(weights * np.exp(2j * np.pi * angles / period))) * period / (2 * np.pi)
    return wrapped(mean + weighted_quantile(difference(angles, mean, period), weights), period)

"""Projection profiles of ink points."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes

SAMPLES_PER_HEIGHT = 4
_TREND_HEIGHTS = 1.3
_FADE = (0.6, 0.8)  # of the way from a profile's middle to its end


def in_samples(points: Points, text_height: float, most: int) -> Points:
    """At most so many of the pixels, in profile samples.

    Each is moved at random within its pixel, or the pixel grid itself would look like lines at 0 and 45 degrees.
    """
    rng = np.random.default_rng(0)
    if len(points) > most:
        points = points[((np.arange(most) + rng.random(most)) * (len(points) / most)).astype(int)]
    return (points + rng.random(points.shape) - 0.5) * (SAMPLES_PER_HEIGHT / text_height)


def project(offsets: Points, window: Array, angle: float, length: int) -> Array:
    """One profile for each window, from the points' offsets from their window's centre and their window's number."""
    position = np.clip(offsets @ axes(angle)[1] + length / 2, 0, length - 1.001)
    sample = position.astype(np.intp)
    index, size = window * length + sample, (int(window.max()) + 1) * length
    upper = np.bincount(index, position - sample, size)
    profiles = np.bincount(index, minlength=size) - upper
    profiles[1:] += upper[:-1]
    return profiles.reshape(-1, length).astype(np.float32)


def tiled(points: Points, angle: float, width: float, depth: float) -> tuple[Points, Array]:
    """Cut the page into windows aligned with the angle: each point's offset from its window's centre, and its window."""
    cells = points @ axes(angle).T / (width, depth)
    corner = np.rint(cells)
    column, row = (values - values.min() for values in corner.T.astype(np.intp))
    number = row * (column.max() + 1) + column
    return (cells - corner) * (width, depth) @ axes(angle), (np.cumsum(np.bincount(number) > 0) - 1)[number]


def trend(profiles: Array) -> Array:
    """The slow part of each profile: the outline of the text block, which has more energy than the lines."""
    kernel = cv2.getGaussianKernel(8 * SAMPLES_PER_HEIGHT + 1, _TREND_HEIGHTS * SAMPLES_PER_HEIGHT)
    return cv2.filter2D(profiles, -1, kernel.T, borderType=cv2.BORDER_CONSTANT)


def line_signal(profiles: Array) -> Array:
    """The root of each profile, so that energy counts pixels, without its trend.

    It fades out at both ends, where a window cuts through the text and leaves a step.
    """
    root, place = np.sqrt(np.maximum(profiles, 0)), np.abs(np.linspace(-1, 1, profiles.shape[1], dtype=np.float32))
    return (root - trend(root)) * np.interp(place, _FADE, (1, 0)).astype(np.float32)

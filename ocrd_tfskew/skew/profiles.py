"""Projection profiles of ink points."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes

SAMPLES_PER_HEIGHT = 4  # twice what the closest lines need
_TREND_HEIGHTS = 1.3  # a blur that removes the lines and leaves the block
_ENVELOPE_HEIGHTS = 5  # spans the distance between widely spaced lines
_FADE = (0.6, 0.8)  # of the way from a profile's middle to its end


def in_samples(points: Points, text_height: float, most: int) -> Points:
    """At most so many of the pixels, in profile samples.

    Each is moved at random within its pixel, or the pixel grid itself would look like lines at 0 and 45 degrees.
    """
    rng = np.random.default_rng(0)
    if len(points) > most:
        points = points[((np.arange(most) + rng.random(most)) * (len(points) / most)).astype(int)]
    return (points + rng.random(points.shape) - 0.5) * (SAMPLES_PER_HEIGHT / text_height)


def about_own_middles(points: Points, line: Array, text_height: float, most: int) -> tuple[Points, Array]:
    """At most so many of the pixels, in profile samples from the middle of their line's ink, and the line of each."""
    step = len(points) // most + 1
    samples, line = in_samples(points[::step], text_height, len(points)), line[::step]
    middles = np.column_stack([np.bincount(line, v) for v in samples.T]) / np.maximum(np.bincount(line), 1)[:, None]
    return samples - middles[line], line


def project(depths: Array, window: Array, length: int) -> Array:
    """One profile for each window, from each point's window and its distance below that window's centre."""
    position = np.clip(depths + length / 2, 0, length - 1.001)
    sample = position.astype(np.intp)
    index, size = window * length + sample, (int(window.max()) + 1) * length
    upper = np.bincount(index, position - sample, size)
    profiles = np.bincount(index, minlength=size) - upper
    profiles[1:] += upper[:-1]
    return profiles.reshape(-1, length).astype(np.float32)


def tiled(points: Points, angle: float, width: float, depth: float) -> tuple[Array, Array, Array]:
    """Cut the page into windows aligned with the angle.

    For each point: how far right of its window's centre it is, how far below, and the window's number.
    """
    right, down = axes(angle) @ points.T
    column, row = np.rint(right / width), np.rint(down / depth)
    number = ((row - row.min()) * (np.ptp(column) + 1) + column - column.min()).astype(np.intp)
    return right - column * width, down - row * depth, (np.cumsum(np.bincount(number) > 0) - 1)[number]


def trend(profiles: Array) -> Array:
    """The slow part of each profile: the outline of the text block, which has more energy than the lines."""
    kernel = cv2.getGaussianKernel(8 * SAMPLES_PER_HEIGHT + 1, _TREND_HEIGHTS * SAMPLES_PER_HEIGHT)
    return cv2.filter2D(profiles, -1, kernel.T, borderType=cv2.BORDER_CONSTANT)


def line_signal(profiles: Array) -> Array:
    """The root of each profile, so that energy counts pixels, without its trend.

    It fades out at both ends, where a window cuts through the text and leaves a step.
    """
    root, place = np.sqrt(np.maximum(profiles, 0)), np.abs(np.linspace(-1, 1, profiles.shape[1], dtype=np.float32))
    # The middle between the upper and lower envelopes follows the steep sides of a block, which a blur cannot.
    span = np.ones((1, _ENVELOPE_HEIGHTS * SAMPLES_PER_HEIGHT + 1), np.uint8)
    waves = root - (cv2.morphologyEx(root, cv2.MORPH_OPEN, span) + cv2.morphologyEx(root, cv2.MORPH_CLOSE, span)) / 2
    return (waves - trend(waves)) * np.interp(place, _FADE, (1, 0)).astype(np.float32)

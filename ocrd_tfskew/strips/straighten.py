"""A line of any direction and curve as a level strip."""

import math

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves

_PIECE = 2048  # columns at a time; OpenCV remaps nothing larger than 32767 pixels


def column_points(curve: Points, step: float, margin: float) -> Points:
    """The point of the curve under each column of a strip, `step` apart, going `margin` past both ends."""
    curve = curves.extended(curve, margin, margin)
    columns = curves.points_at(curve, np.arange(max(int(curves.arc_lengths(curve)[-1] / step), 2)) * step)
    # The corners of a polyline would tear the strip.
    return curves.smoothed(columns, max(len(columns) / len(curve) / 2, 1))


def straighten(image: Array, columns: Points, offsets: Array, fill: float | tuple[float, ...] = 0) -> Array:
    """Sample the image at these offsets below each column's point, averaging where they skip pixels."""
    step = float(offsets[1] - offsets[0])
    finer = math.ceil(step / 1.5)
    down = curves.normals(columns)
    if finer > 1:
        offsets = np.interp(_between(len(offsets), finer), np.arange(len(offsets)), offsets)
        at = _between(len(columns), finer)
        columns, down = (np.column_stack([np.interp(at, np.arange(len(v)), c) for c in v.T]) for v in (columns, down))
    pieces = [
        _sampled(image, columns[n : n + _PIECE], down[n : n + _PIECE], offsets, fill)
        for n in range(0, len(columns), _PIECE)
    ]
    strip = np.hstack(pieces)
    return strip if finer == 1 else cv2.resize(strip, None, fx=1 / finer, fy=1 / finer, interpolation=cv2.INTER_AREA)


def _between(count: int, finer: int) -> Array:
    return (np.arange(count * finer) + 0.5) / finer - 0.5


def _sampled(image: Array, columns: Points, down: Points, offsets: Array, fill: float | tuple[float, ...]) -> Array:
    reach, size = np.abs(offsets).max() + 2, np.array(image.shape[1::-1])
    low = np.clip(columns.min(axis=0) - reach, 0, size - 1).astype(int)
    high = np.clip(columns.max(axis=0) + reach, low + 1, size).astype(int)
    start, down, rows = (columns - low).astype(np.float32), down.astype(np.float32), offsets.astype(np.float32)[:, None]
    x, y = (start[:, k] + rows * down[:, k] for k in (0, 1))
    return cv2.remap(image[low[1] : high[1], low[0] : high[0]], x, y, cv2.INTER_LINEAR, borderValue=fill)

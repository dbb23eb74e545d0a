"""Polylines: measuring, smoothing and fitting them, and coordinates along them."""

import cv2
import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points


def arc_lengths(curve: Points) -> Array:
    """The distance of each point from the start, along the curve."""
    return np.concatenate([[0], np.cumsum(np.hypot(*(curve[1:] - curve[:-1]).T))])


def points_at(curve: Points, distances: Array) -> Points:
    """The points at these distances along the curve."""
    along = arc_lengths(curve)
    return np.column_stack([np.interp(distances, along, curve[:, 0]), np.interp(distances, along, curve[:, 1])])


def resampled(curve: Points, step: float) -> Points:
    """Evenly spaced points about `step` apart, both ends included."""
    length = arc_lengths(curve)[-1]
    return points_at(curve, np.linspace(0, length, max(2, round(length / step) + 1)))


def tangents(curve: Points) -> Points:
    """Unit vectors along the curve."""
    steps = np.concatenate([curve[1:2] - curve[:1], curve[2:] - curve[:-2], curve[-1:] - curve[-2:-1]])
    return steps / np.maximum(np.hypot(*steps.T), 1e-9)[:, None]


def normals(curve: Points) -> Points:
    """Unit vectors that point down, for a curve that runs from left to right."""
    return tangents(curve)[:, ::-1] * (-1, 1)


def blurred(values: Array, sigma: float) -> Array:
    """Gaussian smoothing along the first axis, with zeros beyond the ends."""
    size = 2 * min(int(3 * sigma + 1), len(values)) + 1
    columns = np.ascontiguousarray(values, dtype=np.float64).reshape(len(values), -1)
    kernel = cv2.getGaussianKernel(size, sigma)
    return cv2.filter2D(columns, -1, kernel, borderType=cv2.BORDER_CONSTANT).reshape(values.shape)


def smoothed(values: Array, sigma: float, weights: Array | None = None) -> Array:
    """Local straight-line fits along the first axis, which do not pull the ends inwards as a mean does."""
    columns = values.reshape(len(values), -1)
    t = (np.arange(len(values)) - len(values) / 2)[:, None]
    w = np.ones_like(t) if weights is None else weights[:, None] + 1e-3 * weights.mean() + 1e-12
    sums = blurred(np.hstack([w, w * t, w * t * t, w * columns, w * t * columns]), sigma)
    means = sums[:, 1:] / sums[:, :1]
    mean_t, mean_tt, mean_v, mean_tv = np.split(means, [1, 2, 2 + columns.shape[1]], axis=1)
    slope = (mean_tv - mean_t * mean_v) / (mean_tt - mean_t**2 + 1e-6)
    return (mean_v + slope * (t - mean_t)).reshape(values.shape)


def extended(curve: Points, before: float, after: float) -> Points:
    """The curve continued straight on at its ends; a negative distance shortens it."""
    ahead, reach = tangents(curve), max(before, after, 1.0)
    longer = np.vstack([curve[0] - reach * ahead[0], curve, curve[-1] + reach * ahead[-1]])
    start = reach - before
    stop = max(reach + arc_lengths(curve)[-1] + after, start + 1)
    return points_at(longer, np.linspace(start, stop, max(len(curve), 2)))


def curve_coordinates(curve: Points, points: Points) -> tuple[Array, Array]:
    """For each point, its distance along a densely sampled curve and its offset below it."""
    nearest = scipy.spatial.cKDTree(curve).query(points)[1]
    offsets, ahead = points - curve[nearest], tangents(curve)[nearest]
    along = arc_lengths(curve)[nearest] + offsets[:, 0] * ahead[:, 0] + offsets[:, 1] * ahead[:, 1]
    return along, offsets[:, 1] * ahead[:, 0] - offsets[:, 0] * ahead[:, 1]


def main_axis(points: Points) -> Points:
    """The segment along which the points spread most, from its left end to its right."""
    centre = points.mean(axis=0)
    direction = np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 1]
    direction = -direction if direction[0] < 0 else direction
    along = (points - centre) @ direction
    return centre + np.outer([along.min() - 0.5, along.max() + 0.5], direction)


def simplified(curve: Points, tolerance: float) -> Points:
    """The curve without the points that move it by less than `tolerance`."""
    kept = cv2.approxPolyDP(curve.astype(np.float32), tolerance, closed=False).reshape(-1, 2)
    return kept.astype(float) if len(kept) > 1 else curve[[0, -1]]


def scaled(points: Points, factor: Array | float) -> Points:
    """The same points in an image resized by `factor`."""
    return (points + 0.5) * factor - 0.5

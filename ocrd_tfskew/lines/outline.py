"""The polygon and baseline of a line, and the polygon of a zone."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine

# All in line heights.
_SLICE = 0.2
_BAND = 0.42  # kept on both sides where there is no ink, as some may be too faint to count
_PADDING = 0.07
_FARTHEST, _FARTHEST_PAST_END = 1.7, 1.0
_TOLERANCE = 0.04
_WOBBLE = 0.09


def outline_line(line: CentreLine, along: Array, below: Array, drop: Array) -> tuple[Points, Points]:
    """The polygon round a line's ink, and its baseline.

    The ink is at `along` and `below` the centre line, and the baseline is `drop` below each of its points.
    """
    height, padding = line.height, _PADDING * line.height + 0.5
    past = _FARTHEST_PAST_END * height
    near = (np.abs(below) < _FARTHEST * height) & (along > -past) & (along < line.length + past)
    along, below = along[near], below[near]
    start, stop = float(along.min(initial=0)) - padding, float(along.max(initial=line.length)) + padding
    edges = np.linspace(start, stop, max(round((stop - start) / (_SLICE * height)), 2) + 1)
    slices = ((along - start) / (edges[1] - start)).astype(np.intp)
    top, bottom = np.zeros((2, len(edges) + 1), below.dtype)
    np.minimum.at(top, slices + 1, below)
    np.maximum.at(bottom, slices + 1, below)
    floor = np.maximum(np.interp(edges, curves.arc_lengths(line.points), drop) + 2 * padding, _BAND * height)
    top = np.minimum(np.minimum(top[:-1], top[1:]) - padding, -_BAND * height)
    bottom = np.maximum(np.maximum(bottom[:-1], bottom[1:]) + padding, floor)

    spine = curves.extended(line.points, -start, stop - line.length)
    spine = curves.points_at(spine, np.linspace(0, curves.arc_lengths(spine)[-1], len(edges)))
    down = curves.normals(spine)
    upper, lower = (curves.simplified(spine + down * side[:, None], _TOLERANCE * height) for side in (top, bottom))
    return np.vstack([upper, lower[::-1]]), _baseline(line, drop)


def _baseline(line: CentreLine, drop: Array) -> Points:
    """The stiffest curve that stays on the letters' feet, as any wobble would bend the straightened line."""
    feet = curves.smoothed(line.points + curves.normals(line.points) * drop[:, None], sigma=2)
    for stiffness in (3 * len(feet), 16, 8, 4):
        baseline = curves.smoothed(feet, stiffness)
        if (
            np.percentile(np.abs(np.sum((feet - baseline) * curves.normals(baseline), axis=1)), 90)
            < _WOBBLE * line.height
        ):
            return curves.simplified(baseline, _TOLERANCE * line.height)
    return curves.simplified(feet, _TOLERANCE * line.height)


def outline_zone(polygons: Sequence[Points], height: float) -> Points:
    """One simple polygon round these, close enough not to cover the main text that a gloss runs round."""
    cell, border = height / 6, 20
    corners = np.concatenate(polygons)
    origin = corners.min(axis=0) - border * cell
    mask = np.zeros((np.ptp(corners, axis=0) / cell + 2 * border + 2).astype(int)[::-1], np.uint8)
    for polygon in polygons:
        cv2.fillPoly(mask, [np.rint((polygon - origin) / cell).astype(np.int32)], 1)
    mask = cv2.erode(cv2.dilate(mask, np.ones((27, 27), np.uint8)), np.ones((21, 21), np.uint8))
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    contour = contours[0] if len(contours) == 1 else cv2.convexHull(np.concatenate(contours))
    return cv2.approxPolyDP(contour, 1.4, closed=True).reshape(-1, 2) * cell + origin

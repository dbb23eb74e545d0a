"""A line as a picture for a recogniser: level, upright, and alone."""

import cv2
import numpy as np
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.measures import BODY
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.grey import to_eight_bit, to_grey
from ocrd_tfskew.strips.straighten import column_points, straighten

_MARGIN = 0.03  # of the line's height: blank all round; Tesseract reads worse with more


def line_image(image: Array, polygon: Points, baseline: Points) -> Array:
    """Unroll the inside of `polygon` along `baseline`, at the image's own resolution."""
    rim = shapely.get_coordinates(shapely.segmentize(shapely.linearrings(polygon.astype(float)), 4))
    guide = curves.resampled(baseline.astype(float), 2)
    along, below = curves.curve_coordinates(guide, rim)
    height = max(float(np.ptp(below)), 4)
    margin, context = round(_MARGIN * height) + 1, round(BODY * height) + 2
    guide = curves.extended(guide, context - along.min(), context + along.max() - curves.arc_lengths(guide)[-1])
    columns = column_points(curves.resampled(guide, height), 1, 0)
    offsets = np.arange(np.floor(below.min()) - context, np.ceil(below.max()) + context + 1)
    low = np.maximum(rim.min(axis=0) - 3 * context, 0).astype(int)
    high = np.maximum(rim.max(axis=0) + 3 * context, low + 1).astype(int)
    window = to_eight_bit(image[low[1] : high[1], low[0] : high[0]])
    own = cv2.fillPoly(np.zeros(window.shape[:2], np.uint8), [np.rint(polygon - low).astype(np.int32)], 255)
    inside = window[own > 0] if own.any() else window.reshape(-1, *window.shape[2:])
    paper = np.median(inside[:: len(inside) // 2000 + 1], axis=0).astype(np.uint8)
    strip = straighten(window, columns - low, offsets, tuple(np.atleast_1d(paper).tolist()))
    keep = straighten(own, columns - low, offsets) > 127
    strip[~keep | _intruders(to_grey(strip), keep, offsets, height)] = paper
    return strip[context - margin : len(strip) - context + margin, context - margin : strip.shape[1] - context + margin]


def _intruders(grey: Array, inside: Array, offsets: Array, height: float) -> Array:
    """Strokes that reach in from outside the polygon without coming to the line's own letters."""
    dark = cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1] > 0
    pieces = Components.of(dark if dark.mean() < 0.5 else ~dark)
    x, y = pieces.points.T
    on_baseline = (offsets[y] > -0.25 * height) & (offsets[y] <= 0) & inside[y, x]
    foreign = ((pieces.mean(inside[y, x]) < 0.6) & (pieces.mean(on_baseline) == 0))[pieces.owner]
    mask = np.zeros(grey.shape, np.uint8)
    mask[y[foreign], x[foreign]] = 1
    return cv2.dilate(mask, np.ones((3, 3), np.uint8)) > 0

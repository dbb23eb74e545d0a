"""The values of an image at many points."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points

_LARGEST_SIDE = 32_000  # OpenCV remaps nothing larger than 32767 pixels
_SHORTEST_ROW = 1024


def sampled(image: Array, points: Points, outside: float | None = None) -> Array:
    """Interpolated values at points of any shape. Past the edge they are `outside`, or else the edge's own."""
    shape, count = points.shape[:-1], points.size // 2
    if max(image.shape[:2]) > _LARGEST_SIDE:
        return _at_nearest_pixel(image, points, outside)
    row = max(_SHORTEST_ROW, count // _LARGEST_SIDE + 1)
    rows = np.zeros((count // row + 1, row, 2), np.float32)
    rows.reshape(-1, 2)[:count] = points.reshape(-1, 2)
    mode = cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT
    values = cv2.remap(image, rows, None, cv2.INTER_LINEAR, borderMode=mode, borderValue=[outside or 0] * 4)
    return values.reshape(-1, *image.shape[2:])[:count].reshape(*shape, *image.shape[2:])


def _at_nearest_pixel(image: Array, points: Points, outside: float | None) -> Array:
    pixels = np.rint(points).astype(np.intp)
    inside = np.clip(pixels, 0, np.subtract(image.shape[1::-1], 1))
    values = image[inside[..., 1], inside[..., 0]]
    if outside is not None:
        values[(inside != pixels).any(axis=-1)] = outside
    return values

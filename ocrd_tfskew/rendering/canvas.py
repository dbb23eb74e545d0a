"""A surface for drawing signs with strokes thinner than a pixel."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points

CIRCLE = np.exp(2j * np.pi * np.arange(16) / 16)
_FINE = 3  # drawn so many times as large


class Canvas:
    """Places are complex numbers, in a unit of so many pixels."""

    def __init__(self, width: float, height: float, unit: float) -> None:
        self._scale = unit * _FINE
        self._size = max(round(width * unit), 1), max(round(height * unit), 1)
        self._ink = np.zeros(np.multiply(self._size[::-1], _FINE), np.uint8)

    def stroke(self, path: Array | list[complex], pen: float, closed: bool = False, ink: float = 255) -> None:
        cv2.polylines(self._ink, [self._pixels(path)], closed, ink, max(round(pen * self._scale), 1))

    def fill(self, outline: Array) -> None:
        cv2.fillPoly(self._ink, [self._pixels(outline)], 255)

    def coverage(self) -> Array:
        return cv2.resize(self._ink, self._size, interpolation=cv2.INTER_AREA)

    def _pixels(self, path: Array | list[complex]) -> Points:
        return np.rint(np.column_stack([np.real(path), np.imag(path)]) * self._scale).astype(np.int32)

"""Lines drawn by their numbers on a coarse grid, to see which one a ray meets first."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.geometry.bundle import Bundle

CELLS_PER_HEIGHT = 4  # keeps neighbouring lines apart


class LineRaster:
    def __init__(self, lines: Bundle, visible: Array, height: float, thickness: float = 0) -> None:
        """Each line is drawn at least `thickness` of its own height broad."""
        self._cell = height / CELLS_PER_HEIGHT
        self._corner = lines.points.min(axis=0) - height
        shape = (np.ptp(lines.points, axis=0) / self._cell + 2 * CELLS_PER_HEIGHT + 1).astype(int)[::-1]
        self._numbers = np.full(shape, NONE, np.int32)
        cells = lines.split(np.rint((lines.points - self._corner) / self._cell).astype(np.int32))
        pens = np.maximum(thickness * lines.heights / self._cell, 2).astype(int).tolist()
        for number in np.flatnonzero(visible).tolist():
            cv2.polylines(self._numbers, [cells[number]], False, number, pens[number])

    def first_met(self, own: Array, starts: Points, ways: Points, steps: Array) -> tuple[Array, Array]:
        """For each row of rays (row, ray, 2), the first line other than its `own` or NONE, and the step to it."""
        starts, ways = (
            v.astype(np.float32)[:, None] for v in ((starts - self._corner) / self._cell + 0.5, ways / self._cell)
        )
        x, y = (
            np.clip(starts[..., k] + steps.astype(np.float32)[:, None] * ways[..., k], 0, side - 1).astype(np.intp)
            for k, side in enumerate(self._numbers.shape[::-1])
        )
        met = self._numbers[y, x].reshape(len(own), -1)
        found = (met != NONE) & (met != own[:, None])
        rows, first = np.arange(len(own)), found.argmax(axis=1)
        return np.where(found[rows, first], met[rows, first], NONE), steps[first // starts.shape[2]]

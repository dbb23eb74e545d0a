"""Which line is nearest, anywhere on the page."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine

_CELLS_PER_HEIGHT = 8


@dataclass(frozen=True, eq=False)
class Places:
    """For some points, where they lie from their nearest line."""

    line: Array
    along: Array  # pixels from its start
    below: Array  # line heights
    beyond: Array  # line heights past its nearer end; 0 beside the line


class NearestLines:
    def __init__(self, lines: Sequence[CentreLine], shape: tuple[int, ...]) -> None:
        self.heights, self.lengths = np.array([(line.height, line.length) for line in lines], np.float32).T
        self._cell = max(float(np.percentile(self.heights, 25)) / _CELLS_PER_HEIGHT, 1)
        dense = [curves.resampled(line.points, self._cell) for line in lines]
        self._line = np.repeat(np.arange(len(lines), dtype=np.int32), [len(curve) for curve in dense])
        samples = np.concatenate([np.column_stack([c, curves.tangents(c), curves.arc_lengths(c)]) for c in dense])
        self._samples = np.ascontiguousarray(samples.T, np.float32)
        self._grid = int(shape[0] / self._cell) + 1, int(shape[1] / self._cell) + 1
        index = np.full(self._grid, -1, np.int32)
        index.ravel()[self._cells(*self._samples[:2])] = np.arange(len(samples))
        _, labels = cv2.distanceTransformWithLabels(
            (index < 0).view(np.uint8), cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
        )
        self._nearest = index[index >= 0][labels.ravel() - 1]

    def locate(self, points: Points) -> Places:
        x, y = np.ascontiguousarray(points.T, np.float32)
        nearest = self._nearest[self._cells(x, y)]
        sample_x, sample_y, dx, dy, start = (values[nearest] for values in self._samples)
        line = self._line[nearest]
        x, y, height = x - sample_x, y - sample_y, self.heights[line]
        along = start + x * dx + y * dy
        beyond = np.maximum(np.maximum(-along, along - self.lengths[line]), 0)
        return Places(line, along, (y * dx - x * dy) / height, beyond / height)

    def _cells(self, x: Array, y: Array) -> Array:
        row, column = (
            np.clip((v / self._cell + 0.5).astype(np.intp), 0, n - 1) for v, n in zip((y, x), self._grid, strict=True)
        )
        return row * self._grid[1] + column

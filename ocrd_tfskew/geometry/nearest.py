"""Which line is nearest, anywhere on the page."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle

_CELLS_PER_HEIGHT = 6  # on a coarser grid, ink between close lines goes to the wrong one


@dataclass(frozen=True, eq=False)
class Places:
    """For some points, where they lie from their nearest line."""

    line: Array
    along: Array  # pixels from its start
    below: Array  # line heights
    beyond: Array  # line heights past its nearer end; 0 beside the line

    def only(self, chosen: Array) -> "Places":
        return Places(self.line[chosen], self.along[chosen], self.below[chosen], self.beyond[chosen])


class NearestLines:
    def __init__(self, lines: Bundle, shape: tuple[int, ...]) -> None:
        self._cell = max(float(np.percentile(lines.heights, 25)) / _CELLS_PER_HEIGHT, 1)
        dense = lines.spans(np.arange(len(lines)), np.zeros(len(lines)), lines.lengths, 2 * self._cell)
        self._line = dense.owner.astype(np.int32)
        sizes = np.column_stack([lines.heights, lines.lengths])[dense.owner]
        self._samples = np.column_stack([dense.points, dense.tangents, dense.along, sizes]).T.astype(np.float32, "C")
        self._grid = int(shape[0] / self._cell) + 1, int(shape[1] / self._cell) + 1
        index = np.full(self._grid, -1, np.int32)
        index.ravel()[self._cells(*self._samples[:2])] = np.arange(len(self._line))
        _, labels = cv2.distanceTransformWithLabels(
            (index < 0).view(np.uint8), cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
        )
        self._labels, self._sample_of_label = labels.ravel(), np.append(0, index[index >= 0])

    def locate(self, points: Points) -> Places:
        x, y = np.ascontiguousarray(points.T, np.float32)
        nearest = self._sample_of_label[self._labels[self._cells(x, y)]]
        sample_x, sample_y, dx, dy, start, height, length = (values.take(nearest) for values in self._samples)
        x, y = x - sample_x, y - sample_y
        along = start + x * dx + y * dy
        beyond = np.maximum(np.maximum(-along, along - length), 0)
        return Places(self._line.take(nearest), along, (y * dx - x * dy) / height, beyond / height)

    def _cells(self, x: Array, y: Array) -> Array:
        row, column = (
            np.clip(v / self._cell + 0.5, 0, n - 1).astype(np.intp) for v, n in zip((y, x), self._grid, strict=True)
        )
        return row * self._grid[1] + column

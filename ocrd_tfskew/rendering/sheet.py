"""A sheet of paper to put blocks on."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.rendering.blocks import Block, turned


class Sheet:
    def __init__(self, width: int, height: int) -> None:
        self.coverage = np.zeros((height, width), np.uint8)
        self.lines: list[LabelledLine] = []
        self._taken = np.zeros((height, width), np.uint8)

    def place(self, block: Block, centre: tuple[float, float], angle: float = 0, clearance: int | None = None) -> bool:
        """Put the block down with this orientation, and say whether it fitted.

        It does not fit past the sheet's edge, nor, given a `clearance`, nearer than that to another block.
        """
        block = turned(block, angle) if angle else block
        height, width = block.coverage.shape
        corner = np.rint(np.subtract(centre, (width / 2, height / 2))).astype(int)
        window = np.s_[corner[1] : corner[1] + height, corner[0] : corner[0] + width]
        if corner.min() < 0 or self.coverage[window].shape != (height, width):
            return False
        footprint = np.full((height, width), not block.lines, np.uint8)
        for line in block.lines:
            cv2.polylines(footprint, [line.centre.points.astype(np.int32)], False, 1, round(1.3 * line.centre.height))
        if clearance is not None:
            reach = np.ones((2 * clearance + 1, 2 * clearance + 1), np.uint8)
            if (cv2.dilate(footprint, reach) & self._taken[window]).any():
                return False
        self._taken[window] |= footprint
        np.maximum(self.coverage[window], block.coverage, out=self.coverage[window])
        self.lines += [line.moved(corner.__add__) for line in block.lines]
        return True

    def image(self, paper: int = 245, ink: int = 25) -> Array:
        """The sheet in 8-bit grey."""
        return np.rint(paper + (ink - paper) / 255 * self.coverage.astype(np.float32)).astype(np.uint8)

"""Connected pieces of ink and their measures."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from ocrd_tfskew.arrays import NONE, Array, Points


def ink_points(mask: Array) -> Points:
    """The (x, y) of every set pixel."""
    found = cv2.findNonZero(mask.view(np.uint8))
    return np.zeros((0, 2), np.int32) if found is None else found.reshape(-1, 2)


def tally(piece: Array, label: Array, piece_count: int) -> tuple[Array, Array, Array]:
    """From pixels' pieces and labels: how many labels each piece has, its commonest, and that one's pixels."""
    span = int(label.max(initial=0)) + 1
    pairs, pixels = np.unique(piece.astype(np.int64) * span + label, return_counts=True)
    pairs = pairs[np.argsort(pixels, kind="stable")]
    commonest, most = np.zeros((2, piece_count), np.int32)
    commonest[pairs // span], most[pairs // span] = pairs % span, np.sort(pixels)  # the last of each piece stays
    return np.bincount(pairs // span, minlength=piece_count), commonest, most


@dataclass(frozen=True, eq=False)
class Components:
    mask: Array
    points: Points  # every ink pixel
    owner: Array  # for each pixel, the number of its component, from 0
    area: Array  # for each component

    @staticmethod
    def of(mask: Array) -> "Components":
        count, labels = cv2.connectedComponents(mask.view(np.uint8))
        points = ink_points(mask)
        owner = labels[points[:, 1], points[:, 0]] - 1
        return Components(mask, points, owner, np.bincount(owner, minlength=count - 1))

    def mean(self, values: Array) -> Array:
        """Per component, the mean of a value given per pixel."""
        return np.bincount(self.owner, values, len(self.area)) / self.area

    def at(self, points: Points) -> Array:
        """The component at each point, or NONE."""
        x, y = np.moveaxis(np.rint(points).astype(np.int32), -1, 0)
        rows, columns = self.mask.shape
        inked = (x >= 0) & (x < columns) & (y >= 0) & (y < rows) & self.mask[y % rows, x % columns]
        found = np.full(x.shape, NONE)
        places = self.points[:, 1] * columns + self.points[:, 0]  # they rise, as the pixels come row by row
        found[inked] = self.owner[np.searchsorted(places, y[inked] * columns + x[inked])]
        return found

    @cached_property
    def centres(self) -> Points:
        return np.column_stack([self.mean(self.points[:, 0]), self.mean(self.points[:, 1])])

    @cached_property
    def ellipses(self) -> tuple[Array, Array, Array]:
        """Length and breadth (four standard deviations each), and the long axis in radians from x towards y."""
        x, y = self.points.T.astype(float)
        mean_x, mean_y = self.centres.T
        xx, yy, xy = self.mean(x * x) - mean_x**2, self.mean(y * y) - mean_y**2, self.mean(x * y) - mean_x * mean_y
        middle, spread = (xx + yy) / 2 + 1 / 12, np.hypot((xx - yy) / 2, xy)
        return 4 * np.sqrt(middle + spread), 4 * np.sqrt(np.abs(middle - spread)), np.arctan2(2 * xy, xx - yy) / 2

    @cached_property
    def stroke_widths(self) -> Array:
        """Twice the area over the outline, which for a ribbon is its width."""
        cross = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
        inside = cv2.erode(self.mask.view(np.uint8), cross)[self.points[:, 1], self.points[:, 0]] > 0
        return 2 / np.maximum(self.mean(~inside), 1e-3)

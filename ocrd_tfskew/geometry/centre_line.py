"""The centre line: all that a finder says about a line of text."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import angle_of

DEVIATIONS_PER_HEIGHT = 4


@dataclass(frozen=True, eq=False)
class CentreLine:
    points: Points  # through the middle of the ink; left to right in the upright text, once that is known
    height: float  # pixels: four standard deviations of the ink about the line, some 0.7 of a usual line pitch
    confidence: float = 1.0  # 0 to 1

    @cached_property
    def length(self) -> float:
        return float(curves.arc_lengths(self.points)[-1])

    @cached_property
    def angle(self) -> float:
        """The orientation of the straight line that fits best, whichever way this one runs."""
        steps = np.arange(len(self.points)) - (len(self.points) - 1) / 2
        return angle_of(steps @ self.points)

    def band(self, width: float = 1) -> Points:
        """The outline of a band of so many line heights, which ends where the line does."""
        across = curves.normals(self.points) * self.height * width / 2
        return np.vstack([self.points - across, (self.points + across)[::-1]])

    def reversed(self) -> "CentreLine":
        return CentreLine(self.points[::-1], self.height, self.confidence)

    def scaled(self, factor: Array | float) -> "CentreLine":
        return CentreLine(curves.scaled(self.points, factor), self.height * float(np.mean(factor)), self.confidence)


def fit_centre_line(ink: Points, guide: Points | None = None) -> CentreLine:
    """The centre line of one line's ink pixels.

    It keeps the shape and sense of `guide`, such as a baseline. Without one it follows the ink round bends.
    """
    ink = ink[:: max(1, len(ink) // 3000)].astype(float)
    curve = curves.main_axis(ink) if guide is None else guide.astype(float)
    for _ in range(5 if guide is None else 0):
        curve = _moved_towards(curve, ink)
    curve = curves.resampled(curve, max(curves.arc_lengths(curve)[-1] / 200, 1))
    along, below = curves.curve_coordinates(curve, ink)
    height = max(DEVIATIONS_PER_HEIGHT * float(below.std()), 2.0)
    curve = curves.extended(curve, -along.min(), along.max() - curves.arc_lengths(curve)[-1])
    curve = curves.smoothed(curves.resampled(curve, height / 2), sigma=1.5)
    return CentreLine(curve + below.mean() * curves.normals(curve), height)


def _moved_towards(curve: Points, ink: Points) -> Points:
    """One step of fitting a principal curve: smooth the mean ink position along the present curve."""
    along, below = curves.curve_coordinates(curves.resampled(curve, max(curves.arc_lengths(curve)[-1] / 200, 1)), ink)
    height, length = max(DEVIATIONS_PER_HEIGHT * below.std(), 2), np.ptp(along)
    step = min(height / 2, length / 30) + 1e-3
    bins = ((along - along.min()) / step).astype(int)
    counts = np.bincount(bins)
    if len(counts) < 3:
        return curve
    means = np.column_stack([np.bincount(bins, ink[:, 0]), np.bincount(bins, ink[:, 1])])
    means = np.where(counts[:, None] > 0, means / np.maximum(counts, 1)[:, None], np.nan)
    known = np.flatnonzero(counts)
    means = np.column_stack([np.interp(np.arange(len(counts)), known, means[known, k]) for k in (0, 1)])
    # A bent line looks tall at first; the cap lets the curve into the bend all the same.
    stiffness = min(1.8 * height, max(length / 12, 0.9 * height if length < 5 * height else 0, 2 * step))
    stiff = curves.smoothed(means, stiffness / step, counts.astype(float))
    cut_off_corners = curves.smoothed(means - stiff, 1.5 * stiffness / step, counts.astype(float))
    return stiff + cut_off_corners

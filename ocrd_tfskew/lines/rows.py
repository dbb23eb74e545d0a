"""The lines of a page by their rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import Array, count_near
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FULL_LINE, REACH, SAME_AXIS
from ocrd_tfskew.labels import PARAGRAPH, ROLES


@dataclass(frozen=True, eq=False)
class Rows:
    """Where the lines stand on the upright page, in their usual height."""

    x: Array
    y: Array
    lengths: Array
    heights: Array
    counted: Array  # the level ones that a rule is meant for
    unit: float  # that height, in pixels

    @staticmethod
    def of(lines: Bundle, page_angle: float) -> "Rows":
        height = np.median(lines.heights)
        x, y = axes(page_angle) @ lines.middles.T / height
        level = apart(lines.angles, page_angle) < SAME_AXIS
        return Rows(x, y, lines.lengths / height, lines.heights / height, level, float(height))

    def among(self, meant: Array) -> "Rows":
        return replace(self, counted=self.counted & meant)

    def having(self, role: Array, *names: str) -> Array:
        return np.asarray(self.counted & np.isin(role, [ROLES.index(name) for name in names]))

    def full_text(self, role: Array) -> Array:
        return np.asarray(self.having(role, PARAGRAPH) & (self.lengths > FULL_LINE))

    def insets(self, text: Array) -> Array:
        """Of each line (2, line), from the left and the right margin of the text."""
        left, right = self.margins(text)
        return np.array([self.x - left, right - self.x]) - self.lengths / 2

    def margins(self, text: Array) -> tuple[float, float]:
        """Left and right; the odd line may stick out."""
        reach = self.lengths[text] / 2
        return float(np.quantile(self.x[text] - reach, 0.1)), float(np.quantile(self.x[text] + reach, 0.9))

    def pitch(self, text: Array) -> float:
        """The usual step from one of these lines to the next under it."""
        x, y, reach = self.x[text], self.y[text], self.lengths[text] / 2
        under = (np.abs(x - x[:, None]) < reach) & (y > y[:, None] + BODY)
        return float(np.median(np.where(under, y - y[:, None], np.inf).min(axis=1)))

    @property
    def in_pairs(self) -> Array:
        """The lines that share their row with just one other."""
        return np.asarray(count_near(self.y, self.y, BODY) == 2)

    @cached_property
    def alone(self) -> Array:
        """The lines that have their row to themselves."""
        return np.asarray(count_near(self.y, self.y, REACH) == 1)

"""The lines of a page by their rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import Array, count_near
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import REACH, SAME_AXIS
from ocrd_tfskew.labels import ROLES


@dataclass(frozen=True, eq=False)
class Rows:
    """Where the lines stand on the upright page, in their usual height."""

    x: Array
    y: Array
    lengths: Array
    heights: Array
    counted: Array  # the level ones that a rule is meant for

    @staticmethod
    def of(lines: Bundle, page_angle: float) -> "Rows":
        height = np.median(lines.heights)
        x, y = axes(page_angle) @ lines.middles.T / height
        level = apart(lines.angles, page_angle) < SAME_AXIS
        return Rows(x, y, lines.lengths / height, lines.heights / height, level)

    def among(self, meant: Array) -> "Rows":
        return replace(self, counted=self.counted & meant)

    def having(self, role: Array, *names: str) -> Array:
        return np.asarray(self.counted & np.isin(role, [ROLES.index(name) for name in names]))

    @cached_property
    def alone(self) -> Array:
        """The lines that have their row to themselves."""
        return np.asarray(count_near(self.y, self.y, REACH) == 1)

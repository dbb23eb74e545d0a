"""The lines of a page by their rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import Array, count_near
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FULL_LINE, REACH, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import PARAGRAPH, ROLES

_THICKEST_RULE = 0.375  # heights of the text
_ENOUGH = 200  # lines for a median
_LEVEL = 3  # degrees
_HALF_LENGTH = 3**0.5 / 4  # of a stroke, from the length of its ellipse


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

    def pitch(self, text: Array, share: float = 0.5) -> float:
        """The usual step from one of these lines to the next under it, or that which some share stay below."""
        x, y, reach = self.x[text], self.y[text], self.lengths[text] / 2
        some = np.s_[:: len(x) // _ENOUGH + 1, None]
        under = (np.abs(x - x[some]) < reach) & (y > y[some] + BODY)
        return float(np.quantile(np.where(under, y - y[some], np.inf).min(axis=1), share, method="higher"))

    def rules(self, pieces: Components, page_angle: float) -> Array:
        """The start, stop and depth (3, rule) of the level rules that are longer than a word."""
        length, breadth, slope = pieces.ellipses
        thin = (length > WORD * self.unit) & (breadth < _THICKEST_RULE * self.unit)
        rules = thin & (apart(-np.degrees(slope), page_angle, 180) < _LEVEL)
        (x, y), half = axes(page_angle) @ pieces.centres[rules].T, _HALF_LENGTH * length[rules]
        return np.array([x - half, x + half, y]) / self.unit

    def pairs(self, reach: float = BODY) -> Array:
        """The lines (2, pair) that have a row to themselves; each pair comes both ways round."""
        some = np.flatnonzero(self.counted & (count_near(self.y, self.y, reach) == 2))
        some = some[np.argsort(self.y[some])]
        pairs = np.array([some[:-1], some[1:]])[:, np.diff(self.y[some]) < reach]
        return np.hstack([pairs, pairs[::-1]])

    @cached_property
    def alone(self) -> Array:
        """The lines that have their row to themselves."""
        return np.asarray(count_near(self.y, self.y, REACH) == 1)

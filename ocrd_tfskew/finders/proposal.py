"""What a finder hands to the judge."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import LINE, LineMaps
from ocrd_tfskew.finders.stacks import NO_STACKS, Stacks
from ocrd_tfskew.geometry.bundle import Bundle


@dataclass(frozen=True, eq=False)
class Blob:
    """Where a drop capital may be."""

    outline: Points
    confidence: float


@dataclass(frozen=True, eq=False)
class Proposal:
    """Pieces of centre line, in the ink's pixels. Some are no writing, and some belong together."""

    lines: Bundle
    level: Array  # for each, the number of the maps on which it was found
    maps: tuple[LineMaps, ...] = ()  # from the finest scale up; none if the finder has no model
    initials: tuple[Blob, ...] = ()
    figures: Stacks = NO_STACKS  # those that the maps were mended for

    def with_lines(self, lines: Bundle, source: Array) -> "Proposal":
        """With other lines, each of which stems from the line that `source` numbers."""
        return replace(self, lines=lines, level=self.level[source])

    def measured(self) -> "Proposal":
        """Each line with the height that the maps give along it. A gloss that was cut from a main line has its own."""
        if not self.maps:
            return self
        lines = self.lines
        sizes = self.log_heights(lines.owner, lines.points)
        weights = self.map_values(LINE, lines.owner, lines.points) ** 2 + 1e-6
        return replace(self, lines=replace(lines, heights=np.exp(lines.mean(weights * sizes) / lines.mean(weights))))

    def map_values(self, number: int, line: Array, points: Points) -> Array:
        """One map's probabilities at points, each row of which belongs to a line. All 0 if there are no maps."""
        return self._by_level(lambda maps, own: maps.at(number, own), line, points, np.float32)

    def log_heights(self, line: Array, points: Points) -> Array:
        """The same for the height of the writing."""
        return self._by_level(LineMaps.log_heights, line, points, np.float64)

    def _by_level(self, read: Callable[[LineMaps, Points], Array], line: Array, points: Points, dtype: type) -> Array:
        """Each point is read on the maps on which its line was found."""
        values: Array = np.zeros(points.shape[:-1], dtype)
        for level, maps in enumerate(self.maps):
            own = self.level[line] == level
            values[own] = read(maps, points[own])
        return values

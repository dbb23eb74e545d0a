"""What the shapes of a printed line's letters tell: figures or words, and bold or plain."""

from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import BODY, FULL_LINE, REACH, WORD
from ocrd_tfskew.ink.components import Components

_WIDEST_DIGIT = 1.2  # line heights along its longer axis; joined letters are longer
_LOWEST_DIGIT = 0.6  # line heights; a letter without ascender is lower
_MOST_DIGITS = 4
_LARGEST_DOT, _FEWEST_DOTS = 0.3, 10  # line heights, and in a row
_EVEN = 0.85  # of the tallest digit


class TypeFace:
    def __init__(self, lines: Bundle, pieces: Components, arabic: bool) -> None:
        self._lines, self._pieces, self.arabic = lines, pieces, arabic

    @cached_property
    def joined(self) -> Array:
        """The lines that have joined letters."""
        own = self._line != NONE
        line = self._line[own]
        size = self._pieces.ellipses[0][own] / self._lines.heights[line]
        return np.asarray(np.bincount(line, (size > _WIDEST_DIGIT) & (size < WORD), len(self._lines)) > 0)

    @cached_property
    def dotted(self) -> Array:
        """The lines that are largely leading dots."""
        own = self._line != NONE
        line = self._line[own]
        small = self._pieces.ellipses[0][own] < _LARGEST_DOT * self._lines.heights[line]
        dots = np.bincount(line, small, len(self._lines))
        return np.asarray(dots > np.maximum(np.bincount(line, ~small, len(dots)) / 2, _FEWEST_DOTS))

    def is_number(self, line: int) -> bool:
        """Arabic figures do not join. Western ones are all as tall as capitals, unless they are old-style."""
        if self.arabic:
            return not self.joined[line]
        sizes = self._letter_heights(line)
        return bool(0 < len(sizes) <= _MOST_DIGITS and sizes.min() > max(_LOWEST_DIGIT, _EVEN * sizes.max()))

    def is_word(self, line: int) -> bool:
        """Unlike a number between ornaments, which stand apart."""
        if self.arabic:
            return bool(self.joined[line])
        letters = len(self._letter_heights(line))
        return bool(letters > max(_MOST_DIGITS, self._lines.lengths[line] / self._lines.heights[line]))

    def is_underlined(self, line: int) -> bool:
        """By a rule as long as a full line."""
        (length, breadth, _), height = self._pieces.ellipses, self._lines.heights[line]
        rules = self._pieces.centres[(length > FULL_LINE * height) & (breadth < BODY * height)]
        depths = (rules - self._lines.middles[line]) @ downward(self._lines.directions)[line] / height
        return bool(np.any((depths > 0) & (depths < 2 * REACH)))

    def _letter_heights(self, line: int) -> Array:
        """In line heights, without stops, dashes and brackets."""
        down, height = downward(self._lines.directions)[line], self._lines.heights[line]
        own = np.flatnonzero(self._line[self._pieces.owner] == line)
        owner, depth = self._pieces.owner[own], self._pieces.points[own] @ down
        pieces = np.unique(owner)
        pieces = pieces[np.argsort(self._pieces.centres[pieces] @ self._lines.directions[line])]
        sizes = np.array([np.ptp(depth[owner == piece]) + 1 for piece in pieces]) / height
        sizes = sizes[sizes > _LOWEST_DIGIT / 2]
        bracketed = len(sizes) > 2 and sizes[1:-1].max() < _EVEN * sizes[[0, -1]].min()
        return np.asarray(sizes[1:-1] if bracketed else sizes)

    @cached_property
    def stroke_widths(self) -> Array:
        """In pixels, of the letters of each line; 1 if it is too pale to have any."""
        own = self._line != NONE
        line, area, count = self._line[own], self._pieces.area[own], len(self._lines)
        strokes = np.bincount(line, area / self._pieces.stroke_widths[own], count)
        return np.asarray(np.maximum(np.bincount(line, area, count) / np.maximum(strokes, 1), 1))

    @cached_property
    def _line(self) -> Array:
        """For each piece of ink, the line in whose body it lies, or NONE."""
        fine = self._lines.resampled(BODY)
        distance, point = kd_tree(fine.points).query(self._pieces.centres)
        line = fine.owner[point]
        return np.where(distance < BODY * self._lines.heights[line], line, NONE)

"""Short groups of marks that stand evenly under each other, as the figures of a table do."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, LETTER, OTHER_SIZE
from ocrd_tfskew.ink.extract import Ink

_SIZES = (0.22, 2.5)  # text heights; an Arabic zero is a dot, and rules are larger
_NEAREST = 6  # marks, among which are those beside and under a digit
# In heights of a digit.
_SPACE = 0.6  # between two digits of a figure
_WIDEST = 3.6  # a wider figure shows its direction by itself
_ROWS_APART = (0.9, 4.0)
_UNEVEN = 0.2  # by which two steps from row to row may differ
_THINNEST = 0.35  # on average; the dashes of a rule are thinner
_WIDE = 1.5  # a letter that lies on its side is narrower
_IN_STEP = 0.3  # of the rows; some cells may be empty
_SAME_HEIGHT, _SLIM = 1.7, 1.15  # ratios; a digit is higher than wide, and a letter on its side is not


@dataclass(frozen=True, eq=False)
class Stacks:
    cells: Bundle  # each runs through one figure, and is as high as its digits
    stack: Array  # the number of each cell's stack; they rise, and within one the cells are in order

    def only(self, kept: Array) -> "Stacks":
        """The stacks that a mask picks."""
        own = kept[self.stack]
        return Stacks(self.cells.only(own), (np.cumsum(kept) - 1)[self.stack[own]])

    def means(self, values: Array) -> Array:
        """For each stack, of values given for each cell."""
        return np.bincount(self.stack, values) / self.counts

    @cached_property
    def counts(self) -> Array:
        """Of each stack's cells."""
        return np.bincount(self.stack)

    @cached_property
    def in_step(self) -> Array:
        """For each stack, how many of its cells lie halfway between the one over and the one under them."""
        steps = dot(np.diff(self.cells.middles, axis=0), downward(self.cells.directions[1:]))
        even = (self.stack[2:] == self.stack[:-2]) & (np.abs(np.diff(steps)) < _UNEVEN * self.cells.heights[2:])
        return np.bincount(self.stack[2:], even, len(self.counts))

    @cached_property
    def table(self) -> Array:
        """For each stack a number, which it shares with those that have cells in its rows."""
        middles, ahead, height = self.cells.middles, self.cells.directions, np.median(self.cells.heights)
        places = np.column_stack([dot(middles, ahead) / FULL_LINE, dot(middles, downward(ahead)) / BODY]) / height
        one, other = self.stack[kd_tree(np.hstack([places, 2 * ahead])).query_pairs(1, output_type="ndarray").T]
        return linked(len(self.counts), one, other)

    def cell_under(self, lines: Bundle) -> Array:
        """For each line, the cell that is all of it, or NONE."""
        if not len(self.cells) or not len(lines):
            return np.full(len(lines), NONE)
        distance, cell = kd_tree(self.cells.middles).query(lines.middles)
        height = self.cells.heights[cell]
        alike = (lines.lengths < self.cells.lengths[cell] + LETTER * height) & (lines.heights < OTHER_SIZE * height)
        return np.where(alike & (distance < BODY * height), cell, NONE)

    def in_tables(self, lines: Bundle) -> Array:
        """Whether each line is a cell, in a table of several stacks."""
        if not len(self.cells):
            return np.zeros(len(lines), bool)
        cell = self.cell_under(lines)
        return np.asarray((cell != NONE) & (np.bincount(self.table) > 1)[self.table[self.stack[cell]]])

    @property
    def columns(self) -> Bundle:
        """Each stack as the line that it could be taken for."""
        return Bundle(self.cells.middles, self.counts, self.means(self.cells.lengths), np.ones(len(self.counts)))


NO_STACKS = Stacks(Bundle.of([]), np.zeros(0, int))


def find_stacks(ink: Ink, tilt: float) -> Stacks:
    """Down and across a page that is turned by `tilt`, since it may lie on its side."""
    pieces, frame = ink.components, axes(tilt)
    places = pieces.points.astype(np.float32) @ frame.T.astype(np.float32)
    marks = _boxes(places, places, pieces.owner, len(pieces.area)) + np.array([-1, -1, 1, 1]) / 2
    size = (marks[:, 2:] - marks[:, :2]).max(axis=1) / ink.text_height
    marks = marks[(size > _SIZES[0]) & (size < _SIZES[1])]
    if len(marks) <= _NEAREST:
        return NO_STACKS
    middles = (marks[:, :2] + marks[:, 2:]) / 2
    pairs = np.repeat(np.arange(len(marks)), _NEAREST), kd_tree(middles).query(middles, _NEAREST + 1)[1][:, 1:].ravel()
    down, across = _stacks(marks, pairs, frame), _stacks(marks[:, [1, 0, 3, 2]], pairs, frame[::-1])
    stack = np.append(down.stack, across.stack + down.stack.max(initial=-1) + 1)
    return Stacks(Bundle.together([down.cells, across.cells]), stack)


def _boxes(low: Points, high: Points, group: Array, count: int) -> Array:
    """Left, top, right and bottom of each group."""
    sides = np.full((4, count), np.inf, low.dtype)
    for side, values in zip(sides, (*low.T, *-high.T), strict=True):
        np.minimum.at(side, group, values)
    return sides.T * (1, 1, -1, -1)


def _stacks(marks: Array, pairs: tuple[Array, Array], frame: Array) -> Stacks:
    (a, b), (widths, heights) = pairs, (marks[:, 2:] - marks[:, :2]).T
    apart_x, apart_y = np.maximum(marks[a, :2] - marks[b, 2:], marks[b, :2] - marks[a, 2:]).T
    lower, higher = np.minimum(heights[a], heights[b]), np.maximum(heights[a], heights[b])
    in_row = apart_y < -lower / 2
    beside = in_row & (apart_x < _SPACE * higher)
    cell = linked(len(marks), a[beside], b[beside])
    boxes = _boxes(marks[:, :2], marks[:, 2:], cell, cell.max() + 1)
    (width, height), (x, y) = (boxes[:, 2:] - boxes[:, :2]).T, (boxes[:, 2:] + boxes[:, :2]).T / 2
    stack = _stacked(width, height, y, cell[a[apart_x < 0]], cell[b[apart_x < 0]])
    figure = np.bincount(cell, np.log(heights / widths / _SLIM)) > 0
    figure |= width > _WIDE * height
    figure[cell[a[in_row & (apart_x < LETTER * higher) & (cell[a] != cell[b])]]] = False  # a word of a line
    counts = np.bincount(stack)
    kept = np.flatnonzero(((np.bincount(stack, figure) > counts / 2) & (counts > FEWEST_ALIKE))[stack])
    kept = kept[np.lexsort((y[kept], stack[kept]))]
    number = np.unique(stack[kept], return_inverse=True)[1]
    tall = (np.bincount(number, height[kept] ** 4) / np.bincount(number)) ** 0.25  # old-style digits differ
    points = np.column_stack([x - width / 2, y, x + width / 2, y])[kept].reshape(-1, 2) @ frame
    stacks = Stacks(Bundle(points, np.full(len(kept), 2), tall[number], np.ones(len(kept))), number)
    even = stacks.in_step > _IN_STEP * (stacks.counts - 2)
    return stacks.only(even & (stacks.means(width[kept]) > _THINNEST * tall))


def _stacked(width: Array, height: Array, depth: Array, one: Array, other: Array) -> Array:
    """For each cell a number, which it shares with those of its pairs that are short, alike and in the next row."""
    lower, higher = np.sort([height[one], height[other]], axis=0)
    step, short = np.abs(depth[one] - depth[other]) / higher, np.maximum(width[one], width[other]) < _WIDEST * higher
    under = short & (step >= _ROWS_APART[0]) & (step < _ROWS_APART[1]) & (higher < _SAME_HEIGHT * lower)
    return linked(len(width), one[under], other[under])

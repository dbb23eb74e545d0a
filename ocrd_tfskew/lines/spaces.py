"""The wide spaces in rows of type, whether or not the judge has cut there."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import facing_ends
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, SAME_AXIS, STEP
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.bands import LETTER_BODIES, band_of_ink, blank_places
from ocrd_tfskew.lines.judging.judge import JudgedLines

_NEXT_ROW = 2.4  # line heights
_SAME_TYPE = 1.2  # a ratio of heights


@dataclass(frozen=True, eq=False)
class Spaces:
    """Within a line, or between two of one row. The lines run from left to right."""

    before: Array  # the line on the left of each
    after: Array
    along: Array  # (space, 2): where it starts on the one line and stops on the other
    edges: Points  # (space, 2, 2)

    @property
    def within(self) -> Array:
        return np.asarray(self.before == self.after)

    @property
    def widths(self) -> Array:
        """In pixels."""
        return np.asarray(np.hypot(*(self.edges[:, 1] - self.edges[:, 0]).T))

    def sides(self, lines: Bundle) -> Array:
        """The pixels of line (2, space) before and after each."""
        return np.array([self.along[:, 0], lines.lengths[self.after] - self.along[:, 1]])


def is_typed(judged: JudgedLines) -> bool:
    """Typed spaces often line up. Printed figures look typed, so the whole page decides."""
    return bool(judged.readings.typewritten @ judged.lines.lengths > judged.lines.lengths.sum() / 2)


def rows_of_type(judged: JudgedLines, or_typed: bool = False) -> tuple[Bundle, Array]:
    """All lines from left to right, and the numbers of those that are level and set by a printer."""
    typeset = judged.printed & (or_typed or not is_typed(judged))
    turn = apart(judged.lines.angles, judged.page.angle)
    return judged.rightward, np.flatnonzero(typeset & (np.minimum(turn, 180 - turn) < SAME_AXIS))


def spaces_of(lines: Bundle, ink: Ink) -> Spaces:
    fine = lines.resampled(STEP, CORE)
    band = band_of_ink(ink, fine, LETTER_BODIES)
    inked = np.flatnonzero(~blank_places(fine, band.max(axis=0)))
    owner = fine.owner[inked]
    within = np.flatnonzero((np.diff(inked) * STEP > BODY) & (np.diff(owner) == 0))
    # Leading dots stand under each other too. A figure or a letter that is as thin is taller.
    tall = np.cumsum(np.sum(band > band.max(axis=0) / 2, axis=0)[inked] > len(band) / 2)
    dotted = (np.diff(within) * STEP < BODY) & (np.diff(tall[within]) == 0)
    dotted &= np.roll(dotted, 1) | np.roll(dotted, -1)
    within = np.setdiff1d(within, [within[:-1][dotted], within[1:][dotted]])
    ends = facing_ends(lines).ends
    ends = np.where(ends[:, :1] % 2, ends, ends[:, ::-1]) // 2
    ends = ends[np.isin(ends, owner).all(axis=1)]
    last, first = np.searchsorted(owner, ends[:, 0], "right") - 1, np.searchsorted(owner, ends[:, 1])
    pairs = inked[np.column_stack([np.append(within, last), np.append(within + 1, first)])]
    line = fine.owner[pairs]
    along = np.clip(fine.along[pairs] - CORE * lines.heights[line], 1, lines.lengths[line] - 1)  # no part is empty
    return Spaces(line[:, 0], line[:, 1], np.maximum(along, 0), fine.points[pairs])


def in_next_rows(edges: Points, ahead: Points, heights: Array) -> tuple[Array, Array, Array]:
    """Pairs of spaces in neighbouring rows of one type, and the line heights (pair, edge) by which they are shifted."""
    a, b = kd_tree(edges.mean(axis=1)).query_pairs(_NEXT_ROW * np.median(heights), output_type="ndarray").T
    offsets = (edges[b] - edges[a]) / heights[a, None, None]
    fits = np.abs(np.log(heights[a] / heights[b])) < np.log(_SAME_TYPE)
    fits &= np.abs(dot(offsets[:, 0], downward(ahead[a]))) > BODY
    return a[fits], b[fits], np.abs(dot(offsets, ahead[a, None]))[fits]

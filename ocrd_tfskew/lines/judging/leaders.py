"""Dots that lead along a row. They bind all its figures to their label, also those after the first."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import Gaps
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import CORE, FULL_LINE, STEP
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.lines.bands import band_of_ink

_ROWS = np.linspace(-0.45, 0.45, 7)  # line heights below the centre line
_DEEPEST_DOT = 3  # of those rows
_WIDEST_DOT = 0.4  # line heights
_MOST_PIECES = 6


def dots_in_row(lines: Bundle, gaps: Gaps, ink: Ink) -> Array:
    """For both sides of each gap: the log of the count of lone dots in its row, up to a full line away."""
    dots, count = _lone_dots(lines, ink), 2 * len(lines)
    # The nearest end that faces each end; the nearest is written last. The last entries stand for the end of a row.
    facing, width = np.full(count + 2, count), np.zeros(count + 2)
    order = np.argsort(-gaps.widths)
    facing[gaps.ends[order].ravel()] = gaps.ends[order, ::-1].ravel()
    width[gaps.ends[order].ravel()] = np.repeat(gaps.widths[order], 2)
    dots, sizes = np.append(dots, 0), np.append(lines.lengths / lines.heights, 0)
    end, walked, total = gaps.ends, np.zeros(gaps.ends.shape), np.zeros(gaps.ends.shape)
    for _ in range(_MOST_PIECES):
        total += dots[end // 2] * (walked < FULL_LINE)
        walked += sizes[end // 2] + width[end ^ 1]
        end = facing[end ^ 1]
    return np.log1p(total)


def _lone_dots(lines: Bundle, ink: Ink) -> Array:
    """How many small marks in each piece have a space on both sides, as a full stop has not."""
    fine = lines.resampled(STEP, 2 * CORE)
    depth = (band_of_ink(ink, fine, _ROWS) > INK_THRESHOLD).sum(axis=0)
    mark = fine.highest_nearby(depth, 1) > 0  # so letters with a hair's breadth between them are one mark
    starts = np.flatnonzero((np.diff(mark, prepend=False) != 0) | (np.diff(fine.owner, prepend=-1) > 0))
    widths = np.diff(starts, append=len(mark)) - 2
    dot = mark[starts] & (widths * STEP <= _WIDEST_DOT) & (np.maximum.reduceat(depth, starts) <= _DEEPEST_DOT)
    return np.bincount(fine.owner[starts], dot, len(lines))

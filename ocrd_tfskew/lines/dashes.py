"""The dashes on both sides of a page number. Far from it, the finder takes them for rules."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import BODY, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import PAGE_NUMBER, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines

_LONGEST = 3.0  # line heights; a longer stroke is a rule
_SLENDER = 4  # times as long as thick


def with_dashes(judged: JudgedLines, pieces: Components) -> JudgedLines:
    """A page number takes in a pair of dashes that are in no other line, and equally far from it."""
    lines = judged.lines
    start, stop = np.zeros(len(lines)), lines.lengths.copy()
    for n in np.flatnonzero(judged.roles.argmax(axis=1) == ROLES.index(PAGE_NUMBER)).tolist():
        if (ends := _outer_ends(lines, n, pieces)) is not None:
            start[n], stop[n] = min(ends[0], 0), max(ends[1], stop[n])
    if not start.any() and np.array_equal(stop, lines.lengths):
        return judged
    return replace(judged, lines=lines.spans(np.arange(len(lines)), start, stop, lines.heights / 2))


def _outer_ends(lines: Bundle, n: int, pieces: Components) -> Array | None:
    """Of the dashes round line `n`, which may hold one of them already; in pixels from its start."""
    (length, breadth, slope), height, ahead = pieces.ellipses, lines.heights[n], lines.directions[n]
    along, below = ((pieces.centres - lines.middles[n]) @ way for way in (ahead, downward(ahead)))
    in_row = (np.abs(below) < BODY * height) & (length > BODY * height)
    level = apart(np.degrees(slope), np.degrees(np.arctan2(ahead[1], ahead[0])), 180) < SAME_AXIS
    dash = level & (length > _SLENDER * breadth) & (length < _LONGEST * height)
    figures = along[in_row & ~dash & (np.abs(along) < lines.lengths[n] / 2)]
    if not len(figures):
        return None
    gaps = np.array([figures.min() - along, along - figures.max()])
    sides = [np.flatnonzero(in_row & (gap > 0) & (gap - length / 2 < (WORD + BODY) * height)) for gap in gaps]
    if any(len(side) != 1 for side in sides):
        return None
    pair = np.concatenate(sides)
    taken = np.linalg.norm(lines.points[lines.owner != n] - pieces.centres[pair, None], axis=2) < BODY * height
    if not dash[pair].all() or taken.any() or np.ptp(gaps[(0, 1), pair]) > LETTER * height:
        return None
    return np.asarray(lines.lengths[n] / 2 + along[pair] + length[pair] * (-0.5, 0.5))

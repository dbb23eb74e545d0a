"""Dashes at the ends of lines and round page numbers. Apart from the letters, the finder takes them for rules."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import PAGE_NUMBER, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines

_LONGEST = 3.0  # line heights; a longer stroke is a rule
_SLENDER = 4  # times as long as thick


def with_dashes(judged: JudgedLines, pieces: Components) -> JudgedLines:
    """A printed line takes in a dash at either end, and a page number a pair that is equally far from it."""
    lines = judged.lines
    if not len(lines):
        return judged
    before, after = _overhangs(lines, pieces) * (judged.readings.handwritten < 0.5)
    for n in np.flatnonzero(judged.roles.argmax(axis=1) == ROLES.index(PAGE_NUMBER)).tolist():
        if (ends := _outer_ends(lines, n, pieces)) is not None:
            before[n], after[n] = max(-ends[0], before[n]), max(ends[1] - lines.lengths[n], after[n])
    longer, same = np.flatnonzero(before + after > 0), np.flatnonzero(before + after == 0)
    if not len(longer):
        return judged
    grown = lines.spans(longer, -before[longer], (lines.lengths + after)[longer], lines.heights[longer] / 2)
    return replace(judged, lines=Bundle.together([lines.only(same), grown]).only(np.argsort(np.append(same, longer))))


def _are_dashes(pieces: Components, some: Array, ahead: Points, heights: Array | float) -> Array:
    length, breadth, slope = (values[some] for values in pieces.ellipses)
    level = apart(np.degrees(slope), np.degrees(np.arctan2(ahead[..., 1], ahead[..., 0])), 180) < SAME_AXIS
    return np.asarray(level & (length > np.maximum(_SLENDER * breadth, BODY * heights)) & (length < _LONGEST * heights))


def _overhangs(lines: Bundle, pieces: Components) -> Array:
    """How far a dash reaches past the start and the end of each line, if it is nearer to that than to any other."""
    length, breadth, _ = pieces.ellipses
    slender, overhangs = np.flatnonzero(length > _SLENDER * breadth), np.zeros((2, len(lines)))
    point = kd_tree(lines.points).query(pieces.centres[slender])[1]
    line, ahead, offset = lines.owner[point], lines.tangents[point], pieces.centres[slender] - lines.points[point]
    height, half = lines.heights[line], length[slender] / 2
    in_row = _are_dashes(pieces, slender, ahead, height) & (np.abs(dot(offset, downward(ahead))) < CORE * height)
    along = lines.along[point] + dot(offset, ahead)
    for overhang, beyond in zip(overhangs, (-along, along - lines.lengths[line]), strict=True):
        near = in_row & (beyond + half > BODY * height) & (beyond - half < LETTER * height)
        np.maximum.at(overhang, line[near], (beyond + half)[near])
    return overhangs


def _outer_ends(lines: Bundle, n: int, pieces: Components) -> Array | None:
    """Of the dashes round line `n`, which may hold one of them already; in pixels from its start."""
    length, height, ahead = pieces.ellipses[0], lines.heights[n], lines.directions[n]
    along, below = ((pieces.centres - lines.middles[n]) @ way for way in (ahead, downward(ahead)))
    in_row = (np.abs(below) < BODY * height) & (length > BODY * height)
    dash = _are_dashes(pieces, np.arange(len(length)), ahead, height)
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

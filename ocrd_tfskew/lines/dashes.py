"""The dashes on both sides of a page number. Far from it, the finder takes them for rules."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import downward
from ocrd_tfskew.geometry.measures import BODY, CORE, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import PAGE_NUMBER, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines

_LONGEST = 3.0  # line heights; a longer stroke is a rule


def with_dashes(judged: JudgedLines, pieces: Components) -> JudgedLines:
    """A page number takes in a pair of dashes that are in no line, and as far from it on one side as on the other."""
    lines = judged.lines
    start, stop = np.zeros(len(lines)), lines.lengths.copy()
    for n in np.flatnonzero(judged.roles.argmax(axis=1) == ROLES.index(PAGE_NUMBER)):
        (length, breadth, slope), height, ahead = pieces.ellipses, lines.heights[n], lines.directions[n]
        along, below = ((pieces.centres - lines.middles[n]) @ way for way in (ahead, downward(ahead)))
        gap = (np.abs(along) - (length + lines.lengths[n]) / 2) / height
        near = (gap > 0) & (gap < WORD) & (np.abs(below) < BODY * height) & (length > BODY * height)
        sides = [np.flatnonzero(near & (sign * along > 0)) for sign in (-1, 1)]
        if any(len(side) != 1 for side in sides):
            continue
        pair = np.concatenate(sides)
        thin = (breadth[pair] < CORE * height) & (length[pair] < _LONGEST * height)
        level = apart(np.degrees(slope[pair]), np.degrees(np.arctan2(ahead[1], ahead[0])), 180) < SAME_AXIS
        free = np.linalg.norm(lines.points - pieces.centres[pair, None], axis=2).min(axis=1) > BODY * height
        if (thin & level & free).all() and np.ptp(gap[pair]) < LETTER:
            start[n], stop[n] = lines.lengths[n] / 2 + along[pair] + length[pair] * (-0.5, 0.5)
    if not start.any():
        return judged
    return replace(judged, lines=lines.spans(np.arange(len(lines)), start, stop, lines.heights / 2))

"""Short printed words, whose letters tilt them: an Arabic word starts high, and a capital is taller than the rest."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.measures import SAME_AXIS, WORD
from ocrd_tfskew.labels import SURE
from ocrd_tfskew.lines.judging.judge import JudgedLines

_TILTED, _SLANTING = (2, 25), 65  # degrees
_MOST_SLANTING = 0.08  # of the words; the names on a map run any way


def with_words_levelled(judged: JudgedLines, exact_angle: Callable[[Bundle], float | None]) -> JudgedLines:
    """Each takes the direction of the nearest long line, which follows a curled page, or else that of the page."""
    lines, turn = judged.lines, apart(judged.lines.angles, judged.page.angle, 180)
    short = (judged.readings.handwritten < SURE) & (lines.lengths < WORD * lines.heights)
    slanting, near = short & (turn > _TILTED[1]) & (turn < _SLANTING), short & (turn < _TILTED[1])
    if not near.any() or judged.share_in_print < 0.5 or slanting.sum() > _MOST_SLANTING * short.sum() + 1:
        return judged
    if (long := (lines.lengths > 2 * WORD * lines.heights) & (turn < SAME_AXIS)).any():
        guides = lines.only(long)
        ahead = guides.directions[guides.owner[kd_tree(guides.points).query(lines.middles)[1]]]
    elif (angle := exact_angle(lines)) is not None:
        ahead = np.tile(axes(angle)[0], (len(lines), 1))
    else:
        return judged
    agreement, drops = dot(ahead, lines.directions), judged.readings.baseline_drop
    off = np.degrees(np.arccos(np.minimum(np.abs(agreement), 1)))
    tilted = near & (off > _TILTED[0]) & (off < _TILTED[1])
    readings = replace(judged.readings, baseline_drop=np.where(tilted[:, None], drops.mean(axis=1)[:, None], drops))
    return replace(judged, lines=lines.straightened(tilted, ahead * np.sign(agreement)[:, None]), readings=readings)

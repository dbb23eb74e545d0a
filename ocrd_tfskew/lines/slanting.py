"""Lines that slant between rules, as Persian verse and many glosses do. The judge sees only rules at right angles."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import downward
from ocrd_tfskew.geometry.measures import CORE, LETTER, OVERHANG, SAME_AXIS, STEP
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.lines.bands import blank_places, letter_band
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import between_cuts, in_parts

_TURNS = np.radians(np.outer(np.arange(25, 76), (-1, 1)).ravel())  # from the line to a rule
_ALONG_RULE = np.outer(np.linspace(0.5, 4, 24), (-1, 1)).ravel()  # line heights
_TOUCHED = 0.03  # of the places beside it; a stroke that cancels a passage meets far more ink


def with_slanting_lines_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """A line is cut where a rule crosses it in a space, if no writing touches that rule nearby."""
    lines = judged.lines
    slanting = np.flatnonzero(apart(lines.angles, 0, 90) > SAME_AXIS)  # a stroke across level lines cancels them
    if not len(slanting):
        return judged
    fine = lines.only(slanting).resampled(STEP)
    first, last = fine.runs(~blank_places(fine, letter_band(ink, fine)))
    line = slanting[fine.owner[first]]
    follows = np.diff(line, prepend=-1) == 0
    followed = np.roll(follows, -1)
    starts = np.where(follows, fine.along[np.roll(last, 1)] + 1, 0)
    stops = np.where(followed, fine.along[np.roll(first, -1)] - 1, lines.lengths[line])
    room = (stops - starts) / lines.heights[line] > np.where(follows & followed, OVERHANG, LETTER)
    some = np.flatnonzero((follows | followed) & room & ((last - first) * STEP < 2 * LETTER))
    middles = (fine.points[first[some]] + fine.points[last[some]]) / 2
    cut = some[_on_clear_rule(ink, middles, fine.tangents[first[some]] * lines.heights[line[some], None])]
    if not len(cut):
        return judged
    source, starts, stops = between_cuts(lines, line[cut], np.column_stack([starts, stops])[cut])
    left = stops > starts  # a line may end on the rule
    return in_parts(judged, lines, source[left], starts[left], stops[left])


def _on_clear_rule(ink: Ink, points: Points, ahead: Points) -> Array:
    """`ahead` is one line height along the line at each point."""
    ways = np.cos(_TURNS)[:, None] * ahead[:, None] + np.sin(_TURNS)[:, None] * downward(ahead)[:, None]
    point, turn = np.indices(ways.shape[:2]).reshape(2, -1)

    def inked(along: float, aside: float) -> Array:
        way = ways[point, turn]
        return np.asarray(
            sampled(ink.darkness, points[point] + along * way + aside * downward(way), 0) > INK_THRESHOLD / 2
        )

    for along in _ALONG_RULE[::-1]:
        if not len(point):
            break
        goes_on = inked(along, -STEP / 2) | inked(along, STEP / 2) | inked(along, 0)
        point, turn = point[goes_on], turn[goes_on]
    if len(point):
        touched = np.mean([inked(along, side * 1.5 * CORE) for along in _ALONG_RULE for side in (-1, 1)], axis=0)
        point = point[touched < _TOUCHED]
    return np.isin(np.arange(len(points)), point)

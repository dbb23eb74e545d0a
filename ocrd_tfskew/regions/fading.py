"""Patches where lines fade out instead of ending: under glare, out of focus, rubbed away, or in a black shadow.

What lies beyond such an end is too faint to count as ink, so only the ends themselves show that writing is lost.
"""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import FAINTEST
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, LETTER, OVERHANG, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.lines.bands import band_of_ink

_SOFT, _SMEARED = 0.7, 0.4  # of the contrast of the letters before an end
_BLACK = 0.25  # of the paper's light
_PAST_END = np.array([0.8, 1.5, 2.5])  # line heights
_LETTERS_BEFORE = 6
_SAME_PATCH = 6  # line heights between two ends
_PARALLEL = np.cos(np.radians(25))
_SHOWN_BEYOND = 2  # line heights; how far the lost writing reaches is not known


@dataclass(frozen=True, eq=False)
class Fading:
    patches: list[Points]  # for each, points on its rim, in the ink's pixels
    share: float  # ends in them that stop short of the margin, for each line that is longer than a word


def find_fading(ink: Ink, lines: Bundle) -> Fading:
    """One soft end may be a hairline or a dry pen, so only several together count."""
    lines = lines.only(lines.lengths > WORD * lines.heights)
    both_ways = Bundle.together([lines, lines.reversed(np.ones(len(lines), bool))])
    ends = both_ways.only(_ends_softly(ink, both_ways) | _ends_in_black(ink, both_ways)) if len(lines) else lines
    if len(ends) < FEWEST_ALIKE:
        return Fading([], 0.0)
    height = float(np.median(lines.heights))
    tips, ahead = ends.points[ends.last], ends.tangents[ends.last] * ends.heights[:, None]
    patch = linked(len(tips), *kd_tree(tips).query_pairs(_SAME_PATCH * height, output_type="ndarray").T)
    crowded = np.flatnonzero(np.bincount(patch)[patch] >= FEWEST_ALIKE)
    short = [n for n in crowded if _short_of_the_margin(tips[n], ends.directions[n], both_ways, height)]
    corners = np.array(
        [tips + n * ahead + side * downward(ahead) for n in (0, _SHOWN_BEYOND) for side in (-BODY, BODY)]
    )
    return Fading([corners[:, patch == n].reshape(-1, 2) for n in np.unique(patch[short])], len(short) / len(lines))


def _short_of_the_margin(tip: Points, ahead: Points, lines: Bundle, height: float) -> bool:
    """Whether lines nearby go on past the tip. Pale capitals, hyphens and shade soften ends at the margin too.

    One line is not enough, as it may jut into the margin with a capital.
    """
    starts, stops = ((lines.points[end] - tip) / height for end in (lines.first, lines.last))
    beside = (dot(lines.directions, ahead) > _PARALLEL) & (np.abs(dot(stops, downward(ahead))) < _SAME_PATCH)
    return bool(np.sum(beside & (dot(starts, ahead) < 0) & (dot(stops, ahead) > LETTER)) > 1)


def _ends_in_black(ink: Ink, lines: Bundle) -> Array:
    """Whether the paper is gone right past each line, as where a shadow was binarised."""
    past = lines.at(np.arange(len(lines))[:, None], lines.lengths[:, None] + lines.heights[:, None] * _PAST_END)[0]
    paper, beyond = (sampled(ink.ground, points / GROUND_STEP - 0.5) for points in (lines.middles, past))
    return np.asarray(beyond.max(axis=1) < _BLACK * paper)


def _ends_softly(ink: Ink, lines: Bundle) -> Array:
    """Whether the last letter of each line has much softer edges than those before it, or a smear follows it."""
    count, steps = len(lines), round(1 / STEP)
    start, stop = (lines.lengths + reach * lines.heights for reach in (-_LETTERS_BEFORE, CORE + OVERHANG))
    tails = lines.spans(np.arange(count), start, stop, STEP * lines.heights)
    band = band_of_ink(ink, tails, np.linspace(-BODY, BODY, steps + 1)).reshape(steps + 1, count, -1).astype(np.int16)
    # Across the line too, as a dash has no other edges.
    along, across = band[1:, :, 1:] - band[1:, :, :-1], band[1:, :, 1:] - band[:-1, :, 1:]
    edges, end = np.maximum(np.abs(along), np.abs(across)).max(axis=0), _LETTERS_BEFORE * steps
    letters = np.median(edges[:, :end].reshape(count, _LETTERS_BEFORE, steps).max(axis=2), axis=1)
    last, past = edges[:, end - steps : end + round(BODY / STEP)].max(axis=1), np.s_[end + round(CORE / STEP) :]
    after = edges[:, past].max(axis=1)
    smear = (after < _SMEARED * letters) & (band[:, :, past].mean(axis=(0, 2)) > after + FAINTEST)
    return np.asarray((last < _SOFT * letters) | smear)

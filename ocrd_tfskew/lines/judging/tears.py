"""Lines that a tear has parted. The judge takes it for a gap between columns, but such a gap follows the margins."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import Gaps, facing_ends, joined, longest_parts
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward, unit
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, OFF_ROW, SAME_AXIS, SAME_TEXT

_FEWEST_ROWS = 2 * FEWEST_ALIKE
_STRAYING = 0.15  # of a gap's width; the edges of real columns stray together by less
# In line heights.
_WIDEST = 2.5
_LEAST_STRAY = 0.2
_NEXT_GAP = 7  # the judge may have closed those between
_EVEN_STEP = 0.15  # the step across a tear changes less from row to row; notes keep to rows of their own


def with_tears_mended(candidates: Proposal, unsure: Array) -> tuple[Proposal, Array]:
    """`unsure` counts each line's doubtful joins. Without a tear, the same proposal is returned."""
    lines = candidates.lines
    if len(lines) < 2 * _FEWEST_ROWS:
        return candidates, unsure
    gaps = facing_ends(lines, candidates.level)
    odds = np.zeros(len(gaps.ends))
    for seam in _seams(lines, gaps):
        # Where the halves are half a row apart, the wrong pairing leaves a row over.
        odds[seam] = _is_tear(lines, gaps, seam) * (len(seam) - np.median(gaps.sidesteps[seam]))
    if not odds.any():
        return candidates, unsure
    whole, new_line = joined(lines, gaps, odds)
    return candidates.with_lines(whole, longest_parts(lines, new_line)), np.bincount(new_line, unsure)


def _seams(lines: Bundle, gaps: Gaps) -> list[Array]:
    """Runs of narrow gaps, down the page, between lines of one text and with much the same step up or down."""
    pairs = gaps.ends // 2
    alike = gaps.of_one_size(lines, SAME_TEXT) & (gaps.widths < _WIDEST)
    alike &= np.abs(dot(*lines.directions[pairs.T])) > np.cos(np.radians(SAME_AXIS))
    some = np.flatnonzero(alike & (lines.confidences[pairs].min(axis=1) > 0.5))
    if len(some) < _FEWEST_ROWS:
        return []
    middles, ahead, height = gaps.middles[some], gaps.ahead[some], np.median(gaps.heights[some])
    steps = dot(gaps.tips[some, 1] - gaps.tips[some, 0], downward(ahead)) / height
    a, b = kd_tree(middles).query_pairs(_NEXT_GAP * height, output_type="ndarray").T
    along, below = (np.abs(dot(middles[b] - middles[a], axis[a])) for axis in (ahead, downward(ahead)))
    follows = (along < below + BODY * height) & (np.abs(steps[a] - steps[b]) < OFF_ROW)
    seam = linked(len(some), a[follows], b[follows])
    return [some[seam == number] for number in np.flatnonzero(np.bincount(seam) >= _FEWEST_ROWS)]


def _is_tear(lines: Bundle, gaps: Gaps, seam: Array) -> bool:
    """Whether the rows on both sides match, and their ends stray together from the course of the straighter margin."""
    backwards = dot(gaps.ahead[seam], gaps.ahead[seam[0]]) < 0
    ahead = unit(np.where(backwards, -1, 1) @ gaps.ahead[seam])
    tips = lines.tips / np.median(gaps.heights[seam])
    ends = np.where(backwards[:, None], gaps.ends[seam, ::-1], gaps.ends[seam])
    ends = ends[np.argsort(gaps.middles[seam] @ downward(ahead))].T
    (x, margin_x), (y, margin_y) = (tips[np.array([ends, ends ^ 1])] @ axis for axis in (ahead, downward(ahead)))
    if np.median(np.abs(np.diff(y[1] - y[0]))) > _EVEN_STEP or np.median(np.abs(_centred(x[1] - x[0]))) > OFF_ROW:
        return False
    if _has_more_rows(tips, ends):
        return False
    run, rise = (values[:, len(seam) // 2 :] - values[:, : -(len(seam) // 2)] for values in (margin_x, margin_y))
    slopes = np.median(run / np.maximum(rise, 1), axis=1)
    ragged = np.median(np.abs(_centred(margin_x - slopes[:, None] * margin_y)), axis=1)
    off = _centred(x - slopes[ragged.argmin()] * y)
    together = np.median(np.sign(off.prod(axis=0)) * np.abs(off).min(axis=0))
    return bool(ragged.min() < CORE and together > max(_STRAYING * np.median(gaps.widths[seam]), _LEAST_STRAY))


def _has_more_rows(tips: Points, ends: Array) -> bool:
    """Whether other lines end between those of one side, as where a gloss has two rows to each of its text."""
    between = (tips[ends[:, 1:]] + tips[ends[:, :-1]]) / 2
    distance = kd_tree(np.delete(tips, ends.ravel(), axis=0)).query(between)[0]
    return bool(np.mean(distance < BODY, axis=1).max() > 1 / 3)


def _centred(values: Array) -> Array:
    return np.asarray(values - np.median(values, axis=-1, keepdims=True))

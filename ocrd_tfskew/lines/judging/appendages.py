"""How the shorter piece at a gap stands to the longer: a last word, a label in a list, or a note beside the text."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import WIDEST_GAP, Gaps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward, unit
from ocrd_tfskew.geometry.measures import CORE, FULL_LINE, OVERHANG, WORD

_NEARBY_ENDS = 14  # about seven rows up and seven down


def appendage_features(lines: Bundle, gaps: Gaps, shades: Array, reading: Points) -> dict[str, Array]:
    """`shades` is for both ends of each gap. `reading` is the page's direction, shorter the less sure it is."""
    rows, lengths = np.arange(len(gaps.ends)), lines.lengths[gaps.ends // 2]
    long = lengths.argmax(axis=1)
    lopsided = 1 - lengths.min(axis=1) / lengths.max(axis=1)

    def shorter_less_longer(values: Array) -> Array:
        return (values[rows, 1 - long] - values[rows, long]) * lopsided

    near, short = gaps.ends[rows, long], gaps.ends[rows, 1 - long]
    flush, ragged = _edge_of_text(lines, gaps, np.column_stack([near, near ^ 1, short ^ 1]))
    return {
        "shorter follows": gaps.outward[rows, long] @ reading * lopsided,
        "shorter's height": shorter_less_longer(np.log(lines.heights[gaps.ends // 2])),
        "shorter's shade": shorter_less_longer(np.log(shades)),
        "longer ends flush": flush[:, 0],
        "edge is ragged": ragged[:, 0],
        # A page number or a catchword keeps to the edge of the text, and a note stands past it.
        "longer's far end flush": flush[:, 1],
        "shorter's far end flush": flush[:, 2],
        "shorter's far end ragged": ragged[:, 2],
    }


def _edge_of_text(lines: Bundle, gaps: Gaps, ends: Array) -> tuple[Array, Array]:
    """How many lines above and below stop exactly where these ends (gap, end) do, and how many a little off."""
    tips = lines.tips
    outward = (lines.directions[:, None] * [[-1], [1]]).reshape(-1, 2)
    room = np.full(len(tips), WIDEST_GAP)
    np.minimum.at(room, gaps.ends, gaps.widths[:, None])
    free = np.flatnonzero((room > OVERHANG) & np.repeat(lines.lengths > WORD / 2 * lines.heights, 2))
    if not len(free):
        return np.zeros(ends.shape), np.zeros(ends.shape)
    other = free[kd_tree(tips[free]).query(tips[ends], k=[*range(1, min(_NEARBY_ENDS, len(free)) + 1)])[1]]
    offset = (tips[other] - tips[ends, None]) / gaps.heights[:, None, None, None]
    ahead = unit(outward[other] + outward[ends, None])
    past, rows_off = np.abs(dot(offset, ahead)), np.abs(dot(offset, downward(ahead)))
    counted = (dot(outward[other], outward[ends, None]) > 0.9) & (rows_off > 0.7) & (rows_off < FULL_LINE)
    exact = np.exp(-((past / CORE) ** 2))
    return np.sqrt((exact * counted).sum(axis=2)), np.sqrt(((1 - exact) * counted * (past < WORD)).sum(axis=2))

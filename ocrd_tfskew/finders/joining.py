"""Cutting lines into pieces, and joining pieces."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, counting, dot, downward, unit
from ocrd_tfskew.geometry.measures import OVERHANG, SHARPEST_TURN

WIDEST_GAP = 7.0  # line heights; the judge is not asked about a wider one
_WIDEST_SIDESTEP = 0.7  # line heights; more leads into the next row
_HEIGHT_RATIO = 2.3  # capitals and small letters of one line differ by less


@dataclass(frozen=True, eq=False)
class Gaps:
    """Pairs of line ends that face each other. Line n has the ends 2n and 2n + 1."""

    ends: Array  # (gap, 2)
    tips: Points  # (gap, 2, 2)
    outward: Points  # (gap, 2, 2): the direction in which each end points
    ahead: Points  # from the first end to the second
    heights: Array
    widths: Array  # line heights; negative where the two overlap
    sidesteps: Array  # line heights

    @property
    def middles(self) -> Points:
        return self.tips.mean(axis=1)

    def of_one_size(self, lines: Bundle, ratio: float) -> Array:
        """Whether the heights of the two lines differ by less than a ratio."""
        return np.asarray(np.ptp(np.log(lines.heights[self.ends // 2]), axis=1) < np.log(ratio))

    def across(self, count: int) -> Points:
        """So many points from tip to tip."""
        return np.linspace(self.tips[:, 0], self.tips[:, 1], count, axis=1)

    def around(self, along: Array, below: Array) -> Points:
        """A grid (gap, below, along) about each gap's middle, with offsets in line heights."""
        step = (self.ahead * self.heights[:, None])[:, None, None]
        return self.middles[:, None, None] + along[..., None, :, None] * step + below[:, None, None] * downward(step)


def cut_out(lines: Bundle, gone: Array) -> tuple[Bundle, Array]:
    """The pieces that are left without some of the points, and the line that each is from."""
    starts, stops = lines.runs(~gone)
    source = lines.owner[starts]
    pieces = lines.spans(source, lines.along[starts] - 0.5, lines.along[stops] + 0.5, lines.heights[source] / 2)
    return pieces, source


def facing_ends(lines: Bundle, level: Array | None = None) -> Gaps:
    """For each end, the two that would continue it best, among the lines of the same `level`."""
    line, stop = np.divmod(np.arange(2 * len(lines)), 2)
    heights, lengths = lines.heights[line], lines.lengths[line]
    inset = np.minimum(1.5 * heights, lengths)
    tips = lines.at(line, stop * lengths)[0]
    outward = unit(tips - lines.at(line, np.where(stop, lengths - inset, inset))[0])
    a, b = _ends_ahead(tips, outward * heights[:, None])
    height, gap, ahead = (heights[a] + heights[b]) / 2, tips[b] - tips[a], unit(outward[a] - outward[b])
    facing, width, sidestep = -dot(outward[a], outward[b]), dot(gap, ahead) / height, dot(gap, downward(ahead)) / height
    fits = (line[a] != line[b]) & (facing > SHARPEST_TURN) & (width > -OVERHANG) & (width < WIDEST_GAP)
    fits &= (np.abs(sidestep) < _WIDEST_SIDESTEP) & (np.abs(np.log(heights[a] / heights[b])) < np.log(_HEIGHT_RATIO))
    fits &= dot(lines.middles[line[b]] - lines.middles[line[a]], ahead) > 0
    if level is not None:
        fits &= level[line[a]] == level[line[b]]
    order = np.flatnonzero(fits)[np.argsort((np.abs(width) + 2 * np.abs(sidestep) + 3 * (1 - facing))[fits])]
    ends = np.column_stack([a, b])[order]
    rank = np.empty(ends.size, int)
    rank[np.argsort(ends.ravel(), kind="stable")] = counting(np.bincount(ends.ravel()))[1]
    # Two ends that would both rather join the piece between them must not join each other.
    best, first = np.full(len(tips), -1), rank.reshape(-1, 2) == 0
    best[ends[first]] = ends[:, ::-1][first]
    skipping = (best[ends[:, 0]] == best[ends[:, 1]] ^ 1) & ~first.any(axis=1)
    order = order[(rank.reshape(-1, 2).max(axis=1) < 2) & ~skipping]
    ends = np.column_stack([a, b])[order]
    return Gaps(ends, tips[ends], outward[ends], ahead[order], height[order], width[order], np.abs(sidestep[order]))


def _ends_ahead(tips: Points, steps: Points) -> tuple[Array, Array]:
    """Pairs of ends of which one lies about where the other points."""
    if not len(tips):
        return np.zeros(0, int), np.zeros(0, int)
    probes = tips[:, None] + np.arange(0, WIDEST_GAP, 1.5)[:, None] * steps[:, None]
    other = kd_tree(tips).query(probes, k=min(4, len(tips)))[1].reshape(len(tips), -1)
    own = np.arange(len(tips))[:, None]
    return np.divmod(np.unique(np.minimum(own, other) * len(tips) + np.maximum(own, other)), len(tips))


def joined(lines: Bundle, gaps: Gaps, odds: Array) -> tuple[Bundle, Array]:
    """Close the gaps whose `odds` are above 0, the surest first. Also returns the new line of each old one."""
    partner: dict[int, int] = {}
    far_end = list(np.arange(2 * len(lines)) ^ 1)  # of the chain that an open end belongs to
    for a, b in gaps.ends[np.argsort(-odds, kind="stable")[: np.sum(odds > 0)]].tolist():
        if a not in partner and b not in partner and far_end[a] != b:
            partner[a], partner[b] = b, a
            one, other = far_end[a], far_end[b]
            far_end[one], far_end[other] = other, one
    entries, chains = [], []
    for start in range(2 * len(lines)):
        end: int | None = start if start not in partner and start < far_end[start] else None
        while end is not None:
            entries.append(end)
            chains.append(start)
            end = partner.get(end ^ 1)
    piece, backwards = np.divmod(np.array(entries, int), 2)
    chain, new_line = np.unique(chains, return_inverse=True)[1], np.empty(len(lines), int)
    new_line[piece] = chain
    return (_chained(lines.only(piece).reversed(backwards > 0), chain) if partner else lines), new_line


def longest_parts(lines: Bundle, new_line: Array) -> Array:
    """For each line that `joined` has made, the number of the longest of the old ones in it."""
    source, by_length = np.empty(new_line.max(initial=-1) + 1, int), np.argsort(lines.lengths)
    source[new_line[by_length]] = by_length
    return source


def _chained(pieces: Bundle, chain: Array) -> Bundle:
    follows = np.diff(chain, prepend=-1) == 0
    tip = np.roll(pieces.last, 1)[pieces.owner]
    behind = (dot(pieces.points - pieces.points[tip], pieces.tangents[tip]) <= 0) & follows[pieces.owner]
    kept = ~(behind & (pieces.along < 2 * OVERHANG * pieces.heights[pieces.owner]))
    total = np.bincount(chain, pieces.lengths)
    heights, confidences = (
        np.bincount(chain, v * pieces.lengths) / total for v in (pieces.heights, pieces.confidences)
    )
    lines = Bundle(pieces.points[kept], np.bincount(chain[pieces.owner[kept]]), heights, confidences)
    return lines.resampled(0.5).smoothed(1)

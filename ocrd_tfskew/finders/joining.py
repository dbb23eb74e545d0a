"""Joining pieces of one line, and dropping pieces that repeat another."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine

_WIDEST_GAP, _WIDEST_SIDESTEP, _LONGEST_OVERLAP = 3.0, 0.5, 1.5  # line heights
_SHARPEST_TURN = np.cos(np.radians(45))
_HEIGHT_RATIO = 1.8
_REPEATING, _FLANK = 0.5, 3.0  # line heights


@dataclass(frozen=True, eq=False)
class Gap:
    """Between two line ends that face each other."""

    start: Points
    stop: Points
    ahead: Points  # the lines' direction there
    height: float
    seamless: bool  # whether the two have one size and lie on one straight line

    def points(self, beyond: float = 0) -> Points:
        """Across the gap, and so many line heights into both lines."""
        reach = beyond * self.height * self.ahead
        return np.linspace(self.start - reach, self.stop + reach, 9)

    def flanks(self, text: "scipy.spatial.cKDTree") -> int:
        """On how many sides text passes by. It does past a space between words, but not past one between columns."""
        offsets = np.array([[-1], [1]]) * np.arange(0.8, _FLANK, 0.3) * self.height
        distances = text.query((self.start + self.stop) / 2 + offsets[..., None] * self.ahead[::-1] * (-1, 1))[0]
        return int(np.sum(distances.min(axis=1) < 0.3 * self.height))


def joined(lines: list[CentreLine], bridge: Callable[[Gap], bool]) -> list[CentreLine]:
    """Join ends that face each other, the best aligned first, wherever `bridge` allows it."""
    partner: dict[int, int] = {}  # line n has the ends 2n and 2n + 1
    chain = list(range(len(lines)))
    for a, b, gap in _facing_ends(lines):
        if a not in partner and b not in partner and chain[a // 2] != chain[b // 2] and bridge(gap):
            partner[a], partner[b] = b, a
            old, new = chain[a // 2], chain[b // 2]
            chain = [new if number == old else number for number in chain]
    result, done = [], set()
    for first in range(2 * len(lines)):
        if first in partner or chain[first // 2] in done:
            continue
        done.add(chain[first // 2])
        ends = [first]
        while ends[-1] ^ 1 in partner:
            ends.append(partner[ends[-1] ^ 1])
        result.append(_chained([lines[end // 2].reversed() if end % 2 else lines[end // 2] for end in ends]))
    return result


def without_repeats(lines: list[CentreLine]) -> list[CentreLine]:
    """Drop each line that runs for most of its length on a longer one."""
    if len(lines) < 2:
        return lines
    owner = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    points = np.concatenate([line.points for line in lines])
    heights, lengths = np.array([(line.height, line.length) for line in lines])[owner].T
    distance, other = scipy.spatial.cKDTree(points).query(points, k=min(6, len(points)))
    covered = ((distance < _REPEATING * heights[other]) & (lengths[other] > lengths[:, None])).any(axis=1)
    share = np.bincount(owner, covered) / np.bincount(owner)
    return [line for line, part in zip(lines, share, strict=True) if part < 0.6]


def _facing_ends(lines: list[CentreLine]) -> list[tuple[int, int, Gap]]:
    if len(lines) < 2:
        return []
    tips = np.concatenate([line.points[[0, -1]] for line in lines])
    inner = np.concatenate([line.points[[min(3, len(line.points) - 1), -min(4, len(line.points))]] for line in lines])
    outward = (tips - inner) / np.maximum(np.hypot(*(tips - inner).T), 1e-6)[:, None]
    heights = np.repeat([line.height for line in lines], 2)
    a, b = scipy.spatial.cKDTree(tips).query_pairs(_WIDEST_GAP * heights.max(), output_type="ndarray").T
    height, gap, ahead = (heights[a] + heights[b]) / 2, tips[b] - tips[a], outward[a] - outward[b]
    facing = -np.sum(outward[a] * outward[b], axis=1)
    ahead /= np.maximum(np.hypot(*ahead.T), 1e-6)[:, None]
    along, sideways = np.sum(gap * ahead, axis=1) / height, np.abs(_cross(gap, ahead)) / height
    fits = (a // 2 != b // 2) & (facing > _SHARPEST_TURN) & (along > -_LONGEST_OVERLAP) & (along < _WIDEST_GAP)
    fits &= (sideways < _WIDEST_SIDESTEP) & (np.abs(np.log(heights[a] / heights[b])) < np.log(_HEIGHT_RATIO))
    seamless = (sideways < 0.25) & (facing > 0.95) & (np.abs(np.log(heights[a] / heights[b])) < 0.15)
    order = np.flatnonzero(fits)[np.argsort((np.abs(along) + 4 * sideways + 4 * (1 - facing))[fits], kind="stable")]
    return [(int(a[n]), int(b[n]), Gap(tips[a[n]], tips[b[n]], ahead[n], float(height[n]), seamless[n])) for n in order]


def _cross(a: Points, b: Points) -> Array:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def _chained(pieces: list[CentreLine]) -> CentreLine:
    if len(pieces) == 1:
        return pieces[0]
    points = pieces[0].points
    for piece in pieces[1:]:
        ahead = (piece.points - points[-1]) @ curves.tangents(points)[-1] > 0
        points = np.vstack([points, piece.points[np.maximum.accumulate(ahead)]])
    lengths = [piece.length + 1e-6 for piece in pieces]
    height, confidence = np.average([(piece.height, piece.confidence) for piece in pieces], axis=0, weights=lengths)
    return CentreLine(curves.smoothed(curves.resampled(points, height / 2), sigma=1), float(height), float(confidence))

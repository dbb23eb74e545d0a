"""Parting lines that touch, by following each stroke through a junction along its smoothest continuation."""

from itertools import combinations

import cv2
import numpy as np
import scipy
import skimage

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import SHARPEST_TURN
from ocrd_tfskew.ink.components import ink_points

_LOOK_AHEAD = 3.0  # stroke widths of a branch that give its direction


def separate_strokes(points: Points, nearest: Array, certain: Array, stroke_width: float) -> Array:
    """The line of each pixel of ink that joins several lines.

    A stroke that starts in the `certain` pixels of just one line is that line's to its tip. Any other keeps
    the `nearest` line, and so is cut midway.
    """
    points = points - points.min(axis=0) + 1
    pixel_at = np.full(points.max(axis=0)[::-1] + 2, -1, np.int32)
    pixel_at[points[:, 1], points[:, 0]] = np.arange(len(points))
    skeleton = skimage.morphology.skeletonize(pixel_at >= 0).view(np.uint8)
    bones, branch, junctions = _branches(skeleton, stroke_width)
    if not len(bones):
        return nearest
    pixel = pixel_at[bones[:, 1], bones[:, 0]]
    stroke = _strokes(bones, branch, junctions[~certain[pixel_at[junctions[:, 1], junctions[:, 0]]]], stroke_width)[
        branch
    ]
    lowest, highest = np.full(stroke.max() + 1, nearest.max() + 1), np.full(stroke.max() + 1, -1)
    np.minimum.at(lowest, stroke[certain[pixel]], nearest[pixel][certain[pixel]])
    np.maximum.at(highest, stroke[certain[pixel]], nearest[pixel][certain[pixel]])
    line = np.where((lowest == highest)[stroke], lowest[stroke], nearest[pixel])
    moved = line != nearest[pixel]
    if not moved.any():
        return nearest
    # Only ink about a stroke that changes its line needs a second look.
    changed = np.zeros(pixel_at.shape, np.uint8)
    changed[bones[moved, 1], bones[moved, 0]] = 1
    reach = 2 * round(stroke_width) + 1
    doubtful = (cv2.dilate(changed, np.ones((reach, reach), np.uint8))[points[:, 1], points[:, 0]] > 0) & ~certain
    owner = nearest.copy()
    owner[doubtful] = line[scipy.spatial.cKDTree(bones).query(points[doubtful])[1]]
    return owner


def _branches(skeleton: Array, stroke_width: float) -> tuple[Points, Array, Points]:
    """The skeleton's pixels outside junctions, the branch of each, and one pixel of each junction."""
    forks = skeleton & (cv2.boxFilter(skeleton, -1, (3, 3), normalize=False) > 3)
    reach = 2 * max(round(stroke_width / 2), 1) + 1
    knots = cv2.dilate(forks, np.ones((reach, reach), np.uint8))
    fork_points = ink_points(forks)
    knot = cv2.connectedComponents(knots)[1][fork_points[:, 1], fork_points[:, 0]]
    order, counts = np.argsort(knot, kind="stable"), np.bincount(knot)[1:]
    junctions = fork_points[order[np.cumsum(counts) - (counts + 1) // 2]]
    branches = skeleton & (1 - knots)
    bones = ink_points(branches)
    return bones, cv2.connectedComponents(branches)[1][bones[:, 1], bones[:, 0]] - 1, junctions


def _strokes(bones: Points, branch: Array, junctions: Points, stroke_width: float) -> Array:
    """For each branch its stroke: at every junction, branches are paired off, the straightest pair first."""
    links = [(0, 0)]
    for junction, near in zip(
        junctions, scipy.spatial.cKDTree(bones).query_ball_point(junctions, _LOOK_AHEAD * stroke_width + 2), strict=True
    ):
        offsets = (bones[near] - junction) @ np.array([1, 1j])
        arms: dict[int, list[complex]] = {}
        for number, offset in zip(branch[near].tolist(), offsets.tolist(), strict=True):
            arms.setdefault(number, []).append(offset)
        ways = {
            n: sum(arm) / (abs(sum(arm)) + 1e-9)
            for n, arm in arms.items()
            if min(map(abs, arm)) < 1.5 * stroke_width + 2
        }
        for opposition, a, b in sorted(((ways[a] * ways[b].conjugate()).real, a, b) for a, b in combinations(ways, 2)):
            if -opposition > SHARPEST_TURN and a in ways and b in ways:
                links.append((a, b))
                del ways[a], ways[b]
    return linked(int(branch.max()) + 1, *np.transpose(links))

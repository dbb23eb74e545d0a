"""From the crest points of a map to centre lines."""

from dataclasses import dataclass

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine

_STEP, _SIDESTEP = 2.9, 1.2  # map pixels from one crest point to the next: in all, and sideways
_SAME_DIRECTION = np.cos(np.radians(25))
_OWN_WIDTH = 0.4  # line heights; a crest nearer than this to a line is part of it
_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Ridge:
    """Points on the crests of a map, with what is known at each."""

    points: Points
    directions: Points  # unit vectors, either way round
    heights: Array
    strengths: Array  # 0 to 1

    def only(self, kept: Array) -> "Ridge":
        return Ridge(self.points[kept], self.directions[kept], self.heights[kept], self.strengths[kept])


def sampled(values: Array, points: Points) -> Array:
    """A map's values at these points, interpolated."""
    x, y = (np.clip(points[:, k], 0, values.shape[1 - k] - 1.001) for k in (0, 1))
    column, row = x.astype(np.intp), y.astype(np.intp)
    upper, lower = (
        values[r, column] + (x - column) * (values[r, column + 1] - values[r, column]) for r in (row, row + 1)
    )
    return upper + (y - row) * (lower - upper)


def crest_points(values: Array, pixels: Points, directions: Points) -> tuple[Array, Points]:
    """Which pixels are highest across their direction, and the exact place of the top for those."""
    across = directions[:, ::-1] * (-1, 1)
    above, here, below = (
        sampled(values, pixels - across),
        values[pixels[:, 1], pixels[:, 0]],
        sampled(values, pixels + across),
    )
    crest = (here >= above) & (here > below)
    shift = (above - below)[crest] / (2 * (above - 2 * here + below)[crest])
    return crest, pixels[crest] + shift[:, None] * across[crest]


def follow_ridges(ridge: Ridge) -> list[CentreLine]:
    """The longest path through each group of linked points, then the same for the branches left over."""
    lines: list[CentreLine] = []
    for _ in range(_ROUNDS):
        paths = _longest_paths(ridge)
        if not paths:
            break
        lines += [_centre_line(ridge.only(path)) for path in paths]
        distance = scipy.spatial.cKDTree(ridge.points[np.concatenate(paths)]).query(ridge.points)[0]
        ridge = ridge.only(distance > _OWN_WIDTH * ridge.heights)
    return lines


def _longest_paths(ridge: Ridge) -> list[Array]:
    count = len(ridge.points)
    if count < 2:
        return []
    a, b = scipy.spatial.cKDTree(ridge.points).query_pairs(_STEP, output_type="ndarray").T
    (dx, dy), (ax, ay), (bx, by) = (ridge.points[b] - ridge.points[a]).T, ridge.directions[a].T, ridge.directions[b].T
    linked = (np.abs(ax * bx + ay * by) > _SAME_DIRECTION) & (np.abs(dx * ay - dy * ax) < _SIDESTEP)
    graph = scipy.sparse.coo_array((np.hypot(dx, dy)[linked] + 1e-3, (a[linked], b[linked])), (count, count)).tocsr()
    group = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
    last_of_group, ends = np.cumsum(np.bincount(group)) - 1, np.unique(group, return_index=True)[1]
    for _ in range(2):  # the farthest point from anywhere is one end, and the farthest from that is the other
        distance, before, _ = scipy.sparse.csgraph.dijkstra(graph, False, ends, return_predecessors=True, min_only=True)
        ends = np.lexsort((distance, group))[last_of_group]
    paths, before = [], before.tolist()
    for end in ends[distance[ends] > 0.9].tolist():
        path = [end]
        while before[path[-1]] >= 0:
            path.append(before[path[-1]])
        paths.append(np.array(path))
    return paths


def _centre_line(path: Ridge) -> CentreLine:
    height = float(np.median(path.heights))
    points = curves.smoothed(curves.resampled(path.points, height / 2), sigma=1.5)
    if len(points) < 4:  # too short to show its direction by its own shape
        direction, half = path.directions[len(path.points) // 2], np.hypot(*(points[-1] - points[0])) / 2
        points = points.mean(axis=0) + np.outer([-half, half], direction)
    return CentreLine(points, height, float(path.strengths.mean()))

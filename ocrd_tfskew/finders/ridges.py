"""From the crest points of a map to centre lines."""

from dataclasses import dataclass

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, SAME_AXIS
from ocrd_tfskew.geometry.sampling import sampled

_STEP = 4.3  # map pixels from one crest point to the next; only every second pixel has one
_SIDESTEP = 1.3  # map pixels; more leads to another line
_ROUNDS = 3  # branches of branches; further ones are noise


@dataclass(frozen=True, eq=False)
class Ridge:
    """Points on the crests of a map, with what is known at each."""

    points: Points
    directions: Points  # unit vectors, either way round
    heights: Array
    strengths: Array  # 0 to 1

    def only(self, kept: Array) -> "Ridge":
        return Ridge(self.points[kept], self.directions[kept], self.heights[kept], self.strengths[kept])


def crest_points(values: Array, pixels: Points, directions: Points) -> tuple[Array, Points]:
    """Which pixels are highest across their direction, and the exact place of the top for those."""
    across, here = downward(directions), values[pixels[:, 1], pixels[:, 0]]
    above, below = sampled(values, pixels - across), sampled(values, pixels + across)
    crest = (here >= above) & (here > below)
    shift = (above - below)[crest] / (2 * (above - 2 * here + below)[crest])
    return crest, pixels[crest] + shift[:, None] * across[crest]


def follow_ridges(ridge: Ridge) -> Bundle:
    """The longest path through each group of linked points, then the same for the branches left over."""
    found = []
    for _ in range(_ROUNDS):
        if not len(ridge.points):
            break
        path, counts = _longest_paths(ridge)
        found.append(_centre_lines(ridge.only(path), counts))
        left = np.ones(len(ridge.points), bool)
        left[path] = False
        tree, ridge = kd_tree(ridge.points[path]), ridge.only(left)
        ridge = ridge.only(tree.query(ridge.points)[0] > np.maximum(BODY * ridge.heights, _STEP / 2))
    return Bundle.together(found)


def kd_tree(points: Points) -> "scipy.spatial.cKDTree":
    """One that is quick to build, as each is asked only once or twice."""
    return scipy.spatial.cKDTree(points, balanced_tree=False, compact_nodes=False)


def _longest_paths(ridge: Ridge) -> tuple[Array, Array]:
    """The points of all paths in a row, and how many each has. A lone point stands twice."""
    count = len(ridge.points)
    a, b = kd_tree(ridge.points).query_pairs(_STEP, output_type="ndarray").T
    step, ahead = ridge.points[b] - ridge.points[a], ridge.directions[a]
    linked = (np.abs(dot(ahead, ridge.directions[b])) > np.cos(np.radians(2 * SAME_AXIS))) & (
        np.abs(dot(step, downward(ahead))) < _SIDESTEP
    )
    a, b, cost = a[linked], b[linked], np.hypot(*step[linked].T) + 1e-3
    graph = scipy.sparse.csr_array((np.tile(cost, 2), (np.append(a, b), np.append(b, a))), (count, count))
    groups, group = scipy.sparse.csgraph.connected_components(graph, connection="strong")
    ends = np.empty(groups, np.intp)
    ends[group] = np.arange(count)
    for _ in range(2):  # the farthest point from anywhere is one end, and the farthest from that is the other
        distance, before, _ = scipy.sparse.csgraph.dijkstra(graph, True, ends, return_predecessors=True, min_only=True)
        farthest = np.zeros(groups)
        np.maximum.at(farthest, group, distance)
        last = np.flatnonzero(distance == farthest[group])
        ends[group[last]] = last
    path: list[int] = []
    stops, before = [0], before.tolist()
    for point in ends.tolist():
        path += [point] * (before[point] < 0)
        while point >= 0:
            path.append(point)
            point = before[point]
        stops.append(len(path))
    return np.array(path), np.diff(stops)


def _centre_lines(path: Ridge, counts: Array) -> Bundle:
    rough = Bundle(path.points, counts, counts, counts)
    heights = np.exp(rough.mean(path.strengths * np.log(path.heights)) / rough.mean(path.strengths))
    # A short path does not show its direction by its own shape.
    short, ahead = (rough.lengths < 1.5 * heights)[rough.owner], path.directions[rough.first + counts // 2][rough.owner]
    place = (np.arange(len(short)) - rough.first[rough.owner]) / (counts - 1)[rough.owner] - 0.5
    straight = rough.middles[rough.owner] + ahead * (place * (rough.lengths + 1)[rough.owner])[:, None]
    lines = Bundle(np.where(short[:, None], straight, path.points), counts, heights, rough.mean(path.strengths))
    return lines.resampled(0.5).smoothed(1.5)

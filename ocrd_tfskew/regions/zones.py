"""Lines into zones, by direction and nearness."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, median_angle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.lines.nearest import NearestLines

_LOOKS = (0.6, 0.9, 1.3, 1.7, 2.3)  # line heights to each side at which a neighbour may begin
_SAME_ROW = 1.45  # times the distance of the nearest neighbour
_HEIGHT_RATIO, _ZONE_HEIGHT_RATIO = 1.55, 1.3
_SPREAD = 7.0  # degrees that a line may differ from its zone
_SHORT_SPREAD = 40.0  # divided by its length in heights, for a line too short to have so exact an angle
_SURE_SENSE = 3.0  # log odds


def group_lines(lines: Sequence[CentreLine], upright: Array, area: Array, nearest: NearestLines) -> list[list[int]]:
    """The numbers of the lines in each zone. `upright` is each line's evidence that it runs the right way."""
    angles = np.array([line.angle for line in lines])
    slack = np.maximum(_SPREAD, _SHORT_SPREAD * nearest.heights / np.maximum(nearest.lengths, 1))
    zones = scipy.cluster.hierarchy.DisjointSet(range(len(lines)))

    def join(a: int, b: int) -> None:
        if zones.connected(a, b):
            return
        parts = [sorted(zones.subset(n)) for n in (a, b)]
        both = parts[0] + parts[1]
        axis = median_angle(angles[both], nearest.lengths[both], 180)
        one, other = (np.sum(upright[part] * np.cos(np.radians(angles[part] - axis))) for part in parts)
        opposed = one * other < 0 and min(abs(one), abs(other)) > _SURE_SENSE
        sizes = [np.median(nearest.heights[part]) for part in parts]
        other_hand = min(map(len, parts)) > 1 and max(sizes) > _ZONE_HEIGHT_RATIO * min(sizes)
        if not opposed and not other_hand and np.all(apart(angles[both], axis, 180) <= slack[both]):
            zones.merge(a, b)

    sides = _neighbours(lines, area, nearest)
    forks = {frozenset((a, b)) for (a, _), others in sides.items() if len(others) > 1 for b in others}
    pairs = sorted({(min(a, b), max(a, b)) for (a, _), others in sides.items() for b in others})
    # Like lines first, so that each block has formed before the ones that it touches are judged.
    log_heights = np.log(nearest.heights)
    pairs.sort(key=lambda p: apart(angles[p[0]], angles[p[1]], 180) / 20 + abs(log_heights[p[0]] - log_heights[p[1]]))
    for a, b in pairs:
        if frozenset((a, b)) not in forks:
            join(a, b)
    # A heading over two columns belongs to neither; the two pieces of a broken line belong to their paragraph.
    over_columns = {
        frozenset((a, b))
        for (a, _), others in sides.items()
        if sum(zones.subset_size(n) > 1 for n in others) > 1
        for b in others
    }
    for a, b in pairs:
        if frozenset((a, b)) not in over_columns:
            join(a, b)
    return sorted(sorted(zone) for zone in zones.subsets())


def _neighbours(lines: Sequence[CentreLine], area: Array, nearest: NearestLines) -> dict[tuple[int, int], set[int]]:
    """For each line and each of its two sides, the like lines in the next row."""
    own = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    points = np.concatenate([line.points for line in lines])
    down = np.concatenate([curves.normals(line.points) * line.height for line in lines])
    angles, heights, sides = np.array([line.angle for line in lines]), nearest.heights, defaultdict(set)
    for side in (-1, 1):
        met, distance = own.copy(), np.zeros(len(own))
        for look in _LOOKS:
            places = nearest.locate(points + side * look * down)
            arrived = (met == own) & (places.line != own) & (places.beyond < 0.1) & (np.abs(places.below) < _LOOKS[-1])
            met[arrived], distance[arrived] = places.line[arrived], look + np.abs(places.below[arrived])
        alike = (np.abs(np.log(heights[own] / heights[met])) < np.log(_HEIGHT_RATIO)) & (area[own] == area[met])
        alike &= (met != own) & (apart(angles[own], angles[met], 180) < _SHORT_SPREAD)
        pairs, pair_of = np.unique(np.column_stack([own, met])[alike], axis=0, return_inverse=True)
        gaps, closest = np.bincount(pair_of, distance[alike]) / np.bincount(pair_of), np.full(len(lines), np.inf)
        np.minimum.at(closest, pairs[:, 0], gaps)
        for a, b in pairs[gaps < _SAME_ROW * closest[pairs[:, 0]]].tolist():
            sides[a, side].add(b)
    return sides

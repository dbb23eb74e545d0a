"""Lines into zones, by kind, direction and nearness."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.line_raster import LineRaster
from ocrd_tfskew.geometry.measures import CORE, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, OTHER_SIZE
from ocrd_tfskew.lines.rules import ruled_share
from ocrd_tfskew.lines.upright import SURE_ODDS

_FARTHEST_ROW = 4.5  # line heights from one centre line to the next of its zone
_BREAK = 1.5  # times the spacing of the lines nearby; more skips a row, or parts two paragraphs
_ZONE_HEIGHT_RATIO = 1.35  # between two blocks, whose mean heights are surer than those of single lines
_SPREAD = 7.0  # degrees that a line may differ from its zone
_SHORT_SPREAD = 40.0  # divided by its length in heights, for a line too short to have so exact an angle


@dataclass
class _Block:
    """A zone while it grows. Angles are degrees, and evidence counts for lines that run at `angle`."""

    members: list[int]
    angle: float
    leeway: tuple[float, float]  # how far from `angle` the zone's axis may lie
    evidence: float
    log_height: float  # summed

    def joined(self, other: "_Block") -> "_Block | None":
        turn = (other.angle - self.angle + 90) % 180 - 90
        evidence = other.evidence * (1 if abs((other.angle - self.angle + 180) % 360 - 180) < 90 else -1)
        leeway = max(self.leeway[0], other.leeway[0] + turn), min(self.leeway[1], other.leeway[1] + turn)
        opposed = self.evidence * evidence < 0 and min(abs(self.evidence), abs(evidence)) > SURE_ODDS
        ratio = abs(self.log_height / len(self.members) - other.log_height / len(other.members))
        other_hand = min(len(self.members), len(other.members)) > 1 and ratio > np.log(_ZONE_HEIGHT_RATIO)
        if opposed or other_hand or leeway[0] > leeway[1]:
            return None
        members = self.members + other.members
        return _Block(members, self.angle, leeway, self.evidence + evidence, self.log_height + other.log_height)


def group_lines(lines: Bundle, kind: Array, evidence: Array, between: Array, opening: Array, darkness: Array) -> Array:
    """The number of each line's zone. Only lines of one `kind` share a zone.

    `evidence` says that a line runs the right way, `between` marks the glosses, which do not part the lines round them,
    and a line in `opening` begins a zone.
    """
    slack = np.maximum(_SPREAD, _SHORT_SPREAD * lines.heights / np.maximum(lines.lengths, 1))
    log_heights, zone = np.log(lines.heights), list(range(len(lines)))
    facts = np.column_stack([lines.angles, slack, evidence, log_heights]).tolist()
    blocks = {n: _Block([n], angle, (-free, free), odds, size) for n, (angle, free, odds, size) in enumerate(facts)}

    def join(a: int, b: int) -> None:
        one, other = sorted((zone[a], zone[b]), key=lambda n: -len(blocks[n].members))
        if one != other and (both := blocks[one].joined(blocks[other])):
            blocks[one] = both
            for member in blocks.pop(other).members:
                zone[member] = one

    links = _links(lines, kind, between, opening, darkness)
    (one, other, _), sides = links.T, defaultdict(list)
    for a, b, side in links.tolist():
        sides[a, side].append(b)
    # Like lines first, so that each block has formed before the ones that it touches are judged.
    unlike = apart(lines.angles[one], lines.angles[other], 180) / 20 + np.abs(log_heights[one] - log_heights[other])
    pairs = links[np.argsort(unlike, kind="stable"), :2].tolist()
    # A heading over two columns belongs to neither; the two pieces of a broken line belong to their paragraph.
    for smallest in (0, 1):
        forks = {
            frozenset((a, b))
            for (a, _), others in sides.items()
            if len(others) > 1 and sum(len(blocks[zone[n]].members) > smallest for n in others) > 1
            for b in others
        }
        for a, b in pairs:
            if frozenset((a, b)) not in forks:
                join(a, b)
    return np.unique(zone, return_inverse=True)[1]


def _links(lines: Bundle, kind: Array, between: Array, opening: Array, darkness: Array) -> Array:
    """Rows of a line, a like line in the next row, and the side on which that lies: 0 is above."""
    found = []
    for group in (np.flatnonzero(~between), np.flatnonzero(between)):
        if len(group):
            probes = lines.only(group).resampled(1)
            raster = LineRaster(lines, ~between | between[group[0]], float(np.percentile(lines.heights, 25)), CORE)
            own, down = group[probes.owner], downward(probes.tangents) * probes.heights[probes.owner, None]
            steps = np.arange(0.5, _FARTHEST_ROW, CORE)  # a longer step than the lines are thick would skip some
            for side, sign in enumerate((-1, 1)):
                met, step = raster.first_met(own, probes.points[:, None], sign * down[:, None], steps)
                found.append(np.column_stack([own, met, np.full(len(own), side), step])[met != NONE])
    hits = np.concatenate(found)
    code, index = np.unique((hits[:, 0] * len(lines) + hits[:, 1]) * 2 + hits[:, 2], return_inverse=True)
    (a, b), side = np.divmod(code.astype(int) // 2, len(lines)), code.astype(int) % 2
    counts, sizes = np.bincount(index), lines.lengths / lines.heights
    gaps, closest = np.bincount(index, hits[:, 3]) / counts * lines.heights[a], np.full((len(lines), 2), np.inf)
    # Across a narrow gutter, the lines of two columns may meet with their tips.
    facing = (counts >= FEWEST_ALIKE) | (np.minimum(sizes[a], sizes[b]) < FULL_LINE)
    a, b, side, gaps = a[facing], b[facing], side[facing], gaps[facing]
    np.minimum.at(closest, (a, side), gaps)
    spacing = np.where(np.isinf(closest), 0, closest)
    usual = np.maximum(spacing[a, 1 - side], spacing[b, side])
    # In running text, a link past a line of the row between would wrap the zone round that line.
    nearest = np.where(between[a], closest[a, side], np.minimum(closest[a, side], closest[b, 1 - side]))
    linked = (gaps < _BREAK * nearest) & ((gaps < _BREAK * usual) | (usual == 0)) & (kind[a] == kind[b])
    linked &= np.abs(np.log(lines.heights[a] / lines.heights[b])) < np.log(OTHER_SIZE)
    linked &= (apart(lines.angles[a], lines.angles[b], 180) < _SHORT_SPREAD) & ~opening[np.where(side, b, a)]
    # On ruled paper every gap has a rule, so only one in a wider gap parts two texts.
    wide = np.flatnonzero(linked & (gaps > 1.2 * np.minimum(spacing[a, 1 - side], spacing[b, side])))
    ruled = wide[ruled_share(darkness, lines.only(a[wide]), gaps[wide] * (2 * side[wide] - 1)) >= NEARLY_ALL]
    pair = np.minimum(a, b) * len(lines) + np.maximum(a, b)  # a rule may show from only one of the two
    return np.column_stack([a, b, side])[linked & ~np.isin(pair, pair[ruled])]

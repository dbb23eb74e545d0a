"""From the centre lines of any finder to zones of outlined lines, upright and in reading order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, median_angle, rounded
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.polygons import clipped, clipped_path
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.lines.nearest import NearestLines, Places
from ocrd_tfskew.lines.outline import outline_line, outline_zone
from ocrd_tfskew.lines.ownership import assign_ink
from ocrd_tfskew.lines.upright import Upright, decide_upright, main_text, page_upright, upright_evidence
from ocrd_tfskew.regions.block_counting import BlockCount, count_blocks
from ocrd_tfskew.regions.layout import Layout, Line, Zone
from ocrd_tfskew.regions.order import order_lines, order_zones
from ocrd_tfskew.regions.zones import group_lines
from ocrd_tfskew.script.learned import vote_of
from ocrd_tfskew.script.verdict import Vote, in_context, verdict
from ocrd_tfskew.strips.reading import Reading

_ZONE_REACH = 1.0  # line heights from a line within which ink counts as its zone's


@dataclass(frozen=True, eq=False)
class _Draft:
    """A line on its way through the builder, in the ink's pixels."""

    centre: CentreLine
    reading: Reading
    vote: Vote
    along: Array  # of its ink
    below: Array

    def facing(self, angle: float) -> "_Draft":
        """The line running from left to right in text of this orientation."""
        backwards = bool(apart(self.centre.angle, angle) > 90)
        # The model put the baseline on the side that it took for the bottom; the zone knows better.
        drop = self.reading.baseline_drop * (1 if self.reading.upright >= 0 else -1)
        if not backwards:
            return replace(self, reading=replace(self.reading, baseline_drop=drop))
        reading = replace(self.reading, baseline_drop=drop[::-1])
        return _Draft(self.centre.reversed(), reading, self.vote, self.centre.length - self.along, -self.below)


def build_layout(
    ink: Ink, lines: Sequence[CentreLine], readings: Sequence[Reading], areas: Sequence[int], expected: float = 0
) -> tuple[Layout, list[int]]:
    """The layout, and the area of each of its zones.

    `areas` numbers the given region of each line; no zone spans two. Where text does not show which way up
    it is, it follows the page, and the page follows `expected`.
    """
    if not lines:
        return Layout(), []
    nearest, evidence = NearestLines(lines, ink.darkness.shape), upright_evidence(lines, readings)
    places, angles = nearest.locate(ink.components.points), np.array([line.angle for line in lines])
    axis, weights = main_text(lines)
    page = page_upright(axis, lines, weights, evidence, expected)
    groups = group_lines(lines, evidence, np.array(areas), nearest)
    uprights = [
        decide_upright(median_angle(angles[g], nearest.lengths[g] + 1e-6, 180), angles[g], evidence[g], page.angle)
        for g in groups
    ]
    zone_of = np.empty(len(lines), int)
    for number, group in enumerate(groups):
        zone_of[group] = number
    *counts, stray = _count_blocks(ink, places, zone_of, [*uprights, page], nearest.heights)
    owner = assign_ink(ink, places, nearest.heights, np.array([count.tight for count in counts])[zone_of])
    votes = in_context([vote_of(line, reading) for line, reading in zip(lines, readings, strict=True)])
    drafts = [
        _Draft(line, readings[n], votes[n], *_ink_about(ink, places, pixels, line, n)).facing(
            uprights[zone_of[n]].angle
        )
        for n, (line, pixels) in enumerate(zip(lines, _indices_by_value(owner, len(lines)), strict=True))
    ]
    script = verdict(votes)
    members = [[drafts[n] for n in group] for group in groups]
    centres = [[draft.centre for draft in zone] for zone in members]
    order = order_zones(centres, np.array([upright.angle for upright in uprights]), page.angle, script.script == ARABIC)
    zones = {n: zone for n in order if (zone := _zone(ink, members[n], uprights[n], counts[n]))}
    found, predicted = nearest.lengths.sum(), sum(count.length for count in (*counts, stray))
    layout = Layout(tuple(zones.values()), script, float(found / ink.scale.mean()), float(predicted / ink.scale.mean()))
    return layout, [areas[groups[n][0]] for n in zones]


def _indices_by_value(values: Array, count: int) -> list[Array]:
    """For each number below `count`, where it stands in `values`."""
    order = np.argsort(values.astype(np.int16 if count < 2**15 else np.int32), kind="stable")
    return np.split(order, np.searchsorted(values[order], np.arange(count + 1)))[1:-1]


def _count_blocks(
    ink: Ink, places: Places, zone_of: Array, uprights: list[Upright], heights: Array
) -> list[BlockCount]:
    """For each zone, and last for the writing that is near no line."""
    near = (np.abs(places.below) < _ZONE_REACH) & (places.beyond < _ZONE_REACH)
    zone = np.where(near, zone_of[places.line], len(uprights) - 1)
    breadth = ink.components.ellipses[1]
    # Not the dots of a halftone, nor the sprawling shapes of a drawing.
    writing = ink.letters & (breadth > 1.5 * ink.components.stroke_widths) & (breadth < 2 * np.median(heights))
    zone[~near & ~writing[ink.components.owner]] = -1
    sizes = [np.median(heights[zone_of == n]) for n in range(len(uprights) - 1)] + [np.median(heights)]
    return [
        count_blocks(ink.components.points[pixels], upright.angle, float(size))
        for pixels, upright, size in zip(_indices_by_value(zone, len(uprights)), uprights, sizes, strict=True)
    ]


def _ink_about(ink: Ink, places: Places, pixels: Array, line: CentreLine, number: int) -> tuple[Array, Array]:
    """Where these pixels lie along and below their line."""
    along, below = places.along[pixels], places.below[pixels] * np.float32(line.height)
    far = places.line[pixels] != number
    if far.any():
        along[far], below[far] = curves.curve_coordinates(line.points, ink.components.points[pixels[far]])
    return along, below


def _zone(ink: Ink, drafts: list[_Draft], upright: Upright, count: BlockCount) -> Zone | None:
    script, scale = verdict([draft.vote for draft in drafts]), float(ink.scale.mean())
    image = shapely.box(0, 0, *np.maximum(np.rint(ink.darkness.shape[::-1] / ink.scale) - 1, 1))
    lines = []
    for n in order_lines([draft.centre for draft in drafts], script.script == ARABIC):
        draft = drafts[n]
        outline, base = outline_line(draft.centre, draft.along, draft.below, draft.reading.baseline_drop)
        polygon = clipped(ink.to_input(outline), image)
        baseline = None if polygon is None else clipped_path(ink.to_input(base), polygon)
        if polygon is not None and baseline is not None:
            lines.append(
                Line(polygon, baseline, draft.centre.height / scale, draft.centre.confidence, verdict([draft.vote]))
            )
    if not lines:
        return None
    around = outline_zone([line.polygon for line in lines], float(np.median([line.height for line in lines])))
    polygon = clipped(around, image)
    # Baselines show the direction more exactly than the middle of the ink does.
    feet = [CentreLine(curves.resampled(line.baseline, line.height), line.height) for line in lines]
    angle = median_angle(*np.array([(line.angle, line.length) for line in feet]).T)
    blocks = replace(count, length=count.length / scale)
    return None if polygon is None else Zone(polygon, rounded(angle), upright.confidence, tuple(lines), blocks, script)

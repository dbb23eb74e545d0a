"""From judged lines to typed zones of outlined lines, upright and in reading order."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import median_angle, rounded
from ocrd_tfskew.geometry.measures import REACH
from ocrd_tfskew.geometry.nearest import NearestLines, Places
from ocrd_tfskew.geometry.polygons import clipped, clipped_path
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import ARABIC, DROP_CAPITAL, INTERLINEAR, MARGINALIA
from ocrd_tfskew.lines.broken_rules import without_broken_rules
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.outline import baselines, outline_lines
from ocrd_tfskew.lines.ownership import assign_ink, owned_places
from ocrd_tfskew.regions.block_counting import BlockCount, count_blocks
from ocrd_tfskew.regions.doubts import letter_like
from ocrd_tfskew.regions.grouping import Group, Grouping, group_judged, indices_by_value
from ocrd_tfskew.regions.hull import outline_zone
from ocrd_tfskew.regions.initials import Initial, on_initials
from ocrd_tfskew.regions.layout import Layout, Line, Zone
from ocrd_tfskew.regions.order import order_lines, order_pages
from ocrd_tfskew.script.learned import votes_of
from ocrd_tfskew.script.verdict import Script, in_context, verdict, verdicts


@dataclass(frozen=True, eq=False)
class PlacedLayout:
    layout: Layout
    areas: list[int]  # for each zone, the number of the given area that it lies in
    owned: Array  # for each ink pixel, whether it is in a line


def build_layout(
    ink: Ink, judged: JudgedLines, area: Array, right_to_left: Mapping[int, bool | None] | None = None
) -> PlacedLayout:
    """`area` numbers the given region of each line; no zone spans two.

    `right_to_left` is by area, and the script decides where it is not known.
    """
    if not len(judged.lines):
        return PlacedLayout(Layout(), [], np.zeros(len(ink.components.points), bool))
    right_to_left = right_to_left or {}
    grouping = group_judged(judged, area, ink, right_to_left)
    lines, groups = grouping.lines, grouping.groups
    nearest = NearestLines(lines, ink.darkness.shape)
    places = nearest.locate(ink.components.points)
    *counts, stray = _count_blocks(ink, places, grouping, judged.page.angle)
    owner = assign_ink(ink.components, places, lines, np.array([count.tight for count in counts])[grouping.zone])
    owned = owner != NONE
    for initial in grouping.initials:
        owner[initial.pixels], owned[initial.pixels] = NONE, True
    feet, scale = baselines(lines, grouping.drops), float(ink.scale.mean())
    votes = in_context(votes_of(lines, judged.readings).as_writing())
    own_ink = without_broken_rules(ink, *owned_places(ink.components, places, owner, lines), lines)
    outlines = outline_lines(ink, lines, feet, own_ink, nearest, votes.handwritten > 0.5)
    made = [
        outline and Line(outline.polygon, outline.baseline, height / scale, confidence, script)
        for outline, height, confidence, script in zip(
            outlines,
            lines.heights.tolist(),
            lines.confidences.tolist(),
            verdicts(votes, np.arange(len(lines)), len(lines)),
            strict=True,
        )
    ]
    for number in np.flatnonzero(on_initials(grouping.initials, lines)):
        made[number] = None
    script, scripts = verdict(votes), verdicts(votes, grouping.zone, len(groups))
    stated = [right_to_left.get(group.area) for group in groups]
    mirrored = [script.script == ARABIC if way is None else way for way in stated]
    roles, zones = [group.role for group in groups], []
    areas: list[int] = []
    orders = {
        way: order_pages(lines, grouping.zone, roles, judged.page.angle, way, ink.darkness, judged.pages)
        for way in {*mirrored}
    }
    for n in (n for way, order in orders.items() for n in order if mirrored[n] == way):
        members = groups[n].members
        if len(members) > 1:
            backwards = scripts[n].script == ARABIC if scripts[n].script and stated[n] is None else mirrored[n]
            members = members[order_lines(lines.only(members), backwards, groups[n].table_row)]
        # Baselines show the direction more exactly than the middle of the ink does.
        angle = (
            median_angle(feet.angles[members], feet.lengths[members]) if len(members) > 1 else feet.angles[members[0]]
        )
        if zone := _zone(ink, [line for m in members if (line := made[m])], groups[n], angle, counts[n], scripts[n]):
            capitals = [_capital(ink, initial, zone) for initial in grouping.initials if initial.first_line in members]
            zones += [*filter(None, capitals), zone]
            areas += [groups[n].area] * (len(zones) - len(areas))
    predicted = sum(count.length for count in (*counts, stray))
    return PlacedLayout(
        Layout(tuple(zones), script, float(lines.lengths.sum() / scale), predicted / scale), areas, owned
    )


def _count_blocks(ink: Ink, places: Places, grouping: Grouping, page_angle: float) -> list[BlockCount]:
    """For each zone, and last for the writing that is near no line."""
    groups, heights = grouping.groups, grouping.lines.heights
    some = np.s_[::2]  # a block is many pixels wide
    near = (np.abs(places.below[some]) < REACH) & (places.beyond[some] < REACH)
    zone, points = np.where(near, grouping.zone[places.line[some]], len(groups)), ink.components.points[some]
    zone[~near & ~letter_like(ink, float(np.median(heights)))[ink.components.owner[some]]] = -1
    shapes = [(group.upright.angle, heights[group.members].mean()) for group in groups] + [
        (page_angle, np.median(heights))
    ]
    return [
        count_blocks(points[pixels], angle, float(height))
        for pixels, (angle, height) in zip(indices_by_value(zone, len(shapes)), shapes, strict=True)
    ]


def _zone(ink: Ink, lines: list[Line], group: Group, angle: float, count: BlockCount, script: Script) -> Zone | None:
    if not lines:
        return None
    around = outline_zone([line.polygon for line in lines], sum(line.height for line in lines) / len(lines))
    if (polygon := around if len(lines) == 1 else clipped(around, ink.input_area)) is None:
        return None
    blocks, between = replace(count, length=count.length / float(ink.scale.mean())), group.role == INTERLINEAR
    kind = MARGINALIA if between else group.role
    return Zone(
        polygon,
        rounded(angle),
        group.upright.confidence,
        tuple(lines),
        blocks,
        script,
        kind,
        group.role_confidence,
        between,
    )


def _capital(ink: Ink, initial: Initial, paragraph: Zone) -> Zone | None:
    """A zone with one line, so that a recogniser reads the letter too."""
    corners = ink.to_input(initial.corners)
    polygon = clipped(corners, ink.input_area)
    baseline = None if polygon is None else clipped_path(0.95 * corners[[3, 2]] + 0.05 * corners[[1, 0]], polygon)
    if polygon is None or baseline is None:
        return None
    line = Line(polygon, baseline, float(np.hypot(*(corners[3] - corners[0]))), initial.confidence, paragraph.script)
    blocks = count_blocks(ink.to_input(ink.components.points[initial.pixels]), paragraph.orientation, line.height)
    return replace(
        paragraph,
        polygon=polygon,
        lines=(line,),
        blocks=blocks,
        type=DROP_CAPITAL,
        type_confidence=initial.confidence,
        interlinear=False,
    )

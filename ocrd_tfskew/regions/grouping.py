"""Judged lines into zones that have one role, one direction and one given area each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart, median_angle
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import SAME_AXIS
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.upright import Upright, decide_upright, upright_evidence
from ocrd_tfskew.regions.initials import Initial, confirmed_initials, starting_after
from ocrd_tfskew.regions.parts import parts_of_scan
from ocrd_tfskew.regions.roles import GLOSS_COLUMNS
from ocrd_tfskew.regions.zones import group_lines

# The log odds of upright and the length from which the model's baseline holds, and the usual drop from the centre line.
_BY_HAND, _IN_PRINT = (1, 1, 0.3), (4, 3, 0.38)  # lengths are in line heights


@dataclass(frozen=True, eq=False)
class Group:
    members: Array  # numbers of lines
    upright: Upright
    role: str
    role_confidence: float
    area: int
    table_row: bool


@dataclass(frozen=True, eq=False)
class Grouping:
    lines: Bundle  # each runs from left to right in its zone
    drops: Array  # as in `Readings`, for the lines as they now run
    zone: Array  # of each line
    groups: list[Group]
    initials: list[Initial]


def group_judged(judged: JudgedLines, area: Array, ink: Ink, right_to_left: Mapping[int, bool | None]) -> Grouping:
    page, unturned = judged.page.angle, judged.lines
    backwards = apart(unturned.angles, page) > 90
    lines = unturned.reversed(backwards)
    evidence = upright_evidence(unturned, judged.readings) * np.where(backwards, -1, 1)
    arabic = judged.mostly_arabic
    mirrored = bool(np.mean([arabic if way is None else way for way in map(right_to_left.get, area.tolist())]) > 0.5)
    parts = parts_of_scan(judged, lines, ink, mirrored)
    role, row = parts.role, parts.row
    # Printers do not set running text upside down, but a line of large or worn type can look so.
    printed, gloss = judged.share_in_print, np.isin(role, GLOSS_COLUMNS)
    evidence[~gloss & (apart(lines.angles, page) < SAME_AXIS) & (evidence < 0)] *= 1 - printed / 2
    found = confirmed_initials(judged.initials, lines, page, ink.components)
    lines = starting_after(found, lines)
    unturned = lines.reversed(backwards)
    opening = np.isin(np.arange(len(lines)), [initial.first_line for initial in found]) | parts.opening
    kind = np.where(row != NONE, -1 - row, role)
    zone = group_lines(lines, area * 2 * (len(lines) + len(ROLES)) + kind, evidence, gloss, opening, ink.darkness)
    zone = np.unique(np.column_stack([area, np.where(row != NONE, kind, zone)]), axis=0, return_inverse=True)[1].ravel()
    groups = []
    for members in indices_by_value(zone, zone.max() + 1):
        angles, first = lines.angles[members], members[0]
        axis = median_angle(angles, lines.lengths[members], 180) if len(members) > 1 else angles[0]
        upright, sure = decide_upright(axis, angles, evidence[members], page), float(parts.confidence[members].mean())
        groups.append(Group(members, upright, ROLES[role[first]], sure, int(area[first]), bool(row[first] != NONE)))
    backwards = apart(unturned.angles, np.array([group.upright.angle for group in groups])[zone]) > 90
    drops = _baseline_drops(judged, printed)
    return Grouping(
        unturned.reversed(backwards), np.where(backwards[:, None], drops[:, ::-1], drops), zone, groups, found
    )


def _baseline_drops(judged: JudgedLines, printed: float) -> Array:
    """The model puts a baseline on the side that it takes for the bottom; the zone knows the side better.

    A 6 or a 0 shows neither which way up it is nor where its foot is. Type varies less than a hand.
    """
    odds, sizes = judged.readings.upright[:, None], (judged.lines.lengths / judged.lines.heights)[:, None]
    sure_odds, sure_size, usual = printed * np.array(_IN_PRINT) + (1 - printed) * np.array(_BY_HAND)
    trust = np.minimum(np.abs(odds) / sure_odds, 1) * np.minimum(sizes / sure_size, 1) ** 2
    return trust * judged.readings.baseline_drop * np.sign(odds) + (1 - trust) * usual


def indices_by_value(values: Array, count: int) -> list[Array]:
    """For each number below `count`, where it stands in `values`."""
    order = np.argsort(values.astype(np.int16 if count < 2**15 else np.int32), kind="stable")
    return np.split(order, np.searchsorted(values[order], np.arange(count + 1)))[1:-1]

"""Judged lines into zones that have one role, one direction and one given area each."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart, median_angle
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import SAME_AXIS
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import HEADER, HEADING, PAGE_NUMBER, PARAGRAPH, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.upright import Upright, decide_upright, upright_evidence
from ocrd_tfskew.regions.commentary import with_commentary
from ocrd_tfskew.regions.corners import with_corner_words
from ocrd_tfskew.regions.entries import labelled_entries
from ocrd_tfskew.regions.footnotes import with_ruled_footnotes
from ocrd_tfskew.regions.initials import Initial, confirmed_initials, starting_after
from ocrd_tfskew.regions.own_rows import after_own_rows, running_head, with_own_rows
from ocrd_tfskew.regions.roles import GLOSS_COLUMNS, as_in_typescript, decide_roles
from ocrd_tfskew.regions.rows import Rows
from ocrd_tfskew.regions.sparse_tables import head_words, with_rows_completed
from ocrd_tfskew.regions.tables import table_rows
from ocrd_tfskew.regions.verses import verse_rows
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
    in_type = judged.readings.handwritten < 0.5
    role, chances = decide_roles(judged.roles, lines, page, in_type, mirrored)
    rows = Rows.of(lines, page)
    typeset = rows.among(judged.printed)
    role = with_own_rows(role, typeset)
    role[head_words(role, rows)] = ROLES.index(PARAGRAPH)
    role = with_ruled_footnotes(role, lines, in_type, ink.components, page)
    role = with_corner_words(role, lines, ~in_type, page, arabic)
    if np.average(judged.readings.typewritten * (1 - judged.readings.handwritten), weights=lines.lengths) > 0.5:
        role = as_in_typescript(role, lines, page)
    role = with_commentary(role, lines, page, mirrored)
    label, entry = labelled_entries(lines, in_type, role == ROLES.index(PARAGRAPH), mirrored)
    role[label] = ROLES.index(PARAGRAPH)
    gloss = np.isin(role, GLOSS_COLUMNS)
    level_text = ~gloss & (apart(lines.angles, page) < SAME_AXIS)
    # Printers do not set running text upside down, but a line of large or worn type can look so.
    printed = 1 - np.average(judged.readings.handwritten, weights=lines.lengths)
    evidence[level_text & (evidence < 0)] *= 1 - printed / 2
    row = table_rows(lines, level_text & ~running_head(role, typeset), mirrored, (label, entry))
    row = with_rows_completed(row, role, rows)
    role[row != NONE] = ROLES.index(PARAGRAPH)
    if (row != NONE).any() and ROLES.index(PAGE_NUMBER) not in role:  # a lone line over a table is its title
        role[role == ROLES.index(HEADER)] = ROLES.index(HEADING)
    if arabic and printed > 0.5:
        verse = verse_rows(lines, level_text & (role == ROLES.index(PARAGRAPH)) & (row == NONE))
        row = np.where(verse != NONE, row.max() + 1 + verse, row)
    found = confirmed_initials(judged.initials, lines, page, ink.components)
    lines = starting_after(found, lines)
    unturned = lines.reversed(backwards)
    opening = np.isin(np.arange(len(lines)), [initial.first_line for initial in found]) | after_own_rows(role, typeset)
    kind = np.where(row != NONE, -1 - row, role)
    zone = group_lines(lines, area * 2 * (len(lines) + len(ROLES)) + kind, evidence, gloss, opening, ink.darkness)
    zone = np.unique(np.column_stack([area, np.where(row != NONE, kind, zone)]), axis=0, return_inverse=True)[1].ravel()
    groups = []
    for members in indices_by_value(zone, zone.max() + 1):
        angles, first = lines.angles[members], members[0]
        axis = median_angle(angles, lines.lengths[members], 180) if len(members) > 1 else angles[0]
        upright, sure = (
            decide_upright(axis, angles, evidence[members], page),
            float(chances[members, role[first]].mean()),
        )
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

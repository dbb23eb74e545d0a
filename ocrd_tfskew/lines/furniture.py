"""Two pieces of furniture that a printer set so close in one row that they were taken for one line."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, LETTER, SAME_AXIS, THREE_FIGURES, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import CATCH_WORD, HEADER, HEADING, PAGE_NUMBER, PARAGRAPH, ROLES, SIGNATURE_MARK
from ocrd_tfskew.lines.bands import blank_stretches
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import parted_at
from ocrd_tfskew.lines.rows import Rows

_NEAR_ROWS = 12  # line heights, over which the text's margins are measured
_OFFSET = 4  # line heights by which one page of an open book may lie higher than the other
_LONGEST_NUMBER = WORD / 2
_SET_OFF, _LARGEST_TITLE = 1.6, 1.25  # times the text's step from row to row, and its height


@dataclass(frozen=True)
class _Row:
    """A line in two parts, on both sides of its widest space. Lengths are in line heights, from left to right."""

    number: int
    role: str
    parts: tuple[float, float]
    space: float
    next_widest: float
    insets: tuple[float, float]  # from the margins of the text
    running: bool  # set off from the text, no larger than it, and on a page that has no other number


def with_furniture_parted(judged: JudgedLines, ink: Ink, right_to_left: bool | None) -> JudgedLines:
    """A running head is parted from its page number, and a signature mark from its catchword."""
    right_to_left = judged.mostly_arabic if right_to_left is None else right_to_left
    for at_head in (False,) if _numbered_at_foot(judged) else (True, False):
        cuts = {}
        for row in _outermost_rows(judged, ink, at_head):
            roles = _number_and_head(row) if at_head else _signature_and_catchword(row, right_to_left)
            if roles := roles or _number_beside_title(row):
                cuts[row.number] = row.parts, roles
        judged = parted_at(judged, cuts)
    return judged


def _numbered_at_foot(judged: JudgedLines) -> bool:
    """Then a number at the head is that of a section."""
    if not len(judged.lines):
        return False
    rows = Rows.of(judged.lines, judged.page.angle).among(judged.printed)
    number = rows.having(judged.roles.argmax(axis=1), PAGE_NUMBER) & (rows.lengths < THREE_FIGURES) & rows.alone
    return bool(number[np.argmax(rows.y)])


def _number_and_head(row: _Row) -> tuple[str, str] | None:
    side = int(np.argmin(row.parts))
    # A line of text may open with a short word or a number, but what follows is not centred.
    near, far = row.insets[side] + row.parts[side] + row.space, row.insets[1 - side]
    inset = far > 1.5 * LETTER
    head = (inset or side == 1) if row.role in (HEADER, PAGE_NUMBER) else inset and abs(near - far) < 1.5 * LETTER
    number = row.parts[side] < _LONGEST_NUMBER and row.insets[side] < LETTER
    if head and number and row.space > LETTER and max(row.parts) > WORD:
        return (HEADER, PAGE_NUMBER) if side else (PAGE_NUMBER, HEADER)
    return None


def _number_beside_title(row: _Row) -> tuple[str, str] | None:
    """Newer books set both at one margin, at the head or the foot."""
    side = int(np.argmin(row.parts))
    number = BODY < row.parts[side] < THREE_FIGURES and abs(row.insets[side]) < BODY
    if row.running and number and row.space > max(BODY, 1.5 * row.next_widest) and row.insets[1 - side] > WORD:
        return (HEADER, PAGE_NUMBER) if side else (PAGE_NUMBER, HEADER)
    return None


def _signature_and_catchword(row: _Row, right_to_left: bool) -> tuple[str, str] | None:
    way = -1 if right_to_left else 1
    (mark, word), (indent, rest) = row.parts[::way], row.insets[::way]
    placed = indent > WORD and -WORD < rest < LETTER  # verse ends short of the margin
    if placed and mark < WORD and word < 2 * WORD and row.space > max(LETTER, 2 * row.next_widest):
        return (CATCH_WORD, SIGNATURE_MARK) if right_to_left else (SIGNATURE_MARK, CATCH_WORD)
    return None


def _outermost_rows(judged: JudgedLines, ink: Ink, at_head: bool) -> list[_Row]:
    """The first or last row of each printed page in the scan, if it is one line and stands at a block of text."""
    lines = judged.rightward
    level, role = apart(lines.angles, judged.page.angle) < SAME_AXIS, judged.roles.argmax(axis=1)
    across, down = axes(judged.page.angle)
    left, right = lines.points[lines.first] @ across, lines.points[lines.last] @ across
    depth, rows = lines.middles @ down * (1 if at_head else -1), []
    typeset = (1 - judged.readings.handwritten) * (1 - judged.readings.typewritten)  # a typist's spaces are all wide
    full = level & (role == ROLES.index(PARAGRAPH)) & (lines.lengths > FULL_LINE * lines.heights)
    for n in np.flatnonzero(level & (depth < depth[level].min(initial=np.inf) + _OFFSET * lines.heights)).tolist():
        height = lines.heights[n]
        inward = (depth - depth[n]) / height
        text = full & (inward > LETTER) & (inward < _NEAR_ROWS) & (left < right[n]) & (right > left[n])
        if text.sum() < FEWEST_ALIKE or typeset[text].mean() < 0.5:
            continue
        margins = np.percentile(left[text], 25), np.percentile(right[text], 75)
        in_column = level & (left < margins[1] + LETTER * height) & (right > margins[0] - LETTER * height)
        if np.sum(in_column & (inward < LETTER)) != 1:
            continue
        starts, stops = np.divide(blank_stretches(lines.only(np.array([n])), ink), height)
        if len(starts):
            widest, (*_, next_widest, space) = np.argmax(stops - starts), np.sort(np.append(stops - starts, 0))
            parts = starts[widest], lines.lengths[n] / height - stops[widest]
            insets = (left[n] - margins[0]) / height, (margins[1] - right[n]) / height
            steps = np.diff(np.sort(inward[in_column & (inward < _NEAR_ROWS)]))
            set_off = steps[0] > _SET_OFF * np.median(steps[steps > BODY])
            plain = role[n] != ROLES.index(HEADING) and height < _LARGEST_TITLE * np.median(lines.heights[text])
            running = set_off and plain and ROLES.index(PAGE_NUMBER) not in np.delete(role, n)
            rows.append(_Row(n, ROLES[role[n]], parts, space, next_widest, insets, bool(running)))
    return rows

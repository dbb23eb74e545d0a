"""The part that each line plays on its page: its role, and the row in which it is read."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import SAME_AXIS
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import FOOTNOTE, HEADER, HEADING, MARGINALIA, PAGE_NUMBER, PARAGRAPH, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.line_numbers import line_numbers
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.amounts import amounts, stacked_like_figures
from ocrd_tfskew.regions.captions import captions
from ocrd_tfskew.regions.commentary import with_commentary
from ocrd_tfskew.regions.contents import contents_rows
from ocrd_tfskew.regions.corners import with_corner_words
from ocrd_tfskew.regions.entries import labelled_entries, lone_labels
from ocrd_tfskew.regions.equations import numbered_equations
from ocrd_tfskew.regions.foot_row import watermarks, with_foot_row
from ocrd_tfskew.regions.footnotes import close_set_footnotes, with_ruled_footnotes
from ocrd_tfskew.regions.head_row import with_head_row
from ocrd_tfskew.regions.headings import section_headings
from ocrd_tfskew.regions.own_rows import after_own_rows, running_head, with_own_rows
from ocrd_tfskew.regions.roles import GLOSS_COLUMNS, as_in_typescript, decide_roles
from ocrd_tfskew.regions.ruled_off import ruled_off_rows
from ocrd_tfskew.regions.ruled_rows import with_ruled_rows
from ocrd_tfskew.regions.sparse_tables import entry_numbers, head_words, with_rows_completed
from ocrd_tfskew.regions.surplus import without_surplus_furniture
from ocrd_tfskew.regions.tables import table_rows
from ocrd_tfskew.regions.type_face import TypeFace
from ocrd_tfskew.regions.verses import verse_rows


@dataclass(frozen=True, eq=False)
class Parts:
    """One value for each line."""

    role: Array  # a number in ROLES
    confidence: Array  # the judge's, in that role's PAGE type
    row: Array  # the number of a row that is read across, or NONE
    opening: Array  # whether a zone must begin here


def parts_of_scan(judged: JudgedLines, lines: Bundle, ink: Ink, right_to_left: bool) -> Parts:
    """`lines` are the judged ones, running from left to right."""
    pages = judged.pages
    parts = [_parts_of_page(judged.only(own), lines.only(own), ink, right_to_left) for own in pages]
    back = np.argsort(np.concatenate(pages))
    role, confidence, row, opening = (
        np.concatenate(values)[back] for values in zip(*(vars(part).values() for part in parts), strict=True)
    )
    for own in pages[1:]:
        row[own] += (row[own] != NONE) * (row.max() + 1)
    return Parts(role, confidence, row, opening)


def _parts_of_page(judged: JudgedLines, lines: Bundle, ink: Ink, right_to_left: bool) -> Parts:
    page, arabic, in_type = judged.page.angle, judged.mostly_arabic, judged.readings.handwritten < 0.5
    role, chances = decide_roles(judged.roles, lines, page, in_type, right_to_left)
    rows = Rows.of(lines, page)
    typeset, face = rows.among(judged.printed), TypeFace(lines, ink.components, arabic)
    rules = rows.rules(ink.components, page)
    role = _corrected(role, judged, lines, rows, rules, face, ink, right_to_left)
    ruled_off, number = ruled_off_rows(role, typeset, face, rules)
    role[ruled_off], role[number] = ROLES.index(HEADER), ROLES.index(PAGE_NUMBER)
    equations = numbered_equations(role, typeset)
    role[equations] = ROLES.index(PARAGRAPH)
    entries = labelled_entries(lines, in_type, role == ROLES.index(PARAGRAPH), right_to_left)
    contents = contents_rows(role, typeset, face, right_to_left)
    label, entry = np.hstack([equations, entries, contents, lone_labels(role, typeset, right_to_left)])
    stacked = stacked_like_figures(lines, typeset, face)
    head = running_head(role, typeset) | ruled_off | number
    figures = amounts(stacked, typeset, arabic) & ~head
    role[label] = role[figures] = ROLES.index(PARAGRAPH)
    role[entry_numbers(role, rows)] = ROLES.index(PARAGRAPH)
    role[line_numbers(role, typeset)] = ROLES.index(MARGINALIA)
    level_text = ~np.isin(role, GLOSS_COLUMNS) & (apart(lines.angles, page) < SAME_AXIS)
    row = table_rows(lines, level_text & ~head, right_to_left, (label, entry), figures)
    row = with_ruled_rows(with_rows_completed(row, role, rows, figures), stacked, lines, typeset, ink, page)
    role[row != NONE] = ROLES.index(PARAGRAPH)
    if (row != NONE).any() and ROLES.index(PAGE_NUMBER) not in role:  # a lone line over a table is its title
        role[(role == ROLES.index(HEADER)) & ~ruled_off] = ROLES.index(HEADING)
    if arabic and judged.share_in_print > 0.5:
        verse = verse_rows(lines, level_text & (role == ROLES.index(PARAGRAPH)) & (row == NONE))
        row = np.where(verse != NONE, row.max() + 1 + verse, row)
    return Parts(role, chances[np.arange(len(role)), role], row, after_own_rows(role, typeset))


def _corrected(
    role: Array,
    judged: JudgedLines,
    lines: Bundle,
    rows: Rows,
    rules: Array,
    face: TypeFace,
    ink: Ink,
    right_to_left: bool,
) -> Array:
    """By the customs of printers, typists and scribes."""
    page, in_type, typeset = judged.page.angle, judged.readings.handwritten < 0.5, rows.among(judged.printed)
    role = with_own_rows(role, typeset)
    role[captions(role, typeset, ink, page)] = ROLES.index(PARAGRAPH)
    role[head_words(role, rows)] = ROLES.index(PARAGRAPH)
    role[section_headings(role, lines, typeset, face, right_to_left)] = ROLES.index(HEADING)
    role = with_ruled_footnotes(role, typeset, rules)
    role[close_set_footnotes(role, typeset)] = ROLES.index(FOOTNOTE)
    role = with_foot_row(role, typeset, face, watermarks(role, rows, lines, ink), right_to_left)
    role = without_surplus_furniture(role, typeset, face.arabic)
    role = with_head_row(role, typeset, face, right_to_left)
    role = with_corner_words(role, lines, ~in_type, page, face.arabic)
    if np.average(judged.readings.typewritten * (1 - judged.readings.handwritten), weights=lines.lengths) > 0.5:
        role = as_in_typescript(role, lines, page)
    return with_commentary(role, lines, page, right_to_left)

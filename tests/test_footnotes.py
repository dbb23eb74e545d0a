"""Footnotes are known by their rule or their closer rows, whatever the judge takes them for."""

import numpy as np
import pytest
from composing import column, line, page_of, rule
from drawing import sheet_of

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import FOOTNOTE, HEADING, MARGINALIA, PAGE_NUMBER, PARAGRAPH, ROLES
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.footnotes import close_set_footnotes, with_ruled_footnotes
from ocrd_tfskew.rendering.blocks import arranged

P, F, M, N = PARAGRAPH, FOOTNOTE, MARGINALIA, PAGE_NUMBER


def decided(sheet, roles, angle=0, printed=True):
    lines = Bundle.of([line.centre for line in sheet.lines])
    role, pieces = np.array([ROLES.index(name) for name in roles]), Components.of(sheet.coverage > 127)
    rows = Rows.of(lines, angle).among(np.full(len(lines), printed))
    return [ROLES[n] for n in with_ruled_footnotes(role, rows, rows.rules(pieces, angle))]


def parts(place=0, share=0.3, size=19):
    """Eight rows of text, a rule and three rows. `place` runs from the left margin to the right."""
    text = column(8, 50)
    width = round(share * np.median([line.centre.length for line in text.lines]))
    left = place * (np.quantile([line.centre.length for line in text.lines], 0.75) - width)
    return [(text, (0, 0)), (rule(width, 3), (round(left), 300)), (column(3, 40, size), (0, 320))]


@pytest.mark.parametrize("angle", [0, 35, 180])
@pytest.mark.parametrize("place", [0, 1])
def test_smaller_type_under_a_short_rule_at_either_margin(place, angle):
    sheet = sheet_of((arranged(*zip(*parts(place), strict=True)), (500, 500), angle))
    assert decided(sheet, [P] * 8 + [P, M, N], angle) == [P] * 8 + [F, F, N]


@pytest.mark.parametrize("other", [{"place": 0.5}, {"share": 1}, {"size": 24}], ids=["centred", "long", "same size"])
def test_other_rules_only_part_the_text(other):
    assert decided(page_of(*parts(**other)), [P] * 11) == [P] * 11


def test_a_stroke_on_a_handwritten_page_makes_no_footnotes():
    assert decided(page_of(*parts()), [P] * 11, printed=False) == [P] * 11


def test_the_next_column_keeps_its_text():
    sheet = page_of(*parts(), (column(12, 40), (800, 0)))
    assert decided(sheet, [P] * 23) == [P] * 8 + [F] * 3 + [P] * 12


def set_off(top=400, size=21, leading=1.25, title=P, beside=()):
    """Which of ten rows of text and twelve under them are footnotes by their spacing."""
    sheet = page_of((column(10, 50), (0, 0)), (column(12, 56, size, leading=leading), (0, top)), *beside)
    lines = Bundle.of([line.centre for line in sheet.lines])
    role = np.array([ROLES.index(title if n == 9 else P) for n in range(len(lines))])
    return close_set_footnotes(role, Rows.of(lines, 0)).tolist()


def test_smaller_and_closer_rows_after_a_space_are_footnotes_even_if_they_outnumber_the_text():
    assert set_off() == [*range(10, 22)]


@pytest.mark.parametrize(
    "other",
    [{"top": 352}, {"size": 24}, {"leading": 1.65}, {"title": HEADING}],
    ids=["no space", "same size", "same spacing", "under a heading"],
)
def test_other_small_print_stays_text(other):
    assert set_off(**other) == []


def test_small_print_at_the_foot_of_one_of_two_columns_stays_text():
    assert set_off(beside=[(column(20, 40), (800, 0))]) == []


def test_a_box_of_small_print_does_not_make_the_text_after_it_footnotes():
    assert decided(page_of(*parts(), (column(2, 50), (0, 440))), [P] * 13) == [P] * 13


def test_an_underline_is_no_rule_over_footnotes():
    title = line("The later hands", 24)
    sheet = page_of(parts()[0], (title, (0, 300)), (rule(title.width, 3), (0, 330)), (column(3, 40, 19), (0, 350)))
    assert decided(sheet, [P] * 12) == [P] * 12


@pytest.mark.parametrize(("size", "ruled", "kind"), [(24, False, P), (24, True, F), (19, False, F)])
def test_a_last_paragraph_in_the_size_of_the_text_needs_a_rule_to_be_a_footnote(size, ruled, kind):
    text, stroke, notes = parts(size=size)
    assert decided(page_of(text, *[stroke] * ruled, notes), [P] * 8 + [F] * 3) == [P] * 8 + [kind] * 3


def test_the_text_under_a_title_and_an_abstract_is_no_footnote():
    titles = [(line("The old library", 30), (200, 70 * n)) for n in range(5)]
    sheet = page_of(*titles, (column(3, 50), (0, 350)), (column(12, 50), (0, 560)))
    role = np.array([ROLES.index(name) for name in [HEADING] * 5 + [P] * 15])
    assert not len(close_set_footnotes(role, Rows.of(Bundle.of([line.centre for line in sheet.lines]), 0)))


@pytest.mark.parametrize(("judged", "kind"), [(M, F), (P, P)])
def test_a_few_words_under_a_long_rule_are_no_note_in_the_margin(judged, kind):
    sheet = page_of(*parts(share=1)[:2], (line("Syntax error", 24), (0, 315)))
    assert decided(sheet, [P] * 8 + [judged]) == [P] * 8 + [kind]

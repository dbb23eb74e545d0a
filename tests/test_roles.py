"""Roles that a line's place among the running text rules out."""

import numpy as np
import pytest

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import (
    CATCH_WORD,
    FOOTNOTE,
    HEADER,
    HEADING,
    INTERLINEAR,
    MARGINALIA,
    PAGE_NUMBER,
    PARAGRAPH,
    ROLES,
    SIGNATURE_MARK,
)
from ocrd_tfskew.lines.judging.lengths import fit_for_length
from ocrd_tfskew.regions.roles import as_in_typescript, decide_roles

LETTERS = {"p": PARAGRAPH, "h": HEADING, "f": FOOTNOTE, "n": PAGE_NUMBER, "m": MARGINALIA, "i": INTERLINEAR}
ROW = 14


def decided_for(*judged, printed=True, right_to_left=False):
    """Each line is its likeliest role, its left and right end, its depth on the page, and perhaps its height."""
    lines = Bundle.of([CentreLine(np.linspace((a, y), (b, y), 9), *size or [10]) for _, a, b, y, *size in judged])
    chances = np.eye(len(ROLES))[[ROLES.index(role) for role, *_ in judged]]
    chances = fit_for_length(chances, lines, np.ones(len(lines), bool), 0)
    return [ROLES[n] for n in decide_roles(chances, lines, 0, np.full(len(lines), printed), right_to_left)[0]]


def rows_of_text(*rows):
    return [(PARAGRAPH, 0, 300, ROW * row) for row in rows]


@pytest.mark.parametrize(
    ("judged", "decided"),
    [
        ("nhppppff", "nhppppff"),
        ("pppfpppf", "pppppppf"),
        ("ppphpfff", "ppphpppp"),
        ("pppnppp", "ppphppp"),
        ("mppmppm", "mpppppm"),
        ("mpmm", "mmmm"),
    ],
)
def test_the_roles_of_the_rows_of_one_column(judged, decided):
    ends = [(140, 160) if letter == "n" else (0 if letter == "p" else 20, 300) for letter in judged]
    rows = [(LETTERS[letter], *ends[n], ROW * n) for n, letter in enumerate(judged)]
    assert decided_for(*rows) == [LETTERS[letter] for letter in decided]


@pytest.mark.parametrize("judged", [MARGINALIA, INTERLINEAR])
@pytest.mark.parametrize(
    ("printed", "height", "role"),
    [(True, 10, PARAGRAPH), (True, 8, PARAGRAPH), (True, 6, INTERLINEAR), (False, 10, INTERLINEAR)],
)
def test_a_short_line_between_rows_is_text_only_in_print_of_their_size(judged, printed, height, role):
    short = judged, 120, 170, 2 * ROW, height
    assert decided_for(short, *rows_of_text(0, 1, 3, 4), printed=printed)[0] == role


@pytest.mark.parametrize(
    ("printed", "beside", "role"),
    [(True, (320, 620), PARAGRAPH), (True, (0, 190), MARGINALIA), (False, (320, 620), MARGINALIA)],
    ids=["beside the next column", "let into its own", "written into a gap"],
)
def test_a_printed_note_with_a_row_of_its_own_amid_the_text_is_text(printed, beside, role):
    others = [(PARAGRAPH, *beside, 5 * ROW), *rows_of_text(0, 1, 2, 8, 9, 10)]
    assert decided_for((MARGINALIA, 210, 300, 5 * ROW), *others, printed=printed)[0] == role


@pytest.mark.parametrize("judged", [PAGE_NUMBER, CATCH_WORD])
def test_full_lines_are_no_page_numbers_or_catchwords(judged):
    verses = [(judged, 20, 280, ROW * row) for row in (5, 6, 7)]
    assert decided_for(*rows_of_text(0, 1, 2), *verses) == [PARAGRAPH] * 6


def test_a_full_line_in_the_place_of_a_page_number_is_a_running_head():
    assert decided_for((PAGE_NUMBER, 20, 280, 0), *rows_of_text(2, 3, 4))[0] == HEADER


@pytest.mark.parametrize("judged", [CATCH_WORD, SIGNATURE_MARK, PAGE_NUMBER, FOOTNOTE, MARGINALIA])
@pytest.mark.parametrize(("right_to_left", "start", "end"), [(False, (0, 40), (260, 300)), (True, (260, 300), (0, 40))])
def test_the_short_last_line_of_a_paragraph_is_text(judged, right_to_left, start, end):
    def last(*line):
        return decided_for(*rows_of_text(0, 1, 2), (judged, *line), right_to_left=right_to_left)[-1]

    assert last(*start, 3 * ROW) == PARAGRAPH
    assert last(*end, 3 * ROW) == judged
    assert last(*start, 3.6 * ROW) == judged
    assert last(*start, 3 * ROW, 8) == judged


@pytest.mark.parametrize(
    ("gap", "step", "height", "role"),
    [(1, 1, 10, PARAGRAPH), (1.5, 1, 10, FOOTNOTE), (1, 0.8, 10, FOOTNOTE), (1, 1, 8, FOOTNOTE)],
    ids=["in step", "set off", "set closer", "smaller"],
)
def test_footnotes_differ_from_the_text_that_they_follow(gap, step, height, role):
    notes = [(FOOTNOTE, 30, 300, (3 + gap + n * step) * ROW, height) for n in range(4)]
    assert decided_for(*rows_of_text(0, 1, 2, 3), *notes)[4:] == [role] * 4


def test_a_books_title_at_the_margin_stays_furniture_beside_the_signature_mark():
    foot = [(SIGNATURE_MARK, 0, 100, 3 * ROW), (SIGNATURE_MARK, 160, 180, 3 * ROW)]
    assert decided_for(*rows_of_text(0, 1, 2), *foot)[3:] == [SIGNATURE_MARK] * 2


@pytest.mark.parametrize(
    ("first", "role"),
    [((0, 300, 0), PARAGRAPH), ((0, 300, -8), HEADER), ((60, 240, 0), HEADER), ((0, 200, 0), HEADER)],
    ids=["full and in step", "set off", "centred", "short"],
)
def test_the_full_first_line_of_a_page_is_no_running_head(first, role):
    assert decided_for((HEADER, *first), *rows_of_text(1, 2, 3))[0] == role


@pytest.mark.parametrize(
    ("head", "decided"),
    [
        ([(HEADER, 200, 300, 0), (PAGE_NUMBER, 120, 180, 50)], [HEADING, HEADING]),  # a date and a greeting
        ([(PAGE_NUMBER, 120, 180, 0), (HEADER, 50, 300, 50)], [PAGE_NUMBER, PARAGRAPH]),  # "- 123 -" and a first line
        ([(HEADER, 0, 140, 0), (PAGE_NUMBER, 280, 300, 2)], [HEADER, PAGE_NUMBER]),
    ],
)
def test_a_typed_running_head_has_a_page_number_in_its_row(head, decided):
    judged = [*head, *rows_of_text(6, 7, 8)]
    lines = Bundle.of([CentreLine(np.linspace((a, y), (b, y), 9), 10) for _, a, b, y in judged])
    role = as_in_typescript(np.array([ROLES.index(role) for role, *_ in judged]), lines, 0)
    assert [ROLES[n] for n in role] == [*decided, *[PARAGRAPH] * 3]


@pytest.mark.parametrize("judged", [HEADER, MARGINALIA])
@pytest.mark.parametrize("printed", [False, True])
def test_a_full_first_line_by_hand_may_begin_a_little_off_the_margin(judged, printed):
    first = (judged, 8, 300, -4)
    assert decided_for(first, *rows_of_text(1, 2, 3, 4), printed=printed)[0] == (judged if printed else PARAGRAPH)


@pytest.mark.parametrize(
    ("first", "role"),
    [((15, 90, 0), PARAGRAPH), ((105, 195, 0), HEADER), ((15, 90, -6), HEADER), ((15, 90, 0, 13), HEADER)],
    ids=["in step", "centred", "set off", "larger"],
)
def test_a_short_line_of_dialogue_at_the_top_is_no_running_head(first, role):
    assert decided_for((HEADER, *first), (PARAGRAPH, 15, 300, ROW), *rows_of_text(2, 3, 4))[0] == role


@pytest.mark.parametrize(("depth", "printed", "role"), [(0, True, HEADER), (20, True, HEADING), (0, False, HEADING)])
def test_a_printed_heading_beside_the_page_number_is_a_running_head(depth, printed, role):
    head = (HEADING, 100, 200, depth), (PAGE_NUMBER, 285, 300, 0)
    assert decided_for(*head, *rows_of_text(3, 4, 5), printed=printed)[0] == role


@pytest.mark.parametrize("right_to_left", [False, True])
@pytest.mark.parametrize(("judged", "decided"), [("mmmmpp", "mmmmmm"), ("ppppmm", "pppppp"), ("mmp", "mmp")])
def test_a_list_of_names_beside_the_text_is_all_text_or_all_notes(judged, decided, right_to_left):
    names = [(LETTERS[letter], 340, 400, ROW * row) for row, letter in enumerate(judged)]
    roles = decided_for(*names, *rows_of_text(*range(6)), printed=False, right_to_left=right_to_left)
    assert roles == [LETTERS[letter] for letter in decided] + [PARAGRAPH] * 6

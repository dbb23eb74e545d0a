"""Narrow gaps between printed columns part lines; a title over them, and spaces that only line up, do not."""

from dataclasses import replace

import numpy as np
import pytest
from composing import BOLD, PITCH, SIZE, WORDS, found, justified_column, line, on_baseline, page_of, rule
from drawing import assert_lines, drawn_lines, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.labels import HEADING, PARAGRAPH, ROLES
from ocrd_tfskew.lines.gutters import with_columns_parted
from ocrd_tfskew.lines.titles import with_titles_whole
from ocrd_tfskew.rendering.blocks import arranged
from ocrd_tfskew.study import Study


def columns(y, rows, gap, count=2, width=420):
    return [row for n in range(count) for row in justified_column(n * (width + gap), y, rows, width, seed=y + n)]


@pytest.mark.parametrize(("rows", "gap", "count"), [(12, 14, 2), (9, 15, 3), (4, 22, 2)])
def test_columns_with_a_narrow_gap_and_no_rule_are_read_one_after_the_other(rows, gap, count):
    over = justified_column(0, 0, 5, count * (420 + gap) - gap, seed=9)
    found(page_of(*over, *columns(160, rows, gap, count)))


@pytest.mark.parametrize("angle", [30, 180])
def test_a_narrow_gap_parts_the_columns_of_a_turned_page(angle):
    sheet = sheet_of((arranged(*zip(*columns(0, 12, 14), strict=True)), (550, 550), angle), size=(1100, 1100))
    assert_lines(shapes_of(segment_lines(sheet.image())), sheet.lines, ordered=True)


def test_columns_of_unequal_widths_are_parted():
    found(page_of(*justified_column(0, 0, 14, 520, 1), *justified_column(534, 0, 14, 330, 2)))


def rows_after_parting(sheet, joined):
    """The lines that are left if the judge has joined these pairs of drawn ones."""
    ink = Study(sheet.image()).ink
    drawn, judged = list(drawn_lines(sheet, ink)), Study(ink).judged("learned")
    rows = [replace(drawn[a], points=np.vstack([drawn[a].points, drawn[b].points])) for a, b in joined]
    rows += [row for n, row in enumerate(drawn) if n not in np.ravel(joined)]
    judged = replace(judged.only(np.full(len(rows), judged.lines.merits.argmax())), lines=Bundle.of(rows))
    return with_columns_parted(judged, ink).lines


def test_a_lone_row_is_cut_where_rows_further_on_show_the_gap():
    full = [0, 4, 7, 10]
    sheet = page_of(
        *(
            justified_column(x, PITCH * row, 1, 420, row + x)[0]
            if row in full
            else on_baseline(line("the end of it", SIZE), x + 40, PITCH * row)
            for x in (0, 436)
            for row in range(11)
        )
    )
    assert len(rows_after_parting(sheet, [(0, 11)])) == 22


def test_entries_that_begin_alike_are_not_cut_after_that_beginning():
    rng = np.random.default_rng(0)
    texts = [
        f"{100 + n}. Letter of the bishop to  {' '.join(rng.choice(WORDS, rng.integers(3, 8)))}" for n in range(30)
    ]
    found(page_of(*(on_baseline(line(text, SIZE), 0, 30 * n) for n, text in enumerate(texts))))


def lines_of_title_row(left, right, ruled=False):
    """How many lines come of two headings at these places, where the judge has not joined them."""
    titles = [on_baseline(line("Patents", 36, BOLD), left, 0, 1), on_baseline(line("granted", 36, BOLD), right, 0)]
    sheet = page_of(*titles, *columns(50, 10, 40), *[(rule(2, 360), (439, -45))] * ruled)
    ink = Study(sheet.image()).ink
    judged = Study(ink).judged("learned")
    roles = np.eye(len(ROLES))[[ROLES.index(HEADING)] * 2 + [ROLES.index(PARAGRAPH)] * 20]
    drawn = replace(judged.only(np.full(22, judged.lines.merits.argmax())), lines=drawn_lines(sheet, ink), roles=roles)
    return len(with_titles_whole(drawn, ink).lines) - 20


def test_a_title_is_whole_although_a_space_of_it_falls_on_the_gap():
    assert lines_of_title_row(420, 460) == 1


def test_a_rule_parts_two_titles():
    assert lines_of_title_row(420, 460, ruled=True) == 2


def test_titles_that_fill_their_own_columns_stay_apart():
    titles = [
        on_baseline(line(text, 36, BOLD), x, 0, 0.5) for text, x in (("Patents granted", 170), ("Harbour reports", 540))
    ]
    found(page_of(titles[0], *justified_column(0, 50, 10, 340, 0), titles[1], *justified_column(370, 50, 10, 340, 1)))


def test_word_spaces_that_line_up_amid_a_paragraph_are_no_gap_between_columns():
    crossing = [row for y in (0, 10 * PITCH) for row in justified_column(0, y, 3, 854, seed=y + 1)]
    sheet = page_of(*crossing, *columns(3 * PITCH, 7, 14))
    assert len(rows_after_parting(sheet, [(6 + n, 13 + n) for n in range(7)])) == 3 + 7 + 3


def test_word_spaces_that_line_up_after_two_thirds_of_a_few_rows_are_no_gap():
    sheet = page_of(*justified_column(0, 0, 6, 566, 1), *justified_column(580, 0, 6, 276, 2))
    assert len(rows_after_parting(sheet, [(n, 6 + n) for n in range(6)])) == 6

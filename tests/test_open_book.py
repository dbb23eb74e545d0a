"""Each page of an open book has its own head, notes and foot, and is read whole before the other."""

import numpy as np
import pytest
from composing import PITCH, SIZE, found, justified_column, line, on_baseline, page_of, types
from drawing import face, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import arranged, paragraph
from ocrd_tfskew.rendering.texts import ARABIC_LINES

WIDTH, ROWS = 520, 24


def printed_page(number, rows):
    side = number % 2
    parts = [
        on_baseline(line("OF THE SCRIBES", 19), WIDTH / 2, -2 * PITCH, 0.5),
        on_baseline(line(str(number), SIZE), side * WIDTH, -2 * PITCH, side),
    ][:: 1 if side else -1]
    parts += [*justified_column(0, 0, rows, WIDTH, number), on_baseline(line("women", SIZE), WIDTH, rows * PITCH, 1)]
    return arranged(*zip(*parts, strict=True))


def expected(rows):
    head, text = [("page-number", 1), ("header", 1)], [("paragraph", rows), ("catch-word", 1)]
    return [*head, *text, *head[::-1], ("paragraph", ROWS), ("catch-word", 1)]


@pytest.mark.parametrize(("gap", "lower", "rows"), [(200, 0, ROWS), (160, 70, 15), (50, 10, ROWS)])
def test_each_page_has_its_head_and_foot_and_the_left_one_is_read_first(gap, lower, rows):
    book = page_of((printed_page(86, rows), (0, 0)), (printed_page(87, ROWS), (WIDTH + gap, lower)))
    assert types(found(book)) == expected(rows)


@pytest.mark.parametrize("angle", [37, 90, 180])
def test_a_turned_book_is_read_the_same(angle):
    book = arranged([printed_page(86, 18), printed_page(87, ROWS)], [(0, 0), (WIDTH + 180, 0)])
    assert types(found(sheet_of((book, (800, 800), angle), size=(1600, 1600)))) == expected(18)


def test_an_arabic_book_is_read_from_its_right_page_with_its_number():
    text = paragraph((ARABIC_LINES * 4)[:14], face(ARABIC, 26), 1.8)
    page = arranged([line("86", SIZE), text], [(text.width / 2, -60), (0, 0)])
    layout = segment_lines(page_of((page, (0, 0)), (page, (page.width + 200, 0))).image())
    on_right = [np.mean(each.polygon, axis=0)[0] > page.width + 180 for each in layout.lines]
    assert on_right == [True] * 15 + [False] * 15


def test_a_title_across_two_columns_of_an_oblong_page_is_read_first():
    title = on_baseline(line("The Scribes of the Town", 40), WIDTH + 150, -3 * PITCH, 0.5)
    columns = justified_column(0, 0, ROWS, WIDTH, 1) + justified_column(WIDTH + 120, 0, ROWS, WIDTH, 2)
    assert types(found(page_of(title, *columns))) == [("heading", 1), ("paragraph", ROWS), ("paragraph", ROWS)]

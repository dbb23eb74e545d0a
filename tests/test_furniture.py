"""Page numbers, running heads, signature marks and catchwords."""

import numpy as np
import pytest
from composing import column, found, justified, line, page_of, rule, types
from drawing import sheet_of

from ocrd_tfskew.rendering.blocks import arranged

SIZE, ROW = 26, 38


@pytest.mark.parametrize("gap", [20, 50, 80])
def test_a_page_number_takes_in_the_dashes_round_it(gap):
    number, text = line("40", 26), column(14, 50, 26)
    left = (text.width - number.width) // 2
    dashes = [(rule(30, 2), (x, number.height // 2)) for x in (left - gap - 30, left + number.width + gap)]
    layout = found(page_of((number, (left, 0)), *dashes, (text, (0, 80))))
    assert types(layout)[0] == ("page-number", 1)
    assert np.ptp(layout.lines[0].polygon[:, 0]) >= number.width + 2 * (gap + 30)


def test_a_page_number_leaves_out_the_rules_beside_it():
    number, text = line("40", 26), column(14, 50, 26)
    left = (text.width - number.width) // 2
    rules = [(rule(200, 2), (x, number.height // 2)) for x in (left - 250, left + number.width + 50)]
    layout = found(page_of((number, (left, 0)), *rules, (text, (0, 80))))
    assert np.ptp(layout.lines[0].polygon[:, 0]) < number.width + 50


@pytest.mark.parametrize("gap", [28, 34, 60])
@pytest.mark.parametrize("number_first", [True, False])
def test_a_page_number_close_to_its_running_head_is_a_line_of_its_own(gap, number_first):
    number, text = line("47", SIZE), justified(14)
    heads = [line("THE RULING OF A PAGE OF PARCHMENT"[:letters], SIZE) for letters in range(20, 34)]
    head = min(heads, key=lambda head: abs(head.width + 2 * (number.width + gap) - text.width))
    at = np.array([0, number.width + gap])
    at = at if number_first else text.width - at - (number.width, head.width)
    sheet = page_of((number, (at[0], 0)), (head, (at[1], 0)), (text, (0, 55)))
    wanted = [("page-number", 1), ("header", 1)][:: 1 if number_first else -1]
    assert types(found(sheet, ordered=False)) == [*wanted, ("paragraph", 14)]


@pytest.mark.parametrize("gap", [32, 38, 60])
def test_a_signature_mark_close_to_the_catchword_is_a_line_of_its_own(gap):
    mark, word, text = line("C 3", SIZE), line("women", SIZE), justified(14)
    left, foot = text.width - word.width, 14 * ROW + 2
    sheet = page_of((text, (0, 0)), (mark, (left - gap - mark.width, foot)), (word, (left, foot)))
    assert types(found(sheet)) == [("paragraph", 14), ("signature-mark", 1), ("catch-word", 1)]


def test_the_catchword_is_on_the_left_of_a_page_that_is_said_to_run_from_the_right():
    mark, word, text = line("C 3", SIZE), line("women", SIZE), justified(14)
    foot = 14 * ROW + 2
    sheet = page_of((text, (0, 0)), (mark, (word.width + 32, foot)), (word, (0, foot)))
    layout = found(sheet, direction="right-to-left")
    assert types(layout) == [("paragraph", 14), ("signature-mark", 1), ("catch-word", 1)]


@pytest.mark.parametrize("angle", [0, 37, 180])
def test_both_pages_of_an_open_book_have_their_signature_mark_and_catchword(angle):
    mark, word, text = line("C 3", SIZE), line("women", SIZE), justified(14)
    left, foot = text.width - word.width, 14 * ROW + 2
    page = arranged([text, mark, word], [(0, 0), (left - 40 - mark.width, foot), (left, foot)])
    book = arranged([page, page], [(0, 0), (page.width + 150, 20)])
    layout = found(sheet_of((book, (850, 850), angle), size=(1700, 1700)), ordered=False)
    assert sorted(types(layout)) == sorted([("paragraph", 14), ("signature-mark", 1), ("catch-word", 1)] * 2)


def test_a_numbered_paragraph_at_the_head_of_the_page_keeps_its_number():
    first, text = line("93.    The scribe ruled each leaf with a point", SIZE), column(14, 44, SIZE)
    assert types(found(page_of((first, (0, 0)), (text, (0, ROW))))) == [("paragraph", 15)]

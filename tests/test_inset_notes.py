"""A note that is let into printed text is no part of the rows beside it."""

import pytest
from composing import PITCH, found, justified_column, line, on_baseline, page_of, types
from drawing import sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.rendering.blocks import arranged

NOTE = "The oldest", "recipe for", "black ink is", "found here."
WIDTH, BAY = 680, 116


def text_round(beside, on_right):
    """Thirteen rows, of which three leave a bay for what is set `beside` them."""
    rows = justified_column(0, 0, 5, WIDTH, 1)
    rows += justified_column(0 if on_right else BAY, 5 * PITCH, 3, WIDTH - BAY, 2)
    return [*rows, *justified_column(0, 8 * PITCH, 5, WIDTH, 3), *beside]


def note(on_right, rows):
    x = WIDTH - BAY + 15 if on_right else 0
    return [on_baseline(line(text, 16), x, 5 * PITCH + 19 * n) for n, text in enumerate(NOTE[:rows])]


@pytest.mark.parametrize("rows", [2, 4])
@pytest.mark.parametrize("on_right", [False, True])
def test_an_inset_note_is_marginalia_and_is_read_after_the_text(on_right, rows):
    layout = found(page_of(*text_round(note(on_right, rows), on_right)))
    assert types(layout) == [("paragraph", 13), ("marginalia", rows)]


@pytest.mark.parametrize("angle", [25, 180])
def test_an_inset_note_is_parted_on_a_turned_page(angle):
    whole = arranged(*zip(*text_round(note(True, 3), True), strict=True))
    assert types(found(sheet_of((whole, (500, 500), angle)))) == [("paragraph", 13), ("marginalia", 3)]


def test_smaller_words_in_the_rows_of_the_text_are_no_note():
    rows = [on_baseline(line(text, 18), WIDTH - BAY + 12, (5 + n) * PITCH) for n, text in enumerate(NOTE[:3])]
    assert types(segment_lines(page_of(*text_round(rows, True)).image())) == [("paragraph", 13)]

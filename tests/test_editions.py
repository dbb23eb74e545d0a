"""What scholarly books add to their text: line numbers, equations and an index."""

import numpy as np
import pytest
from composing import PITCH, SIZE, WORDS, found, justified_column, line, on_baseline, page_of, types

from ocrd_tfskew import segment_lines

WIDTH = 640


def put(words, x, row, align=0, size=SIZE):
    return on_baseline(line(words, size), x, PITCH * row, align)


def lines_of_type(layout, kind):
    return sum(count for name, count in types(layout) if name == kind)


@pytest.mark.parametrize(("x", "align"), [(-20, 1), (WIDTH + 20, 0)])
def test_the_number_of_every_fifth_line_of_prose_is_a_note(x, align):
    numbers = [put(str(row + 1), x, row, align, 18) for row in range(4, 25, 5)]
    layout = found(page_of(*justified_column(0, 0, 25, WIDTH, 3), *numbers))
    assert (lines_of_type(layout, "paragraph"), lines_of_type(layout, "marginalia")) == (25, 5)


def test_the_numbers_of_verses_do_not_interrupt_them():
    rng, depths = np.random.default_rng(0), [row + row // 4 * 0.8 for row in range(20)]
    verses = [put(" ".join(rng.choice(WORDS, 6)), 25 * (n % 2), depth) for n, depth in enumerate(depths)]
    numbers = [put(str(n + 1), 700, depths[n], 1, 18) for n in range(4, 20, 5)]
    layout = found(page_of(put("168", -50, -3), put("SONGS", 300, -3, 0.5), *verses, *numbers))
    assert lines_of_type(layout, "marginalia") == 4


def test_the_numbers_of_a_list_stay_with_their_lines():
    numbers = [put(f"{n + 1}.", -12, row, 1) for n, row in enumerate((0, 3, 7, 13, 17))]
    layout = segment_lines(page_of(*justified_column(0, 0, 22, WIDTH, 3), *numbers).image())
    assert lines_of_type(layout, "marginalia") == 0


def test_an_equation_is_read_with_its_number_even_in_the_last_row():
    parts = [put("214", 0, -2), put("THE LIBRARY", WIDTH / 2, -2, 0.5, 18)]
    for n in range(3):
        parts += justified_column(0, PITCH * 7 * n, 5, WIDTH, n)
        parts += [put("f(x) = ax + b", WIDTH / 2, 7 * n + 5.5, 0.5), put(f"({n + 11})", WIDTH, 7 * n + 5.5, 1)]
    assert types(found(page_of(*parts)))[2:] == [("paragraph", 5), ("paragraph", 2)] * 3


def test_an_index_is_read_down_although_some_rows_have_only_short_entries():
    rng = np.random.default_rng(0)
    entries = [
        put("Ink, 48" if row % 6 == 2 else f"{rng.choice(['Readers', 'Margins', 'Recipes'])}, 135, {row + 210}", x, row)
        for x in (0, 280, 560)
        for row in range(26)
    ]
    found(page_of(*entries))

"""Short figures that stand closely under each other are the cells of a table, and no lines down the page."""

import numpy as np
import pytest
from composing import MONO, SERIF, WORDS, column, found, line, on_baseline, page_of, rule, types
from drawing import assert_angle, sheet_of

from ocrd_tfskew import estimate_orientation
from ocrd_tfskew.rendering.blocks import arranged, turned
from ocrd_tfskew.study import Study

NAMES = [word.title() for word in WORDS if len(word) > 3]


def table(digits, rows=14, pitch=28, font=SERIF, named=True, stride=110):
    """Its parts in the order of reading."""
    rng, parts = np.random.default_rng(1), []
    for row in range(rows):
        parts += [on_baseline(line(NAMES[row], 26, font), -200, pitch * row)] * named
        figures = [line(str(rng.integers(10 ** (n - 1), 10**n)), 26, font) for n in digits]
        parts += [on_baseline(figure, stride * (n + 1), pitch * row, 1) for n, figure in enumerate(figures)]
    return parts


@pytest.mark.parametrize(("font", "pitch"), [(SERIF, 26), (SERIF, 30), (MONO, 28), (MONO, 33)])
@pytest.mark.parametrize("digits", [(1, 1, 1), (2, 2, 2, 2, 2), (4, 1, 3, 1)])
def test_each_figure_is_a_line_and_is_read_in_its_row(digits, font, pitch):
    assert types(found(page_of(*table(digits, pitch=pitch, font=font)))) == [("paragraph", 1 + len(digits))] * 14


@pytest.mark.parametrize("angle", [0, 4, 37, 90, 180])
def test_columns_of_digits_do_not_turn_a_page_on_its_side(angle):
    whole = arranged(*zip(*table((1,) * 7, rows=20, stride=80), strict=True))
    sheet = sheet_of((whole, (600, 600), angle), size=(1200, 1200))
    assert_angle(estimate_orientation(sheet.image()).angle, angle, 0.6)
    found(sheet)


def test_a_narrow_first_column_behind_a_rule_is_no_facing_page():
    rules = [(rule(2, 720), (110 * n + 25, -30)) for n in range(1, 7)]
    found(page_of(*table((1, 4, 2, 4, 4, 3), rows=25, named=False), *rules))


@pytest.mark.parametrize(
    "part",
    [
        column(12, 50),
        turned(column(12, 50), 90),
        line("s u m m e r   n o o n s   a r e   w a r m", 26, MONO),
        line("314159265358979323846264338327950288", 26, MONO),
        line("- - - - - - - - - - - - - - - - - -", 26, MONO),
    ],
    ids=["text", "text on its side", "spaced letters", "a long number", "dashes"],
)
def test_the_even_marks_of_a_line_are_no_stack_of_figures(part):
    assert not len(Study(page_of((column(4, 50), (0, -200)), (part, (0, 0))).image()).figures.cells)

"""In a table of contents, each page number is read with its entry."""

import pytest
from composing import BOLD, SIZE, found, line, on_baseline, page_of

TITLES = "Of inks and pens", "The ruling of leaves", "Boards and clasps", "Later owners", "The reading room"


def entry(number, y, width):
    title = on_baseline(line(TITLES[number], SIZE, BOLD), 0, y)
    return title, on_baseline(line(str(3 + 19 * number), SIZE, BOLD), width, y, 1)


def dotted(number, y, width):
    words, figure = f"More about the {TITLES[number].split()[-1]}", str(5 + 19 * number)
    dots = next(n for n in range(99, 0, -1) if line(words + " ." * n + figure, SIZE).width < width - 50)
    return on_baseline(line(f"{words}{' .' * dots} {figure}", SIZE), width, y, 1)


def test_numbers_far_across_a_wide_page():
    layout = found(page_of(*(part for n in range(5) for part in entry(n, 60 * n, 1500))))
    assert [len(zone.lines) for zone in layout.zones] == [2] * 5


@pytest.fixture(scope="module")
def chapters_and_sections():
    rows = [(*entry(n, 125 * n, 800), dotted(n, 125 * n + 32, 800), dotted(n, 125 * n + 64, 800)) for n in range(5)]
    return found(page_of(*(part for row in rows for part in row)))


def test_the_numbers_of_chapters_between_dotted_rows_are_text(chapters_and_sections):
    assert {zone.type for zone in chapters_and_sections.zones} == {"paragraph"}


def test_leading_dots_are_no_faded_writing(chapters_and_sections):
    assert chapters_and_sections.doubts == ()

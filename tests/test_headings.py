"""Headings of sections, and the single letters over the parts of an index."""

import pytest
from composing import BOLD, PITCH, SERIF, SIZE, found, justified_column, line, on_baseline, page_of, types
from drawing import block, face

from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line

WIDTH = 640


def between_texts(*titles, size=SIZE, font=BOLD, space=1.0):
    rows = [on_baseline(line(words, size, font), 0, PITCH * (9 + space + n)) for n, words in enumerate(titles)]
    after = justified_column(0, PITCH * (9.4 + space + len(titles)), 9, WIDTH, seed=3)
    return page_of(*justified_column(0, 0, 9, WIDTH, seed=2), *rows, *after)


@pytest.mark.parametrize(("size", "font"), [(SIZE, BOLD), (25, BOLD), (28, SERIF)])
def test_a_bold_or_large_line_at_the_margin_is_a_heading(size, font):
    layout = found(between_texts("4.2 The ruling of the leaves", size=size, font=font))
    assert types(layout) == [("paragraph", 9), ("heading", 1), ("paragraph", 9)]


def test_a_heading_may_run_over_into_a_second_row():
    layout = found(between_texts("How the leaves were pricked and ruled in the", "later manuscripts"))
    assert types(layout) == [("paragraph", 9), ("heading", 2), ("paragraph", 9)]


def test_an_arabic_heading_starts_at_the_right():
    title = set_line("فصل في تسطير الورق", face(ARABIC, 30, "Amiri-Bold.ttf"))
    over, under = block(ARABIC, 7, 9, 26), block(ARABIC, 7, 9, 26, start=3)
    tops = 0, over.height + 40, over.height + title.height + 55
    sheet = page_of(*((part, (-part.width, top)) for part, top in zip((over, title, under), tops, strict=True)))
    assert types(found(sheet)) == [("paragraph", 7), ("heading", 1), ("paragraph", 7)]


@pytest.mark.parametrize(
    "sheet",
    [
        lambda: between_texts("and never with a sharp point.", space=0),
        lambda: between_texts(*["Readers may not take these books home"] * 5),
        lambda: between_texts("So much for the ruling.", font=SERIF),
    ],
    ids=["stressed words", "a bold paragraph", "plain type"],
)
def test_other_lines_stay_text(sheet):
    assert {zone.type for zone in found(sheet()).zones} == {"paragraph"}


@pytest.mark.parametrize("x", [0, 150])
@pytest.mark.parametrize("size", [30, 46])
def test_no_letter_of_an_index_is_lost(x, size):
    parts = [on_baseline(line("214", SIZE), 0, -90), on_baseline(line("INDEX OF WORDS", 18), 200, -90)]
    for group, letter in enumerate("FHIJL"):
        parts.append(on_baseline(line(letter, size, BOLD), x, 200 * group, 0.5 * (x > 0)))
        entries = [f"{words}, {group + 13 * n + 4}" for n, words in enumerate(("ink and pens", "leather", "library"))]
        parts += [on_baseline(line(words, SIZE), 0, 200 * group + 44 + PITCH * n) for n, words in enumerate(entries)]
    number, title, *rest = (zone.type for zone in found(page_of(*parts)).zones)
    assert (number, title) == ("page-number", "header")
    assert set(rest) <= {"paragraph", "heading"}

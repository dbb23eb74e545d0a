"""The first and last rows of newer books, and captions."""

import numpy as np
import pytest
from composing import BOLD, PITCH, SERIF, SIZE, found, justified_column, line, on_baseline, page_of, rule, types
from drawing import block, drawn_lines, face

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, ROLES
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.foot_row import with_foot_row
from ocrd_tfskew.regions.head_row import with_head_row
from ocrd_tfskew.regions.own_rows import with_own_rows
from ocrd_tfskew.regions.ruled_off import ruled_off_rows
from ocrd_tfskew.regions.surplus import without_surplus_furniture
from ocrd_tfskew.regions.type_face import TypeFace
from ocrd_tfskew.rendering import pictures
from ocrd_tfskew.rendering.blocks import set_line

WIDTH, ROWS = 640, 16
FOOT = PITCH * (ROWS + 1.5)
TEXT = [("paragraph", ROWS)]


def text(y=0):
    return justified_column(0, y, ROWS, WIDTH, seed=2)


def put(words, across, y, size=SIZE, **face):
    """`across` is 0 at the left margin and 1 at the right."""
    return on_baseline(line(words, size, **face), across * WIDTH, y, across)


def head():
    return put("214", 0, -2 * PITCH), put("THE LIBRARY", 0.5, -2 * PITCH, 18)


@pytest.mark.parametrize("across", [0, 0.5, 1])
@pytest.mark.parametrize("number", ["9", "48", "317"])
def test_a_number_at_the_foot_is_the_page_number(number, across):
    assert types(found(page_of(*text(), put(number, across, FOOT)))) == [*TEXT, ("page-number", 1)]


@pytest.mark.parametrize(("number", "title"), [(0, 1), (0, 0.5), (1, 0)])
def test_the_title_beside_a_number_at_the_foot_is_a_running_head(number, title):
    layout = found(page_of(*text(), put("317", number, FOOT), put("THE OLD LIBRARY", title, FOOT, 18)), ordered=False)
    assert types(layout)[0] == TEXT[0]
    assert sorted(types(layout)[1:]) == [("header", 1), ("page-number", 1)]


@pytest.mark.parametrize(("words", "kind"), [("٨٩", "page-number"), ("المكتبة", "catch-word")])
def test_arabic_figures_right_under_the_text_are_no_catchword(words, kind):
    rows = block(ARABIC, lines=10)
    sheet = page_of((rows, (0, 0)), (set_line(words, face(ARABIC)), (60, rows.height + 20)))
    assert types(found(sheet))[-1] == (kind, 1)


def test_a_watermark_does_not_hide_the_page_number_over_it():
    sheet = page_of(*text(), put("317", 1, FOOT), put("Scanned by the library", 0.5, FOOT + 3 * PITCH))
    layout = segment_lines(sheet.image()[:-55])
    number = max(layout.zones, key=lambda zone: zone.polygon[:, 0].min())
    assert number.type == "page-number"


def test_a_watermark_under_the_end_of_a_paragraph_is_no_text():
    sheet = page_of(*head(), *text(), put("of the book.", 0, PITCH * ROWS), put("Scanned by us", 0.5, FOOT + 2 * PITCH))
    assert segment_lines(sheet.image()[:-55]).zones[-1].type in ("header", "page-number")


@pytest.mark.parametrize(("word", "depth"), [("when", ROWS), ("library", ROWS + 1.5)])
def test_a_word_at_the_foot_stays_a_catchword(word, depth):
    assert types(found(page_of(*text(), put(word, 1, PITCH * depth)))) == [*TEXT, ("catch-word", 1)]


@pytest.mark.parametrize(("words", "across"), [("THE END", 0.5), ("FINIS.", 0.5), ("Johanna Weber.", 0.9)])
def test_the_words_that_close_a_text_are_no_furniture(words, across):
    ending = put("of the book.", 0, PITCH * ROWS), put(words, across, FOOT + PITCH)
    layout = found(page_of(*head(), *text(), *ending))
    assert layout.zones[-1].type in ("heading", "paragraph")


@pytest.mark.parametrize(("across", "numbered"), [(0, False), (0.5, True)])
def test_a_bold_title_at_the_top_is_a_heading(across, numbered):
    number = [put("48", 0.5, FOOT)] if numbered else []
    layout = found(page_of(put("2.3 Ruling the leaves", across, -1.6 * PITCH, font=BOLD), *text(), *number))
    assert layout.zones[0].type == "heading"


def test_a_small_title_at_the_top_stays_a_running_head():
    layout = found(page_of(put("THE OLD LIBRARY", 0.5, -2 * PITCH, 17), *text(), put("48", 0.5, FOOT)))
    assert types(layout) == [("header", 1), *TEXT, ("page-number", 1)]


def test_the_end_of_a_paragraph_at_the_top_is_text():
    opening = justified_column(25, PITCH, 1, WIDTH - 25, seed=1)
    layout = found(page_of(put("by hand.", 0, 0), *opening, *text(2 * PITCH)))
    assert {zone.type for zone in layout.zones} == {"paragraph"}


@pytest.mark.parametrize("at_top", [True, False])
@pytest.mark.parametrize("draw", [pictures.photograph, pictures.halftone, pictures.engraving])
def test_a_caption_is_no_running_head(draw, at_top):
    top = -420 if at_top else FOOT
    picture = draw(np.random.default_rng(1), 480, 300), (80, top)
    caption = put("Fig. 7. The reading room", 0.5, top + 336, 18)
    sheet = page_of(picture, caption, *text()) if at_top else page_of(*text(), picture, caption)
    assert {zone.type for zone in found(sheet).zones} <= {"paragraph", "heading"}


def test_the_scanners_bed_over_a_running_head_is_no_picture():
    sheet = page_of(put("THE OLD LIBRARY", 0.5, -2 * PITCH, 17), *text())
    image = np.pad(sheet.image()[50:], ((250, 0), (0, 0)), constant_values=60)
    assert segment_lines(image).zones[0].type == "header"


def test_one_short_footnote_is_no_running_head():
    layout = found(page_of(*head(), *text(), on_baseline(line("1 See the second leaf, 328.", 17), 22, FOOT)))
    assert types(layout)[-1] == ("footnote", 1)


@pytest.mark.parametrize("depth", [-2.2 * PITCH, FOOT])
def test_a_number_and_a_title_at_one_margin_are_two_lines(depth):
    title = on_baseline(line("The Old Library", 19), 62, depth)
    layout = found(page_of(*text(), put("24", 0, depth, font=BOLD), title), ordered=False)
    assert sorted(types(layout)) == [("header", 1), ("page-number", 1), *TEXT]


def test_a_numbered_heading_at_the_top_of_a_numbered_page_keeps_its_number():
    layout = found(page_of(put("2   Ruling the leaves", 0, -2 * PITCH, font=BOLD), *text(), put("48", 0.5, FOOT)))
    assert types(layout) == [("heading", 1), *TEXT, ("page-number", 1)]


@pytest.mark.parametrize("font", [SERIF, BOLD])
def test_a_title_over_a_rule_is_a_running_head(font):
    title = put("The library and its readers", 0, -2 * PITCH, 19, font=font)
    layout = found(page_of(title, (rule(WIDTH, 2), (0, -1.6 * PITCH)), *text(), put("48", 0.5, FOOT)))
    assert types(layout)[0] == ("header", 1)


@pytest.mark.parametrize("title", ["CONTENTS", "Contents", "INDEX"])
def test_the_title_of_a_list_is_no_page_number(title):
    entries = [
        put(words, side, 38 * n) for n in range(12) for side, words in enumerate(("Of inks and pens", f"{5 + 17 * n}"))
    ]
    assert types(found(page_of(put(title, 0.5, -3 * PITCH, 28), *entries)))[0] == ("heading", 1)


def test_the_number_of_a_chapter_is_no_second_page_number():
    layout = found(page_of(put("15", 0.5, -3 * PITCH, 34), *text(), put("48", 0.5, FOOT)))
    assert types(layout) == [("heading", 1), *TEXT, ("page-number", 1)]


def judged_as(sheet, names):
    """The arguments of a rule, as if the judge had given the drawn lines these roles."""
    ink = extract_ink(sheet.image())
    lines = drawn_lines(sheet, ink)
    return np.array([ROLES.index(name) for name in names]), Rows.of(lines, 0), TypeFace(lines, ink.components, False)


@pytest.mark.parametrize("kind", ["paragraph", "footnote"])
@pytest.mark.parametrize("across", [0, 1])
def test_the_last_word_of_a_paragraph_is_no_catchword(kind, across):
    sheet = page_of(*text(), put("room.", across, PITCH * ROWS))
    role, rows, type_face = judged_as(sheet, ["paragraph"] * (ROWS - 2) + [kind] * 2 + ["catch-word"])
    role = with_foot_row(role, rows, type_face, np.zeros(len(role), bool), False)
    assert ROLES[role[-1]] == ("catch-word" if across else kind)


@pytest.mark.parametrize("judged", ["interlinear", "marginalia", "page-number"])
def test_the_small_name_of_a_speaker_is_a_heading(judged):
    sheet = page_of(*text(), put("EVA.", 0.5, PITCH * (ROWS + 0.4), 14), *justified_column(0, FOOT, 1, WIDTH, 1))
    role, rows, _ = judged_as(sheet, ["paragraph"] * ROWS + [judged, "paragraph"])
    assert ROLES[with_own_rows(role, rows)[ROWS]] == "heading"


def test_a_line_under_the_row_of_the_page_number_is_no_running_head():
    sheet = page_of(put("81", 1, -3.5 * PITCH), put("The second riddle", 0.5, -1.5 * PITCH), *text())
    role, rows, type_face = judged_as(sheet, ["page-number", "header"] + ["paragraph"] * ROWS)
    assert ROLES[with_head_row(role, rows, type_face, False)[1]] == "heading"


@pytest.mark.parametrize("titles", [("Of the ruling of leaves in the later manuscripts",), ("Report 12", "Old books")])
def test_all_words_over_a_rule_as_wide_as_the_text_are_running_heads(titles):
    row = [put(words, across, -2 * PITCH) for across, words in enumerate(titles)]
    layout = found(page_of(*row, (rule(WIDTH, 2), (0, -1.6 * PITCH)), *text()))
    assert types(layout) == [("header", 1)] * len(titles) + TEXT


def test_the_three_parts_of_a_row_under_such_a_rule_are_furniture():
    row = put("Old Library", 0, FOOT, 19), put("48", 0.5, FOOT, 19), put("Annual report", 1, FOOT, 19)
    layout = found(page_of(*text(), (rule(WIDTH, 2), (0, FOOT - PITCH)), *row))
    assert types(layout) == [*TEXT, ("header", 1), ("page-number", 1), ("header", 1)]


@pytest.mark.parametrize(("depths", "head"), [([-3.6], True), ([-3.6, -1.2], False), ([-5, -3.6], False)])
def test_a_table_has_a_second_rule_near_its_first_row(depths, head):
    sheet = page_of(put("Table 3. Leaves by size", 0.5, -4 * PITCH), *text())
    role, rows, type_face = judged_as(sheet, ["paragraph"] * (ROWS + 1))
    depths = rows.y[1] + 0.4 + np.multiply(depths, rows.y[2] - rows.y[1])
    rules = np.array([(*rows.margins(rows.full_text(role)), depth) for depth in depths]).T
    assert ruled_off_rows(role, rows, type_face, rules)[0].tolist() == [head] + [False] * ROWS


@pytest.mark.parametrize("judged", ["page-number", "signature-mark"])
def test_a_word_in_the_corner_of_a_numbered_page_is_its_catchword(judged):
    sheet = page_of(*head(), *text(), put("Que", 1, PITCH * ROWS))
    role, rows, type_face = judged_as(sheet, ["page-number", "header"] + ["paragraph"] * ROWS + [judged])
    assert ROLES[with_foot_row(role, rows, type_face, np.zeros(len(role), bool), False)[-1]] == "catch-word"


@pytest.mark.parametrize(
    ("judged", "depth"), [("page-number", 4), ("catch-word", ROWS), ("signature-mark", ROWS)], ids=str
)
@pytest.mark.parametrize("numbered", [True, False])
def test_a_page_that_is_numbered_at_the_foot_has_no_other_furniture_in_its_text(judged, depth, numbered):
    sheet = page_of(*text(), put("(2)", 1.1, PITCH * depth), put("48", 0.5, FOOT + PITCH))
    role, rows, _ = judged_as(sheet, ["paragraph"] * ROWS + [judged, "page-number" if numbered else "header"])
    assert ROLES[without_surplus_furniture(role, rows, False)[ROWS]] == ("paragraph" if numbered else judged)


@pytest.mark.parametrize(("depth", "kind"), [(ROWS, "paragraph"), (ROWS + 1, "footnote")])
def test_the_last_words_of_a_paragraph_are_no_footnote(depth, kind):
    sheet = page_of(*text(), put("the library.", 0, PITCH * depth))
    role, rows, type_face = judged_as(sheet, ["paragraph"] * ROWS + ["footnote"])
    assert ROLES[with_foot_row(role, rows, type_face, np.zeros(len(role), bool), False)[-1]] == kind

"""Pages of short lines: contents, lists, letters, and leaves with hardly anything on them."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from composing import SERIF, WORDS, column, found, line, on_baseline, page_of, rule, types
from drawing import assert_angle, block, face, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.finders.joining import facing_ends
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.lines.judging.leaders import dots_in_row
from ocrd_tfskew.regions.tables import table_rows
from ocrd_tfskew.regions.verses import verse_rows
from ocrd_tfskew.rendering.blocks import Block, paragraph, set_line, turned
from ocrd_tfskew.rendering.scanning import scanned
from ocrd_tfskew.rendering.texts import ARABIC_LINES, shortened
from ocrd_tfskew.study import Study


def rows_of(*spans, right_to_left=False, verse=False):
    """The table rows or verses of level lines of height 10, each given as (left, right, y)."""
    lines = Bundle.of([CentreLine(np.linspace((left, y), (right, y), 9), 10) for left, right, y in spans])
    every = np.ones(len(lines), bool)
    row = verse_rows(lines, every) if verse else table_rows(lines, every, right_to_left)
    return sorted(np.flatnonzero(row == n).tolist() for n in set(row) - {-1})


def test_each_figure_of_an_index_in_two_columns_goes_with_the_entry_before_it():
    spans = [(left, right, 18 * n) for n in range(6) for left, right in ((0, 90), (230, 250), (280, 370), (510, 530))]
    pairs = [[n, n + 1] for n in range(0, 24, 2)]
    assert rows_of(*spans) == pairs
    assert rows_of(*((530 - right, 530 - left, y) for left, right, y in spans), right_to_left=True) == pairs


def test_short_words_within_a_column_of_words_make_no_rows():
    first = [(0, 200, 18 * n) for n in range(8)]
    assert rows_of(*first, *((240, 265 if 1 < n < 7 else 400, 18 * n) for n in range(8))) == []


def test_the_numbers_beside_every_fifth_verse_make_no_rows():
    assert rows_of(*((0, 200, 18 * n) for n in range(25)), *((260, 280, 90 * n) for n in range(5))) == []


@pytest.mark.parametrize(("script", "figures"), [(LATIN, 1), (LATIN, 2), (ARABIC, 1)])
def test_a_table_of_contents_keeps_its_figures_and_is_read_row_by_row(script, figures):
    side, parts = (-1 if script == ARABIC else 1), []
    for row in range(14):
        entry = block(script, lines=1, words=2 + row * 5 % 4, size=26, start=row)
        parts.append(on_baseline(entry, 0, 46 * row, side < 0))
        numbers = [line(str(3 + row**2 + 70 * n), 26) for n in range(figures)]
        parts += [on_baseline(number, side * (770 + 140 * n), 46 * row, side > 0) for n, number in enumerate(numbers)]
    assert types(found(page_of(*parts))) == [("paragraph", 1 + figures)] * 14


@pytest.mark.parametrize(("direction", "first"), [("auto", 1), ("right-to-left", 3)])
def test_a_figure_between_two_entries_goes_with_the_one_that_is_read_first(direction, first):
    parts = []
    for row in range(10):
        left, right = (block(lines=1, words=3, size=26, start=row + n) for n in (0, 4))
        number = line(str(13 + row**2), 26)
        parts += [on_baseline(part, x, 46 * row) for part, x in ((left, 0), (number, 450), (right, 620))]
    rows = [zone for zone in segment_lines(page_of(*parts).image(), direction=direction).zones if len(zone.lines) == 2]
    assert [1 + 2 * (zone.lines[0].baseline[0, 0] > 600) for zone in rows] == [first] * 10


def test_one_verse_is_told_from_the_prose_round_it():
    assert rows_of((130, 260, 0), (20, 115, 18), (145, 240, 18), (0, 260, 36), verse=True) == [[1, 2]]


def test_two_lines_of_ragged_columns_that_are_as_wide_by_chance_are_no_verse():
    widths = ((60, 110), (90, 90), (120, 70))
    spans = [(right - pair[n], right, 18 * y) for y, pair in enumerate(widths) for n, right in enumerate((130, 280))]
    assert rows_of(*spans, verse=True) == []


def arabic_in_columns(short_row=None):
    """Eight rows of two lines, each stretched to one width."""
    texts, parts = iter(shortened(ARABIC_LINES * 2, 4)), []
    for row in range(8):
        for right in (760, 340):
            text = next(texts)
            plain = face(ARABIC)
            spaces = (340 - set_line(text, plain).width) / 3 / plain.width_of(" ")
            part = set_line(text, replace(plain, word_space=1 + spaces))
            part = set_line(" ".join(text.split()[:2]), plain) if (row, right) == (short_row, 760) else part
            parts.append(on_baseline(part, right, 62 * row, 1))
    return page_of(*parts)


def test_printed_arabic_verse_is_read_across():
    assert types(found(arabic_in_columns())) == [("paragraph", 2)] * 8


def test_columns_in_which_a_paragraph_ends_are_no_verse():
    assert types(found(arabic_in_columns(short_row=4), ordered=False)) == [("paragraph", 8)] * 2


def test_dots_that_lead_to_a_page_number_join_it_to_its_entry():
    parts = []
    for row in range(14):
        entry = block(lines=1, words=2 + row * 5 % 4, size=26, start=row)
        dots = [(Block(line(".", 26).coverage), (x, 46 * row - 3)) for x in range(700, entry.width + 14, -26)]
        parts += [on_baseline(entry, 0, 46 * row), *dots, on_baseline(line(str(3 + row**2), 26), 780, 46 * row, 1)]
    sheet = page_of(*parts)
    shapes = [shapely.Polygon(found_line.polygon) for found_line in segment_lines(sheet.image()).lines]
    holders = [[shape.contains(shapely.Point(n.centre.points.mean(axis=0))) for shape in shapes] for n in sheet.lines]
    assert np.array_equal(holders, np.repeat(np.eye(14), 2, axis=0))


def test_columns_of_single_words_are_not_taken_for_lines_down_the_page():
    words = (on_baseline(line(WORDS[20 * x + row], 24), 260 * x, 36 * row) for x in range(3) for row in range(20))
    sheet = page_of(*words)
    assert_angle(Study(sheet.image()).judged("learned").page.angle, 0, within=2)
    found(sheet, ordered=False)


def test_a_table_with_upright_heads_loses_no_figure():
    rng, heads = np.random.default_rng(0), [turned(line(" ".join(WORDS[n : n + 2]), 20), 90) for n in range(0, 18, 3)]
    parts = [(head, (300 + 90 * n, -50 - head.height)) for n, head in enumerate(heads)]
    parts += [on_baseline(line(" ".join(WORDS[row : row + 2]), 20), 0, 40 * row) for row in range(14)]
    parts += [
        on_baseline(line(str(rng.integers(99)), 20), 310 + 90 * n, 40 * row, 0.5) for row in range(14) for n in range(6)
    ]
    sheet = page_of(*parts, *((rule(2, 780), (265 + 90 * n, -230)) for n in range(7)))
    covered = shapely.union_all([shapely.Polygon(n.polygon) for n in segment_lines(sheet.image()).lines])
    assert all(covered.contains(shapely.Point(n.centre.points.mean(axis=0))) for n in sheet.lines)


def test_the_date_the_greeting_and_the_name_of_a_letter_are_read_in_their_places():
    top = [
        (line("Beirut Harbour", 24), (560, 0)),
        (line("3 May 1901", 24), (570, 40)),
        (line("Dear Sir,", 24), (0, 150)),
    ]
    foot = [(line("Yours truly", 24), (440, 620)), (line("The Keeper", 24), (480, 690))]
    layout = found(page_of(*top, (column(10, 60), (0, 220)), *foot))
    assert {zone.type for zone in layout.zones} <= {"paragraph", "heading"}


@pytest.mark.parametrize("seed", [3, 7, 9, 14])
def test_a_lone_page_number_is_found_among_the_stains_of_a_blank_leaf(seed):
    sheet = sheet_of((line("118", 24), (500, 920)))
    [number] = segment_lines(np.asarray(scanned(np.random.default_rng(seed), sheet.coverage))).lines
    assert shapely.contains_xy(shapely.Polygon(number.polygon), 500, 920)


@pytest.mark.parametrize("strength", [1, 0.3])
def test_a_shelf_mark_in_the_corner_is_kept_even_in_pencil(strength):
    mark = line("Ms 0704", 26, "DejaVuSerif-Italic.ttf")
    mark = turned(Block((mark.coverage * strength).astype(np.uint8), mark.lines), 4)
    found(sheet_of((block(lines=12), (500, 520)), (mark, (860, 70))), ordered=False)


@pytest.mark.parametrize("leaders", [0, 5])
def test_the_gap_between_two_prices_knows_of_the_dots_that_lead_to_the_first(leaders):
    label, first, second = line("Postage by the year", 26), line("750", 26), line("1400", 26)
    parts = [on_baseline(label, 0, 0), on_baseline(first, 460, 0), on_baseline(second, 560, 0)]
    sheet = page_of(*parts, *((rule(4, 4), (300 + 30 * n, -4)) for n in range(leaders)))
    entry, *prices = (drawn.centre for drawn in sheet.lines)
    led = CentreLine(np.linspace(entry.points[0], prices[0].points[0] - (14, 0), 40), entry.height)
    ink = extract_ink(sheet.image())
    pieces = Bundle.of([led, *prices]).scaled(ink.scale)
    gaps = facing_ends(pieces)
    (between,) = np.flatnonzero((np.sort(gaps.ends) == (3, 4)).all(axis=1))
    assert sorted(np.expm1(dots_in_row(pieces, gaps, ink)[between])) == pytest.approx([0, leaders])


@pytest.mark.parametrize("space", [" ", "  "])
@pytest.mark.parametrize("size", [20, 34])
def test_the_dashes_of_a_dialogue_are_in_their_lines(size, space):
    speeches = [" ".join(WORDS[5 * n : 5 * n + 3 + n % 5]) for n in range(16)]
    texts = [f"—{space}" * (n % 3 > 0) + text + f"{space}—" * (n % 4 == 0) for n, text in enumerate(speeches)]
    sheet = page_of((paragraph(texts, face(size=size, font=SERIF), 1.45), (0, 0)))
    for made, drawn in zip(found(sheet).lines, sheet.lines, strict=True):
        assert np.ptp(made.polygon[:, 0]) > drawn.centre.length - size / 4, drawn.text

"""Pages on which lines are easily lost or joined, and the types and order of their regions."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
import shapely
from composing import BOLD, MONO, SERIF, WORDS, column, found, line, on_baseline, page_of, rule, types
from drawing import assert_angle, block, face, shapes_of, sheet_of, two_columns
from helpers import Book, lines_of, region_xml, results, tfskew
from PIL import Image

from ocrd_tfskew import analyse, estimate_orientation, segment_lines
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.rendering.blocks import Block, arranged, paragraph, set_line, stacked
from ocrd_tfskew.rendering.pictures import fore_edge, framed, photograph
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened


def test_a_soft_faint_carbon_copy_keeps_its_lines_and_is_typewritten():
    sheet = sheet_of(
        (paragraph(shortened(LATIN_LINES, 9), face(size=28, font=MONO), 1.9), (550, 450)), size=(1100, 900)
    )
    grain = np.random.default_rng(0).normal(0, 2, sheet.coverage.shape)
    layout = found(sheet, (cv2.GaussianBlur(sheet.image(232, 120), (0, 0), 1.8) + grain).astype(np.uint8))
    assert (layout.script.production, layout.script.typewritten) == ("printed", True)


def test_whole_notes_at_a_trimmed_edge_are_kept():
    notes = stacked([line(text, 22) for text in shortened(LATIN_LINES[:7], 2)], 36, align=1)
    sheet = sheet_of((column(16, 50, 28), (480, 480)), (notes, (1200 - 4 - notes.width / 2, 330)), size=(1200, 960))
    assert types(found(sheet)) == [("paragraph", 16), ("marginalia", 7)]


@pytest.mark.parametrize("seed", [1, 10, 11])
def test_the_grainy_edges_of_the_other_leaves_give_no_lines(seed):
    sheet = sheet_of((column(20, 50, 26), (460, 480)), size=(1200, 960))
    image = sheet.image()
    image[:, -220:] = 225 - fore_edge(np.random.default_rng(seed), 220, 960, 22).clip(0, 225)
    found(sheet, image)


def test_the_outline_of_a_headline_does_not_reach_for_specks():
    headline, text = line("New Bridge", 200, BOLD), column(16, 100, 22)
    sheet = page_of((headline, (0, 0)), (text, (0, 330)), (Block(np.zeros((1, 1), np.uint8)), (0, -100)))
    specked = sheet.image()
    specks = np.random.default_rng(0).integers((120, 150), (1200, 175), (6, 2))
    for x, y in specks:
        specked[y : y + 4, x : x + 4] = 40
    clean, dirty = (shapely.Polygon(found(sheet, image).lines[0].polygon) for image in (None, specked))
    assert [*map(dirty.contains, shapely.points(specks + 2))] == [*map(clean.contains, shapely.points(specks + 2))]


def test_light_text_on_dark_panels_is_found_with_the_dark_text():
    bar, box = (framed(part, 24, 0) for part in (line("Results of the winter survey", 36, BOLD), column(3, 50)))
    bar, box = (Block(255 - part.coverage, part.lines) for part in (bar, box))
    found(page_of((bar, (0, 0)), (column(7, 55), (0, 120)), (box, (0, 410))))


def test_a_newspaper_is_read_article_by_article_and_no_line_crosses_a_rule():
    parts = [(line("The Harbour Journal", 110, BOLD), (60, 0))]
    for article, top in enumerate((170, 760)):
        parts.append((rule(1380, 3), (0, top)))
        x = 0
        for number in range(4):
            text = column(16, 27, 22, start=9 * number + 40 * article)
            parts += [(text, (x, top + 35)), (rule(2, 510), (x + text.width + 9, top + 30))][: 1 + (number < 3)]
            x += text.width + 20
    found(page_of(*parts))


def test_pictures_side_by_side_in_two_columns_are_no_rule_across_them():
    texts = [column(7, 34, 24, start=start) for start in (0, 30, 9, 50)]
    width = max(text.width for text in texts)
    parts = []
    for n, x in enumerate((0, width + 40)):
        picture = framed(photograph(np.random.default_rng(n), width - 8, 300), 0, 4)
        parts += [(texts[2 * n], (x, 0)), (picture, (x, 270)), (texts[2 * n + 1], (x, 610))]
    found(page_of(*parts))


def test_the_sides_of_a_masthead_are_read_before_the_columns_under_its_rule():
    left, right = (column(14, 34, 24, start=start) for start in (0, 30))
    x = left.width + 45
    dates = (line("Wednesday morning", 26), (60, -88)), (line("the ninth of July", 26), (x + 60, -88))
    found(page_of(*dates, (rule(x + right.width, 4), (0, -34)), (left, (0, 0)), (right, (x, 0))))


@pytest.mark.parametrize("font", [SERIF, MONO])
def test_a_heading_in_spaced_out_letters_is_one_line(font):
    heading = set_line("ANNUAL REPORT", replace(face(size=30, font=font), letter_space=0.6, word_space=2.5))
    found(page_of((heading, (110, -110)), (column(12, 50, 28), (0, 0))))


def test_a_table_is_read_row_by_row_after_its_title_and_no_outline_holds_a_rule():
    rng, parts = np.random.default_rng(0), [(line("Goods landed at the harbour", 32), (150, -80))]
    for row in range(10):
        cells = [line(WORDS[3 * row + 1].title(), 26), *(line(str(rng.integers(10**n)), 26) for n in (4, 1, 3, 5))]
        lefts = [15, *(330 + 150 * n - cell.width for n, cell in enumerate(cells[1:]))]
        parts += [
            (cell, (x, 50 * row + 34 - cell.lines[0].baseline[0, 1])) for cell, x in zip(cells, lefts, strict=True)
        ]
    rules = [(rule(2, 500), (x, 0)) for x in (0, 200, 350, 500, 650, 800)] + [
        (rule(802, 2), (0, 50 * n)) for n in range(11)
    ]
    layout = found(page_of(*parts, *rules))
    assert types(layout) == [("heading", 1)] + [("paragraph", 5)] * 10
    ruled = page_of(*((Block(part.coverage * 0), at) for part, at in parts), *rules).coverage
    covered = cv2.fillPoly(np.zeros_like(ruled), [n.polygon.astype(np.int32) for n in layout.lines], 1)
    assert not (ruled * covered).any()


def test_words_between_the_lines_are_glosses_of_their_own_and_come_after_the_text():
    text = column(8, 55, 32, leading=2.3)
    glosses = [(line(WORDS[7 * n + 9] + " " + WORDS[n + 20], 16), (60 + 130 * n, 74 * n + 47)) for n in range(5)]
    layout = found(page_of((text, (0, 0)), *glosses), ordered=False)
    assert types(layout) == [("paragraph", 8)] + [("marginalia", 1)] * 5
    assert [zone.interlinear for zone in layout.zones] == [False] + [True] * 5


def test_a_gloss_that_leaves_the_end_of_a_line_at_an_angle_is_not_joined_to_it():
    sheet = sheet_of((paragraph(ARABIC_LINES[:9], face("Arab", 34), 1.9), (600, 500)), size=(1400, 1000))
    for number, main in enumerate(sheet.lines[1:8:2]):
        gloss = set_line(shortened(ARABIC_LINES, 4)[number], face("Arab", 22))
        sheet.place(gloss, main.centre.points[-1] + (gloss.width / 2 + 8) * axes(35)[0], 35)
    layout = found(sheet, ordered=False)
    assert [zone.type for zone in layout.zones for _ in zone.lines] == ["paragraph"] * 9 + ["marginalia"] * 4


def test_a_small_note_that_follows_a_line_in_its_row_is_a_gloss_with_its_own_height():
    text, note = column(10, 44, 40), line("see the second leaf", 20)
    end = max((n.centre.points[-1] for n in text.lines), key=lambda tip: tip[0])
    layout = found(page_of((text, (0, 0)), (note, (end[0] + 22, end[1] - note.height / 2))))
    assert types(layout) == [("paragraph", 10), ("marginalia", 1)]
    assert layout.lines[-1].height / layout.lines[0].height == pytest.approx(0.5, abs=0.13)


def book_page():
    first, second = column(9, 52, 28), column(8, 52, 28, start=60)
    return page_of(
        (line("34", 28), (0, -95)),
        (line("OF LIBRARIES", 24), (290, -93)),
        (first, (0, 0)),
        (line("The Second Chapter", 44, BOLD), (140, 410)),
        (second, (0, 500)),
        (column(3, 66, 21, start=30), (0, 880)),
        (
            paragraph(["Of ink and", "oak galls."], face(size=21, font=SERIF), 1.4),
            (max(first.width, second.width) + 35, 130),
        ),
        (line("where", 28), (second.width - 90, 985)),
        (rule(200, 1), (0, 858)),
    )


@pytest.mark.parametrize("angle", [0, 37, 180])
def test_each_part_of_a_book_page_has_its_type_and_none_interrupts_the_running_text(angle):
    image = Image.fromarray(book_page().image()).rotate(angle, Image.BICUBIC, expand=True, fillcolor=245)
    layout = segment_lines(np.asarray(image))
    assert types(layout) == [
        ("page-number", 1),
        ("header", 1),
        ("paragraph", 9),
        ("heading", 1),
        ("paragraph", 8),
        ("footnote", 3),
        ("marginalia", 2),
        ("catch-word", 1),
    ]
    assert all(0 < zone.type_confidence <= 1 for zone in layout.zones)


def test_an_initial_is_one_whole_region_before_its_paragraph():
    parts = []
    for top, letter, rows in ((0, "T", 2), (360, "W", 3)):
        capital = line(letter, 52 * rows)
        beside = column(rows, 48 - 2 * rows, 28, start=top)
        parts += [
            (capital, (0, top)),
            (beside, (capital.width + 10, top)),
            (column(5, 50, 28, start=20), (0, top + 41 * rows)),
        ]
    sheet = page_of(*parts)
    layout = segment_lines(sheet.image())
    assert types(layout) == [("drop-capital", 1), ("paragraph", 7), ("drop-capital", 1), ("paragraph", 8)]
    for zone, capital in zip(layout.zones[::2], (n for n in sheet.lines if len(n.text) == 1), strict=True):
        assert shapely.Polygon(zone.polygon).buffer(2).covers(shapely.LineString(capital.centre.points))


@pytest.mark.parametrize("letter", "TIWM")
def test_a_thin_or_a_wide_initial_at_the_top_of_a_page_is_found_once(letter):
    capital = line(letter, 156)
    beside, under = column(3, 42, 28), column(9, 50, 28, start=20)
    sheet = page_of((capital, (0, 0)), (beside, (capital.width + 10, 0)), (under, (0, 123)))
    assert types(segment_lines(sheet.image())) == [("drop-capital", 1), ("paragraph", 12)]


def starts_on_the_right(lines):
    return [polygon[:, 0].mean() > 500 for polygon, _ in lines] == [True] * 9 + [False] * 9


@pytest.mark.parametrize(
    ("page", "region", "parameter", "from_the_right"),
    [
        ("", None, "auto", False),
        ("", None, "right-to-left", True),
        ('readingDirection="right-to-left"', None, "auto", True),
        ('primaryScript="Hebr - Hebrew"', None, "auto", True),
        ('primaryScript="Hebr - Hebrew"', None, "left-to-right", False),
        ("", 'readingDirection="right-to-left"', "auto", True),
    ],
)
def test_columns_are_read_from_the_side_that_the_input_or_the_parameter_names(
    tmp_path, page, region, parameter, from_the_right
):
    content = "" if region is None else region_xml("r", 10, 10, 990, 990, attributes=region)
    book = Book(tmp_path, two_columns().image(), content=content, attributes=page)
    assert starts_on_the_right(lines_of(book.run("lines", direction=parameter))) == from_the_right


def test_the_direction_reaches_tfskew_and_the_api(tmp_path):
    Image.fromarray(two_columns().image()).save(tmp_path / "a.png")
    assert tfskew(tmp_path / "a.png", "-o", tmp_path / "out", "--direction", "right-to-left") == 0
    assert starts_on_the_right(lines_of(results(tmp_path / "out")[0]))
    assert starts_on_the_right(shapes_of(analyse(two_columns().image(), direction="right-to-left").layout))


def test_a_given_region_keeps_its_type(tmp_path):
    content = region_xml("r", 10, 10, 990, 990, attributes='type="caption"')
    assert [
        n.get("type") for n in Book(tmp_path, two_columns().image(), content=content).run("lines").iter("{*}TextRegion")
    ] == ["caption"]


@pytest.mark.parametrize("step", [130, 170, 200])
def test_a_level_page_of_short_labels_stays_level(step):
    labels = ["Request for a copy", "Collection", "Shelf mark", "Short title", "Pages", "Purpose of use", "Remarks"]
    sheet = page_of(*((line(label, 30, "DejaVuSans.ttf"), (0, step * n)) for n, label in enumerate(labels)))
    assert_angle(analyse(np.pad(sheet.image(), ((0, 0), (0, 900)), constant_values=245)).orientation.angle, 0)


@pytest.mark.parametrize("labels", [["Name", "Place", "Date"], ["Date", "Title", "Year"]])
def test_the_capitals_of_a_few_words_do_not_tilt_a_level_page(labels):
    image = page_of(*((line(label), (0, 110 * n)) for n, label in enumerate(labels))).image()
    leaf = np.pad(image, ((0, 1200 - len(image)), (0, 1300 - image.shape[1])), constant_values=image[0, 0])
    assert_angle(analyse(leaf).orientation.angle, 0)


@pytest.mark.parametrize("angle", [0, 3])
def test_vertical_japanese_is_not_turned_on_its_side(angle):
    text, font = (
        "図書館は古い本を地下の涼しい部屋に置き一枚ずつ手でめくって写真を撮る",
        face(size=36, font="NotoSerifCJK-Regular.ttc"),
    )
    signs = [Block(set_line(sign, font).coverage) for sign in text]
    grid = [(signs[(5 * x + y) % len(signs)], 62 * x, 39 * y) for x in range(11) for y in range(20)]
    page = arranged([sign for sign, *_ in grid], [(x - sign.width / 2, y - sign.height / 2) for sign, x, y in grid])
    result = analyse(sheet_of((page, (500, 500), angle)).image())
    assert_angle(result.orientation.angle, angle)
    assert len(result.layout.lines) == 11


def test_dense_small_type_on_a_turned_sheet_is_not_taken_for_large():
    page = np.tile(page_of((column(60, 50, 17, leading=1.05), (0, 0))).image()[70:-70, 75:-75], (3, 5))
    level, turned = (
        measure_text(np.asarray(Image.fromarray(page).rotate(angle, Image.BICUBIC, expand=True, fillcolor=245)))
        for angle in (0, 37)
    )
    assert [level.text_height, turned.text_height] == pytest.approx([17, 17], rel=0.4)


@pytest.mark.parametrize("grey", [165, 185])
def test_a_few_pale_lines_are_found_beside_the_black_edge_of_the_scan(grey):
    sheet = sheet_of((block(lines=4, words=4, size=34), (600, 400)), size=(1200, 1500))
    image = (250 - sheet.coverage * ((250 - grey) / 255)).astype(np.uint8)
    image[:8] = image[-8:] = image[:, -8:] = 20
    found(sheet, image)


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("size", [34, 46])
def test_a_heading_over_two_columns_is_not_cut_where_its_space_lies_over_the_gutter(ruled, size):
    left, right = (line(text, size, BOLD) for text in ("Council meets", "at the school"))
    whole, blocks = (
        line("Council meets at the school", size, BOLD),
        [column(9, 34, 24, start=n) for n in (0, 30, 9, 50)],
    )
    x = max(block.width for block in blocks) + 24
    upper, lower = ([(blocks[n], (0, y)), (blocks[n + 1], (x, y))] for n, y in ((0, 0), (2, 440)))
    rules = [(rule(2, 310), (x - 13, y)) for y in (0, 440)] * ruled
    space = (left.width + whole.width - right.width) / 2
    found(page_of(*upper, (whole, (x - 12 - space, 345)), *lower, *rules))


@pytest.mark.parametrize(
    ("text", "space"), [("Union Building Company, for a patent", 2.2), ("Northern Railway Works, of this town", 2.4)]
)
def test_spaces_that_line_up_in_a_few_rows_cut_no_line(text, space):
    entry = set_line(text, replace(face(size=24, font=SERIF), word_space=space))
    above, below = (column(6, 44, 24, start=start) for start in (0, 40))
    found(page_of((above, (0, 0)), (stacked([entry] * 8, 35, 0), (0, 210)), (below, (0, 490))))


@pytest.mark.parametrize("middle", [0.5, 1.0])
def test_lines_that_fade_to_a_fifth_of_their_ink_stay_whole(middle):
    sheet = page_of((column(14, 70, 26), (0, 0)))
    across = np.linspace(0, 1, sheet.coverage.shape[1])
    strength = 1 - 0.8 * np.exp(-(((across - middle) / 0.25) ** 4))
    found(sheet, (235 - sheet.coverage * 0.8 * strength).astype(np.uint8))


@pytest.mark.parametrize("angle", [0, 90])
def test_faded_writing_is_found_though_no_darker_ink_lies_beyond_it(angle):
    sheet = sheet_of((block(lines=14), (500, 500), angle))
    strength = np.interp(np.arange(1000), (400, 520), (1, 0.16))
    found(sheet, (230 - 0.8 * sheet.coverage * strength).astype(np.uint8))


def test_a_page_that_is_out_of_focus_keeps_its_lines():
    sheet = page_of((column(14, 60, 26), (0, 0)))
    found(sheet, cv2.GaussianBlur(sheet.image(), (0, 0), 3.6))


@pytest.mark.parametrize("label", ["1.", "Remarks:"])
def test_a_typed_label_before_an_indented_paragraph_belongs_to_its_line(label):
    typewriter, texts = face(size=26, font=MONO), shortened(LATIN_LINES[:4], 7)
    rows = [set_line(f"{label} {texts[0]}", typewriter), *(set_line(text, typewriter) for text in texts[1:])]
    indents = [0] + [rows[0].width - set_line(texts[0], typewriter).width] * 3
    found(
        page_of(
            *(
                (row, (x, top + 40 * n))
                for top in (0, 210, 420)
                for n, (row, x) in enumerate(zip(rows, indents, strict=True))
            )
        )
    )


def test_soft_text_beside_a_few_large_marks_is_not_measured_by_them():
    sheet = sheet_of((column(30, 50, 26, leading=1.4), (500, 650)), size=(1400, 1300))
    image = cv2.GaussianBlur(sheet.image(), (0, 0), 6)
    for y in (250, 650, 1050):
        cv2.circle(image, (1150, y), 160, 60, 6)
    assert measure_text(image).text_height > 200
    layout = segment_lines(image)
    assert len(layout.lines) == 30
    assert layout.doubts


@pytest.mark.parametrize("number", ["3.", "17", "V."])
def test_a_number_between_two_paragraphs_is_no_page_number_and_is_read_in_its_place(number):
    first, second = column(16, 52, 28), column(4, 52, 28, start=60)
    layout = found(page_of((first, (0, 0)), (line(number, 28), (first.width / 2, 720)), (second, (0, 810))))
    assert {zone.type for zone in layout.zones} <= {"paragraph", "heading"}


def test_wide_spaces_that_do_not_line_up_cut_no_typed_line():
    rows = [text.split() for text in shortened(LATIN_LINES[:8], 7)]
    for number, words in enumerate(rows):
        words[3 * number % 5] += "  "
    found(page_of((paragraph([" ".join(words) for words in rows], face(size=26, font=MONO), 1.9), (0, 0))))


@pytest.mark.parametrize("font", [SERIF, "DejaVuSans.ttf"])
def test_leading_dots_do_not_tilt_a_page_of_contents(font):
    rows = [(" ".join(WORDS[3 * n : 3 * n + 1 + n % 3]).title() + " ." * 30)[:60] for n in range(22)]
    parts = [on_baseline(line(row, 24, font), 0, 30 * n) for n, row in enumerate(rows)]
    assert_angle(estimate_orientation(page_of(*parts).image()).angle, 0, 0.4)

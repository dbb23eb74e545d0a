"""Folds, ruling, stains, pale ink and poor scans leave the lines as they are."""

import cv2
import numpy as np
import pytest
import shapely
from composing import column, page_of, types
from drawing import assert_lines, block, shapes_of, sheet_of, spaced_print
from PIL import Image

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.extract import GROUND_STEP, INK_THRESHOLD, extract_ink
from ocrd_tfskew.ink.grey import to_ink_grey
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.labels import ARABIC, LATIN


def page(script=LATIN):
    return sheet_of((block(script, lines=12), (500, 500)))


def blank():
    return np.zeros((1000, 1000), np.uint8)


def under(marks, sheet):
    return (sheet.image() * (1 - marks / 255)).astype(np.uint8)


def assert_unharmed(image, sheet):
    layout = segment_lines(image)
    assert_lines(shapes_of(layout), sheet.lines, ordered=True)
    return layout


def folds():
    marks = cv2.line(blank(), (430, 0), (441, 999), 170, 3)
    return cv2.GaussianBlur(cv2.line(marks, (610, 0), (604, 999), 120, 4), (0, 0), 1)


def squares():
    marks = blank()
    marks[::28] = marks[1::28] = marks[:, ::28] = marks[:, 1::28] = 100
    return marks


def cancelling_strokes():
    return cv2.polylines(blank(), [np.array([(300, 230), (690, 780), (720, 220), (330, 770)])], False, 200, 3)


def tinted_panel():
    y, x = np.indices((1000, 1000))
    return np.where((x % 5 < 2) & (y % 5 < 2) & (y > 400) & (y < 640), 190, 0)


@pytest.mark.parametrize("script", [LATIN, ARABIC])
@pytest.mark.parametrize("marks", [folds, squares, cancelling_strokes, tinted_panel])
def test_marks_that_run_through_the_words_neither_cut_nor_hide_a_line(marks, script):
    sheet = page(script)
    assert_unharmed(under(marks(), sheet), sheet)


def test_a_line_that_is_struck_through_is_still_a_line():
    sheet = page()
    marks = cv2.polylines(blank(), [line.centre.points.astype(np.int32) for line in sheet.lines[3:6]], False, 220, 3)
    assert_unharmed(under(marks, sheet), sheet)


def test_ink_from_the_back_of_the_leaf_gives_no_lines():
    sheet = page()
    back = np.roll(cv2.GaussianBlur(sheet.coverage[:, ::-1], (0, 0), 1.5), (21, 90), (0, 1))
    assert_unharmed(under(0.5 * back, sheet), sheet)


@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_a_few_lines_that_have_faded_to_a_quarter_are_kept(script):
    sheet = page(script)
    strength = np.ones((1000, 1000))
    cv2.fillPoly(strength, [sheet.lines[n].centre.band(1.8).astype(np.int32) for n in (2, 6, 7)], 0.25)
    assert_unharmed((240 - 0.8 * strength * sheet.coverage).astype(np.uint8), sheet)


def test_white_scratches_down_the_page_cut_no_line():
    sheet = page()
    scratches = [np.array([(x, 0), (x + 15, 999)]) for x in (380, 470, 610)]
    assert_unharmed(cv2.polylines(sheet.image(240, 40), scratches, False, 240, 7), sheet)


def test_outlines_do_not_run_up_and_down_a_fold():
    sheet = spaced_print(2.6, lines=8)
    layout = assert_unharmed(under(folds(), sheet), sheet)
    for found, clean in zip(layout.lines, segment_lines(sheet.image()).lines, strict=True):
        assert np.ptp(found.polygon[:, 1]) < 1.2 * np.ptp(clean.polygon[:, 1])


def test_an_underline_is_part_of_its_line_and_a_longer_rule_is_not():
    sheet = spaced_print(2.6, lines=8)
    underline = np.rint(sheet.lines[2].baseline[[0, -1]] + (0, 9)).astype(np.int32)
    rule = np.rint(sheet.lines[5].baseline[[0, -1]] + [(-70, 9), (70, 9)]).astype(np.int32)
    layout = assert_unharmed(under(cv2.polylines(blank(), [underline, rule], False, 220, 1), sheet), sheet)
    covered = shapely.union_all([shapely.Polygon(line.polygon) for line in layout.lines])
    shares = [(path & covered).length / path.length for path in map(shapely.LineString, (underline, rule))]
    assert shares[0] > 0.95
    assert shares[1] < 0.3


def test_a_pale_rubric_is_ink():
    sheet = page()
    row = round(sheet.lines[4].centre.points[0, 1])
    absorbed = np.full((1000, 1, 3), 0.85)
    absorbed[row - 20 : row + 20] = 0.02, 0.3, 0.36
    image = ((235, 225, 200) * (1 - absorbed * sheet.coverage[..., None] / 255)).astype(np.uint8)
    ink = extract_ink(image)
    x, y = np.rint(ink.from_input(np.argwhere(sheet.coverage[row - 20 : row + 20] > 250)[:, ::-1] + (0, row - 20))).T
    assert np.median(ink.darkness[y.astype(int), x.astype(int)]) > INK_THRESHOLD
    assert_unharmed(image, sheet)


@pytest.mark.parametrize("colours", [[(200, 30, 30), (10, 10, 10)], [(10, 10, 10), (200, 30, 30)]])
def test_dark_red_stays_apart_from_black(colours):
    image = np.full((100, 100, 3), 240, np.uint8)
    image[:20], image[8:12] = colours
    grey = to_ink_grey(image).astype(int)
    assert abs(grey[10, 50] - grey[0, 50]) > 65


@pytest.mark.parametrize("bed", [(6, 14, 12), (30, 90, 160), (0, 0, 0)])
def test_the_colour_of_a_large_bed_leaves_pencil_on_the_leaf_as_it_is(bed):
    image = np.full((400, 400, 3), bed, np.uint8)
    image[:100, :100], image[50, :100] = 220, 140
    assert to_ink_grey(image)[49:51, 50].tolist() == [220, 140]


@pytest.mark.parametrize("bed", [12, 250])
def test_a_small_leaf_on_a_large_scanner_bed(bed):
    sheet = sheet_of((block(lines=12, size=20), (2000, 1500)), size=(3600, 3600))
    image = np.random.default_rng(0).normal(bed, 4, (3600, 3600)).clip(0, 255).astype(np.uint8)
    image[1200:1800, 1650:2350] = sheet.image(190, 60)[1200:1800, 1650:2350]
    assert_unharmed(image, sheet)


def test_a_small_scan_of_a_page_with_a_heavy_frame():
    sheet = sheet_of((block(ARABIC, lines=6, words=5), (500, 500)))
    image = cv2.rectangle(sheet.image(), (200, 250), (800, 750), 90, 16)
    small = cv2.resize(cv2.GaussianBlur(image, (0, 0), 2), None, fx=0.36, fy=0.36, interpolation=cv2.INTER_AREA)
    assert len(segment_lines(small).lines) == 6


def test_a_negative_with_a_white_label_is_no_leaf_on_a_black_bed():
    sheet = page()
    assert_unharmed(cv2.rectangle(sheet.image(15, 230), (20, 20), (300, 150), 245, -1), sheet)


@pytest.mark.parametrize("size", [16, 20])
def test_a_dithered_copy_of_grey_paper(size):
    sheet = sheet_of((block(lines=14, size=size), (500, 500)))
    assert_unharmed(np.asarray(Image.fromarray(sheet.image(190, 70)).convert("1")), sheet)


@pytest.mark.parametrize(("pitch", "seed"), [(6, 0), (7, 0), (7, 1)])
def test_a_halftone_beside_the_text_is_not_taken_for_small_lines(pitch, seed):
    sheet = sheet_of((block(lines=8, words=5, size=30), (500, 300)), size=(1000, 1200))
    y, x = np.indices(sheet.coverage.shape)
    screen = (x % pitch < 0.45 * pitch) & (y % pitch < 0.45 * pitch) & (y > 600)
    image = cv2.GaussianBlur(sheet.image() * (1 - 0.75 * screen), (0, 0), 0.7)
    assert_unharmed(
        (image + np.random.default_rng(seed).normal(0, 6, image.shape)).clip(0, 255).astype(np.uint8), sheet
    )


@pytest.mark.parametrize(("strength", "coarseness"), [(50, 2), (60, 2.5)])
def test_heavy_grain_round_a_few_large_lines_is_not_taken_for_small_text(strength, coarseness):
    sheet = sheet_of((block(lines=4, words=3, size=70), (700, 500)), size=(1400, 1800))
    grain = cv2.GaussianBlur(np.random.default_rng(0).normal(size=sheet.coverage.shape), (0, 0), coarseness)
    image = (sheet.image(205, 0) + strength * grain / grain.std()).clip(0, 255).astype(np.uint8)
    assert measure_text(image).text_height == pytest.approx(measure_text(sheet.image()).text_height, rel=0.3)
    assert_unharmed(image, sheet)


def test_a_short_note_on_squared_paper():
    sheet = sheet_of((block(lines=2, words=2), (500, 500)))
    assert_unharmed(under(squares(), sheet), sheet)


def test_the_dots_of_a_tint_are_not_taken_for_small_letters():
    sheet, (y, x) = page(), np.indices((1000, 1000))
    tinted = under(190 * (x % 9 < 4) * (y % 9 < 4) * (y > 560), sheet)
    assert measure_text(tinted).text_height == pytest.approx(measure_text(sheet.image()).text_height, rel=0.3)


def test_narrow_ruled_columns_that_open_onto_a_black_bed_are_no_light_letters():
    sheet = sheet_of((block(lines=12, size=20), (1100, 1200)), size=(2400, 2400))
    image = np.full((2400, 2400), 12, np.uint8)
    image[800:1600, 750:1950] = sheet.image(190, 60)[800:1600, 750:1950]
    image[850:854, 1450:1900] = 20
    for x in range(1450, 1901, 75):
        image[850:1600, x : x + 4] = 20
    ink = extract_ink(image)
    x, y = np.rint(ink.from_input(np.array([(x, 1200) for x in range(1490, 1900, 75)]))).astype(int).T
    assert ink.darkness[y, x].max() < INK_THRESHOLD
    assert np.all(ink.ground[y // GROUND_STEP, x // GROUND_STEP] > 150)


@pytest.mark.parametrize(("size", "pitch"), [(45, 4), (45, 5), (80, 8)])
def test_the_dots_of_a_matrix_printer_make_letters_and_no_lines_of_their_own(size, pitch):
    sheet = sheet_of((block(lines=8, words=5, size=size), (12 * size, 8 * size)), size=(24 * size, 16 * size))
    struck = cv2.resize(sheet.coverage, None, fx=1 / pitch, fy=1 / pitch, interpolation=cv2.INTER_AREA) > 70
    dot = np.hypot(*(np.indices((pitch, pitch)) - (pitch - 1) / 2)) <= 0.36 * pitch
    assert_unharmed(cv2.GaussianBlur(240 - 190 * np.kron(struck, dot).astype(np.uint8), (0, 0), 0.5), sheet)


@pytest.mark.parametrize(("edge", "slope"), [(0.25, 0.2), (0.5, -0.6), (0.5, 0.2)])
def test_text_that_runs_into_a_shadow_is_still_running_text(edge, slope):
    first = column(16, 30)
    sheet = page_of((first, (0, 0)), (column(16, 30, start=50), (first.width + 50, 0)))
    y, x = np.indices(sheet.coverage.shape)
    shadow = cv2.GaussianBlur(160.0 * (x + slope * (y - y.mean()) > edge * x.max()), (0, 0), 4)
    assert types(assert_unharmed(under(shadow, sheet), sheet)) == [("paragraph", 16)] * 2


@pytest.mark.parametrize(("script", "reach", "slant"), [(LATIN, 5, -1), (ARABIC, 9, 1), (ARABIC, 11, 1)])
def test_the_text_of_a_shaken_photograph_is_not_taken_for_the_back_of_the_leaf(script, reach, slant):
    sheet = sheet_of((block(script, 12), (500, 500)))
    assert len(segment_lines(cv2.filter2D(sheet.image(), -1, np.eye(reach)[::slant] / reach)).lines) == 12

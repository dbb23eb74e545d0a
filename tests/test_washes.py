"""A highlighter or a shaded band hides no line."""

import cv2
import numpy as np
import pytest
from composing import BOLD, column, found, line, page_of
from drawing import block, face, sheet_of

from ocrd_tfskew.ink.grey import to_grey, to_ink_grey
from ocrd_tfskew.ink.washes import without_washes
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import set_line

PINK, ORANGE, GREY = (1, 0.55, 0.75), (1, 0.68, 0.3), (0.55, 0.55, 0.55)


def washed(sheet, colour, ink=130):
    """With a band over every third line."""
    bands = np.zeros(sheet.image().shape, np.uint8)
    for drawn in sheet.lines[::3]:
        cv2.polylines(bands, [drawn.centre.points.astype(np.int32)], False, 1, round(1.1 * drawn.centre.height))
    return (sheet.image(240, ink)[..., None] * np.where(bands[..., None], colour, 1)).astype(np.uint8)


@pytest.mark.parametrize("colour", [PINK, ORANGE, GREY])
@pytest.mark.parametrize(("script", "angle"), [(LATIN, 0), (ARABIC, 25)])
def test_pale_writing_under_a_band_keeps_its_lines(colour, script, angle):
    sheet = sheet_of((block(script, lines=10), (550, 550), angle), size=(1100, 1100))
    assert found(sheet, washed(sheet, colour)).doubts == ()


def test_a_band_is_taken_off_and_its_writing_stays():
    sheet = page_of((column(9, 40), (0, 0)))
    clean, spoilt = sheet.image(240, 130), to_grey(washed(sheet, GREY))
    cleared = without_washes(spoilt, 24, 115)
    assert np.abs(cleared - 1.0 * clean).mean() < 0.1 * np.abs(spoilt - 1.0 * clean).mean()


def test_the_broad_grey_strokes_of_a_heading_are_no_bands():
    image = page_of((line("HILL", 160, BOLD), (0, 0)), (column(9, 40), (0, 220))).image(240, 130)
    assert np.array_equal(without_washes(image, 24, 115), image)


def test_red_strokes_are_darkened_and_a_red_band_is_not():
    image = np.full((2000, 1400, 3), 240, np.uint8)
    image[500:504], image[1000:1040] = (240, 140, 170), (240, 140, 170)
    darkened = to_grey(image) - 1.0 * to_ink_grey(image)
    assert darkened[500:504].min() > 40
    assert darkened[1005:1035].max() == 0


def test_a_line_that_is_blurred_to_a_band_stays_although_its_grain_is_as_dark_as_writing():
    image = np.full((300, 700), 220.0)
    image[130:160, 50:650] = 140
    image = (cv2.GaussianBlur(image, (0, 0), 2) + np.random.default_rng(0).normal(0, 7, image.shape)).astype(np.uint8)
    assert np.array_equal(without_washes(image, 24, 70), image)


def test_the_broad_stem_of_a_pale_letter_is_no_band_although_ink_has_pooled_in_it():
    image = np.full((300, 300), 230, np.uint8)
    image[120:180, 141:162] = 150
    image[135:165, 150:153] = 70
    assert np.array_equal(without_washes(image, 24, 80), image)


@pytest.mark.parametrize(("font", "size"), [("NotoNaskhArabic-Bold.ttf", 140), ("Amiri-Regular.ttf", 200)])
def test_a_large_red_title_with_thick_and_thin_strokes_is_no_wash(font, size):
    sheet = page_of((set_line("عند يوم بيع", face(ARABIC, size, font)), (0, 0)))
    grey = cv2.GaussianBlur(sheet.image(220, 80), (0, 0), 0.7)
    assert np.array_equal(without_washes(grey, 20, 150), grey)

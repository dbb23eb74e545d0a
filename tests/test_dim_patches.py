"""Lines are followed through a patch that dims them, but not into another page that shows through."""

import cv2
import numpy as np
import pytest
from composing import found
from drawing import block, drawn_lines, face, round_patch, sheet_of

from ocrd_tfskew.finders.dim_rows import find_dim_rows
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.texts import LATIN_LINES, shortened


def under_glare(image):
    return 255 - 0.07 * (255.0 - image)


def out_of_focus(image):
    return cv2.GaussianBlur(image * 1.0, (0, 0), 7)


def washed_out(image):
    return 0.3 * cv2.GaussianBlur(image * 1.0, (0, 0), 3) + 0.7 * np.median(image)


def spoilt(image, spoil, share):
    return (image + share * (spoil(image) - image)).astype(np.uint8)


@pytest.mark.parametrize("spoil", [under_glare, out_of_focus, washed_out])
@pytest.mark.parametrize(("script", "angle", "off_middle"), [(LATIN, 0, 0), (ARABIC, 0, 230), (LATIN, 60, -230)])
def test_lines_go_on_through_a_patch(spoil, script, angle, off_middle):
    sheet = sheet_of((block(script, lines=14), (500, 500), angle))
    found(sheet, spoilt(sheet.image(), spoil, round_patch(500 + off_middle * axes(angle)[0])))


@pytest.mark.parametrize("spoil", [under_glare, out_of_focus, washed_out])
def test_lines_go_on_where_all_fade_along_one_edge(spoil):
    sheet = sheet_of((block(lines=14), (500, 500)))
    found(sheet, spoilt(sheet.image(), spoil, np.clip((450 - np.arange(1000)) / 100, 0, 1)))


@pytest.mark.parametrize("blur", [1.5, 4])
def test_short_lines_do_not_go_on_into_the_rows_of_the_back(blur):
    sheet = sheet_of((paragraph(shortened(LATIN_LINES[:10], 4), face()), (300, 500)))
    back = sheet_of((paragraph(shortened(LATIN_LINES[:10], 9), face()), (500, 500))).coverage[:, ::-1]
    image = (sheet.image() * (1 - 0.15 * cv2.GaussianBlur(back / 255, (0, 0), blur))).astype(np.uint8)
    layout = found(sheet, image)
    assert max(line.polygon[:, 0].max() for line in layout.lines) < np.flatnonzero(sheet.coverage.any(axis=0))[-1] + 30


def dim_rows(numbers, fading):
    """Of a block in which these lines fall to a tenth within `fading` pixels."""
    sheet = sheet_of((block(lines=14), (500, 500)))
    share = np.zeros((1000, 1000))
    for number in numbers:
        y = round(sheet.lines[number].centre.points[0, 1])
        share[y - 20 : y + 20] = np.clip((np.arange(1000) - 400) / fading, 0, 1)
    ink = extract_ink(spoilt(sheet.image(), lambda image: 0.1 * image + 0.9 * np.median(image), share))
    return find_dim_rows(drawn_lines(sheet, ink), ink.darkness)


@pytest.mark.parametrize("numbers", [(), (2, 3), (0, 6, 13)])
def test_a_few_dim_rows_or_scattered_ones_are_no_patch(numbers):
    assert dim_rows(numbers, 150) is None


def test_lines_must_fade_into_a_patch_and_not_break_off():
    assert len(set(dim_rows((2, 3, 4, 5), 150).patch)) == 1
    assert dim_rows((2, 3, 4, 5), 1) is None

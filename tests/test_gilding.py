"""Gold between the lines is no writing, and large writing between the lines is no gold."""

import cv2
import numpy as np
import pytest
from composing import BOLD, column, found, line, page_of
from drawing import face, sheet_of

from ocrd_tfskew.finders.illuminated import ungilded
from ocrd_tfskew.finders.legible import legible_ink
from ocrd_tfskew.ink.gilding import find_gilding
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened


def in_clouds(sheet, gold):
    """The paint has a dark contour, and leaves the paper bare round each line."""
    oval = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (27, 15))
    clouds = cv2.GaussianBlur(cv2.dilate(sheet.coverage, oval), (0, 0), 3) > 90
    x, y, width, height = cv2.boundingRect(clouds.view(np.uint8))
    paint = cv2.rectangle(np.zeros_like(sheet.coverage), (x - 10, y - 10), (x + width + 10, y + height + 10), 1, -1)
    paint[clouds] = 0
    contour = cv2.morphologyEx(paint, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
    return np.where(contour, 50, np.where(paint, gold, sheet.image()))


@pytest.mark.parametrize("gold", [90, 130])
@pytest.mark.parametrize("spacing", [1.5, 1.9, 2.3])
def test_lines_in_clouds_are_found_as_on_bare_paper(spacing, gold):
    sheet = sheet_of((paragraph(shortened(ARABIC_LINES[:10], 7), face(ARABIC), spacing), (500, 500)))
    assert not found(sheet, in_clouds(sheet, gold)).doubts


def test_a_large_script_with_small_lines_between_its_own_stays():
    rows = [(line(text, 75, BOLD), (0, 140 * n)) for n, text in enumerate(shortened(LATIN_LINES[:7], 4))]
    small = [(column(1, 80, 18, 20 * n), (0, 140 * n + 100)) for n in range(6)]
    image = page_of(*rows, *small).image()
    assert find_gilding(image)
    assert ungilded(image, legible_ink(image, measure_text(image), None, None), None, None) is None

"""Ink that covers half of its block is still the writing, and the paper in it is not."""

import cv2
import numpy as np
import pytest
from drawing import assert_lines, block, face, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.finders.light_lines import with_light_lines
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.ink.extract import measured_ink
from ocrd_tfskew.ink.text_size import TextMeasures, measure_text
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened


def heavy(script, pen, spacing):
    texts = shortened(((ARABIC_LINES if script == ARABIC else LATIN_LINES) * 3)[:18], 8)
    sheet = sheet_of((paragraph(texts, face(script, 44), spacing), (700, 700)), size=(1400, 1400))
    inked = cv2.dilate(sheet.coverage, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (pen, pen))) > 100
    return sheet, np.where(inked, 0, 255).astype(np.uint8)


@pytest.mark.parametrize(("script", "pen", "spacing"), [(ARABIC, 9, 0.75), (ARABIC, 13, 1), (LATIN, 7, 0.85)])
def test_the_margins_tell_which_tone_is_the_paper(script, pen, spacing):
    _, image = heavy(script, pen, spacing)
    assert (measure_text(image).negative, measure_text(255 - image).negative) == (False, True)


def test_a_dark_bed_beside_striped_paper_is_no_margin_of_a_negative():
    image = sheet_of((block(lines=16), (500, 500))).image() * (0.64 + 0.16 * np.sin(np.arange(1000) / 4))
    image = np.pad(image, ((0, 0), (90, 0)), constant_values=25)
    assert not measure_text(image.astype(np.uint8)).negative


@pytest.mark.parametrize(("pen", "spacing", "height"), [(7, 0.8, 24), (9, 1, 24), (11, 1, 34)])
def test_the_gaps_between_heavy_lines_are_no_light_lines(pen, spacing, height):
    _, image = heavy(LATIN, pen, spacing)
    ink = measured_ink(image, TextMeasures(False, height, 255))
    assert with_light_lines(image, ink, look_roughly(ink), None, None)[0] is ink


def test_lines_that_have_run_together_are_looked_at_closer_before_they_are_inverted():
    sheet, image = heavy(LATIN, 5, 0.85)
    assert_lines(shapes_of(segment_lines(image)), sheet.lines)

"""Outlines beside a rule that is faint or broken, so that its scraps are no longer than letters."""

import cv2
import numpy as np
import pytest
import shapely
from drawing import spaced_print
from PIL import Image

from ocrd_tfskew import segment_lines
from ocrd_tfskew.rendering.texts import LATIN_LINES, shortened

PAPER, INK = 240, 30


def ruled(sheet, offset, dash, greys=(INK, PAPER)):
    """A rule `offset` pixels before the text. `dash` and `greys` are the lengths and greys of its scraps and gaps."""
    x = int(np.nonzero(sheet.coverage > 128)[1].min()) - offset
    rule = np.full_like(sheet.coverage, 255)
    rule[150:850, x - 1 : x + 1] = np.where(np.arange(700) % sum(dash) < dash[0], *greys)[:, None]
    return np.minimum(sheet.image(PAPER, INK), rule), x


def covered(image, angle=0):
    """The found lines of the turned image, as a mask of the upright one."""
    turned = np.asarray(Image.fromarray(image).rotate(angle, Image.BICUBIC, fillcolor=PAPER))
    lines = segment_lines(turned).lines
    assert len(lines) == 8
    mask = cv2.fillPoly(np.zeros_like(image), [line.polygon.astype(np.int32) for line in lines], 1)
    return np.asarray(Image.fromarray(mask).rotate(-angle)) > 0


@pytest.mark.parametrize("angle", [0, 30])
@pytest.mark.parametrize(("dash", "greys"), [((46, 3), (INK, PAPER)), ((22, 15), (135, 190))])
def test_the_scraps_of_a_rule_just_before_the_lines_stay_out(dash, greys, angle):
    sheet = spaced_print(2.0, lines=8)
    image, x = ruled(sheet, 7, dash, greys)
    inside = covered(image, angle)
    assert inside[:, x - 1].sum() < 10
    assert inside[sheet.coverage > 128].mean() > 0.999


def test_outlines_do_not_run_along_a_broken_rule_that_touches_the_letters():
    sheet = spaced_print(2.0, lines=8)
    image, x = ruled(sheet, 0, (67, 3))
    rows = [covered(page)[:, x - 2 : x + 12].any(axis=1).sum() for page in (image, sheet.image(PAPER, INK))]
    assert rows[0] < 1.15 * rows[1]


@pytest.mark.parametrize("first", ["[", "Ip", "l"])
def test_tall_first_letters_that_line_up_are_no_rule(first):
    sheet = spaced_print(1.25, [first + text for text in shortened(LATIN_LINES[:8], 7)], "DejaVuSerif.ttf")
    shapes = [shapely.Polygon(line.polygon) for line in segment_lines(sheet.image()).lines]
    assert shapely.intersects_xy(shapely.union_all(shapes), *np.nonzero(sheet.coverage.T > 128)).all()

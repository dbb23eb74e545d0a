"""A letter drawn out across the page belongs to its line; a rule or a fold does not."""

import cv2
import numpy as np
import pytest
import shapely
from composing import on_baseline, page_of, rule
from drawing import assert_lines, block, face, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line, stacked
from ocrd_tfskew.rendering.texts import ARABIC_LINES

TATWEEL = "\u0640"


def page_under(first_line, angle=0):
    rows = [set_line(text, face(ARABIC)) for text in (first_line, *ARABIC_LINES[:8])]
    return sheet_of((stacked(rows, 64, align=0), (550, 550), angle), size=(1100, 1100))


@pytest.mark.parametrize("angle", [0, 25, 180])
@pytest.mark.parametrize("first_line", ["بس{}م الله الرحمن الرحيم", "هذا كت{}اب الشروط"])
def test_a_line_keeps_both_ends_of_a_long_stroke(first_line, angle):
    sheet = page_under(first_line.format(TATWEEL * 50), angle)
    assert_lines(shapes_of(segment_lines(sheet.image())), sheet.lines, ordered=True)


def test_a_stroke_that_runs_on_into_the_margin_is_left_out():
    sheet = sheet_of((block(ARABIC, lines=9, words=5), (400, 500)))
    x, y = np.rint(sheet.lines[4].baseline[-1]).astype(int).tolist()
    image = cv2.line(sheet.image().copy(), (x - 10, y - 3), (x + 300, y), 40, 2)
    lines = segment_lines(image).lines
    assert len(lines) == 9
    assert not any(shapely.contains_xy(shapely.Polygon(line.polygon), x + 200, y - 1) for line in lines)


def test_the_rule_under_a_running_head_does_not_join_it_to_the_page_number():
    text, title, number = block(ARABIC, lines=9, words=11), *(set_line(t, face(ARABIC)) for t in ("باب في الورق", "٤٦"))
    head = on_baseline(title, 0, -60), on_baseline(number, text.width + 200, -60, 1)
    layout = segment_lines(page_of(*head, (rule(text.width + 200, 2), (0, -56)), (text, (0, 0))).image())
    assert len(layout.lines) == 11

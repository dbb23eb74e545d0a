"""Both texts of a crossed letter get their lines, and letters that only stand in columns are no second text."""

import numpy as np
import pytest
from composing import MONO, on_baseline, page_of
from drawing import assert_lines, block, face, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.regions.doubts import CROSSED
from ocrd_tfskew.rendering.blocks import set_line


def text(script, start, angle):
    return sheet_of((block(script, 10, start=start, leading=1.9), (500, 500), angle))


@pytest.mark.parametrize("script", [LATIN, ARABIC])
@pytest.mark.parametrize(("first", "second"), [(0, 90), (2, -85), (30, 120)])
def test_both_texts_of_a_crossed_letter_get_their_lines(script, first, second):
    sheets = {first: text(script, 0, first), second: text(script, 4, second)}
    layout = segment_lines(np.minimum(*(sheet.image() for sheet in sheets.values())))
    assert CROSSED in layout.doubts
    assert [zone.type for zone in layout.zones] == ["paragraph"] * 2
    for angle, sheet in sheets.items():
        [zone] = [zone for zone in layout.zones if apart(zone.orientation, angle) < 2]
        assert_lines([(line.polygon, line.baseline) for line in zone.lines], sheet.lines, ordered=True)


@pytest.mark.parametrize("seed", range(3))
def test_figures_that_stand_in_close_rows_and_columns_are_one_text(seed):
    rng, typed = np.random.default_rng(seed), face(font=MONO)
    places = [(24 * column, 30 * row) for column in range(30) for row in range(28)]
    sheet = page_of(*(on_baseline(set_line(str(rng.integers(10)), typed), *place) for place in places))
    assert CROSSED not in segment_lines(sheet.image()).doubts

"""A commentary that is set round its text."""

import numpy as np
import pytest
from composing import WORDS, column, found, on_baseline, page_of
from drawing import face, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import arranged, set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES

PITCH = {LATIN: 1.35, ARABIC: 1.85}


def filled(script, size, x, y, width):
    """A line of as many words as fit, set from the side where the script begins."""
    words = np.roll(" ".join(ARABIC_LINES).split() if script == ARABIC else WORDS, x + int(y)).tolist()
    text = words[0]
    for word in words[1:25]:
        text += f" {word}" * (set_line(f"{text} {word}", face(script, size)).width < width)
    return on_baseline(set_line(text, face(script, size)), x + width * (script == ARABIC), y, script == ARABIC)


def framed(script, over, sides):
    """Ten lines of text, and the commentary."""
    large, small = 34 * PITCH[script], 22 * PITCH[script]
    text = [filled(script, 34, 280, large * (row + 0.4), 480) for row in range(10)]
    beside = [filled(script, 22, x, small * row, 240) for x in sides for row in range(16)]
    width = max(sides) + 240 if max(sides) else 760
    return text, beside + [filled(script, 22, 0, small * row, width) for row in (*range(-over, 0), *range(16, 21))]


@pytest.mark.parametrize("script", [LATIN, ARABIC])
@pytest.mark.parametrize(
    ("over", "sides", "angle"), [(5, (0, 800), 0), (0, (0, 800), 0), (0, (0,), 0), (5, (0, 800), 90)]
)
def test_the_text_is_read_first_and_all_round_it_is_marginalia(script, over, sides, angle):
    text, commentary = framed(script, over, sides)
    sheet = sheet_of((arranged(*zip(*text, *commentary, strict=True)), (650, 650), angle), size=(1300, 1300))
    first, *others = segment_lines(sheet.image()).zones
    assert (first.type, len(first.lines)) == ("paragraph", 10)
    assert {zone.type for zone in others} == {"marginalia"}


def test_a_column_that_flows_round_a_large_quotation_stays_text():
    rows = [filled(LATIN, 22, 0, 30 * row, 420 if 7 < row < 17 else 900) for row in range(26)]
    layout = segment_lines(page_of(*rows, (column(5, 24, 34), (470, 240))).image())
    assert sum(len(zone.lines) for zone in layout.zones if zone.type == "paragraph") >= 26


def test_a_column_in_larger_type_does_not_make_a_commentary_of_the_next():
    layout = found(page_of((column(14, 34, 32), (0, 0)), (column(26, 44, 24), (700, 0))))
    assert "marginalia" not in {zone.type for zone in layout.zones}

"""What stands hard beside justified text."""

import numpy as np
import pytest
from composing import found, justified, line, page_of, types
from drawing import sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.rendering.blocks import arranged

SIZE, ROW = 26, 37.7


@pytest.fixture(autouse=True)
def judge_that_joins_every_gap(monkeypatch):
    """It parts these clean notes by itself, but not all in worn type."""
    monkeypatch.setattr("ocrd_tfskew.lines.judging.pieces._TOWARDS_JOINING", (50, 50))


@pytest.mark.parametrize("angle", [0, 33, 180])
@pytest.mark.parametrize("words", ["8", "Luke 4"])
def test_a_note_one_word_space_past_the_edge_is_no_part_of_its_line(words, angle):
    text = justified(14)
    page = arranged([text, line(words, SIZE)], [(0, 0), (text.width + 10, round(6 * ROW))])
    layout = found(sheet_of((page, (500, 500), angle)), ordered=False)
    assert types(layout) == [("paragraph", 14), ("marginalia", 1)]


def test_the_number_of_a_list_stays_in_its_line():
    number = line("2.", SIZE)
    layout = segment_lines(page_of((justified(14), (number.width + 8, 0)), (number, (0, round(6 * ROW)))).image())
    assert types(layout) == [("paragraph", 14)]


def test_a_wider_line_over_the_text_stays_whole():
    text = justified(14)
    wider = line("every leaf was ruled before the scribe began to write", SIZE)
    layout = found(page_of((wider, (0, 0)), (text, (0, round(ROW)))))
    assert np.ptp(layout.lines[0].polygon[:, 0]) > text.width + 3 * SIZE

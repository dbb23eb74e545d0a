"""Rows that the judge has joined across the column rules of a handwritten table."""

from dataclasses import replace

import numpy as np
import pytest
from composing import WORDS, justified_column, line, on_baseline, page_of, rule
from drawing import drawn_lines

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.lines.ruled_cells import with_ruled_cells_parted
from ocrd_tfskew.study import Study

ROWS, WIDTH = 9, 150


def parted(sheet, rows):
    """The lengths, in the sheet's pixels, of what is left of handwritten lines that run through these drawn ones."""
    study = Study(sheet.image())
    drawn, judged = list(drawn_lines(sheet, study.ink)), study.judged("learned")
    lines = Bundle.of([replace(drawn[row[0]], points=np.vstack([drawn[n].points for n in row])) for row in rows])
    judged = judged.only(np.full(len(rows), judged.lines.merits.argmax()))
    judged = replace(judged, lines=lines, readings=replace(judged.readings, handwritten=np.ones(len(rows))))
    return with_ruled_cells_parted(judged, study.ink).lines.lengths / study.ink.scale.mean()


def table(empty=()):
    words = (word for word in WORDS * 3 if 4 < len(word) < 8)
    places = [(row, column) for row in range(ROWS) for column in range(4) if (row, column) not in empty]
    cells = [on_baseline(line(next(words), 26), WIDTH * (x + 0.5), 60 * y + 40, 0.5) for y, x in places]
    return page_of(*cells, *[(rule(2, 60 * ROWS), (WIDTH * n, 0)) for n in range(5)])


@pytest.mark.parametrize("joined", [3, ROWS])
def test_cells_are_parted_at_a_rule_that_no_writing_touches(joined):
    pairs = [[4 * row + 1, 4 * row + 2] for row in range(joined)]
    lengths = parted(table(), pairs + [[n] for n in range(4 * ROWS) if n not in np.ravel(pairs)])
    assert len(lengths) == 4 * ROWS
    assert lengths.max() < WIDTH


def test_an_empty_cell_that_a_row_ran_through_gets_no_line():
    assert len(parted(table([(0, 1)]), [[0, 1], *([n] for n in range(2, 4 * ROWS - 1))])) == 4 * ROWS - 1


def test_text_that_is_written_through_the_rules_stays_whole():
    rows = [row for x in (0, 300) for row in justified_column(x, 30, 16, 230, x)]
    sheet = page_of(*rows, *[(rule(2, 480), (x, 0)) for x in (90, 150, 400)])
    assert len(parted(sheet, [[n] for n in range(len(rows))])) == len(rows)

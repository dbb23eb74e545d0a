"""Forms with dotted lines, blank and filled in."""

import pytest
import shapely
from composing import MONO, SERIF, WORDS, column, found, line, on_baseline, page_of, rule
from drawing import sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.dotted import without_dotted_blanks
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.rendering.blocks import Block, arranged


def test_the_dotted_lines_of_a_form_are_no_text():
    labels = [on_baseline(line(" ".join(WORDS[n : n + 2]) + ":", 24), 0, 80 * n) for n in range(9)]
    dotted = [(Block(line("." * 60, 24).coverage), (300, 80 * n - 3)) for n in range(9)]
    found(page_of(*labels, *dotted))


def blank_form(labels, size, font, gap=150):
    labels, dots = [line(label) for label in labels], Block(line("." * 300, size, font).coverage[:, :900])
    starts = {2 * n: label.width + gap for n, label in enumerate(labels)}
    rows = [(dots, (starts.get(n, 230), 80 * n + 22)) for n in range(12)]
    return page_of(*((label, (0, 160 * n)) for n, label in enumerate(labels)), *rows)


@pytest.mark.parametrize(("size", "font"), [(24, MONO), (30, SERIF), (40, SERIF)])
def test_a_form_of_more_dots_than_words_has_no_line_but_its_labels(size, font):
    found(blank_form(["Name", "Place", "Date", "Title", "Year", "Shelf mark"], size, font), ordered=False)


def test_a_label_that_runs_into_its_dots_is_not_dropped_with_them():
    sheet = blank_form(["Name", "Place", "Date"], 30, SERIF, gap=15)
    shapes = [shapely.Polygon(kept.polygon) for kept in segment_lines(sheet.image()).lines]
    assert len(shapes) == 3
    assert all(shapely.contains_xy(shapes, *label.centre.points.mean(axis=0)).any() for label in sheet.lines)


def test_a_row_of_dots_within_a_text_is_a_line():
    silence = line("." * 19, 30, MONO)
    sheet = page_of((column(6, 50, 28), (0, 0)), (silence, (200, 270)), (column(6, 50, 28, 40), (0, 310)))
    assert len(segment_lines(sheet.image()).lines) == 13


def dots(start, stop, y, width=2, step=8):
    return [(rule(width, 2), (x, y)) for x in range(start, stop, step)]


@pytest.mark.parametrize(("width", "step", "angle"), [(2, 8, 0), (3, 9, 0), (6, 11, 0), (3, 9, 4), (3, 9, 90)])
def test_a_filled_form_keeps_its_labels_and_entries_and_no_line_runs_along_the_dots(width, step, angle):
    parts = []
    for row in range(12):
        label = line(WORDS[3 * row + 1].capitalize(), 24)
        parts += [on_baseline(label, 0, 90 * row), *dots(label.width + 8, 1100, 90 * row, width, step)]
        parts += [on_baseline(line(" ".join(WORDS[row : row + 2]), 36, MONO), 260, 90 * row - 3)] * (row % 2)
    sheet = sheet_of((arranged(*zip(*parts, strict=True)), (700, 700), angle), size=(1400, 1400))
    shapes = [shapely.Polygon(kept.polygon) for kept in segment_lines(sheet.image()).lines]
    assert all(shapely.contains_xy(shapes, *drawn.centre.points.mean(axis=0)).any() for drawn in sheet.lines)
    assert max(shape.length for shape in shapes) < 2 * 800


def test_dots_that_lead_to_figures_are_not_wiped():
    parts = []
    for row in range(12):
        entry = line(" ".join(WORDS[row : row + 2]), 24)
        figure = on_baseline(line(str(row + 3), 24), 940, 50 * row)
        parts += [on_baseline(entry, 0, 50 * row), *dots(entry.width + 10, 900, 50 * row, 3, 12), figure]
    assert without_dotted_blanks(extract_ink(page_of(*parts).image())) is None

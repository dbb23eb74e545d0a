"""Pages with more pictures, music or figures than running text."""

import numpy as np
import pytest
import shapely
from composing import MONO, WORDS, column, line, page_of
from drawing import assert_angle, assert_lines, shapes_of, sheet_of

from ocrd_tfskew import estimate_orientation, segment_lines
from ocrd_tfskew.finders.proposal import Blob
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.regions.initials import confirmed_initials, on_initials, starting_after
from ocrd_tfskew.rendering.blocks import Block
from ocrd_tfskew.rendering.pictures import woodcut
from ocrd_tfskew.study import Study


def test_a_slanting_banner_does_not_tilt_a_plate_with_a_level_caption():
    banner = [(line(text, 54), (500 + 50 * n, 400 + 90 * n), 30) for n, text in enumerate(["SCHOOL", "OF RIDING"])]
    sheet = sheet_of(*banner, (line("The education of a prince", 28), (500, 1230)), size=(1000, 1300))
    assert_angle(estimate_orientation(sheet.image()).angle, 0, within=1)


@pytest.mark.parametrize("turn", [0, 1])
def test_the_slanting_labels_of_a_graph_do_not_tilt_it(turn):
    names = [f"{first} {second}" for first, second in zip(WORDS[::2], WORDS[1::2], strict=False) if len(first) > 4]
    labels = [(line(name, 24), (130 + 62 * n, 620), 45 + turn) for n, name in enumerate(names[:12])]
    legend = [(line(name, 24), (1000, 200 + 50 * n), turn) for n, name in enumerate(names[12:17])]
    assert_angle(estimate_orientation(sheet_of(*labels, *legend, size=(1200, 800)).image()).angle, turn, within=1)


@pytest.mark.parametrize("turn", [30, 45, -45])
def test_a_slanting_table_of_short_cells_is_set_straight(turn):
    table = Block(typed_table().coverage)
    assert_angle(estimate_orientation(sheet_of((table, (800, 800), turn), size=(1600, 1600)).image()).angle, turn, 1)


def typed_table():
    figures = np.random.default_rng(0).integers(100, 600, (20, 8)).astype(str)
    cells = [(line(text, 22, MONO), (330 + 100 * x, 130 + 24 * y)) for (y, x), text in np.ndenumerate(figures)]
    names = [(line(word, 22, MONO), (0, 130 + 24 * y)) for y, word in enumerate([w for w in WORDS if len(w) > 5][:20])]
    return page_of((column(3, 90, 22), (0, 0)), *names, *cells)


def test_figures_that_the_rough_look_strings_into_lines_do_not_turn_their_page():
    study = Study(typed_table().image())
    strings = [CentreLine(np.array([(430.0 + 100 * n, 200), (830 + 100 * n, 690)]), 40) for n in range(4)]
    text = [drawn.centre for drawn in typed_table().lines[:3]]
    study.rough_lines = Bundle.of([*strings, *text]).scaled(study.ink.scale)
    orientation = study.orientation("wigner-ville")
    assert_angle(orientation.angle, 0)
    assert orientation.sure_upright


def test_a_woodcut_initial_leaves_the_line_above_it_its_words():
    above, beside = line("the words of the line above the picture", 24), column(6, 18)
    sheet = page_of(
        (above, (0, 0)), (Block(woodcut(np.random.default_rng(0), 200, 200).coverage), (0, 32)), (beside, (212, 28))
    )
    overreaching = Blob(np.array([(78, 82), (282, 82), (282, 314), (78, 314)]), 1)
    lines = Bundle.of([drawn.centre for drawn in sheet.lines])
    (initial,) = confirmed_initials([overreaching], lines, 0, Components.of(sheet.coverage > 127))
    assert initial.first_line == 1
    assert initial.corners[:, 1].min() > lines.middles[0, 1]


def test_a_narrow_initial_leaves_the_lines_round_it_their_first_letters():
    capital = line("D", 84)
    sheet = page_of((line("the last words before it", 24), (0, 0)), (capital, (0, 34)), (column(2, 30, 24), (76, 32)))
    overreaching = Blob(np.array([(78, 76), (190, 76), (190, 180), (78, 180)]), 1)
    lines = Bundle.of([drawn.centre for drawn in sheet.lines if len(drawn.text) > 1])
    (initial,) = confirmed_initials([overreaching], lines, 0, Components.of(sheet.coverage > 127))
    assert initial.first_line == 1
    assert not shapely.Polygon(initial.corners).intersects(shapely.MultiPoint(lines.points))
    assert starting_after([initial], lines).lengths == pytest.approx(lines.lengths)


def test_a_word_right_under_an_initial_is_not_part_of_it():
    picture = Block(woodcut(np.random.default_rng(0), 100, 100).coverage)
    sheet = page_of((line("touch", 24), (0, 104)), (picture, (0, 0)), (column(3, 30), (112, 0)))
    overreaching = Blob(np.array([(78, 78), (182, 78), (182, 212), (78, 212)]), 1)
    lines = Bundle.of([drawn.centre for drawn in sheet.lines])
    initials = confirmed_initials([overreaching], lines, 0, Components.of(sheet.coverage > 127))
    assert [initial.first_line for initial in initials] == [1]
    assert not on_initials(initials, lines).any()


def test_a_table_without_rules_keeps_its_last_column_at_the_edge_of_the_scan():
    sheet = typed_table()
    right = int(max(drawn.centre.points[:, 0].max() for drawn in sheet.lines)) + 12
    assert_lines(shapes_of(segment_lines(sheet.image()[:, :right])), sheet.lines)

"""Single steps of the papers' methods, on shapes whose answer is known."""

import cv2
import numpy as np
import pytest
from drawing import block, face, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.finders.paving.cells import Text, orient, split_mixed
from ocrd_tfskew.finders.paving.snake import cell_size
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.repeats import outdone
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import Components, ink_points
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.judging.cuts import cut_at_spaces
from ocrd_tfskew.lines.touching import separate_strokes
from ocrd_tfskew.regions.block_counting import count_blocks
from ocrd_tfskew.regions.builder import build_layout
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.texts import ARABIC_LINES
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.classical import fuzzy_c_means


def test_smoothing_takes_the_wobble_off_an_arc_and_leaves_its_radius():
    turns = np.linspace(0, np.pi, 61)
    wobbly = (100 + 2 * (-1) ** np.arange(61))[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    smooth = Bundle.of([CentreLine(wobbly, 10)]).smoothed(3).points
    assert np.hypot(*smooth[15:-15].T) == pytest.approx(100, abs=0.2)


@pytest.mark.parametrize("angle", [0, 30])
def test_ten_full_bars_have_dimension_one_and_measure_ten(angle):
    bars = np.zeros((400, 800), bool)
    bars[np.arange(400) % 40 < 16] = True
    count = count_blocks(ink_points(bars) @ axes(angle), angle, 16)
    assert (count.d, count.h, count.d0, count.h0, count.length) == pytest.approx((1, 10, 1, 10, 8000), rel=0.01)
    assert not count.tight


@pytest.mark.parametrize(("leading", "tight"), [(1.0, True), (2.4, False)])
def test_lines_that_reach_into_each_other_are_tightly_spaced(leading, tight):
    text = paragraph(ARABIC_LINES, face("Arab"), leading)
    assert count_blocks(ink_points(text.coverage > 128), 0, text.lines[0].centre.height).tight == tight


def test_block_counting_predicts_the_length_and_notices_missing_lines():
    sheet = sheet_of((block(lines=12), (500, 500)))
    layout = segment_lines(sheet.image())
    assert layout.expected_length == pytest.approx(sum(line.centre.length for line in sheet.lines), rel=0.15)
    assert not layout.falls_short
    study = Study(sheet.image())
    few = study.judged("learned").only(np.arange(3))
    assert build_layout(study.ink, few, np.zeros(3, int)).layout.falls_short


def losers(*lines, plain=False):
    """Each is (start, end, height), and the first has most merit."""
    bundle = Bundle.of([CentreLine(np.array(ends, float), height) for *ends, height in lines]).resampled(0.5)
    return np.flatnonzero(outdone(bundle, -np.arange(len(lines)), np.full(len(lines), plain))).tolist()


def test_a_line_on_the_ink_of_a_better_one_gives_way():
    assert losers(((0, 0), (600, 0), 40), ((100, 8), (300, 8), 15), ((100, 30), (300, 30), 15)) == [1]


def test_legible_small_text_stays_at_the_rim_of_a_headline():
    lines = ((0, 0), (900, 0), 300), ((100, 145), (500, 145), 15), ((600, 0), (900, 0), 100)
    assert (losers(*lines), losers(*lines, plain=True)) == ([1, 2], [2])


def test_a_gloss_that_runs_down_past_the_ends_of_the_main_lines_stays():
    main = [((0, y), (600, y), 40) for y in range(0, 250, 50)]
    assert losers(*main, ((-10, 0), (-10, 200), 15)) == []


def test_a_line_that_gives_way_takes_no_other_with_it():
    assert losers(((0, 0), (600, 0), 40), ((0, 5), (700, 5), 44), ((640, -10), (660, 20), 15)) == [1]


def test_fuzzy_c_means_finds_two_clusters():
    rng = np.random.default_rng(0)
    points = np.vstack([rng.normal((1, 0), (0.05, 0.2), (80, 2)), rng.normal((2, 1), (0.1, 0.3), (50, 2))])
    assert fuzzy_c_means(points)[0] == pytest.approx(np.array([(1, 0), (2, 1)]), abs=0.1)


def test_crossing_strokes_each_stay_with_the_line_that_they_start_from():
    descender, ascender = np.zeros((2, 120, 120), np.uint8)
    cv2.line(descender, (30, 10), (85, 85), 1, 4)
    cv2.line(ascender, (30, 110), (85, 35), 1, 4)
    points = ink_points(descender | ascender)
    x, y = points.T
    owner = separate_strokes(points, (y > 60).astype(int), (y < 20) | (y > 100), 4)
    tips = x > 76  # past the crossing, where each is nearer to the other's line
    assert np.array_equal(owner[tips], ascender[y, x][tips])


@pytest.mark.parametrize("leading", [1.5, 2.2])
def test_snakes_size_a_cell_to_three_lines_and_two_gaps(leading):
    text = paragraph(ARABIC_LINES, face("Arab", 16), leading)
    height, pitch = np.mean([line.centre.height for line in text.lines]), leading * face("Arab", 16).size
    assert cell_size(text.coverage > 100, height) == pytest.approx(height + 2 * pitch, rel=0.15)


def test_a_cell_with_two_directions_is_split_between_them():
    mask = np.zeros((130, 130), bool)
    mask[:40][np.arange(40) % 16 < 6] = True
    mask[60:, np.arange(130) % 16 < 6] = True
    text = Text(ink_points(mask), 10, 130)
    cells = split_mixed(orient([np.arange(len(text.points))], text), text)
    assert sorted(cells.angles) == [0, 90]


def test_more_points_than_opencv_takes_in_rows_of_1024_are_sampled():
    points = np.broadcast_to(np.float32([2, 1]), (34_000_000, 2))
    assert (sampled(np.arange(12, dtype=np.uint8).reshape(3, 4), points) == 6).all()


def test_each_point_is_on_its_own_piece_of_ink_or_on_none():
    mask = np.zeros((9, 12), bool)
    mask[1:3, 1:4] = mask[5:, 8:] = True
    points = np.array([(1, 1), (3.2, 1.8), (11, 8), (5, 5), (-1, 8), (12, 1), (9, 17)])
    assert Components.of(mask).at(points).tolist() == [0, 0, 1, -1, -1, -1, -1]


def test_a_piece_of_line_on_blank_paper_does_not_bridge_a_wide_space():
    darkness = np.zeros((100, 600), np.uint8)
    darkness[40:60, 20:200:4] = darkness[40:60, 320:580:4] = 200
    pieces = [CentreLine(np.array([(a, 50.0), (b, 50)]), 20) for a, b in ((20, 200), (230, 290), (320, 580))]
    cut = cut_at_spaces(Proposal(Bundle.of(pieces), np.zeros(3, int)), Ink(darkness, np.ones(2), 20, darkness))
    assert cut.lines.middles[:, 0] == pytest.approx([110, 450], abs=4)

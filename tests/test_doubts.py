"""What is pointed at as uncovered or doubtful, and what is not."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
import shapely
from drawing import block, sheet_of, simple, two_columns
from helpers import Book

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.measures import SOME_TEXT
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.lines.judging.networks import Network, load_judge
from ocrd_tfskew.regions.doubts import HARD_TO_READ, MIXED, NO_LINES, UNCOVERED, find_uncovered, with_doubts
from ocrd_tfskew.regions.layout import Layout
from ocrd_tfskew.study import Study


def test_writing_that_no_line_covers_is_kept_in_the_result_and_stored_with_the_doubt(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(
        "ocrd_tfskew.lines.judging.judge.JudgedLines.kept", property(lambda judged: judged.lines.middles[:, 0] < 400)
    )
    layout = segment_lines(two_columns().image())
    uncovered = shapely.union_all([shapely.Polygon(outline) for outline in layout.uncovered])
    assert [uncovered.covers(shapely.Point(n.centre.points.mean(axis=0))) for n in two_columns().lines] == [
        False
    ] * 9 + [True] * 9
    assert len(layout.rejected) >= 9
    assert layout.doubts[0] == "writing that no line covers"
    assert "reasons:writing that no line covers" in Book(tmp_path, two_columns().image()).run("lines").get("custom")
    assert "doubtful: writing that no line covers" in caplog.text


@pytest.mark.parametrize(("by_hand", "doubts"), [(0, ()), (6, ()), (2, (MIXED,))])
def test_print_and_handwriting_are_a_doubt_only_together(by_hand, doubts):
    study = Study(simple().image())
    placed, judged = study.layout("learned"), study.judged("learned")
    judged = judged.only(judged.kept)
    judged = replace(judged, readings=replace(judged.readings, handwritten=(np.arange(6) < by_hand) * 1.0))
    network = Network(("mixed",), np.zeros(1), np.ones(1), (np.array([[[10.0], [-3]]]),))
    assert with_doubts(placed.layout, study.ink, judged, placed.owned, network).doubts == doubts


def test_a_clean_page_raises_no_doubt():
    layout = segment_lines(two_columns().image())
    assert (layout.doubts, layout.uncovered) == ((), ())


def test_the_grain_of_the_board_under_a_leaf_is_no_writing():
    leaf = simple().image()
    grain = cv2.GaussianBlur(np.random.default_rng(0).normal(0, 1, np.add(leaf.shape, 400)), (0, 0), 2)
    scan = (120 + 35 * grain / grain.std()).clip(0, 170).astype(np.uint8)
    scan[200:-200, 200:-200] = leaf
    layout = segment_lines(scan)
    assert (len(layout.lines), layout.doubts, layout.uncovered) == (6, (), ())


def test_a_candidate_that_was_nearly_kept_is_uncovered_only_if_no_line_has_its_ink():
    study = Study(simple().image())
    judged, pixels = study.judged("learned"), len(study.ink.components.points)
    judged = judged.only(judged.kept)
    judged = replace(judged, lines=replace(judged.lines, confidences=np.array([0.3, 1, 1, 1, 1, 1])))
    elsewhere = np.abs(study.ink.components.points[:, 1] - judged.lines.middles[0, 1]) > judged.lines.heights[0]
    assert not find_uncovered(study.ink, judged, np.ones(pixels, bool)).outlines
    assert find_uncovered(study.ink, judged, elsewhere).outlines


@pytest.mark.parametrize(("faintest", "doubts"), [(1, ()), (0.14, (HARD_TO_READ,))])
def test_faded_writing_is_measured_and_named_when_it_weighs_most(faintest, doubts):
    strength = np.interp(np.arange(1000), (300, 420), (1, faintest))
    image = (230 - 0.8 * sheet_of((block(lines=14), (500, 500))).coverage * strength).astype(np.uint8)
    study = Study(extract_ink(image))  # from the image, so much pale text would be given full ink
    placed, weights = study.layout("learned"), np.array([[[1.0], [10], [-3]]])
    network = Network(("links", "faded"), np.zeros(2), np.ones(2), (weights,))
    assert with_doubts(placed.layout, study.ink, study.judged("learned"), placed.owned, network).doubts == doubts


def test_a_few_plain_lines_that_the_judge_rejects_do_not_pass_for_a_blank_page():
    """Their letters have run together, so that few pieces of ink are left to count."""
    image = sheet_of((block(lines=2, words=4), (500, 500))).image()
    study = Study(cv2.erode(image, np.ones((1, 5), np.uint8)))
    judged = study.judged("learned")
    rejected = replace(judged, lines=replace(judged.lines, confidences=np.zeros(len(judged.lines))))
    owned = np.zeros(len(study.ink.components.points), bool)
    assert find_uncovered(study.ink, rejected, owned).letters < SOME_TEXT
    assert with_doubts(Layout(), study.ink, rejected, owned, load_judge(None).doubts).doubts == (NO_LINES,)


def test_plain_lines_that_are_rejected_beside_kept_ones_are_shown_and_doubted():
    """Their letters have run together, so that they do not count as loose letters."""
    image = sheet_of((block(lines=8, words=6), (500, 500))).image()
    image[500:] = cv2.erode(image[500:], np.ones((3, 9), np.uint8))
    study = Study(image)
    judged, ink = study.judged("learned"), study.ink
    middle = len(ink.darkness) / 2
    lower = judged.lines.middles[:, 1] > middle
    judged = replace(
        judged,
        lines=replace(judged.lines, confidences=judged.lines.confidences * ~lower),
        finder_confidences=np.where(lower, 0.9, judged.finder_confidences),
    )
    owned = ink.components.points[:, 1] < middle
    assert find_uncovered(ink, judged, owned).share < 0.1
    layout = with_doubts(segment_lines(image), ink, judged, owned, load_judge(None).doubts)
    assert layout.risk >= 0.5
    assert layout.doubts[0] == UNCOVERED
    assert len(layout.uncovered) >= 3

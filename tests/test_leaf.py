"""Writing beside the leaf is no doubt; writing on it that no line covers is."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
import shapely
from drawing import block, sheet_of, simple

from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.regions.doubts import find_uncovered
from ocrd_tfskew.study import Study

GUTTER = 900
ACROSS = np.arange(1100)
LIGHTS = {
    "even": np.ones(len(ACROSS)),
    "valley": 1 - 0.3 * np.exp(-np.abs(ACROSS - GUTTER) / 25),
    "step": np.where(ACROSS > GUTTER, 0.88, 1),
    "rule": np.where(np.abs(ACROSS - GUTTER) < 2, 0.2, 1),
}


def uncovered_if_lost(scan, on_leaf, turns=0):
    """What is pointed at if only the lines and the ink at `on_leaf(x, y)` are kept."""
    study, places = Study(np.rot90(scan, turns)), np.rot90(np.dstack(np.indices(scan.shape)[::-1]), turns)

    def inside(points):
        x, y = np.clip(study.ink.to_input(points), 0, np.subtract(places.shape[1::-1], 1)).astype(int).T
        return on_leaf(*places[y, x].T)

    judged = study.judged("learned")
    judged = replace(judged, lines=replace(judged.lines, confidences=1.0 * judged.kept * inside(judged.lines.middles)))
    found = find_uncovered(study.ink, judged, inside(study.ink.components.points))
    return found.share, shapely.union_all([shapely.Polygon(study.ink.to_input(box)) for box in found.outlines])


def rows_shown(shown):
    rows = sheet_of((block(lines=14), (500, 500))).lines
    depths = [row.centre.points[0, 1] for row in rows]
    return sum(shown.intersects(shapely.LineString([(GUTTER + 45, y), (len(ACROSS), y)])) for y in depths)


def with_stubs(light, script=LATIN):
    text, stubs = block(script, lines=14), block(script, lines=14, start=2)
    sheet = sheet_of((text, (450, 500)), (stubs, (GUTTER + 45 + stubs.width / 2, 500)), size=(1900, 1000))
    return (sheet.image()[:, : len(ACROSS)] * LIGHTS[light]).astype(np.uint8)


@pytest.mark.parametrize("light", ["valley", "step"])
@pytest.mark.parametrize(("script", "turns"), [(LATIN, 0), (LATIN, 1), (ARABIC, 2)])
def test_the_facing_page_beyond_a_gutter_is_no_uncovered_writing(light, script, turns):
    share, shown = uncovered_if_lost(with_stubs(light, script), lambda x, _: x < GUTTER, turns)
    assert (share, shown.area) == (0, 0)


@pytest.mark.parametrize("light", ["even", "rule"])
def test_lost_notes_at_a_trimmed_edge_are_uncovered(light):
    share, shown = uncovered_if_lost(with_stubs(light), lambda x, _: x < GUTTER)
    assert share > 0.1
    assert rows_shown(shown) == 14


def test_lost_notes_beyond_a_fold_are_uncovered_if_the_scan_holds_them_whole():
    scan = np.pad(with_stubs("valley"), ((0, 0), (0, 200)), constant_values=int(np.median(simple().image())))
    assert rows_shown(uncovered_if_lost(scan, lambda x, _: x < GUTTER)[1]) == 14


@pytest.mark.parametrize("turns", [0, 1])
def test_the_figures_of_a_ruler_beside_the_leaf_are_no_uncovered_writing(turns):
    scan = np.full((1200, 1350), 25, np.uint8)
    scan[100:1100, 50:1050], scan[:, 1150:1270] = simple().image(), 235
    for y in range(30, 1200, 36):
        cv2.putText(scan, str(y), (1175, y), cv2.FONT_HERSHEY_SIMPLEX, 0.7, 20, 2)
    assert uncovered_if_lost(scan, lambda x, _: x < 1100, turns)[1].is_empty


@pytest.mark.parametrize(("grain", "uncovered"), [(0, False), (1, True)])
def test_a_caption_band_is_no_uncovered_writing_but_a_second_leaf_is(grain, uncovered):
    paper = cv2.GaussianBlur(np.random.default_rng(0).normal(0, 60, (1600, 1100)), (0, 0), 6)
    scan = np.full(paper.shape, 25, np.uint8)
    scan[50:1050, 50:1050], scan[1150:] = simple().image() * 0.9 + paper[:1000, :1000], 220 + grain * paper[1150:]
    for y in (1300, 1350):
        cv2.putText(scan, "Town library, manuscript 12, leaf 3", (100, y), cv2.FONT_HERSHEY_SIMPLEX, 1, 20, 2)
    assert uncovered_if_lost(scan, lambda _, y: y < 1100)[1].is_empty != uncovered


def test_a_lost_note_round_a_corner_is_shown_without_the_text_in_it():
    over, beside = block(lines=2, words=10), block(lines=2, words=10, start=3)
    text = block(lines=10, words=6)
    sheet = sheet_of((text, (600, 600)), (over, (200 + over.width / 2, 150)), size=(1200, 1200))
    assert sheet.place(beside, (190, 215 + beside.width / 2), 90)
    shown = uncovered_if_lost(sheet.image(), lambda x, y: (x > 270) & (y > 250))[1]
    assert [shown.intersects(shapely.LineString(line.centre.points)) for line in sheet.lines] == [False] * 10 + [
        True
    ] * 4

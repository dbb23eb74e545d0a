"""The grid of squared paper is wiped out, and nothing else."""

import cv2
import numpy as np
import pytest
from drawing import assert_lines, block, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.squares import without_squares
from ocrd_tfskew.labels import ARABIC, LATIN

PAPER = 230


def ruling(pitches=(24, 24), angle=0):
    """From 0 to 1. A pitch of None leaves that way unruled."""
    places = np.moveaxis(np.indices((1000, 1000))[::-1], 0, -1) @ axes(angle).T
    ways = [np.exp(-((places[..., n] % pitch - pitch / 2) ** 2)) for n, pitch in enumerate(pitches) if pitch]
    return np.max(ways, axis=0)


def in_pencil(sheet, rules):
    return (PAPER * (1 - 0.25 * sheet.coverage / 255) * (1 - 0.45 * rules)).astype(np.uint8)


def page(script=LATIN, angle=0):
    return sheet_of((block(script, lines=10, words=6), (500, 500), angle))


@pytest.mark.parametrize(("script", "angle"), [(LATIN, 0), (LATIN, 3), (ARABIC, 0), (ARABIC, 37)])
def test_pencil_is_found_on_a_grid_that_is_darker_than_it(script, angle):
    sheet = page(script, angle)
    assert_lines(shapes_of(segment_lines(in_pencil(sheet, ruling(angle=angle)))), sheet.lines, ordered=True)


@pytest.mark.parametrize(("pitch", "angle"), [(14, 0), (24, -2), (24, 45), (41.5, 1)])
def test_the_grid_goes_and_the_writing_stays(pitch, angle):
    sheet, rules = page(), ruling((pitch, pitch), angle)
    wiped = without_squares(in_pencil(sheet, rules))
    assert wiped[(rules > 0.8) & (sheet.coverage == 0)].mean() > 0.9 * PAPER
    assert wiped[sheet.coverage == 255].mean() < 0.82 * PAPER


def test_a_rule_drawn_along_the_grid_stays():
    image = cv2.line(in_pencil(page(), ruling()), (108, 50), (108, 950), 20, 2)
    assert without_squares(image)[60:940, 108].max() < 60


@pytest.mark.parametrize("pitches", [(None, 24), (120, 24), (48, 24), (100, 100), (64, 64)])
def test_lined_paper_and_ruled_tables_are_left_as_they_are(pitches):
    image = in_pencil(page(), ruling(pitches))
    assert without_squares(image) is image


@pytest.mark.parametrize("pitch", [24, 40])
def test_a_table_of_square_cells_keeps_its_rules(pitch):
    image, rng = in_pencil(sheet_of(), ruling((pitch, pitch))), np.random.default_rng(0)
    for x, y in np.mgrid[0:1000:pitch, 0:1000:pitch].reshape(2, -1).T + np.rint(pitch * np.array([0.72, 1.15])):
        cv2.putText(image, str(rng.integers(10, 99)), (int(x), int(y)), cv2.FONT_HERSHEY_SIMPLEX, pitch / 70, 20)
    assert without_squares(image) is image


def test_a_large_scan_is_wiped_without_seams():
    rules = cv2.resize(ruling(angle=2), None, fx=2.5, fy=2.5)
    writing = cv2.resize(page().coverage, None, fx=2.5, fy=2.5)
    wiped = without_squares((PAPER * (1 - 0.25 * writing / 255) * (1 - 0.45 * rules)).astype(np.uint8))
    assert np.where(writing > 0, PAPER, wiped).mean(axis=1).min() > 0.97 * PAPER


def test_a_blank_squared_leaf_has_no_lines_and_no_doubt():
    layout = segment_lines(in_pencil(sheet_of(), ruling()))
    assert (len(layout.lines), layout.doubts) == (0, ())


@pytest.mark.parametrize("shape", [(1, 1), (40, 3000), (300, 3000), (300, 20000), (600, 600)])
def test_an_even_image_of_any_shape_is_left_as_it_is(shape):
    image = np.full(shape, PAPER, np.uint8)
    assert without_squares(image) is image

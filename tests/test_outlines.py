"""What a line's polygon takes in, which is all that a recogniser gets to see."""

import cv2
import numpy as np
import pytest
import shapely
from drawing import spaced_print

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.outline import outline_lines


def shapes(image):
    return [shapely.Polygon(line.polygon) for line in segment_lines(image).lines]


def test_widely_spaced_print_gets_room_above_and_below():
    sheet = spaced_print(2.2)
    for shape, line in zip(shapes(sheet.image()), sheet.lines, strict=True):
        height, middle = line.centre.height, int(line.centre.points[:, 1].mean())
        rows = np.nonzero(sheet.coverage[middle - 30 : middle + 30] > 128)[0]
        _, top, _, bottom = shape.bounds
        assert min(rows.min() + middle - 30 - top, bottom - rows.max() - middle + 30) > 0.14 * height


def test_close_print_is_not_given_the_ink_of_the_next_line():
    sheet = spaced_print(1.1)
    owners = np.zeros_like(sheet.coverage)
    for line in segment_lines(sheet.image()).lines:
        owners += cv2.fillPoly(np.zeros_like(owners), [line.polygon.astype(np.int32)], 1)
    assert np.mean(owners[sheet.coverage > 128] == 1) > 0.99


def test_the_accents_of_soft_capitals_stay_in_their_line():
    sheet = spaced_print(1.8, ["Über Äcker und Öfen zog Émile nach Århus hinüber"] * 6, "DejaVuSerif.ttf")
    covered = shapely.union_all(shapes(cv2.GaussianBlur(sheet.image(), (0, 0), 1.3)))
    assert shapely.intersects_xy(covered, *np.nonzero(sheet.coverage.T > 128)).all()


def outlines_of_two_words(gap):
    """Short handwritten lines without ink, 20 pixels high and `gap` line heights apart."""
    ink = Ink(np.zeros((200, 300), np.uint8), np.ones(2), 20, np.zeros((1, 1), np.uint8))
    lines = Bundle.of([CentreLine(np.linspace((90, y), (200, y + 1), 12), 20, 1) for y in (80, 80 + 20 * gap)])
    nearest = NearestLines(lines, ink.darkness.shape)
    no_ink = nearest.locate(np.zeros((0, 2)))
    return [outline.polygon for outline in outline_lines(ink, lines, lines, no_ink, nearest, np.ones(2, bool))]


@pytest.mark.parametrize("gap", np.arange(1, 2, 0.05).round(2))
def test_a_band_gives_way_to_its_neighbour_smoothly(gap):
    upper, lower = outlines_of_two_words(gap)
    assert max(len(upper), len(lower)) <= 14
    assert not shapely.Polygon(upper).intersects(shapely.Polygon(lower))
    # Faint letters may reach nearly to the middle of the gap.
    assert shapely.Polygon(upper).covers(shapely.Point(145, 80 + 20 * (gap / 2 - 0.35)))

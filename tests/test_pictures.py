"""A picture neither hides its caption nor passes for text."""

import cv2
import numpy as np
import pytest
from composing import column, found
from drawing import assert_lines, shapes_of, sheet_of

from ocrd_tfskew import estimate_orientation, segment_lines
from ocrd_tfskew.regions.doubts import DOUBTFUL
from ocrd_tfskew.rendering.scanning import clouds

SIZE, PICTURE = (1200, 1600), (1000, 980)


def highlights(rng):
    return np.where(clouds(rng, PICTURE, 7) > 1, 210, 70)


def discs(rng, smallest, largest):
    mask = np.zeros(PICTURE, np.uint8)
    for row, place in np.ndindex(4, 6):
        cv2.circle(mask, (90 + 160 * place, 130 + 245 * row), int(rng.integers(smallest, largest)), 1, -1)
    return mask


def medals(rng):
    return np.where(discs(rng, 45, 70), 160 + 25 * clouds(rng, PICTURE, 6), 50)


def pottery(rng):
    return np.where(discs(rng, 55, 75), 160 + 10 * clouds(rng, PICTURE, 10), 70)


def foliage(rng):
    return 120 + 45 * clouds(rng, PICTURE, 20)


def hedges(rng):
    return 130 - 50 * clouds(rng, PICTURE, 10) * (0.7 + 0.5 * np.cos(np.arange(PICTURE[1]) / 14))


def plate(picture, seed, rows):
    sheet = sheet_of((column(rows, 36, 24), (600, 1250)), size=SIZE)
    image = sheet.image(228, 45)
    image[120:1120, 110:1090] = picture(np.random.default_rng(seed)).clip(0, 255)
    return sheet, image


@pytest.mark.parametrize("picture", [medals, pottery, foliage, hedges])
@pytest.mark.parametrize(("seed", "rows"), [(0, 3), (3, 2)])
def test_a_plate_keeps_its_caption(picture, seed, rows):
    sheet, image = plate(picture, seed, rows)
    assert_lines([shape for shape in shapes_of(segment_lines(image)) if shape[0][:, 1].min() > 1150], sheet.lines)


@pytest.mark.parametrize("seed", [0, 3])
def test_the_highlights_of_a_picture_give_no_lines(seed):
    found(*plate(highlights, seed, 2))


def test_a_picture_that_passes_for_the_main_text_is_doubted():
    assert segment_lines(plate(hedges, 0, 2)[1]).risk >= DOUBTFUL


@pytest.mark.parametrize("seed", range(3))
def test_a_picture_without_words_is_not_turned_on_its_side(seed):
    assert estimate_orientation(hedges(np.random.default_rng(seed)).clip(0, 255).astype(np.uint8)).angle == 0


def test_a_negative_of_a_few_words_stays_a_negative():
    sheet = sheet_of((column(1, 20, 48), (600, 800)), size=SIZE)
    found(sheet, sheet.image(30, 220))

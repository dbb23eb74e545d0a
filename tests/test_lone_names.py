"""Pages of single Arabic words, each of which starts high and ends low."""

import numpy as np
import pytest
from drawing import assert_angle, face, sheet_of

from ocrd_tfskew import estimate_orientation, segment_lines
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line

PLAIN, SLOPING = "NotoNaskhArabic-Regular.ttf", "Amiri-Regular.ttf"
NAMES = ["إبراهيم", "هاشم", "دمشق", "حمص", "تونس", "مراكش", "قاسم", "إسحاق", "فاس", "جعفر"]


def scattered(angle=0, slants=(0,), font=PLAIN):
    jitter = np.random.default_rng(0).uniform(-45, 45, (30, 2))
    places = (np.array([(n % 5 - 2, n // 5 - 2.5) for n in range(30)]) * 200 + jitter) @ axes(angle) + 750
    words = [set_line(name, face(ARABIC, 26, font)) for name in NAMES * 3]
    placed = [(words[n], place, angle + slants[n % len(slants)]) for n, place in enumerate(places)]
    return sheet_of(*placed, size=(1500, 1500)).image()


def tilts(image):
    steps = np.array([line.baseline[-1] - line.baseline[0] for line in segment_lines(image).lines])
    return np.abs(np.degrees(np.arctan2(steps[:, 1], steps[:, 0])))


@pytest.mark.parametrize("font", [PLAIN, SLOPING])
def test_a_level_page_of_them_stays_level(font):
    assert estimate_orientation(scattered(font=font)).angle == 0


@pytest.mark.parametrize(("angle", "font"), [(-8, PLAIN), (12, PLAIN), (12, SLOPING)])
def test_a_turned_page_of_them_is_set_straight(angle, font):
    assert_angle(estimate_orientation(scattered(angle, font=font)).angle, angle, 1.5)


def test_printed_ones_get_level_baselines():
    assert np.mean(tilts(scattered()) < 3) > 0.9


def test_the_names_on_a_map_keep_their_own_directions():
    found = tilts(scattered(slants=(0, 0, 0, 15, -45, 50)))
    assert np.sum((found > 10) & (found < 30)) >= 4

import numpy as np
import pytest
from drawing import assert_angle, block, face, sheet_of, simple

from ocrd_tfskew import Orientation, Skew, estimate_orientation, estimate_skew
from ocrd_tfskew.rendering.blocks import Block, paragraph
from ocrd_tfskew.rendering.pictures import framed, halftone
from ocrd_tfskew.skew.scores import METHODS


@pytest.mark.parametrize("angle", [-71.3, -3.0, 0.0, 3.0, 45.0, 89.8])
def test_profiles_alone_recover_the_angle(angle):
    assert_angle(estimate_skew(simple(angle).image()).angle, angle, period=180)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_recovers_the_angle(method):
    assert_angle(estimate_skew(simple(-17.4).image(), method=method).angle, -17.4, within=0.5)


def test_an_unknown_method_is_refused_with_the_choices():
    with pytest.raises(ValueError, match="method must be one of wigner-ville"):
        estimate_skew(simple().image(), method="hough")


@pytest.mark.parametrize("script", ["Latn", "Arab"])
@pytest.mark.parametrize("angle", [0, 3, -3, 45, 89.8, 90, 179.9, 180, -90, -135])
def test_recovers_the_full_circle(script, angle):
    found = estimate_orientation(simple(angle, script).image())
    assert_angle(found.angle, angle)
    assert found.sure_upright
    assert -180 < found.angle <= 180


@pytest.mark.parametrize("estimate", [estimate_skew, estimate_orientation])
def test_narrow_columns_on_a_tall_page_are_not_turned_by_a_quarter(estimate):
    columns = [(block(lines=30, words=2, start=n), (170 + 280 * n, 850)) for n in range(3)]
    assert_angle(estimate(sheet_of(*columns, size=(900, 1700)).image()).angle, 0, within=0.5)


@pytest.mark.parametrize("estimate", [estimate_skew, estimate_orientation])
def test_follows_the_text_and_not_a_tilted_picture_frame_or_scanner_bed(estimate):
    frame = framed(Block(np.zeros((1150, 950), np.uint8)), 0, 3, rules=2)
    picture = halftone(np.random.default_rng(1), 650, 480)
    image = sheet_of(
        (block(), (650, 430), 2), (picture, (650, 950), -9), (frame, (650, 750), -5), size=(1300, 1500)
    ).image()
    image[:, :60] = image[-45:] = 8
    assert_angle(estimate(image).angle, 2)


def test_a_page_that_is_mostly_glosses_follows_its_main_text():
    glosses = [
        (block("Arab", 12, 9, 19), centre, angle)
        for centre, angle in [
            ((270, 400), 90),
            ((270, 1100), 90),
            ((1430, 400), 90),
            ((1430, 1100), 90),
            ((850, 270), 180),
        ]
    ]
    image = sheet_of((block("Arab", 7, 7, 34), (850, 850), 1), *glosses, size=(1700, 1500)).image()
    assert_angle(estimate_orientation(image).angle, 1, within=0.5)


@pytest.mark.parametrize("text", ["The Second Book", "69", "8", "XI"])
def test_a_title_or_a_page_number_is_not_flipped_on_a_guess(text):
    found = estimate_orientation(sheet_of((paragraph([text], face(size=48)), (500, 400))).image())
    assert_angle(found.angle, 0, within=1.5)
    assert len(text) > 2 or not found.sure_upright


@pytest.mark.parametrize(
    "image", [np.full((900, 700), 255), np.zeros((900, 700)), np.zeros((1, 1)), np.full((6000, 100), 200)]
)
def test_a_page_without_text_has_no_angle(image):
    assert estimate_orientation(image.astype(np.uint8)) == Orientation(0, 0, 0)
    assert estimate_skew(image.astype(np.uint8)) == Skew(0, 0)


@pytest.mark.parametrize("angle", [0, 1.5, -3])
def test_lines_that_go_from_capitals_to_small_letters_do_not_tilt_the_page(angle):
    rows = [
        f"THEOREM {n + 11} {words}" for n, words in enumerate(["across a narrow canvas", "no man uses an excuse"] * 4)
    ]
    sheet = sheet_of((paragraph(rows, face(font="DejaVuSerif.ttf"), 2.5), (500, 500), angle))
    assert_angle(estimate_orientation(sheet.image()).angle, angle, 0.15)

"""Cloth, leather and wood are no writing, on a binding or under the leaf."""

import cv2
import numpy as np
import pytest
from composing import BOLD, column, found, line, page_of
from drawing import sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.leaf import leaf_window
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.ink.textures import find_textures
from ocrd_tfskew.regions.doubts import DOUBTFUL, ROUGH_GROUND

SIZE = (900, 1200)


def grain(across, down, seed):
    noise = cv2.GaussianBlur(np.random.default_rng(seed).normal(size=SIZE[::-1]), (0, 0), across, sigmaY=down)
    return noise / noise.std()


def cloth():
    return 80 + 12 * grain(4, 1, 0) + 12 * grain(1, 4, 1)


def leather():
    creases = cv2.GaussianBlur(np.abs(grain(3, 3, 2)) ** 0.6, (0, 0), 0.8)
    return 85 + 14 * (creases - creases.mean()) / creases.std() + 5 * grain(1, 1, 3)


def wood():
    return 135 + 15 * grain(50, 2, 4) + 6 * grain(6, 0.8, 5)


def cutting_mat():
    return np.where((np.indices(SIZE[::-1]) % 32 < 2).any(axis=0), 200, 75)


def written(ground, sheet, grey):
    bare = sheet.image(255, 0) / 255
    return (ground * bare + grey * (1 - bare)).clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize("texture", [cloth, leather])
def test_a_bare_binding_has_no_lines(texture):
    layout = segment_lines(texture().astype(np.uint8))
    assert (layout.lines, layout.uncovered) == ((), ())


@pytest.mark.parametrize("grey", [50, 55])
def test_writing_that_is_only_just_found_on_cloth_is_doubted(grey):
    assert segment_lines(written(cloth(), sheet_of((column(6, 34, 24), (450, 600)), size=SIZE), grey)).risk >= DOUBTFUL


@pytest.mark.parametrize(("texture", "grey"), [(cloth, 60), (leather, 50)])
def test_writing_that_hardly_stands_out_of_a_binding_is_doubted(texture, grey):
    layout = segment_lines(written(texture(), sheet_of((column(6, 34, 24), (450, 600)), size=SIZE), grey))
    assert ROUGH_GROUND in layout.doubts
    assert layout.risk >= DOUBTFUL


@pytest.mark.parametrize("bed", [cloth, leather])
def test_a_blank_leaf_on_a_rough_bed_is_no_doubt(bed):
    ground = bed()
    ground[250:950, 190:710] = 225
    layout = segment_lines(ground.astype(np.uint8))
    assert (layout.lines, layout.doubts) == ((), ())


@pytest.mark.parametrize("texture", [cloth, leather])
@pytest.mark.parametrize("grey", [10, 200])
def test_a_binding_keeps_its_title_whether_black_or_gilt(texture, grey):
    title = (line("HISTORY OF THE", 46, BOLD), (450, 330)), (line("PAPER MILLS", 46, BOLD), (450, 420))
    sheet = sheet_of(*title, size=SIZE)
    found(sheet, written(texture(), sheet, grey))


@pytest.mark.parametrize("bed", [cloth, leather, wood, cutting_mat])
@pytest.mark.parametrize("grey", [30, 130])
def test_a_leaf_has_the_same_lines_on_any_bed(bed, grey):
    sheet, ground = sheet_of((column(12, 34, 20), (450, 600)), size=SIZE), bed()
    ground[250:950, 190:710] = 225
    assert found(sheet, written(ground, sheet, grey)).doubts == ()


@pytest.mark.parametrize("bed", [cloth, leather, cutting_mat])
def test_a_few_pale_lines_are_measured_as_if_their_leaf_had_no_bed(bed):
    ground, leaf = bed(), np.s_[250:950, 190:710]
    ground[leaf] = 225
    image = written(ground, sheet_of((column(4, 24, 28), (450, 600)), size=SIZE), 160)
    alone, on_bed = measure_text(image[leaf]), measure_text(image)
    assert not on_bed.negative
    assert on_bed.text_height == pytest.approx(alone.text_height, rel=0.15)
    assert on_bed.ink_darkness == pytest.approx(alone.ink_darkness, rel=0.15)


def test_a_page_of_dense_grainy_type_keeps_its_lines():
    sheet = sheet_of((column(52, 88, 18, leading=1.2), (450, 600)), size=SIZE)
    image = written(190 + 16 * grain(0.8, 0.8, 6), sheet, 80) + 14 * grain(0.8, 0.8, 7)
    image = image.clip(0, 255).astype(np.uint8)
    assert find_textures(image)
    found(sheet, image)


def test_a_light_picture_on_a_negative_is_no_leaf():
    image = page_of((column(6, 50), (0, 0)), (column(6, 50), (0, 700))).image(20, 220)
    image[320:740, 90:-90] = 200
    assert image[leaf_window(image)].shape == image.shape

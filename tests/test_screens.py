"""Halftone screens are smoothed away, and nothing else is."""

import cv2
import numpy as np
import pytest
from composing import MONO, column, found, line, page_of
from drawing import block, sheet_of

from ocrd_tfskew.ink.screens import descreened


def screen(shape, pitch, angle, cover):
    """The light that round dots leave, as a scanner sees it."""
    (y, x), turn = np.indices(np.multiply(shape, 2)) * np.pi / pitch, np.radians(angle)
    waves = np.cos(x * np.cos(turn) + y * np.sin(turn)) + np.cos(y * np.cos(turn) - x * np.sin(turn))
    light = 1 - 0.85 * (waves > np.quantile(waves, 1 - cover))
    return cv2.resize(light, shape[::-1], interpolation=cv2.INTER_AREA)


@pytest.mark.parametrize(("pitch", "angle", "cover"), [(3.7, 45, 0.3), (6.3, 15, 0.15), (8, 0, 0.5), (5.5, 75, 0.7)])
def test_a_screen_becomes_an_even_tint_and_the_text_beside_it_stays_sharp(pitch, angle, cover):
    image = sheet_of((block(lines=6), (500, 220))).image()
    image[500:] = image[500:] * screen((500, 1000), pitch, angle, cover)
    smoothed = descreened(image)
    tint = np.s_[520:-20, 20:-20]
    assert smoothed[tint].std() < 0.1 * image[tint].std()
    assert smoothed[tint].mean() == pytest.approx(image[tint].mean(), abs=1)
    assert np.array_equal(smoothed[:440], image[:440])


@pytest.mark.parametrize(("pitch", "angle"), [(8, 45), (7, 45), (7, 0), (7.5, 20)])
def test_grey_writing_on_a_coarse_screen_keeps_its_lines(pitch, angle):
    sheet = page_of((column(16, 50, 30), (0, 0)))
    image = sheet.image(235, 110)
    image[300:620] = image[300:620] * screen(image[300:620].shape, pitch, angle, 0.3)
    found(sheet, image)


@pytest.mark.parametrize("pitch", [12, 16, 20, 28])
def test_squared_paper_is_no_screen_however_small_the_scan(pitch):
    image = page_of((column(30, 70, pitch), (0, 0))).image()
    ruled = (np.indices(image.shape) % pitch < 3).any(axis=0)
    image = (image * (1 - 0.5 * ruled)).astype(np.uint8)
    assert np.array_equal(descreened(image), image)


def test_a_grid_of_typed_figures_is_no_screen():
    figures = np.random.default_rng(0).integers(10, size=(60, 60)).astype(str)
    image = page_of(*((line(" ".join(row), 12, MONO), (0, 14 * n)) for n, row in enumerate(figures))).image()
    assert np.array_equal(descreened(image), image)


@pytest.mark.parametrize(("pitch", "angle", "top"), [(8, 0, 500), (8, 45, 512), (6.3, 15, 490)])
def test_a_caption_close_to_a_screen_stays_sharp(pitch, angle, top):
    image = sheet_of((line("Fig. 7. The harbour seen from the citadel", 22), (500, top + 26))).image()
    image[:top] = image[:top] * screen((top, 1000), pitch, angle, 0.4)
    assert np.abs(descreened(image)[top + 10 :].astype(int) - image[top + 10 :]).max() < 15

"""A line is read by its own ink, and by enough of it."""

import cv2
import numpy as np
from composing import column, page_of
from drawing import block, face, sheet_of, training_page

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.rendering.blocks import set_line
from ocrd_tfskew.strips.reading import read_lines
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.pages import PageSet, TrainingPage
from ocrd_tfskew.training.strip_samples import StripSampler


def page_with(*placed):
    sheet = sheet_of(*placed)
    return training_page(sheet)


def test_a_speck_is_no_text_whichever_lines_are_read_before_and_after_it():
    page = page_with((block(lines=6), (500, 500)))
    rows = [line.centre for line in page.lines]
    height = rows[0].height
    darkness = cv2.circle(page.darkness.copy(), (80, 80), round(height / 10), 120, -1)
    speck = CentreLine(np.array([(80 - height / 2, 80), (80 + height / 2, 80)]), height)
    assert read_lines(darkness, Bundle.of([speck])).text[0] < 0.5
    assert read_lines(darkness, Bundle.of([rows[0], speck, rows[1]])).text[1] < 0.5


def test_a_short_word_is_upright_text_among_lines_that_are_upside_down():
    page = page_with((block(lines=6), (500, 500)), (set_line("page", face()), (500, 150)))
    *rows, word = (line.centre for line in page.lines)
    readings = read_lines(page.darkness, Bundle.of([rows[0].reversed(), word, rows[1].reversed()]))
    assert readings.text[1] > 0.9
    assert np.sign(readings.upright).tolist() == [-1, 1, -1]


def test_the_place_of_a_word_in_a_training_strip_does_not_tell_which_way_up_it_is():
    page = page_with((block(lines=6), (500, 500)), (set_line("page", face()), (500, 150)))
    sample = StripSampler([PageSet([TrainingPage(page.ink, page.lines[-1:], partial=True)], 1)])
    targets = [sample(np.random.default_rng(seed))[1] for seed in range(200)]
    inverted, starts = np.array([(rows[2, 0], (rows[-1] > 0).argmax()) for rows in targets]).T
    assert abs(starts[inverted == 1].mean() - starts[inverted == 0].mean()) < 2


def test_one_word_that_looks_upside_down_does_not_turn_its_line_on_a_full_page():
    sheet = page_of((column(40, 60, 20), (0, 0)), (column(40, 60, 20, start=9), (760, 0)))
    image = sheet.image()
    for centre in (drawn.centre for drawn in sheet.lines[5::12]):
        (x, y), reach = np.rint(centre.points.mean(axis=0)).astype(int), round(3 * centre.height)
        word = np.s_[y - 13 : y + 14, x - reach : x + reach]
        image[word] = np.rot90(image[word], 2).copy()
    judged = Study(image).judged("learned")
    upright = judged.readings.upright * judged.lines.directions[:, 0] > 0
    assert upright[judged.kept].tolist() == [True] * 80

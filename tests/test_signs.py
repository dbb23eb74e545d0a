"""Music and ornaments stand in rows and are no writing. Ditto marks look like specks and are."""

import cv2
import numpy as np
import pytest
import shapely
from composing import BOLD, column, found, line, page_of
from drawing import assert_lines, block, face, sheet_of, training_page

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.lines.judging.signs import symmetry
from ocrd_tfskew.rendering.blocks import Block, set_line
from ocrd_tfskew.rendering.music import stave
from ocrd_tfskew.rendering.signs import headpiece
from ocrd_tfskew.training.judge.inlays import with_headpiece, with_ledger, with_staves
from ocrd_tfskew.training.judge.marks import with_clutter, with_lone_marks
from ocrd_tfskew.training.judge.typesetting import in_columns


def holding(lines, point):
    return [line for line in lines if shapely.contains_xy(shapely.Polygon(line.polygon), *point)]


def with_marks(rng, page):
    return with_lone_marks(rng, page, [page], 20)


def with_blots(rng, page):
    return with_clutter(rng, page, 20)


def test_the_words_of_a_song_are_lines_and_few_of_its_staves_give_one():
    false = 0
    for rng in map(np.random.default_rng, range(4)):
        words = [(block(lines=1, start=n), (500, 220 + 160 * n)) for n in range(5)]
        sheet = sheet_of(*words, *((stave(rng, 720, 90), (500, 145 + 160 * n)) for n in range(5)))
        lines = segment_lines(sheet.image()).lines
        sung = [line for _, middle in words for line in holding(lines, middle)]
        assert_lines([(line.polygon, line.baseline) for line in sung], sheet.lines)
        false += len(lines) - len(sung)
    assert false <= 2  # on 20 staves


def test_a_score_has_no_line_but_its_title():
    rng = np.random.default_rng(2)
    staves = [(stave(rng, 820, 70), (500, 160 + 110 * n)) for n in range(7)]
    found(sheet_of((line("Sonata in three parts", 30), (500, 60)), *staves))


@pytest.mark.parametrize("pitch", [5, 7, 10])
def test_the_hatched_ground_of_a_share_is_no_stave(pitch):
    sheet = page_of((line("SHARE CERTIFICATE", 70, BOLD), (0, 0)), (column(6, 50, 28), (0, 120)))
    image = sheet.image(235, 30)
    for row, grey in enumerate((100, 130)):
        image[row::pitch] = np.minimum(image[row::pitch], grey)
    assert len(segment_lines(image).lines) == len(sheet.lines)


@pytest.mark.parametrize("seed", range(2, 6))
def test_the_page_number_within_a_headpiece_is_not_lost(seed):
    piece = headpiece(np.random.default_rng(seed), 30, set_line("147", face()))
    sheet = sheet_of((piece, (500, 190)), (block(lines=12), (500, 520)))
    assert holding(segment_lines(sheet.image()).lines, (500, 190))


@pytest.mark.parametrize("mark", ['"', "\u00bb", "\u201e"])
def test_ditto_marks_in_a_ruled_table_are_lines(mark):
    font, rows = face(font="DejaVuSerif.ttf"), range(10)
    entries = [(block(lines=1, words=4, start=n), (300, 200 + 60 * n)) for n in rows]
    marks = [(x, 200 + 60 * n) for n in rows for x in (620, 740) if (n + x // 100) % 4]
    figures = [(x, 200 + 60 * n) for n in rows for x in (620, 740) if (x, 200 + 60 * n) not in marks]
    cells = [(Block(set_line(mark, font).coverage), at) for at in marks] + [
        (set_line("25", font), at) for at in figures
    ]
    image = sheet_of(*entries, *cells).image()
    for x in (560, 680, 800):
        cv2.line(image, (x, 150), (x, 790), 40, 2)
    lines = segment_lines(image).lines
    assert len(lines) == len(entries) + len(cells)
    assert all(holding(lines, at) for at in marks)


def test_lone_figures_and_letters_round_the_text_are_lines():
    places, lost = [(500, 170), (130, 400), (870, 600), (640, 830)], []
    for signs in ("7X3e", "1a5V", "4i9r", "2s8c"):
        marks = [(set_line(sign, face(font="DejaVuSerif.ttf")), at) for sign, at in zip(signs, places, strict=True)]
        lines = segment_lines(sheet_of((block(lines=12, words=6), (500, 500)), *marks).image()).lines
        lost += [sign for sign, at in zip(signs, places, strict=True) if not holding(lines, at)]
    assert not lost


def test_symmetry_is_high_only_for_ink_that_is_mirrored():
    ink = np.random.default_rng(0).random((3, 200))
    lines = Bundle.of([CentreLine(np.column_stack([np.arange(128), np.zeros(128)]), 8)] * 2)
    band = np.hstack([ink[:, :58], ink[:, 57::-1], ink[:, 60:200]])
    mirrored, plain = symmetry(lines, band)
    assert mirrored > 0.8
    assert plain < 0.3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("change", [with_staves, with_headpiece, with_ledger, in_columns, with_marks, with_blots])
def test_a_reworked_page_has_ink_on_each_line_and_leaves_its_original_alone(change, seed):
    sheet = sheet_of((block(lines=14), (500, 500)))
    page = training_page(sheet)
    before, changed = page.darkness.copy(), change(np.random.default_rng(seed), page)
    assert np.array_equal(page.darkness, before)
    assert not np.array_equal(changed.darkness, before)
    for drawn in changed.lines:
        band = cv2.fillPoly(np.zeros_like(changed.darkness), [drawn.centre.band().astype(np.int32)], 1)
        assert np.mean(changed.darkness[band > 0] > INK_THRESHOLD / 3) > 0.03  # pencil is pale

"""A word or note across the page's direction that the line model has overlooked gets a second, level look."""

import numpy as np
import pytest
from composing import line
from drawing import assert_angle, block, drawn_lines, face, sheet_of

from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.lone_words import with_lone_words
from ocrd_tfskew.finders.maps import LINE
from ocrd_tfskew.finders.rough import USUAL_HEIGHT, look
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES

SIZE = (1300, 1300)


def overlooked(angle, place, tilt=0, size=30):
    """The ink, its maps without the word, and the word's centre line."""
    text = block(lines=8, words=4), (650, 650), tilt
    sheet = sheet_of(text, (set_line("received", face(size=size)), place, angle), size=SIZE)
    ink = extract_ink(sheet.image())
    word = sheet.lines[-1].moved(ink.from_input, ink.scale.mean()).centre
    maps = look(ink, USUAL_HEIGHT / (sheet.lines[0].centre.height * ink.scale.mean()), None, tilt)
    grid = maps.to_ink(np.indices(maps.values.shape[1:])[::-1].transpose(1, 2, 0))
    maps.values[LINE][np.linalg.norm(grid - word.points.mean(axis=0), axis=2) < word.length] = -10
    return ink, maps, word


def maps_without_margin(ink, width):
    """They show no line in so many of the image's pixels from the left."""
    maps = look(ink, USUAL_HEIGHT / ink.text_height, None)
    maps.values[LINE, :, : int(maps.from_ink(ink.from_input(np.array([[width, 0.0]])))[0, 0])] = -10
    return maps


def pieces_on(word, maps):
    pieces = propose_roughly(maps).lines
    return pieces.only(np.linalg.norm(pieces.middles - word.points.mean(axis=0), axis=1) < word.length / 2)


@pytest.mark.parametrize(
    ("angle", "tilt", "size"), [(90, 0, 30), (-55, 0, 30), (40, 0, 55), (80, 20, 30), (-30, 25, 24)]
)
def test_an_overlooked_word_is_found_with_its_direction_and_height(angle, tilt, size):
    ink, maps, word = overlooked(angle, 650 - 460 * axes(tilt)[0], tilt, size)
    assert not len(pieces_on(word, maps))
    pieces = pieces_on(word, with_lone_words(ink, maps, tilt, None, None))
    longest = pieces.lengths.argmax()
    assert pieces.lengths.sum() == pytest.approx(word.length, rel=0.2)
    assert pieces.heights[longest] == pytest.approx(word.height, rel=0.25)
    assert_angle(pieces.angles[longest], angle, 5, 180)


def test_what_stands_at_the_edge_of_the_scan_gets_no_second_look():
    ink, maps, _ = overlooked(90, (24, 650))
    assert with_lone_words(ink, maps, 0, None, None) is maps


@pytest.mark.parametrize("script", [LATIN, ARABIC])
@pytest.mark.parametrize(("size", "words", "x"), [(15, 4, 150), (20, 15, 150), (24, 8, 40), (24, 6, 385)])
def test_a_note_is_found_however_small_or_long_and_close_to_the_edge_or_the_text(script, size, words, x):
    text = " ".join(" ".join(ARABIC_LINES if script == ARABIC else LATIN_LINES).split()[:words])
    body = block(lines=11, words=5, size=48)
    sheet = sheet_of((body, (420 + body.width / 2, 650)), (set_line(text, face(script, size)), (x, 650), 90), size=SIZE)
    ink = extract_ink(sheet.image())
    note, maps = drawn_lines(sheet, ink).only([-1]), maps_without_margin(ink, 410)
    pieces = propose_roughly(with_lone_words(ink, maps, 0, None, None)).lines
    assert pieces.lengths[apart(pieces.angles, 90, 180) < 5].sum() == pytest.approx(note.lengths[0], rel=0.15)


def test_a_column_of_numbers_beside_the_text_is_no_note():
    numbers = [(line(str(n), 24), (200, 200 + 44 * n)) for n in range(1, 10)]
    sheet = sheet_of((block(lines=12, words=5), (650, 500)), *numbers, size=SIZE)
    ink = extract_ink(sheet.image())
    maps = maps_without_margin(ink, 260)
    assert with_lone_words(ink, maps, 0, None, None) is maps


def test_a_long_string_of_marks_that_the_edge_of_the_scan_cuts_gets_no_second_look():
    sheet = sheet_of((block(lines=12, words=5), (650, 650)), (block(lines=1, words=9), (100, 650), 90), size=SIZE)
    ink = extract_ink(sheet.image()[:, 94:])
    maps = maps_without_margin(ink, 60)
    assert with_lone_words(ink, maps, 0, None, None) is maps

"""Light writing on dark grounds that are no plain panels is found; bold dark writing beside a bar stays as it is."""

import cv2
import numpy as np
import pytest
from composing import BOLD, column, found, line, page_of, rule
from drawing import face

from ocrd_tfskew.finders.light_lines import with_light_lines
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, extract_ink
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import Block, set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES, shortened
from ocrd_tfskew.study import Study


def reversed_out(title, across, down, oval=False):
    """The title in white, with so much dark ground round it."""
    letters = np.pad(title.coverage, ((down, down), (across, across)))
    ground, middle = np.full_like(letters, 0 if oval else 255), np.array(letters.shape[::-1]) // 2
    cv2.ellipse(ground, middle.tolist(), middle.tolist(), 0, 0, 360, 255, -1)
    lines = tuple(row.moved(lambda points: np.add(points, (across, down)), 1) for row in title.lines)
    return Block(np.minimum(ground, 255 - letters), lines)


def between_paragraphs(*placed):
    bottom = max(y + len(part.coverage) for part, (_, y) in placed)
    return page_of((column(5, 55), (0, -210)), *placed, (column(7, 55, start=9), (0, bottom + 35)))


def assert_found_as_ink(bar, *others):
    sheet = between_paragraphs((bar, (0, 0)), *others)
    image, row = sheet.image(), sheet.lines[5].centre.points
    found(sheet)
    ink, light = Study(image).ink, sampled(image, along := np.linspace(row[0], row[-1], 500)) > 200
    darkness = sampled(ink.darkness, ink.from_input(along))
    assert np.median(darkness[light]) > INK_THRESHOLD > np.median(darkness[~light])


@pytest.fixture(params=["Latin", "Arabic"])
def title(request):
    if request.param == "Arabic":
        return set_line(shortened(ARABIC_LINES, 4)[0], face(ARABIC, 32))
    return line("Report of the year", 32, BOLD)


def test_light_letters_may_touch_the_rim_of_their_bar(title):
    assert_found_as_ink(reversed_out(title, 150, 0))


def test_light_letters_on_an_oval(title):
    assert_found_as_ink(reversed_out(title, 90, 35, oval=True))


def test_a_bar_may_touch_a_dark_picture(title):
    bar = reversed_out(title, 200, 10)
    assert_found_as_ink(bar, (rule(160, 200), (0, len(bar.coverage))))


def test_a_bold_line_close_under_a_bar_is_kept():
    bar = reversed_out(line("Report of the year", 44, BOLD), 150, 0)
    assert_found_as_ink(bar, (line("HARBOURS", 22, BOLD), (150, len(bar.coverage) + 12)))


@pytest.mark.parametrize("text", ["ROUND HANDED", "Report of the year"])
@pytest.mark.parametrize("size", [26, 44, 64])
def test_the_gaps_in_bold_type_beside_a_bar_are_no_letters(text, size):
    title = line(text, size, "DejaVuSans-Bold.ttf")
    bar = rule(200, len(title.coverage))
    image = between_paragraphs((title, (0, 0)), (bar, (title.width + 6, 0))).image()
    ink = extract_ink(image)
    assert with_light_lines(image, ink, look_roughly(ink), None, None)[0] is ink

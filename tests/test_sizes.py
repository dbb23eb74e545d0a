"""Text of very different sizes on one page, as on a playbill."""

import cv2
import numpy as np
import pytest
from composing import BOLD, column, found, line, page_of, types
from drawing import block, face

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line


def centred(*parts, gap=40):
    tops = np.cumsum([0, *(part.height + gap for part in parts)])
    return page_of(*((part, (-part.width / 2, top)) for part, top in zip(parts, tops, strict=False)))


@pytest.mark.parametrize("times", [4, 7, 10, 15, 22])
def test_a_headline_of_any_size_is_one_line(times):
    sheet = centred(line("New Bridge", 22 * times, BOLD), column(16, 100, 22), gap=50)
    assert types(found(sheet)) == [("heading", 1), ("paragraph", 16)]


@pytest.mark.parametrize(("times", "rows"), [(4, 4), (6, 4), (5, 1), (8, 3), (10, 1)])
def test_small_print_under_large_text_is_found(times, rows):
    large = block(lines=6, words=5, size=16 * times)
    found(page_of((large, (0, 0)), (block(lines=rows, size=16), (large.width / 3, 1.3 * large.height))))


@pytest.mark.parametrize("size", [16, 22])
def test_a_playbill_keeps_the_small_print_between_its_titles(size):
    titles = [line(text, 240) for text in ("THEATRE", "MONDAY", "CONCERT", "TICKETS")]
    found(centred(*titles[:2], column(3, 70, size, leading=1.25), *titles[2:], column(1, 50, size), gap=30))


def test_the_dots_and_the_hatching_of_large_letters_are_no_small_print():
    large = block(lines=5, words=4, size=150)
    image = page_of((large, (0, 0))).image()
    image[:, ::7] = image[::7] = image[0, 0]
    assert len(segment_lines(image).lines) == 5


def test_a_long_word_in_bold_arabic_is_no_border():
    title = set_line("المكتبة", face(ARABIC, 420, "NotoNaskhArabic-Bold.ttf"))
    image = centred(title, block(ARABIC, lines=24, words=9, size=18)).image(230, 30)
    ink = extract_ink(image)
    solid = cv2.erode((image[: 80 + title.height] < 50).astype(np.uint8), np.ones((7, 7)))
    x, y = np.rint(ink.from_input(np.argwhere(solid)[:, ::-1])).astype(int).T
    assert ink.components.mask[y, x].mean() > 0.98

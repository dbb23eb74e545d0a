"""Names in the rings or boxes of a family tree."""

import cv2
import numpy as np
import pytest
import shapely
from composing import page_of
from drawing import face

from ocrd_tfskew import segment_lines
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.ink.rings import find_rings, without_rings
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import set_line

NAMES = {
    ARABIC: ["إبراهيم", "سليمان", "يوسف", "إسحاق", "يعقوب", "هاشم", "عدنان", "خديجة", "فاطمة"],
    LATIN: ["Alfred", "Edith", "Oswald", "Hilda", "Edmund", "Agnes", "Walter", "Emma", "Harold"],
}


def names(script, step=(260, 220)):
    """Three rows of three, and the middle of each name."""
    words = [set_line(name, face(script, 24)) for name in NAMES[script]]
    places = [np.multiply(step, (n % 3, n // 3)) for n in range(len(words))]
    sheet = page_of(
        *((word, place - (word.width / 2, word.height / 2)) for word, place in zip(words, places, strict=True))
    )
    return sheet, [np.rint(line.centre.points[[0, -1]].mean(axis=0)).astype(int) for line in sheet.lines]


def with_rings(image, middles, radii, box=False):
    reach = np.array((0, max(radii)))
    for upper, lower in zip(middles, middles[3:], strict=False):
        cv2.line(image, upper + reach, lower - reach, 30, 3)
    for middle in middles:
        for radius in radii:
            if box:
                cv2.rectangle(image, middle - radius, middle + radius, 30, 3)
            else:
                cv2.circle(image, middle, radius, 30, 3)
    return image


@pytest.mark.parametrize("script", [ARABIC, LATIN])
@pytest.mark.parametrize(("radii", "box"), [((58,), False), ((58, 68), False), ((58, 68), True)])
def test_each_name_is_a_line_without_its_ring(script, radii, box):
    sheet, middles = names(script)
    lines = segment_lines(with_rings(sheet.image(), middles, radii, box)).lines
    shapes = np.array([shapely.Polygon(line.polygon) for line in lines])
    assert len(lines) == len(middles)
    assert shapely.contains(shapes[:, None], shapely.points(middles)).any(axis=0).all()
    assert max(np.ptp(line.polygon[:, 1]) for line in lines) < 80


def test_letters_that_touch_their_ring_keep_their_ink():
    sheet, middles = names(LATIN)
    ink = extract_ink(with_rings(sheet.image(), middles, (42,)))
    x, y = np.rint(ink.from_input(np.argwhere(sheet.image() < 80)[:, ::-1])).astype(int).T
    plain = without_rings(ink, find_rings(ink)) > 80
    assert plain[y, x].mean() > 0.93
    assert plain.sum() < 0.5 * ink.components.mask.sum()


@pytest.mark.parametrize(("step", "count"), [(130, 0), (170, 9)])
def test_the_cells_of_a_table_are_no_boxes(step, count):
    sheet, middles = names(LATIN, (step, step))
    image = sheet.image()
    for n in range(9):
        middle = middles[0] + step * np.array((n % 3, n // 3))
        cv2.rectangle(image, middle - 65, middle + 65, 30, 2)
    assert len(find_rings(extract_ink(image))) == count

"""A few faded lines among dark ones are writing; another page that shows through is not."""

import cv2
import numpy as np
import pytest
from composing import column, found
from drawing import block, sheet_of

from ocrd_tfskew.labels import ARABIC, LATIN


def scan(ink):
    grain = np.random.default_rng(0).normal(0, 1.5, ink.shape)
    return (220 * (1 - 0.85 * ink) + grain).astype(np.uint8)


def with_faded(sheet, numbers, share):
    strength = np.ones(sheet.coverage.shape, np.float32)
    for number in numbers:
        centre = sheet.lines[number].centre
        ends = centre.points[[0, -1]].astype(np.int32)
        cv2.polylines(strength, [ends], False, share, round(1.4 * centre.height))
    return cv2.GaussianBlur(sheet.coverage / 255 * strength, (0, 0), 1.2)


@pytest.mark.parametrize("share", [0.09, 0.13])
@pytest.mark.parametrize(("script", "angle"), [(LATIN, 0), (ARABIC, 0), (LATIN, 20), (ARABIC, -35)])
def test_faded_lines_among_dark_ones_are_found_whole(script, angle, share):
    sheet = sheet_of((block(script, 12), (500, 500), angle))
    found(sheet, scan(with_faded(sheet, (2, 6, 7), share)))


# A page that reads forwards and whose rows fall on ours cannot be told from faded lines.
@pytest.mark.parametrize(("mirrored", "shift"), [(True, 0), (True, 17), (False, 9), (False, 12), (False, 17)])
def test_another_page_behind_the_text_gives_no_lines(mirrored, shift):
    sheet = sheet_of((column(7, 50), (500, 250)), (column(7, 50, start=9), (500, 750)))
    behind = sheet_of((column(21, 50, start=4), (500, 500 + shift))).coverage[:, :: -1 if mirrored else 1]
    found(sheet, scan(np.maximum(sheet.coverage, 0.17 * cv2.GaussianBlur(behind, (0, 0), 1.6)) / 255))

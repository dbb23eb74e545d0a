"""Dark ink from the back of the leaf neither joins columns nor lengthens lines, and pale notes on the front stay."""

import cv2
import numpy as np
import pytest
from composing import found
from drawing import block, sheet_of

from ocrd_tfskew.finders.pale import visible_ink
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN


def columns(script, *more):
    left, right = (block(script, lines=14, words=3, start=start) for start in (0, 3))
    return sheet_of((left, (250, 450)), (right, (730, 450)), *more)


def with_back(front, script, strength):
    """The rows of the back fall on those of the front, and run across the gap between its columns."""
    back = sheet_of((block(script, lines=14, words=9, start=5), (500, 450))).coverage[:, ::-1] / 255
    return (225 * (1 - 0.85 * front) * (1 - strength * cv2.GaussianBlur(back, (0, 0), 1))).astype(np.uint8)


@pytest.mark.parametrize("strength", [0.3, 0.45])
@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_columns_stay_apart_and_lines_end_with_their_own_ink(script, strength):
    sheet = columns(script)
    layout = found(sheet, with_back(sheet.coverage / 255, script, strength), ordered=False)
    length = sum(np.ptp(line.polygon[:, 0]) for line in layout.lines)
    assert length < 1.1 * sum(np.ptp(line.centre.points[:, 0]) for line in sheet.lines)


def test_a_note_as_pale_as_the_back_is_kept():
    sheet = columns(LATIN, (block(lines=1, words=6), (500, 900)))
    front = sheet.coverage / 255 * np.where(np.arange(1000) > 850, 0.4, 1)[:, None]
    found(sheet, with_back(front, LATIN, 0.4), ordered=False)


def test_a_pale_column_that_reads_forwards_keeps_its_ink():
    front = columns(LATIN).coverage / 255 * np.where(np.arange(1000) > 500, 0.55, 1)
    image = (225 * (1 - 0.85 * front)).astype(np.uint8)
    assert np.all(visible_ink(image)[0].darkness >= extract_ink(image).darkness)

"""Pale writing that leans backwards is writing, and show-through is none, whichever way it leans."""

import cv2
import numpy as np
import pytest
from drawing import block, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC, LATIN


def pale_backhand(script, font, shear, contrast, blur):
    coverage = sheet_of((block(script, 10, 6, font=font), (600, 500)), size=(1200, 1000)).coverage
    leaning = cv2.warpAffine(coverage, np.array([[1, shear, -500 * shear], [0, 1, 0]]), (1200, 1000))
    return (230 * (1 - contrast * cv2.GaussianBlur(leaning / 255, (0, 0), blur))).astype(np.uint8)


@pytest.mark.parametrize(
    "look", [(LATIN, None, 0.4, 0.2, 1.2), (LATIN, "DejaVuSerif.ttf", 0.7, 0.12, 0.5), (ARABIC, None, 0.7, 0.12, 0.5)]
)
def test_a_pale_backhand_is_not_taken_for_the_back_of_the_leaf(look):
    assert len(segment_lines(pale_backhand(*look)).lines) == 10


def test_a_backhand_that_shows_through_a_blank_leaf_gives_no_lines():
    assert not segment_lines(pale_backhand(LATIN, "DejaVuSerif.ttf", 0.4, 0.2, 1.2)[:, ::-1]).lines

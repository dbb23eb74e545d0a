"""The pale marks of a page, which darker ones or the threshold for paper hide from the first look."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.darkness import stroke_darkness
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.ink.text_size import WIDEST_STROKE, TextMeasures, first_look_scale, measure_text

PALE = 0.5  # of the usual ink; the models have seen enough writing that is darker
_ALWAYS_PALE = 64  # darkness, 0 to 255


@dataclass(frozen=True, eq=False)
class PaleMarks:
    darkness: Array  # as in `Ink`, were they the only marks
    scale: float  # its pixels per pixel of the input
    measures: TextMeasures


def pale_marks(grey: Array, seen: TextMeasures | None) -> PaleMarks | None:
    """What is left of a page without its dark marks, or None if none of that has the shape of letters."""
    negative, darkest = (seen.negative, PALE * seen.ink_darkness) if seen else (False, 0)
    scale = first_look_scale(grey)
    small = resized(grey, scale)
    darkness = stroke_darkness(cv2.bitwise_not(small) if negative else small, WIDEST_STROKE)[0]
    darkness[cv2.dilate(darkness, np.ones((7, 7), np.uint8)) > max(darkest, _ALWAYS_PALE)] = 0
    gain = 255 / _ALWAYS_PALE
    found = measure_text(cv2.bitwise_not(cv2.convertScaleAbs(darkness, alpha=gain)))
    if found is None:
        return None
    measures = TextMeasures(negative, found.text_height / scale, found.ink_darkness / gain, pale=True)
    return PaleMarks(cv2.convertScaleAbs(darkness, alpha=FULL_INK / measures.ink_darkness), scale, measures)

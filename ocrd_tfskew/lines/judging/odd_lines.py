"""On a full page only a word of each line is read at first. That is too little to set a line against its page."""

import numpy as np

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import WRITING
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, Readings, read_lines


def with_odd_lines_read_on(first: Readings, lines: Bundle, page_angle: float, ink: Ink, model: ModelPath) -> Readings:
    """Odd lines seem to run another way than most, or to differ from them in script or production."""
    odd = apart(lines.angles + 180 * (first.upright < 0), page_angle) > 45
    for kind in (first.script[:, :-1].argmax(axis=1), (first.handwritten > 0.5) * 1):
        odd |= kind != np.bincount(kind, lines.merits).argmax()
    odd &= (lines.lengths > WORD * lines.heights) & (lines.confidences > WRITING)
    return first.with_rows(odd, read_lines(ink.darkness, lines.only(odd), model, 2 * QUICK)) if odd.any() else first

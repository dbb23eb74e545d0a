"""Page furniture that is crowded together. Most printers leave so much room that any narrow gap would be a space."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, SAME_AXIS
from ocrd_tfskew.labels import CATCH_WORD, HEADER, PAGE_NUMBER, SIGNATURE_MARK
from ocrd_tfskew.training.pages import TrainingPage

_PAIRS = ((HEADER, PAGE_NUMBER), (SIGNATURE_MARK, CATCH_WORD))  # the first moves, as the second keeps to the edge
_GAPS = (1.2, 4.0)  # line heights


def with_furniture_closer(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With its running head slid up to the page number, and its signature mark up to the catchword."""
    for roles in _PAIRS:
        found = [[line for line in page.lines if line.role == role] for role in roles]
        if any(len(lines) != 1 for lines in found):
            continue
        pair = Bundle.of([lines[0].centre for lines in found])
        height, (across, down) = pair.heights.mean(), pair.middles[1] - pair.middles[0]
        closer = abs(across) - pair.lengths.mean() - rng.uniform(*_GAPS) * height
        if closer > 0 and abs(down) < BODY * height and apart(pair.angles, 0, 180).max() < SAME_AXIS:
            page = _slid(page, page.lines.index(found[0][0]), round(np.sign(across) * closer))
    return page


def _slid(page: TrainingPage, number: int, shift: int) -> TrainingPage:
    line = page.lines[number]
    band = Bundle.of([line.centre]).resampled(BODY, BODY)
    own = cv2.fillPoly(np.zeros_like(page.darkness), [next(iter(band)).band(1.4).astype(np.int32)], 1)
    darkness = np.maximum(page.darkness * (1 - own), np.roll(page.darkness * own, shift, axis=1))
    lines = [*page.lines[:number], line.moved(np.array([shift, 0]).__add__), *page.lines[number + 1 :]]
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=lines)

"""Training pages in other coordinates."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.training.pages import TrainingPage


def window(page: TrainingPage, low: Points, high: Points) -> TrainingPage:
    """A part of the page, which may reach past its edges."""
    size = np.maximum(high - low, GROUND_STEP).astype(int)
    darkness, ground = (
        cv2.warpAffine(
            image, np.column_stack([np.eye(2), -np.rint(low / step)]), (size // step).tolist(), borderMode=mode
        )
        for image, step, mode in (
            (page.darkness, 1, cv2.BORDER_CONSTANT),
            (page.ink.ground, GROUND_STEP, cv2.BORDER_REPLICATE),
        )
    )
    return moved_page(
        page, replace(page.ink, darkness=darkness, ground=ground), lambda points: points - np.rint(low), 1
    )


def moved_page(page: TrainingPage, ink: Ink, move: Callable[[Points], Points], factor: float) -> TrainingPage:
    lines = [line.moved(move, factor) for line in page.lines]
    return replace(page, ink=ink, lines=lines, initials=[*map(move, page.initials)], free=[*map(move, page.free)])

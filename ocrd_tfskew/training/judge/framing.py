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


def widened(page: TrainingPage, axis: int, breadth: int, before: bool) -> TrainingPage:
    """With a blank band at one side: `axis` 0 is left or right, and 1 is above or below."""
    grown = breadth * (np.arange(2) == axis)
    return window(page, -grown * before, np.array(page.darkness.shape[::-1]) + grown * (not before))


def doubled(page: TrainingPage, drop: int) -> TrainingPage:
    """Beside a copy of itself that lies so many steps of the ground lower, as an open book is scanned."""
    steps = np.array([page.darkness.shape[1] // GROUND_STEP, drop])
    shift = steps * GROUND_STEP
    size = np.array(page.darkness.shape[::-1]) + shift
    left, right = window(page, np.zeros(2), size), window(page, -shift, size - shift)
    left.darkness[:, shift[0] :] = right.darkness[:, shift[0] :]
    left.ink.ground[:, steps[0] :] = right.ink.ground[:, steps[0] :]
    both = {name: getattr(left, name) + getattr(right, name) for name in ("lines", "initials", "free", "void")}
    return replace(left, **both)


def opened(page: TrainingPage, row: int, depth: float) -> TrainingPage:
    """With blank paper, at least so deep, put in at a row above all its lines."""
    steps, at = int(depth / GROUND_STEP) + 1, min(row // GROUND_STEP, len(page.ink.ground) - 1)
    darkness = np.insert(page.darkness, [row] * steps * GROUND_STEP, 0, axis=0)
    ground = np.insert(page.ink.ground, [at] * steps, page.ink.ground[at], axis=0)
    shift = np.array([0, steps * GROUND_STEP])
    return moved_page(page, replace(page.ink, darkness=darkness, ground=ground), shift.__add__, 1)


def moved_page(page: TrainingPage, ink: Ink, move: Callable[[Points], Points], factor: float) -> TrainingPage:
    lines = [line.moved(move, factor) for line in page.lines]
    initials, free, void = ([*map(move, outlines)] for outlines in (page.initials, page.free, page.void))
    return replace(page, ink=ink, lines=lines, initials=initials, free=free, void=tuple(void))


def with_void(page: TrainingPage, low: Points, high: Points) -> TrainingPage:
    """With a box marked as holding no line."""
    return replace(page, void=(*page.void, np.array([low, (high[0], low[1]), high, (low[0], high[1])], float)))

"""Strokes against their paper: polarity, and darkness without the background."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array

_CLEAR_STEP = 16  # grey levels; more than paper grain


def is_negative(grey: Array, window: int) -> bool:
    """Whether the text is lighter than its ground. Strokes are the minority in any window of a few letters."""
    ground = cv2.medianBlur(grey, window | 1)
    lighter = cv2.subtract(cv2.subtract(grey, ground), _CLEAR_STEP)
    darker = cv2.subtract(cv2.subtract(ground, grey), _CLEAR_STEP)
    return cv2.sumElems(lighter)[0] > 1.3 * cv2.sumElems(darker)[0]


def stroke_darkness(grey: Array, widest: int) -> tuple[Array, float]:
    """The share of the paper's light (0 to 255) that marks narrower than `widest` take away, and its noise.

    Scanner beds, shadows and stains are wider, and so count as paper.
    """
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((widest | 1, widest | 1), np.uint8))
    # Noise on a black ground is large relative to that ground, but it is not ink.
    floor = max(0.6 * float(np.percentile(paper[::8, ::8], 75)), 1)
    darkness = cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, np.uint8(floor)), scale=255)
    clean, usual = np.percentile(darkness[::6, ::6], (10, 40)).tolist()  # about one standard deviation apart
    return cv2.subtract(darkness, usual), usual - clean

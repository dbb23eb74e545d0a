"""Strokes against their paper: polarity, and darkness without the background."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array

DEEP_SHADE = 0.6  # of the paper's light; on darker ground, marks count for less
CLEAR_STEP = 16  # grey levels; more than paper grain
_BLACK_BED = 0.25  # of the lightest part of a scan; no paper that can be read is darker
_MOST_MARKED = 2 / 3  # of a negative with margins


def light_per_dark(grey: Array, window: int) -> float:
    """The marks lighter than their ground against the darker. Strokes are the minority in a window of a few letters."""
    return _lighter_per_darker(grey, cv2.medianBlur(grey, window | 1))


def light_per_dark_by_margins(grey: Array, window: int) -> float:
    """The same against the nearest blank window, for ink that covers half of its block. 1 if there is none."""
    square = np.ones((window | 1, window | 1), np.uint8)
    marked = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_GRADIENT, square) >= 2 * CLEAR_STEP
    if marked.all():
        return 1.0
    nearest = cv2.distanceTransformWithLabels(marked.view(np.uint8), cv2.DIST_L1, 3, labelType=cv2.DIST_LABEL_PIXEL)[1]
    light = _lighter_per_darker(grey, grey[~marked][nearest - 1])
    # Where the paper is grainy or striped, nothing is blank but a dark bed.
    return light if marked.mean() < _MOST_MARKED else min(light, 1.0)


def _lighter_per_darker(grey: Array, ground: Array) -> float:
    lighter = cv2.subtract(cv2.subtract(grey, ground), CLEAR_STEP)
    darker = cv2.subtract(cv2.subtract(ground, grey), CLEAR_STEP)
    return float(cv2.sumElems(lighter)[0] / max(cv2.sumElems(darker)[0], 1))


def stroke_darkness(grey: Array, widest: int) -> tuple[Array, float]:
    """The share of the paper's light (0 to 255) that marks narrower than `widest` take away, and its noise.

    Scanner beds, shadows and stains are wider, and so count as paper.
    """
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((widest | 1, widest | 1), np.uint8))
    darkness = darkness_against(paper, grey)
    on_leaf = darkness[::6, ::6][is_lit(paper[::6, ::6])]
    clean, usual = np.percentile(on_leaf, (10, 40)).tolist()  # about one standard deviation apart
    return cv2.subtract(darkness, usual), usual - clean


def darkness_against(paper: Array, grey: Array) -> Array:
    # Noise on a black ground is large relative to that ground, but it is not ink.
    floor = np.uint8(max(DEEP_SHADE * paper_light(paper), 1))
    return cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, floor), scale=255)


def paper_light(grey: Array) -> float:
    """The usual grey of the paper, however much black lies round the leaf."""
    few = grey[::8, ::8]
    return float(np.percentile(few[is_lit(few)], 75))


def is_lit(grey: Array) -> Array:
    return grey >= _BLACK_BED * np.percentile(grey, 99)

"""Strokes against their paper: polarity, and darkness without the background."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array

DEEP_SHADE = 0.6  # of the paper's light; on darker ground, marks count for less
_CLEAR_STEP = 16  # grey levels; more than paper grain
_OVERVIEW_SIDE = 400  # pixels
_BLACK_BED = 0.25  # of the lightest part of a scan; no paper that can be read is darker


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
    darkness = darkness_against(paper, grey)
    on_leaf = darkness[::6, ::6][_is_lit(paper[::6, ::6])]
    clean, usual = np.percentile(on_leaf, (10, 40)).tolist()  # about one standard deviation apart
    return cv2.subtract(darkness, usual), usual - clean


def darkness_against(paper: Array, grey: Array) -> Array:
    # Noise on a black ground is large relative to that ground, but it is not ink.
    floor = np.uint8(max(DEEP_SHADE * paper_light(paper), 1))
    return cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, floor), scale=255)


def paper_light(grey: Array) -> float:
    """The usual grey of the paper, however much black lies round the leaf."""
    few = grey[::8, ::8]
    return float(np.percentile(few[_is_lit(few)], 75))


def leaf_window(grey: Array) -> tuple[slice, slice]:
    """Where a small leaf lies on a large black bed, on which it would pass for one light letter; else everything."""
    step = max(grey.shape) // _OVERVIEW_SIDE + 1
    small, everything = np.ascontiguousarray(grey[::step, ::step]), np.s_[:, :]
    lit, square = _is_lit(small).view(np.uint8), np.ones((3, 3), np.uint8)
    if lit.mean() > 0.5:
        return everything
    outlines = cv2.findContours(cv2.erode(lit, square), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if not outlines:
        return everything
    x, y, width, height = cv2.boundingRect(max(outlines, key=cv2.contourArea))
    window = np.s_[max(y - 3, 0) : y + height + 3, max(x - 3, 0) : x + width + 3]
    # A negative is black too, but its writing lies outside any light patch.
    marked = cv2.morphologyEx(small, cv2.MORPH_GRADIENT, square) > 2 * _CLEAR_STEP
    if min(width, height) < _OVERVIEW_SIDE / 20 or marked[window].sum() < 0.75 * marked.sum():
        return everything
    return np.s_[y * step : (y + height) * step, x * step : (x + width) * step]


def _is_lit(grey: Array) -> Array:
    return grey >= _BLACK_BED * np.percentile(grey, 99)

"""Where the leaf lies in a scan whose bed would mislead the measures of the text."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.darkness import CLEAR_STEP, is_lit

_OVERVIEW_SIDE = 400  # pixels
_SQUARE = np.ones((3, 3), np.uint8)
_LETTER, _NARROWEST = 9, 20  # pixels of the overview
_RIM = 3  # the same; a sliver of the bed would pass for the darkest ink
_LEAF_SHARE = (0.15, 0.65)  # of the scan; less may be a label on a binding, and a narrow rim misleads little
_BUSY = 0.9  # of the bed

_Window = tuple[slice, slice]


def leaf_window(grey: Array) -> _Window:
    """The leaf, or everything if its bed does no harm."""
    step = max(grey.shape) // _OVERVIEW_SIDE + 1
    small = np.ascontiguousarray(grey[::step, ::step])
    marked = cv2.morphologyEx(small, cv2.MORPH_GRADIENT, _SQUARE) > 2 * CLEAR_STEP
    if not (box := _on_black(small, marked) or _on_pattern(small, marked)):
        return np.s_[:, :]
    x, y, width, height = box
    return np.s_[y * step : (y + height) * step, x * step : (x + width) * step]


def _on_black(small: Array, marked: Array) -> tuple[int, ...] | None:
    """On a large black bed, a small leaf would pass for one light letter."""
    lit = is_lit(small).view(np.uint8)
    if lit.mean() > 0.5 or (outline := _largest(cv2.erode(lit, _SQUARE))) is None:
        return None
    x, y, width, height = cv2.boundingRect(outline)
    window = np.s_[max(y - 3, 0) : y + height + 3, max(x - 3, 0) : x + width + 3]
    # A negative is black too, but its writing lies outside any light patch.
    if min(width, height) < _NARROWEST or marked[window].sum() < 0.75 * marked.sum():
        return None
    return x, y, width, height


def _on_pattern(small: Array, marked: Array) -> tuple[int, ...] | None:
    """The weave of a cloth or the grid of a cutting mat outweighs the writing on a light leaf."""
    light = cv2.threshold(cv2.medianBlur(small, _LETTER), 0, 1, cv2.THRESH_OTSU)[1]
    outline = _largest(cv2.morphologyEx(light, cv2.MORPH_OPEN, np.ones((_LETTER, _LETTER), np.uint8)))
    if outline is None:
        return None
    bed, (x, y, width, height) = cv2.fillPoly(np.zeros_like(small), [outline], 1) == 0, cv2.boundingRect(outline)
    square = cv2.contourArea(outline) > 0.85 * np.prod(cv2.minAreaRect(outline)[1])
    if not square or min(width, height) < _NARROWEST or not _LEAF_SHARE[0] < 1 - bed.mean() < _LEAF_SHARE[1]:
        return None
    # A negative with a light picture in it has calm margins.
    busy = cv2.dilate(marked.view(np.uint8), np.ones((2 * _LETTER, 2 * _LETTER), np.uint8))
    return (x + _RIM, y + _RIM, width - 2 * _RIM, height - 2 * _RIM) if busy[bed].mean() > _BUSY else None


def _largest(mask: Array) -> Array | None:
    outlines = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return max(outlines, key=cv2.contourArea, default=None)

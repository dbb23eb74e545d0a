"""Writing under a highlighter or on a shaded band, which would pass for one broad stroke."""

from collections.abc import Iterator

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.grey import resized

_STEP = 3  # pixels to a cell
_STROKE, _BROADEST = 0.5, 5  # text heights
_SMALLEST = 2.5  # square text heights; less may be the broad stem of a pale letter
_PALEST, _DARKEST = 0.86, 0.3  # of the paper's light; a paler wash gives no ink
_UNEVEN = 0.3  # of its depth; a stain or a blur of letters varies more
_INKED = 0.6  # of the usual ink's darkness
_WRITTEN = (0.025, 0.45)  # of its area; a solid letter has no darker strokes in it


def without_washes(grey: Array, text_height: float, ink_darkness: float) -> Array:
    """The image with the paper's own light in place of even washes that have darker writing on them."""
    result = grey
    for window, inside, core, light in _even_washes(grey, text_height):
        own = grey[window]
        wash = _closed(own, _STROKE * text_height)
        # The thin parts of a large pale letter are darker than the paper, but not than the rest of it.
        depth = 1 - own[core] / np.clip(wash[core], 1, max(np.median(wash[core]), 1))
        grain = np.percentile(depth, 40)  # or a blurred line on a noisy scan passes for a wash with writing on it
        if _WRITTEN[0] < np.mean(depth > grain + max(2 * grain, _INKED * ink_darkness / 255)) < _WRITTEN[1]:
            result = grey.copy() if result is grey else result
            cleared = cv2.multiply(cv2.divide(own, wash, scale=255), light, scale=1 / 255)
            np.copyto(result[window], cv2.max(own, cleared), where=inside)
    return result


def _even_washes(grey: Array, text_height: float) -> Iterator[tuple[tuple[slice, ...], Array, Array, Array]]:
    """For each: a window of the image, masks in it with and without the wash's rim, and the light round it."""
    square = np.ones((_STEP, _STEP), np.uint8)
    lightest = resized(cv2.dilate(grey, square), 1 / _STEP)  # a plain mean would make an even grey of dense type
    ground = _closed(lightest, _STROKE * text_height / _STEP)
    paper = _closed(ground, _BROADEST * text_height / _STEP)
    washed = (ground < cv2.convertScaleAbs(paper, alpha=_PALEST)).view(np.uint8)
    washed = cv2.morphologyEx(washed, cv2.MORPH_OPEN, square)
    for outline in cv2.findContours(washed, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if cv2.contourArea(outline) * _STEP**2 < _SMALLEST * text_height**2:
            continue
        x, y, width, height = cv2.boundingRect(outline)
        left, top = max(x - 2, 0), max(y - 2, 0)
        cells = np.s_[top : y + height + 2, left : x + width + 2]
        inside = cv2.fillPoly(np.zeros_like(washed[cells]), [outline], 1, offset=(-left, -top))
        core = cv2.erode(inside & washed[cells], square)
        if not core.any():
            continue
        dark, usual, pale = np.percentile(ground[cells][core > 0] / paper[cells][core > 0], (15, 50, 85))
        if usual > _DARKEST and pale - dark < _UNEVEN * (1 - usual):
            window = tuple(
                slice(round(part.start * fine / coarse), round(part.stop * fine / coarse))
                for part, fine, coarse in zip(cells, grey.shape, ground.shape, strict=True)
            )
            size = grey[window].shape[::-1]
            inside, core, light = (cv2.resize(each, size) for each in (cv2.dilate(inside, square), core, paper[cells]))
            yield window, inside > 0, core > 0, light


def _closed(grey: Array, side: float) -> Array:
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((round(side) | 1,) * 2, np.uint8))

"""Light text on dark panels, and strokes too broad for the page's usual text."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE
from ocrd_tfskew.ink.darkness import darkness_against, paper_light
from ocrd_tfskew.ink.grey import resized

DARK_GROUND = 0.55  # of the paper's light
_LIGHT_SHARE = (0.03, 0.45)  # of a panel; less is dust on the scanner bed, and more is dense dark writing
_LARGEST_LETTER = 7  # text heights; a larger hole in a dark area is the page on its scanner bed
_BROADEST_STROKE = 5  # text heights, as in a masthead
_LONGEST_STROKE = 25  # text heights; a longer solid is a border or a shadow
_LONGEST_WORD = 75  # text heights, in a joined script
_WORD_SHAPE, _WORD_FILL = 7, (0.15, 0.6)  # length for breadth, and the share of its box


def with_panels_inverted(grey: Array, text_height: float) -> Array:
    """The image with dark panels that hold light letters turned into dark letters on paper."""
    paper = paper_light(grey)
    small = resized(grey, 0.5)
    dark = (small < DARK_GROUND * paper).view(np.uint8)
    side = round(text_height / 2) | 1
    # The rim of a panel is a bar that no line of writing has.
    if (
        not cv2.erode(dark, np.ones((2, 2 * side), np.uint8)).any()
        and not cv2.erode(dark, np.ones((2 * side, 2))).any()
    ):
        return grey
    count, holes, boxes, _ = cv2.connectedComponentsWithStats(1 - dark, connectivity=4)
    is_letter = (boxes[:, 2:4].min(axis=1) < _LARGEST_LETTER * side) & (np.arange(count) > 0)
    filled = dark | is_letter.view(np.uint8)[holes]
    solid = cv2.morphologyEx(filled, cv2.MORPH_OPEN, np.ones((side, side), np.uint8))
    result = grey
    for contour in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(contour)
        if max(width, height) < 3 * side:
            continue
        window = np.s_[y : y + height, x : x + width]
        inside = cv2.drawContours(np.zeros((height, width), np.uint8), [contour], 0, 1, -1, offset=(-x, -y))
        inside = _without_leaves(inside & solid[window], inside > filled[window])
        if _holds_letters(inside, holes[window], boxes[:, 4], side) and _is_even(small[window][inside > 0], paper):
            result = grey.copy() if result is grey else result
            _invert(result[2 * y : 2 * (y + height), 2 * x : 2 * (x + width)], inside, paper)
    return result


def _without_leaves(inside: Array, large_holes: Array) -> Array:
    """What lies within a leaf is no part of the black bed round it, though a table's rules may tie the two together."""
    for contour in cv2.findContours(large_holes.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        cv2.fillConvexPoly(inside, cv2.convexHull(contour), 0)
    return inside


def _holds_letters(inside: Array, holes: Array, areas: Array, side: int) -> bool:
    light = holes[inside > 0]
    letters = np.unique(light[light > 0])
    # A bold letter has up to two counters.
    if np.sum(areas[letters] > side**2 / 16) < FEWEST_ALIKE or not (
        _LIGHT_SHARE[0] < np.mean(light > 0) < _LIGHT_SHARE[1]
    ):
        return False
    # Bold letters that touch also enclose many holes, but their outline is ragged.
    rim = inside - cv2.erode(inside, np.ones((3, 3), np.uint8), borderValue=0)
    return bool(inside.sum() > 0.85 * np.prod(cv2.minAreaRect(cv2.findNonZero(rim))[1]))


def _is_even(greys: Array, paper: float) -> bool:
    """Whether the ground is the darkest thing there and the letters stand out. On a stain, the writing is darker."""
    darkest, ground, lightest = np.percentile(greys, (3, 40, 99))
    return bool(ground - darkest < 0.2 * (lightest - ground) and lightest - ground > 0.35 * paper)


def _invert(window: Array, inside: Array, paper: float) -> None:
    mask = cv2.resize(inside, window.shape[::-1], interpolation=cv2.INTER_NEAREST)
    ground = float(np.median(window[mask > 0]))
    inverted = np.clip(paper - (window - np.float32(ground)), 0, paper).astype(np.uint8)
    core = cv2.erode(mask, np.ones((3, 3), np.uint8), borderValue=0) > 0
    window[cv2.dilate(mask, np.ones((3, 3), np.uint8)) > 0] = paper
    window[core] = inverted[core]


def with_broad_strokes(darkness: Array, grey: Array, text_height: float, usual_ink: float) -> Array:
    """`darkness` with the solid letters of large headings filled in, which it took for paper."""
    small = resized(grey, 0.25)
    side = round(_BROADEST_STROKE * text_height / 4) | 1
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((side, side), np.uint8))
    solid = darkness_against(paper, small) > 0.7 * usual_ink
    narrow = round(text_height / 4) | 1
    broad = cv2.morphologyEx(solid.view(np.uint8), cv2.MORPH_OPEN, np.ones((narrow, narrow), np.uint8))
    for contour in cv2.findContours(broad, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(contour)
        at_edge = min(x, y, small.shape[1] - x - width, len(small) - y - height) == 0
        if at_edge or not _may_be_letters(contour, text_height / 4):
            continue
        window = np.s_[4 * (y - 1) : 4 * (y + height + 1), 4 * (x - 1) : 4 * (x + width + 1)]
        light = max(float(np.median(paper[y : y + height, x : x + width])), 1)
        np.maximum(darkness[window], 255 - cv2.convertScaleAbs(grey[window], alpha=255 / light), out=darkness[window])
    return darkness


def _may_be_letters(contour: Array, text_height: float) -> bool:
    """A long one must wind about, unlike a bar, a frame or the corner of one."""
    if max(cv2.boundingRect(contour)[2:]) <= _LONGEST_STROKE * text_height:
        return True
    breadth, length = sorted(cv2.minAreaRect(contour)[1])
    winding = _WORD_FILL[0] < cv2.contourArea(contour) / max(breadth * length, 1) < _WORD_FILL[1]
    return bool(winding and length < min(_LONGEST_WORD * text_height, _WORD_SHAPE * breadth))

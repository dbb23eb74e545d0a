"""A first look at a page: how large and how dark its text is."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.darkness import light_per_dark, light_per_dark_by_margins, stroke_darkness
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.ink.leaf import leaf_window

_FIRST_LOOK_PIXELS = 1_000_000  # enough for all but the smallest type
_CLOSE_LOOK_SIDE = 600  # pixels; holds a few hundred letters of small type
_SMALLEST_LOOK = 250  # pixels
_FEWEST_LETTERS = 15  # of modest size; with fewer, the page may hold only large ones
_DENSE_TYPE = 250  # letters in that look; fewer may be specks
WIDEST_STROKE = 25  # pixels of the reduced image; a wider mark is a shadow
_LEGIBLE_BREADTH = 6  # below this, letters have run together and a closer look is needed
_FAINTEST_INK = 18  # darkness, 0 to 255; fainter marks are the paper's texture
_SURE_INK = 90  # anything darker is ink or heavy grain, whatever Otsu's threshold says
_ABOVE_GRAIN = 3.5  # standard deviations; the noise of a scan stays below
_DARKEST_GRAIN = 140  # a higher threshold would break the letters too
_SOLID = 0.88  # of its ellipse; a letter fills less, even with its counter blotted
HEIGHT_PER_BREADTH = 1.75  # a line is taller than its typical letter or word is broad
_CONTESTED, _NEGATIVE, _PLAINLY_NEGATIVE = 1 / 8, 1.3, 4  # light marks per dark one


@dataclass(frozen=True)
class TextMeasures:
    negative: bool
    text_height: float  # pixels of the input; good to a factor of about 1.5
    ink_darkness: float  # 0 to 255
    pale: bool = False  # measured without the page's darker marks
    contested: bool = False  # whether it has so many light marks that its polarity is in doubt


@dataclass(frozen=True)
class _Letters:
    breadth: float  # pixels
    darkness: float
    count: int


def first_look_scale(grey: Array) -> float:
    return min(1.0, float(np.sqrt(_FIRST_LOOK_PIXELS / grey.size)))


def measure_text(grey: Array, negative: bool | None = None) -> TextMeasures | None:
    """Measure the letter-like marks of a page, by default of its stronger polarity, or return None if it has none."""
    grey = grey[leaf_window(grey)]
    small = resized(grey, first_look_scale(grey))
    contested, stronger = _polarity(resized(small, 0.5))
    measures = _measure(grey, small, stronger if negative is None else negative)
    if not measures and contested and negative is None:
        measures = _measure(grey, small, not stronger)
    return measures and replace(measures, contested=contested)


def _polarity(small: Array) -> tuple[bool, bool]:
    """Whether it is in doubt, and whether it seems negative. In a close contest, the margins may tell."""
    light = light_per_dark(small, WIDEST_STROKE)
    if _is_close(light) and not _is_close(by_margins := light_per_dark_by_margins(small, WIDEST_STROKE // 2)):
        return True, by_margins > 1
    return light > _CONTESTED, light > _NEGATIVE


def _is_close(light: float) -> bool:
    return 1 / _PLAINLY_NEGATIVE < light < _PLAINLY_NEGATIVE


def _measure(grey: Array, small: Array, negative: bool) -> TextMeasures | None:
    factor = first_look_scale(grey)
    while True:
        letters = _measure_letters(cv2.bitwise_not(small) if negative else small)
        if factor == 1 or (letters is not None and letters.breadth >= _LEGIBLE_BREADTH):
            break
        factor = min(1.0, 2 * factor)
        small = resized(grey, factor)
    if letters is None:
        return _measure_dotted(cv2.bitwise_not(grey) if negative else grey, negative)
    breadth = letters.breadth / factor
    # Dense small type can run together across its lines, and then passes for large.
    closer = min(1.0, 2.5 * factor)
    if closer > 1.5 * factor:
        reach = round(_CLOSE_LOOK_SIDE / closer / 2)
        middle = resized(
            grey[tuple(slice(max(side // 2 - reach, 0), side // 2 + reach) for side in grey.shape)], closer
        )
        sample = _measure_letters(cv2.bitwise_not(middle) if negative else middle)
        if sample and sample.count > _DENSE_TYPE and sample.breadth / closer < 0.7 * breadth:
            breadth = sample.breadth / closer
    return TextMeasures(negative, breadth * HEIGHT_PER_BREADTH, letters.darkness)


def _measure_dotted(grey: Array, negative: bool) -> TextMeasures | None:
    """The letters of a dot-matrix printer show only in a reduced image, in which their dots run together."""
    factor, best, covered = 1.0, None, 0.0
    while min(grey.shape) > _SMALLEST_LOOK:
        factor, grey = factor / 2, cv2.pyrDown(grey)
        letters = _measure_letters(grey) if grey.size < _FIRST_LOOK_PIXELS else None
        if letters and letters.count >= _FEWEST_LETTERS:
            height = letters.breadth / factor * HEIGHT_PER_BREADTH
            if letters.count * height**2 > covered:
                best, covered = TextMeasures(negative, height, letters.darkness), letters.count * height**2
    return best


def _measure_letters(grey: Array) -> _Letters | None:
    darkness, grain = stroke_darkness(grey, WIDEST_STROKE)
    letters = _letters_in(darkness, grain)
    if letters and letters.count >= _FEWEST_LETTERS:
        return letters
    # Beside the black edge of a scan, pale writing falls below the threshold.
    edges = _edges(darkness)
    return (_letters_in(darkness * ~edges, grain) or letters) if edges.any() else letters


def _edges(darkness: Array) -> Array:
    """A mask of the dark marks that are half as long as the page is wide."""
    _, marks, boxes, _ = cv2.connectedComponentsWithStats((darkness > _SURE_INK).view(np.uint8))
    long = (boxes[:, 2:4].max(axis=1) > min(darkness.shape) / 2) & (np.arange(len(boxes)) > 0)
    return cv2.dilate(long.view(np.uint8)[marks], np.ones((5, 5), np.uint8)) > 0


def _letters_in(darkness: Array, grain: float) -> _Letters | None:
    otsu = cv2.threshold(darkness, 0, 255, cv2.THRESH_OTSU)[0]
    least = max(_FAINTEST_INK, min(otsu, _SURE_INK), min(_ABOVE_GRAIN * grain, _DARKEST_GRAIN))
    pieces = Components.of(darkness > np.uint8(least))
    if not len(pieces.area):
        return None
    length, breadth, _ = pieces.ellipses
    # Dots and specks are about as broad as their stroke; rules and page edges are long and thin.
    letter = (breadth > 1.5 * pieces.stroke_widths) & (length < 10 * breadth) & (pieces.area >= 10)
    # The dots of a tinted panel would outweigh the text on it.
    dot = (length < 1.4 * breadth) & (pieces.area > _SOLID * np.pi / 4 * length * breadth)
    letter &= ~dot
    if not letter.any():
        return None
    # On a page with little text, the edge of the leaf would outweigh it.
    modest = letter & (breadth < min(darkness.shape) / 8)
    letter = modest if modest.sum() >= _FEWEST_LETTERS else letter
    # The cap keeps a frame or a picture from outweighing the text.
    weight = np.minimum(pieces.area, np.percentile(pieces.area[letter], 95)) * letter
    typical = weighted_quantile(breadth, weight)
    text = letter & (breadth >= typical / 2) & (breadth <= typical * 3)
    x, y = pieces.points[text[pieces.owner]].T
    # The darkest ink decides where most marks are only what shows through from the back.
    usual, darkest = np.percentile(darkness[y, x], (85, 98))
    return _Letters(typical, float(max(usual, 0.78 * darkest)), int(text.sum()))

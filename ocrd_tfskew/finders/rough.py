"""A quick look with the line model, which tells the size and direction of the text better than its marks do."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import MAP_STRIDE, LineMaps, predict_maps
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.measures import SOME_TEXT
from ocrd_tfskew.ink.extract import Ink, largest_enlargement
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.models.loader import ModelPath

# Text heights in the model's input, in pixels.
USUAL_HEIGHT = 13.5  # more is slower and no better for text of one size
LARGE_HEIGHT = 30.0  # text above this is looked for at a coarser scale too
ROUGH_HEIGHT = 9.0  # the least that still shows size and direction
_SMALLEST_HEIGHT = 6.3  # below this, the first look was too far off to tell the size of the text

_MANY_SPECKS = 10_000  # pieces of ink; a foxed leaf, whose page number may be as unclear, has far fewer
_FULL_OF_INK = 0.2  # of the pixels; a few faint lines on paper take far less


def look_roughly(ink: Ink, model: ModelPath = None) -> LineMaps:
    factor = ROUGH_HEIGHT / ink.text_height
    maps = look(ink, factor, model)
    # A picture or a stain may have misled the first measure of the text.
    for correction in (0.4,) if misses_nothing(ink, maps) else (0.4, 2.0):
        if amount_of_text(maps) < SOME_TEXT and ink.letters.any():
            maps = max(maps, look(ink, correction * factor, model), key=amount_of_text)
    if only_grain(ink, maps):
        return maps
    if shows_text(maps) and not _SMALLEST_HEIGHT < (usual := text_height(maps, 0.5)) * maps.factor < LARGE_HEIGHT:
        return look(ink, USUAL_HEIGHT / usual, model)
    return maps


def look(ink: Ink, factor: float, model: ModelPath, tilt: float = 0) -> LineMaps:
    return predict_maps(ink.darkness, min(factor, largest_enlargement(ink.darkness)), tilt, model)


def misses_nothing(ink: Ink, maps: LineMaps) -> bool:
    """Whether a look had about all the pixels of the input, so that a closer one could show no other text."""
    return bool(maps.factor * ink.scale.mean() > 0.8)


def shows_text(maps: LineMaps) -> bool:
    return bool(maps.ridge.strengths.max(initial=0) > WRITING)


def mostly_grain(ink: Ink, maps: LineMaps) -> bool:
    """Ink all over the page and little text in it. Some of so much grain always looks a little like a line."""
    return only_grain(ink, maps) or (_is_full(ink) and amount_of_text(maps) < SOME_TEXT)


def mostly_specks(ink: Ink, maps: LineMaps) -> bool:
    """Far more pieces of ink than its little text accounts for. A few of them always look a little like a letter."""
    return amount_of_text(maps) < SOME_TEXT and len(ink.components.area) > _MANY_SPECKS


def only_grain(ink: Ink, maps: LineMaps) -> bool:
    """Ink all over the page and no sure line in it."""
    return bool(maps.ridge.strengths.max(initial=0) < SURE) and _is_full(ink)


def text_amounts(maps: LineMaps) -> Array:
    """How much text each crest point surely stands for, in line heights."""
    return 2 * maps.ridge.strengths**3 / maps.ridge.heights


def text_areas(maps: LineMaps) -> Array:
    """The same as an area, in the ink's pixels."""
    return text_amounts(maps) * maps.ridge_heights**2


def text_height(maps: LineMaps, share: float) -> float:
    """The height, in the ink's pixels, that this share of the text stays below."""
    return weighted_quantile(maps.ridge.heights, text_amounts(maps), share) * MAP_STRIDE / maps.factor


def grid_tilt(maps: LineMaps) -> float:
    """The turn, within 45 degrees, that puts the most and the largest text along the pixel grid."""
    ridge = maps.ridge
    angles = np.degrees(np.arctan2(-ridge.directions[:, 1], ridge.directions[:, 0]))
    sizes = np.minimum(ridge.heights, np.percentile(ridge.heights, 95))
    votes = np.bincount(np.rint(angles).astype(int) % 90, text_amounts(maps) * sizes**3, 90)
    support = np.maximum(1 - apart(np.arange(90)[:, None], np.arange(90), 90) / 6, 0) @ votes
    return float((support.argmax() + 45) % 90 - 45)


def _is_full(ink: Ink) -> bool:
    return bool(ink.components.mask.mean() > _FULL_OF_INK)


def amount_of_text(maps: LineMaps) -> float:
    return float(text_amounts(maps).sum())

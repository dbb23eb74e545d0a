"""A quick look with the line model, which tells the size and direction of the text better than its marks do."""

from dataclasses import replace

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import MAP_STRIDE, LineMaps, predict_maps
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.measures import SOME_TEXT, WORD
from ocrd_tfskew.ink.extract import Ink, largest_enlargement, measured_ink
from ocrd_tfskew.ink.grey import to_ink_grey
from ocrd_tfskew.ink.text_size import measure_text
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.models.loader import ModelPath

# Text heights in the model's input, in pixels.
USUAL_HEIGHT = 13.5  # more is slower and no better for text of one size
LARGE_HEIGHT = 30.0  # text above this is looked for at a coarser scale too
_ROUGH_HEIGHT = 9.0  # the least that still shows size and direction
_SMALLEST_HEIGHT = 6.3  # below this, the first look was too far off to tell the size of the text

_FULL_OF_INK = 0.2  # of the pixels; a few faint lines on paper take far less
_FEWEST_ROWS, _MOST_ROWS = 20, 250  # text heights down a whole scan
_FINER = 2.5  # from one guess at the text's height to the next; the model bridges that much
_LEAST_TEXT_PER_INK = 0.5  # areas; lines of text take about three times that of their ink


def legible_ink(image: Array, model: ModelPath = None) -> tuple[Ink, LineMaps]:
    """The ink of an image, and a rough look at it.

    Stains, frames and letters that have run together can pass for huge text, and the real text is then scaled away.
    So while the model finds little text for so much ink, smaller sizes are tried.
    """
    grey = to_ink_grey(image)
    measures = measure_text(grey)
    ink = measured_ink(grey, measures)
    maps = look_roughly(ink, model)
    side, height = max(ink.input_area.bounds), ink.text_height / ink.scale.mean()
    while measures and ink.darkness.any() and not _explains(ink, maps):
        height = min(height / _FINER, side / _FEWEST_ROWS)
        if height < max(_ROUGH_HEIGHT, side / _MOST_ROWS):
            break
        closer = measured_ink(grey, replace(measures, text_height=height))
        seen = look_roughly(closer, model)
        if _amount(seen) > 2 * _amount(maps) + WORD:
            ink, maps = closer, seen
    return ink, maps


def look_roughly(ink: Ink, model: ModelPath = None) -> LineMaps:
    factor = _ROUGH_HEIGHT / ink.text_height
    maps = look(ink, factor, model)
    # A picture or a stain may have misled the first measure of the text.
    for correction in (0.4,) if misses_nothing(ink, maps) else (0.4, 2.0):
        if _amount(maps) < SOME_TEXT and ink.letters.any():
            maps = max(maps, look(ink, correction * factor, model), key=_amount)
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
    return only_grain(ink, maps) or (_is_full(ink) and _amount(maps) < SOME_TEXT)


def only_grain(ink: Ink, maps: LineMaps) -> bool:
    """Ink all over the page and no sure line in it."""
    return bool(maps.ridge.strengths.max(initial=0) < SURE) and _is_full(ink)


def text_amounts(maps: LineMaps) -> Array:
    """How much text each crest point surely stands for, in line heights."""
    return 2 * maps.ridge.strengths**3 / maps.ridge.heights


def text_height(maps: LineMaps, share: float) -> float:
    """The height, in the ink's pixels, that this share of the text stays below."""
    return weighted_quantile(maps.ridge.heights, text_amounts(maps), share) * MAP_STRIDE / maps.factor


def _is_full(ink: Ink) -> bool:
    return bool(ink.components.mask.mean() > _FULL_OF_INK)


def _amount(maps: LineMaps) -> float:
    return float(text_amounts(maps).sum())


def _explains(ink: Ink, maps: LineMaps) -> bool:
    area = text_amounts(maps) @ (maps.ridge.heights * MAP_STRIDE / maps.factor) ** 2
    return bool(_amount(maps) > SOME_TEXT and area > _LEAST_TEXT_PER_INK * len(ink.components.points))

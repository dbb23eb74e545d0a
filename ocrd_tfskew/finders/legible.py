"""The ink of a page, at a scale at which the line model can see all its text."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import (
    ROUGH_HEIGHT,
    amount_of_text,
    look,
    look_roughly,
    shows_text,
    text_amounts,
    text_areas,
    text_height,
)
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.measures import BODY, SOME_TEXT, WORD
from ocrd_tfskew.ink.extract import Ink, measured_ink
from ocrd_tfskew.ink.text_size import TextMeasures
from ocrd_tfskew.models.loader import ModelPath

_FEWEST_ROWS, _MOST_ROWS = 20, 250  # text heights down a whole scan
_FINER = 2.5  # from one guess at the text's height to the next; the model bridges that much
_LEAST_TEXT_PER_INK = 0.5  # areas; lines of text take about three times that of their ink
_SEARCHED_HEIGHT = 29.0  # pixels; text of a sixth this size still shows
_SMALL_PRINT = 3.0  # a ratio of heights
_CLEAR_RIDGE = 0.8  # rows of dots and specks stay below
_SIDE_OF_LARGE_TEXT = 42  # text heights, for a square scan; the search of a fuller one would take too long


def legible_ink(grey: Array, measures: TextMeasures | None, model: ModelPath) -> tuple[Ink, LineMaps]:
    """The ink of an image, and a rough look at it.

    Stains, frames and letters that have run together can pass for huge text, and the real text is then scaled away.
    So while the model finds little text for so much ink, smaller sizes are tried. Text that really is large
    is searched for small print.
    """
    ink = measured_ink(grey, measures)
    maps = look_roughly(ink, model)
    side, height = max(ink.input_area.bounds), ink.text_height / ink.scale.mean()
    while measures and ink.darkness.any() and not _explains(ink, maps):
        height = min(height / _FINER, side / _FEWEST_ROWS)
        if height < max(ROUGH_HEIGHT, side / _MOST_ROWS):
            break
        closer = measured_ink(grey, replace(measures, text_height=height))
        seen = look_roughly(closer, model)
        if amount_of_text(seen) > 2 * amount_of_text(maps) + WORD:
            ink, maps = closer, seen
    if not measures or not _may_hide_small_print(ink, maps):
        return ink, maps
    usual = text_height(maps, 0.5)
    seen = look(ink, _SEARCHED_HEIGHT / usual, model)
    # The dots and the hatching of the large letters are no small print.
    if small_print(seen, usual, off_the_lines(maps, seen.to_ink(seen.ridge.points), 1.2 * BODY * usual)) is None:
        return ink, maps
    finer = measured_ink(grey, replace(measures, text_height=usual / ink.scale.mean() / _FINER))
    return finer, look(finer, seen.factor * ink.scale.mean() / finer.scale.mean(), model)


def small_print(maps: LineMaps, usual_height: float, counted: Array | bool = True) -> float | None:
    """The height of text that is too small for a look at the usual text, such as the imprint of a poster."""
    heights = maps.ridge_heights
    small = (heights < usual_height / _SMALL_PRINT) & (maps.ridge.strengths > _CLEAR_RIDGE)
    amounts = text_amounts(maps) * (small & counted)
    return weighted_quantile(heights, amounts) if amounts.sum() > WORD else None


def off_the_lines(maps: LineMaps, points: Points, reach: float) -> Array:
    """Whether each point of the ink lies at least `reach` of its pixels from every clear line."""
    clear = kd_tree(maps.to_ink(maps.ridge.points[maps.ridge.strengths > _CLEAR_RIDGE]))
    return np.isinf(clear.query(points, distance_upper_bound=reach)[0])


def _may_hide_small_print(ink: Ink, maps: LineMaps) -> bool:
    """Only under text that is large, both for its page and in the pixels of the scan."""
    if not shows_text(maps):
        return False
    usual = text_height(maps, 0.5)
    legible = usual / ink.scale.mean() > _SMALL_PRINT * ROUGH_HEIGHT
    return bool(legible and ink.darkness.size < (_SIDE_OF_LARGE_TEXT * usual) ** 2)


def _explains(ink: Ink, maps: LineMaps) -> bool:
    area = text_areas(maps).sum()
    return bool(amount_of_text(maps) > SOME_TEXT and area > _LEAST_TEXT_PER_INK * len(ink.components.points))

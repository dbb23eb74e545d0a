"""The ink of a page, at a scale at which the line model can see all its text."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import (
    ROUGH_HEIGHT,
    amount_of_text,
    look_roughly,
    shows_text,
    text_areas,
    text_height,
)
from ocrd_tfskew.finders.small_print import SMALL_PRINT, overlooked_print
from ocrd_tfskew.geometry.measures import SOME_TEXT, WORD
from ocrd_tfskew.ink.extract import Ink, measured_ink
from ocrd_tfskew.ink.text_size import TextMeasures
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import read_lines

_LINES_READ, _EFFORT = 25, 300  # the effort is in groups of columns
_FEWEST_ROWS, _MOST_ROWS = 20, 250  # text heights down a whole scan
_FINER = 2.5  # from one guess at the text's height to the next; the model bridges that much
_LEAST_TEXT_PER_INK = 0.5  # areas; lines of text take about three times that of their ink
_SEARCHED_HEIGHT = 140.0  # pixels; text of a twentieth this size still shows
_SEARCHED_PIXELS = 4_500_000  # bounds the time and the memory
_WORTH_A_SEARCH = 1.3  # an enlargement
_SIDE_OF_LARGE_TEXT = 42  # text heights, for a square scan; the search of a fuller one would take too long


def legible_ink(
    grey: Array, measures: TextMeasures | None, model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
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
    if measures and _may_hide_small_print(ink, maps):
        return _for_small_print(grey, measures, ink, maps, model, strip_model)
    return ink, maps


def amount_read(ink: Ink, maps: LineMaps, strip_model: ModelPath, tallest: float = np.inf) -> float:
    """In line heights. `tallest` is in pixels of the input."""
    lines = propose_roughly(maps).lines
    lines = lines.only(lines.heights < tallest * ink.scale.mean()).best(_LINES_READ)
    if not len(lines):
        return 0
    return float(
        np.sum(lines.merits / lines.heights * read_lines(ink.darkness, lines, strip_model, _EFFORT).legibility)
    )


def _for_small_print(
    grey: Array, measures: TextMeasures, ink: Ink, maps: LineMaps, model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """Finer ink, if that shows any. The rough look stays on the large text, which tells most of the page."""
    usual = text_height(maps, 0.5) / ink.scale.mean()
    factor = min(_SEARCHED_HEIGHT / usual, (_SEARCHED_PIXELS / grey.size) ** 0.5, 1)
    if factor < _WORTH_A_SEARCH * ink.scale.mean():
        return ink, maps
    highest = factor * usual / _FINER
    fine = measured_ink(grey, replace(measures, text_height=usual / _FINER), highest)
    seen = maps.for_resized(fine.scale / ink.scale)
    return (fine, seen) if overlooked_print(fine, seen, highest, model, strip_model) else (ink, maps)


def _may_hide_small_print(ink: Ink, maps: LineMaps) -> bool:
    """Only under text that is large, both for its page and in the pixels of the scan."""
    if not shows_text(maps):
        return False
    usual = text_height(maps, 0.5)
    legible = usual / ink.scale.mean() > SMALL_PRINT * ROUGH_HEIGHT
    return bool(legible and ink.darkness.size < (_SIDE_OF_LARGE_TEXT * usual) ** 2)


def _explains(ink: Ink, maps: LineMaps) -> bool:
    area = text_areas(maps).sum()
    return bool(amount_of_text(maps) > SOME_TEXT and area > _LEAST_TEXT_PER_INK * len(ink.components.points))

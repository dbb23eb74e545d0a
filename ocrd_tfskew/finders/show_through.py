"""Ink from the back of the leaf that is dark enough to fill the gaps between columns and to lengthen lines."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import cut_out
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import look
from ocrd_tfskew.finders.shades import SURE_ODDS, darkest_nearby, gains_for, painted, read_both_ways, shades_of
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, OVERHANG, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.models.loader import ModelPath

_HARMLESS, _DARKEST = 0.2, 0.75  # of the text's darkness
_STRETCH = 3  # points to either side, so that a stretch is about a word
_FEWEST_STRETCHES, _MOST_READ = 5, 30
_OUTNUMBERED = 3  # stretches that read in a mirror for each that reads forwards
_EFFORT = 200  # groups of columns
_LEFT = 0.25  # of the show-through's darkness; a hairline of the text is as pale, and must not vanish


def without_show_through(
    ink: Ink, rough: LineMaps, line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look, with the pale tones lowered if they read better in a mirror."""
    seen = propose_roughly(rough).lines
    shades = _shades_of_both_sides(seen, ink.darkness, strip_model) if len(seen) else None
    if shades is None:
        return ink, rough
    back, front = shades
    # Tones up to a little over the show-through are lowered, and those of the text stay.
    low, high = min(1.2 * back, 0.7 * front), min(1.9 * back, 0.95 * front)
    tones = np.interp(np.arange(256), (0, low, high, 255), (0, _LEFT * low, high, 255)).astype(np.uint8)
    spared = painted(_pale_writing(seen, ink.darkness, _DARKEST * front, strip_model), ink.darkness, OVERHANG)
    cleaned = replace(ink, darkness=np.where(spared, ink.darkness, cv2.LUT(ink.darkness, tones)))
    return cleaned, look(cleaned, rough.factor, line_model)


def _shades_of_both_sides(seen: Bundle, darkness: Array, strip_model: ModelPath) -> tuple[float, float] | None:
    """The darkness of the back's writing and of the front's, if what is pale in and past the lines is the back's."""
    rows = seen.resampled(BODY, WORD)
    strokes = darkest_nearby(rows, darkness)
    front, letters = float(np.percentile(strokes, 80)), rows.highest_nearby(strokes, 1)
    pale = rows.in_runs((letters > _HARMLESS * front) & (letters < _DARKEST * front), _STRETCH)
    if not pale.any() or len(stretches := cut_out(rows, ~pale)[0]) < _FEWEST_STRETCHES:
        return None
    shades = shades_of(stretches, darkness)
    plainest = np.argsort(-shades * np.minimum(stretches.lengths / stretches.heights, WORD))[:_MOST_READ]
    forwards, backwards = _sides(stretches.only(plainest), shades[plainest], darkness, strip_model)
    if backwards.sum() < max(_FEWEST_STRETCHES, _OUTNUMBERED * forwards.sum()):
        return None
    return float(np.median(shades[plainest][backwards])), front


def _pale_writing(seen: Bundle, darkness: Array, darkest: float, strip_model: ModelPath) -> Bundle:
    """Notes and page numbers on this side may be as pale as the show-through."""
    fine = seen.resampled(BODY)
    pale = fine.in_runs(darkest_nearby(fine, darkness) < darkest, _STRETCH)
    if not pale.any():
        return Bundle.of([])
    parts = cut_out(fine, ~pale)[0]
    return parts.only(_sides(parts, shades_of(parts, darkness), darkness, strip_model)[0])


def _sides(lines: Bundle, shades: Array, darkness: Array, strip_model: ModelPath) -> tuple[Array, Array]:
    """For each line, whether it surely is writing on this side of the leaf, and whether on the back."""
    readings = read_both_ways(darkness, lines, strip_model, _EFFORT, gains_for(shades))
    read, in_mirror = (reading.text_odds for reading in readings)
    return np.minimum(read, read - in_mirror) > SURE_ODDS, np.minimum(in_mirror, in_mirror - read) > SURE_ODDS

"""Faded lines among dark ones, which the line model takes for ink from the back of the leaf."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import FAINTEST, LINE, LineMaps, predict_maps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import look
from ocrd_tfskew.finders.shades import (
    LIKELY_ODDS,
    SURE_ODDS,
    darkest_nearby,
    gains_for,
    painted,
    read_both_ways,
    shade_map,
    shades_of,
)
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, LETTER, NEARLY_ALL, OVERHANG, REACH, WORD
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.ink.pale import PALE
from ocrd_tfskew.models.loader import ModelPath

_HINTS_READ = 10
_FIRST_EFFORT, _EFFORT = 100, 1000  # groups of columns
_LEAST_SURE = 0.3  # of the length of all pale lines that read forwards
_CLOSEST = 0.72  # of the usual distance between lines
_MOST_SQUEEZED = 0.2  # of the length of the faded lines
_SAME_INK = 1.5  # a ratio of shades


def with_faded_restored(
    ink: Ink, rough: LineMaps, line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look, with the pale lines that read forwards made dark."""
    seen = propose_roughly(rough).lines
    if not len(seen) or not _shows_faded_writing(seen, ink.darkness, strip_model):
        return ink, rough
    dark = seen.only(shades_of(seen, ink.darkness) > PALE * FULL_INK)
    marks = _pale_marks(ink.darkness, dark)
    pieces = propose_roughly(predict_maps(_evened(marks, ink.text_height), rough.factor, 0, line_model)).lines
    lines = _legible(pieces, marks, strip_model)
    if not len(lines) or _overlooked_length(lines, rough) < WORD or _of_another_leaf(lines, dark):
        return ink, rough
    restored = replace(ink, darkness=np.maximum(ink.darkness, _darkened(marks, lines)))
    return restored, look(restored, rough.factor, line_model)


def _shows_faded_writing(seen: Bundle, darkness: Array, strip_model: ModelPath) -> bool:
    """Most pages have pale marks, and a search takes time. Of a faded line, a scrap is nearly always seen at once."""
    hints = seen.resampled(BODY, WORD / 2)
    strokes = darkest_nearby(hints, darkness)
    hints = hints.only((hints.mean(strokes < PALE * FULL_INK) > NEARLY_ALL) & (hints.mean(strokes) > FAINTEST))
    if not len(hints):
        return False
    return bool(_forwardness(hints.best(_HINTS_READ), darkness, strip_model, _FIRST_EFFORT).max() > SURE_ODDS)


def _forwardness(lines: Bundle, darkness: Array, strip_model: ModelPath, effort: int) -> Array:
    """The weakest of three log odds: that a line is text, more so than in a mirror, and has a top and a bottom."""
    read, in_mirror = read_both_ways(darkness, lines, strip_model, effort, gains_for(shades_of(lines, darkness)))
    return np.asarray(np.min([read.text_odds - 1, read.text_odds - in_mirror.text_odds, np.abs(read.upright)], axis=0))


def _pale_marks(darkness: Array, dark_lines: Bundle) -> Array:
    """Without the dark strokes and their blur, and without what lies behind the dark lines."""
    marks = darkness * (cv2.dilate(darkness, np.ones((5, 5), np.uint8)) <= PALE * FULL_INK)
    return np.asarray(marks * (painted(dark_lines, marks, REACH) == 0))


def _evened(marks: Array, height: float) -> Array:
    return cv2.divide(marks, shade_map(marks, round(height) | 1), scale=FULL_INK)


def _legible(pieces: Bundle, marks: Array, strip_model: ModelPath) -> Bundle:
    """The pieces that surely read forwards, and less sure ones in the same row or the same ink."""
    if len(pieces):
        pieces = pieces.only((pieces.lengths > LETTER * pieces.heights) & (shades_of(pieces, marks) > FAINTEST))
    if not len(pieces):
        return pieces
    odds, shades = _forwardness(pieces, marks, strip_model, _EFFORT), shades_of(pieces, marks)
    sizes = pieces.lengths / pieces.heights
    sure = (odds > SURE_ODDS) & (sizes > WORD / 2)
    if not sure.any():
        return pieces.only(sure)
    rows = kd_tree(pieces.only(sure).resampled(CORE, WORD).points)
    in_a_row = pieces.lowest(rows.query(pieces.points)[0]) < CORE * pieces.heights
    alike = (np.abs(np.log(shades / np.median(shades[sure]))) < np.log(_SAME_INK)) & (sizes > WORD)
    # The next leaf shows forwards through thin paper, but so blurred that little of it is sure.
    if sizes @ sure < _LEAST_SURE * (sizes @ (sure | alike & (odds > 0))):
        return Bundle.of([])
    return pieces.only(in_a_row & (odds > 0) | alike & (odds > LIKELY_ODDS))


def _of_another_leaf(lines: Bundle, dark: Bundle) -> bool:
    """Lines of this leaf keep the usual distance from the dark ones, unless they are small glosses."""
    dark = dark.only((dark.confidences > 0.5) & (dark.lengths > WORD * dark.heights))
    if not len(dark):
        return False
    dark, lines = dark.resampled(BODY), lines.resampled(BODY)
    height, rows = float(np.median(dark.heights)), kd_tree(dark.points)
    distance, point = rows.query(dark.points, min(12, len(dark.points)))
    beside = np.where(dark.owner[point] != dark.owner[:, None], distance, np.inf).min(axis=1)
    pitch = np.median(np.minimum(beside, 2 * height))
    squeezed = (rows.query(lines.points)[0] < _CLOSEST * pitch) & (lines.heights > _CLOSEST * height)[lines.owner]
    return bool(squeezed.mean() > _MOST_SQUEEZED)


def _overlooked_length(lines: Bundle, rough: LineMaps) -> float:
    """In line heights."""
    return float(lines.mean(rough.at(LINE, lines.points) < 0.5) @ (lines.lengths / lines.heights))


def _darkened(marks: Array, lines: Bundle) -> Array:
    tenths = painted(lines, marks, OVERHANG, np.rint(10 * gains_for(shades_of(lines, marks))))
    return cv2.multiply(marks, tenths, scale=0.1)

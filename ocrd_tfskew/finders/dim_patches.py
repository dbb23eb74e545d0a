"""Patches into which lines fade: under glare, out of focus, rubbed or washed out.

Beside dark text the line model takes them for ink from the back of the leaf, but it follows them once they are as dark.
"""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.dim_rows import FEW_LETTERS, POINTS_PER_LETTER, DimRows, find_dim_rows
from ocrd_tfskew.finders.joining import cut_out
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import look
from ocrd_tfskew.finders.shades import LIKELY_ODDS, SURE_ODDS, painted, read_both_ways, shade_map
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, REACH, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.labels import WRITING
from ocrd_tfskew.models.loader import ModelPath

_DIM = 0.7 * FULL_INK
_WINDOW = 0.8  # text heights; a wider one leaves the rim of a patch pale
_CLEAR = 0.7  # the finder's confidence
_EFFORT = 300  # groups of columns
_PATCH_ODDS, _UNLIKELY_ODDS = 0.2, -1.0  # of being text; a blur hardly shows it
_PATCH_IN_MIRROR, _LINE_IN_MIRROR = -0.7, -1.5  # log odds of text against those in a mirror; a blur reads alike in both


def with_dim_patches_restored(
    ink: Ink, rough: LineMaps, line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look, with the dim parts of lines at full ink if some patch hides writing."""
    rows = find_dim_rows(propose_roughly(rough).lines, ink.darkness)
    if rows is None:
        return ink, rough
    window = int(_WINDOW * ink.text_height) | 1
    shades = shade_map(ink.darkness, window)
    evened = replace(ink, darkness=cv2.divide(ink.darkness, shades, scale=FULL_INK))
    if not _hide_writing(rows, evened.darkness, strip_model):
        return ink, rough
    pieces = propose_roughly(look(evened, rough.factor, line_model)).lines
    on_lines = painted(_dim_writing(pieces, shades, evened.darkness, strip_model), shades, 2 * REACH, 255)
    # With a hard rim, a line that still fades out would seem to end sharply, and raise no doubt.
    on_lines = cv2.blur(on_lines, (window, window))
    added = cv2.multiply(cv2.subtract(evened.darkness, ink.darkness), on_lines, scale=1 / 255)
    restored = replace(ink, darkness=cv2.add(ink.darkness, added))
    return restored, look(restored, rough.factor, line_model)


def _hide_writing(rows: DimRows, evened: Array, strip_model: ModelPath) -> bool:
    """Whether some patch is writing on this side of the leaf."""
    text, forwards = _odds(rows.stretches, evened, strip_model)
    return bool(np.any((rows.patch_means(text) > _PATCH_ODDS) & (rows.patch_means(forwards) > _PATCH_IN_MIRROR)))


def _dim_writing(pieces: Bundle, shades: Array, evened: Array, strip_model: ModelPath) -> Bundle:
    """The dim parts of the pieces, but for the stains and the show-through that evening has made as dark."""
    fine = pieces.only(pieces.confidences > WRITING).resampled(BODY, BODY)
    if not len(fine):
        return fine
    dark = fine.highest_nearby(sampled(shades, fine.points), POINTS_PER_LETTER) >= _DIM
    dim = fine.highest_nearby(~dark, POINTS_PER_LETTER + 1)
    if not dim.any():
        return Bundle.of([])
    parts, source = cut_out(fine, ~dim)
    text, forwards = _odds(parts, evened, strip_model)
    goes_on = (fine.highest(~dim) & (fine.lengths > WORD * fine.heights))[source] & (text > _UNLIKELY_ODDS)
    clear = (parts.lengths > FEW_LETTERS * parts.heights) & (parts.confidences > _CLEAR) & (text > LIKELY_ODDS)
    return parts.only((goes_on | clear) & (forwards > _LINE_IN_MIRROR) | (np.minimum(text, forwards) > SURE_ODDS))


def _odds(lines: Bundle, darkness: Array, strip_model: ModelPath) -> tuple[Array, Array]:
    """Log odds that each line is text, and by how much less it is in a mirror."""
    read, in_mirror = read_both_ways(darkness, lines, strip_model, _EFFORT)
    return read.text_odds, read.text_odds - in_mirror.text_odds

"""Light writing on a dark ground whose shape shows no panel: a tight bar, a ribbon, or a bar that touches a picture.

The gaps between bold dark letters look just like it, so only reading tells the two apart.
"""

from dataclasses import replace
from itertools import islice

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import LineMaps, predict_maps
from ocrd_tfskew.finders.rough import ROUGH_HEIGHT, look
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import CORE, FEWEST_ALIKE, OVERHANG, STEP
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.ink.grounds import Ground, dark_grounds
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import read_lines

_MOST_GROUNDS = 12  # bounds the time
_EFFORT = 150  # groups of columns
_LEAST_GROUND = 0.15  # of a row of pixels; even the serifs of bold capitals leave more
_CLEAR = 0.7  # by the finder
_LEGIBLE = 0.75  # the gaps in bold capitals and the ink in a stain reach 0.67


def with_light_lines(
    grey: Array, ink: Ink, rough: LineMaps, line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look, with those light marks as ink that read better than the dark round them."""
    darkness = ink.darkness
    for ground in islice(dark_grounds(grey, ink), _MOST_GROUNDS):
        if len(lines := _legible_lines(ground, ink, line_model, strip_model)):
            darkness = darkness.copy() if darkness is ink.darkness else darkness
            bars = _bars_of(lines, ground) > 0
            darkness[ground.window][bars] = ground.negative[bars]
    if darkness is ink.darkness:
        return ink, rough
    mended = replace(ink, darkness=darkness)
    return mended, look(mended, rough.factor, line_model)


def _legible_lines(ground: Ground, ink: Ink, line_model: ModelPath, strip_model: ModelPath) -> Bundle:
    def clear_lines(marks: Array) -> Bundle:
        lines = propose_roughly(predict_maps(marks, ROUGH_HEIGHT / ink.text_height, 0, line_model)).lines
        return lines.only((lines.lengths > OVERHANG * lines.heights) & (lines.confidences > _CLEAR))

    def legibility(marks: Array, lines: Bundle) -> Array:
        return read_lines(marks, lines, strip_model, _EFFORT).legibility

    if not len(lines := clear_lines(ground.negative)):
        return lines
    light = legibility(ground.negative, lines)
    legible = light > np.maximum(_LEGIBLE, 2 * legibility(ground.positive, lines))
    # In a block of heavy ink, light lines run between the dark ones, where those cannot be read.
    if legible.any() and len(rows := clear_lines(ground.positive * ground.inside)) > FEWEST_ALIKE:
        legible &= rows.merits @ legibility(ground.positive, rows) < lines.merits @ (light * legible)
    return lines.only(legible)


def _bars_of(lines: Bundle, ground: Ground) -> Array:
    """A mask of the ground round each line, up to where paper parts it from other dark things, such as bold type."""
    dark, bars = ground.inside * (ground.negative < FULL_INK / 2), np.zeros_like(ground.inside)
    lines, offsets = lines.resampled(CORE, OVERHANG), np.arange(CORE, OVERHANG, STEP / 2)
    down, rims = downward(lines.tangents) * lines.heights[lines.owner, None], []
    for way in (-down, down):
        on_ground = (
            lines.mean(sampled(dark, lines.points[:, None] + offsets[:, None] * way[:, None], 0)) > _LEAST_GROUND
        )
        reach = offsets[np.cumprod(on_ground, axis=1).sum(axis=1).clip(max=len(offsets) - 1)]
        rims.append(lines.split(lines.points + reach[lines.owner, None] * way))
    for top, bottom in zip(*rims, strict=True):
        cv2.fillPoly(bars, [np.rint(np.vstack([top, bottom[::-1]])).astype(np.int32)], 1)
    return bars & cv2.dilate(ground.inside, np.ones((5, 5), np.uint8))

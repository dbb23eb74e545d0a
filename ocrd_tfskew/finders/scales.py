"""The line model's main look at a page, at a scale that suits both its small and its large text."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.finders.maps import GLOSS, LineMaps, predict_maps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import (
    LARGE_HEIGHT,
    USUAL_HEIGHT,
    amount_of_text,
    look,
    shows_text,
    text_amounts,
    text_height,
)
from ocrd_tfskew.finders.small_print import CLEAR_RIDGE, SMALL_PRINT, overlooked_print
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.measures import REACH, SOME_TEXT, WORD
from ocrd_tfskew.ink.extract import Ink, largest_enlargement
from ocrd_tfskew.labels import POSSIBLE
from ocrd_tfskew.models.loader import ModelPath

_SMALL, _LARGE = 0.08, 0.85  # shares of the text; what is rarer may be stray marks, or headings
_ONE_SIZE = 0.88  # of the usual height; text of one size has little that is smaller
_CLOSEST = 1.8  # the enlargement for small glosses, which the model would otherwise run together
_FOR_GLOSSES = 0.15  # further enlargement; glosses crowd each other more than their size shows
_SMALL_PRINT_HEIGHT = 8.0  # pixels; at a larger scale, the dots of the large text pass for lines
_OVERLOOKED_HEIGHT = 6.0  # pixels; smaller text is worth that risk
_SMALL_HEIGHT = 12.0  # pixels at which the model parts small lines best
_WORTH_A_LOOK = 1.35  # a smaller enlargement gains nothing
_SCALE_STEP = 1.07  # a slightly other measure of the text then gives the same pixels, and so the same lines
_ABOVE_HALFTONE = 0.87  # the mean strength of a sample's ridges; rows of dots reach 0.8
_MUCH_TEXT = 4 * SOME_TEXT  # the staves of a score give less, and look ever smaller
_SAMPLE_SIDE = 8  # usual heights


def look_closely(ink: Ink, rough: LineMaps, model: ModelPath, strip_model: ModelPath, tilt: float) -> LineMaps:
    """At the scale that the rough look calls for, or closer if that has missed small text."""
    main = look(ink, _in_steps(_suitable_factor(rough)), model, tilt)
    main = _closer_for_glosses(ink, main, model, tilt) if shows_text(main) else main
    # From too far off, text looks larger than it is, so one step closer may not be enough.
    if amount_of_text(main) > _MUCH_TEXT and _WORTH_A_LOOK * text_height(main, 0.5) * main.factor < USUAL_HEIGHT:
        main = _closer_for_glosses(ink, main, model, tilt)
    if not shows_text(main):
        return main
    small = overlooked_print(ink, main, _OVERLOOKED_HEIGHT / main.factor, model, strip_model)
    return look(ink, _in_steps(_SMALL_HEIGHT / small), model, tilt) if small else main


def _closer_for_glosses(ink: Ink, main: LineMaps, model: ModelPath, tilt: float) -> LineMaps:
    closest = min((1 + _FOR_GLOSSES) * LARGE_HEIGHT / text_height(main, _LARGE), largest_enlargement(ink.darkness))
    if closest < _WORTH_A_LOOK * main.factor:
        return main
    small = min(text_height(main, _SMALL), _overlooked_height(ink, main, closest, model))
    factor = min(_SMALL_HEIGHT / small, closest)
    return look(ink, _in_steps(factor), model, tilt) if factor > _WORTH_A_LOOK * main.factor else main


def _suitable_factor(rough: LineMaps) -> float:
    small, usual, large = (text_height(rough, share) for share in (_SMALL, 0.5, _LARGE))
    # The rough look takes small glosses for larger than they are, so any mix of sizes calls for a closer one.
    closer = float(np.clip(max((_ONE_SIZE * usual / small) ** 2, _ONE_SIZE**2 * large / small), 1, _CLOSEST))
    factor = min(closer * USUAL_HEIGHT / usual, LARGE_HEIGHT / large)
    glossed = np.average(rough.at(GLOSS, rough.to_ink(rough.ridge.points)), weights=text_amounts(rough) + 1e-9)
    factor *= 1 + _FOR_GLOSSES * min(glossed / POSSIBLE, 1) ** 2
    heights, clear = rough.ridge_heights, rough.ridge.strengths > CLEAR_RIDGE
    tiny = text_amounts(rough) * (clear & (heights < text_height(rough, 0.95) / SMALL_PRINT))
    return max(factor, _SMALL_PRINT_HEIGHT / weighted_quantile(heights, tiny)) if tiny.sum() > WORD else factor


def _overlooked_height(ink: Ink, main: LineMaps, factor: float, model: ModelPath) -> float:
    """The height of text where most marks lie off all lines, or infinity. Crowded small lines pass for a picture."""
    usual = text_height(main, 0.5)
    if (middle := _crowd_of_marks(ink, main, usual)) is None:
        return np.inf
    (left, top), side = (middle - _SAMPLE_SIDE * usual / 2).astype(int).clip(0), round(_SAMPLE_SIDE * usual)
    sample = predict_maps(ink.darkness[top : top + side, left : left + side], factor, 0, model)
    heights = sample.ridge_heights
    small = _WORTH_A_LOOK * heights < usual
    amounts = text_amounts(sample) * small
    is_text = amounts.sum() > SOME_TEXT and sample.ridge.strengths[small].mean() > _ABOVE_HALFTONE
    return weighted_quantile(heights, amounts) if is_text else np.inf


def _crowd_of_marks(ink: Ink, main: LineMaps, usual: float) -> Points | None:
    """The middle of the sample with most marks that are near no clear line, unless they are too few for a text."""
    marks = ink.components.centres
    clear = kd_tree(main.to_ink(main.ridge.points[main.ridge.strengths > CLEAR_RIDGE]))
    loose = marks[np.isinf(clear.query(marks, distance_upper_bound=REACH * usual)[0])]
    counts = np.zeros((np.divide(ink.darkness.shape, usual) + 1).astype(int), np.float32)
    np.add.at(counts, tuple((loose / usual).astype(int).T[::-1]), 1)
    crowds = cv2.boxFilter(counts, -1, (_SAMPLE_SIDE - 1,) * 2, normalize=False, borderType=cv2.BORDER_CONSTANT)
    _, most, _, cell = cv2.minMaxLoc(crowds)
    return (np.array(cell) + 0.5) * usual if most > SOME_TEXT else None


def _in_steps(factor: float) -> float:
    return float(_SCALE_STEP ** round(np.log(factor) / np.log(_SCALE_STEP)))

"""The ink of a page whose writing may be far paler than its stamp, its letterhead or any usual ink."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.dim_patches import with_dim_patches_restored
from ocrd_tfskew.finders.faded import with_faded_restored
from ocrd_tfskew.finders.forms import with_blanks_wiped
from ocrd_tfskew.finders.illuminated import ungilded
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.legible import legible_ink
from ocrd_tfskew.finders.light_lines import with_light_lines
from ocrd_tfskew.finders.maps import LineMaps, predict_maps
from ocrd_tfskew.finders.polarity import in_legible_polarity
from ocrd_tfskew.finders.ringed_names import with_names_freed
from ocrd_tfskew.finders.rough import ROUGH_HEIGHT, amount_of_text, text_amounts, text_areas, text_height
from ocrd_tfskew.finders.shades import read_both_ways
from ocrd_tfskew.finders.show_through import without_show_through
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import NEARLY_ALL, SOME_TEXT
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, WORKING_HEIGHT, Ink
from ocrd_tfskew.ink.grey import to_ink_grey
from ocrd_tfskew.ink.pale import PALE, PaleMarks, pale_marks
from ocrd_tfskew.ink.text_size import TextMeasures, measure_text
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import probability

_SPARSE = 0.06  # of a scan's area; the lines of a full page take a fifth or more
_LEAST_SHARE = 0.5  # of the dark text; the judge has learnt to keep a few pale notes
_FEWEST_ROWS, _MOST_ROWS = 25, 100  # text heights down a scan; the grain of paper would call for a very large look
_LINES_READ, _EFFORT = 25, 200  # the effort is in groups of columns
_LEGIBLE_ODDS = 5.6  # log odds of being text and of which way is up, together


def visible_ink(image: Array, line_model: ModelPath = None, strip_model: ModelPath = None) -> tuple[Ink, LineMaps]:
    """The ink of an image, and a rough look at it. Pale writing is given full ink, if there is much of it."""
    grey = to_ink_grey(image)
    measures = measure_text(grey)
    seen = legible_ink(grey, measures, line_model, strip_model)
    if measures and measures.contested and (plain := ungilded(grey, seen, line_model, strip_model)) is not None:
        grey, measures = plain, measure_text(plain, negative=False)
        seen = legible_ink(grey, measures, line_model, strip_model)
    if pale := _pale_writing(grey, measures, *seen, line_model, strip_model):
        seen = legible_ink(grey, pale, line_model, strip_model)
    seen = with_blanks_wiped(*seen, line_model)
    if written := pale or measures:
        seen = with_names_freed(grey, written, seen, line_model, strip_model)
    # Only now, since the gaps between pale letters would read better than a stamp beside them.
    seen = in_legible_polarity(grey, measures, seen, line_model, strip_model) if measures else seen
    seen = with_light_lines(grey, *seen, line_model, strip_model) if measures else seen
    # Pale writing is made dark before pale tones are taken for the back of the leaf.
    for mended in (with_dim_patches_restored, with_faded_restored, without_show_through):
        seen = mended(*seen, line_model, strip_model)
    return seen


def _pale_writing(
    grey: Array, measures: TextMeasures | None, ink: Ink, maps: LineMaps, line_model: ModelPath, strip_model: ModelPath
) -> TextMeasures | None:
    """A page that is full of dark text and shows little pale text is not searched."""
    dark, amounts = _is_dark(ink, maps), text_amounts(maps)
    wanted = max(SOME_TEXT, _LEAST_SHARE * amounts[dark].sum())
    if text_areas(maps)[dark].sum() > _SPARSE * ink.darkness.size and amounts[~dark].sum() < wanted:
        return None
    marks = pale_marks(grey, measures)
    return _as_writing(marks, wanted, line_model, strip_model) if marks else None


def _is_dark(ink: Ink, maps: LineMaps) -> Array:
    """For each crest point."""
    letters = cv2.dilate(ink.darkness[::2, ::2], np.ones((WORKING_HEIGHT // 3,) * 2, np.uint8))
    return sampled(letters, maps.to_ink(maps.ridge.points) / 2) > PALE * FULL_INK


def _as_writing(marks: PaleMarks, wanted: float, line_model: ModelPath, strip_model: ModelPath) -> TextMeasures | None:
    """The measures of the marks, if they are so much text, and on this side of the leaf."""
    side = max(marks.darkness.shape)
    height = np.clip(marks.measures.text_height * marks.scale, side / _MOST_ROWS, side / _FEWEST_ROWS)
    maps = predict_maps(marks.darkness, min(ROUGH_HEIGHT / height, 1), 0, line_model)
    if amount_of_text(maps) < wanted or not _reads_forwards(marks.darkness, propose_roughly(maps).lines, strip_model):
        return None
    return replace(marks.measures, text_height=text_height(maps, 0.5) / marks.scale)


def _reads_forwards(darkness: Array, lines: Bundle, strip_model: ModelPath) -> bool:
    if not len(lines):
        return False
    lines = lines.best(_LINES_READ)
    read, in_mirror = read_both_ways(darkness, lines, strip_model, _EFFORT)
    forwards, backwards, upright = np.average([read.text, in_mirror.text, np.abs(read.upright)], 1, lines.merits)
    # The grain of a dither half passes for text, but has no top and bottom.
    return bool(forwards > max(backwards, NEARLY_ALL, probability(_LEGIBLE_ODDS - upright)))

"""Model-labelled stand-ins for what the ground truth leaves out."""

import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import BODY, CORE, NEARLY_ALL, SAME_AXIS, STEP, WORD
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.labels import HANDWRITTEN, NO_TEXT, PAGE_NUMBER, POSSIBLE, ROLES, SURE, LabelledLine
from ocrd_tfskew.lines.bands import band_of_ink
from ocrd_tfskew.lines.judging.judge import JudgedLines, likely_lines
from ocrd_tfskew.lines.judging.signs import symmetry
from ocrd_tfskew.models.loader import ModelPath, model_file
from ocrd_tfskew.strips.reading import read_lines
from ocrd_tfskew.study import FINDERS, Study
from ocrd_tfskew.training.cache import cached
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.pages import TrainingPage, fingerprint
from ocrd_tfskew.training.strip_samples import is_short

_LIKELY_TEXT = 0.5  # by the strip model; show-through and specks mostly stay below
_MIRRORED = 0.45  # a correlation; words stay below it
_SURE_UPRIGHT = 1.5  # log odds
_LOWEST_BASELINE = 0.65  # line heights under its centre line; some editors draw it through the letters
_SAME_HEIGHT = 1.35  # a ratio; the model's own measure errs by less
_VERTICAL_SCRIPTS = ("Jpan", "Hani", "Hans", "Hant", "Kore")


def with_found_lines(page: TrainingPage, line_model: ModelPath) -> TrainingPage:
    """Give a page that has only a script label its long lines, taking the page to be upright."""
    if page.lines or not page.script:
        return page
    found = likely_lines(FINDERS["learned"](Study(page.ink, line_model)), page.ink, line_model, None)
    sure = [line for line in found if line.length > 4 * line.height and line.confidence > 0.75]
    level, upright = ([line for line in sure if apart(line.angle, axis, 180) < 8] for axis in (0, 90))
    vertical = page.script in _VERTICAL_SCRIPTS and len(upright) > len(level)
    ahead = [n if apart(n.angle, -90 * vertical) < 90 else n.reversed() for n in (upright if vertical else level)]
    lines = [LabelledLine(line, None, page.script, page.production, vertical=vertical) for line in ahead]
    return replace(page, lines=lines, partial=True)


def with_false_lines(page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path) -> TrainingPage:
    """Add what the finder proposes where there is no writing. The page's omissions must have been freed."""
    if not page.lines or (page.partial and not page.void):
        return page
    false = _unlabelled(replace(page, free=[*page.free, *page.initials]), line_model, strip_model, cache).lines
    return replace(page, lines=page.lines + [LabelledLine(line, None, NO_TEXT, upright=False) for line in false])


def short_finds(page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path) -> TrainingPage:
    """Only the page's short lines, as askew and ill cut as the finder proposes them: else that would mark the false."""
    found = _judged(page, line_model, strip_model, cache).lines
    if len(found):
        found = found.only(Answers(page).lines(found)[0] == 1)
    lines = (LabelledLine(line, upright=False) for line in found)
    return replace(page, lines=[*filter(is_short, lines)], partial=True)


def with_omissions_freed(
    page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path
) -> TrainingPage:
    """Leave likely writing without a label out of the loss. Editors skip folio numbers and notes; we must not."""
    if page.partial or not page.lines:
        return page
    found = _unlabelled(page, line_model, strip_model, cache)
    # What the editor of a printed page omits is plain to see, written by hand, or its number. The rest is blots.
    by_hand = (found.readings.handwritten > SURE) | (page.production == HANDWRITTEN)
    numbers = found.roles.argmax(axis=1) == ROLES.index(PAGE_NUMBER)
    least = np.where((by_hand | numbers) & (found.readings.text > _LIKELY_TEXT), POSSIBLE, SURE)
    likely = found.lines.only(found.lines.confidences > least)
    if not len(likely):
        return page
    likely = likely.only(~_are_ornaments(page, likely))
    # A short outline round two rows, or round a word and a rule, gives a true line that misses its writing.
    astray = [
        line
        for line in page.lines
        if line.centre.length < WORD * line.centre.height
        and shapely.contains_xy(repaired(line.centre.band()), *likely.middles.T).any()
    ]
    unsure = [*likely.resampled(0.5, BODY), *(line.centre for line in astray)]
    lines = [line for line in page.lines if line not in astray]
    return replace(page, lines=lines, free=[*page.free, *(line.band(1.2) for line in unsure)])


def _are_ornaments(page: TrainingPage, lines: Bundle) -> Array:
    fine = lines.resampled(STEP)
    mirrored = symmetry(fine, band_of_ink(page.ink, fine, np.linspace(-CORE, CORE, 4)).astype(np.float32)) > _MIRRORED
    return mirrored & (lines.lengths > WORD * lines.heights)


def with_lines_centred(page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path) -> TrainingPage:
    """Move true lines onto the row that stands on their baseline. An outline round two rows puts them between."""
    if all(line.baseline is None for line in page.lines):
        return page
    judged = _judged(page, line_model, strip_model, cache)
    if not judged.kept.any():
        return page
    rows = judged.lines.only(judged.kept)
    nearest = NearestLines(rows, page.darkness.shape)
    return replace(page, lines=[_centred(line, rows, nearest) for line in page.lines])


def _centred(line: LabelledLine, rows: Bundle, nearest: NearestLines) -> LabelledLine:
    """It keeps its ends, and all else unless it is clearly off that row or of another height."""
    if line.baseline is None:
        return line
    centre, down = line.centre, curves.normals(line.centre.points)
    below = curves.curve_coordinates(curves.resampled(line.baseline, centre.height / 4), centre.points)[1]
    feet = centre.points - below[:, None] * down
    places = nearest.locate(feet - 0.15 * min(centre.height, np.median(rows.heights)) * down)
    middles, ahead = rows.at(places.line, places.along)
    heights, drops = rows.heights[places.line], dot(feet - middles, down)
    stands = (drops > -CORE * heights) & (drops < _LOWEST_BASELINE * heights) & (places.beyond < BODY)
    stands &= np.abs(dot(ahead, down)) < np.sin(np.radians(SAME_AXIS))
    if stands.mean() < NEARLY_ALL:
        return line
    height, drop = float(np.median(heights[stands])), float(np.median(drops[stands]))
    if abs(below.mean() + drop) < 0.2 * height and abs(np.log(centre.height / height)) < np.log(_SAME_HEIGHT):
        return line
    return replace(line, centre=CentreLine(curves.resampled(feet - drop * down, height / 2), height))


def _unlabelled(page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path) -> JudgedLines:
    """The candidates that lie on no true line."""
    judged = _judged(page, line_model, strip_model, cache)
    return judged.only(Answers(page).lines(judged.lines)[0] == 0) if len(judged.lines) else judged


def _judged(page: TrainingPage, line_model: ModelPath, strip_model: ModelPath, cache: Path) -> JudgedLines:
    models = fingerprint([], 0, model_file("lines", line_model), model_file("strips", strip_model))
    path = cache / f"judged-{models}-{zlib.crc32(page.darkness.tobytes()):08x}.pickle"
    return cached(path, lambda: Study(page.ink, line_model, strip_model).judged("learned"))


def with_directions(page: TrainingPage, strip_model: ModelPath) -> TrainingPage:
    """Say which way up each line without a baseline is, where an earlier model is sure of it."""
    unknown = [line for line in page.lines if not line.upright]
    centres = Bundle.of([line.centre for line in unknown])
    ahead, back = (
        read_lines(page.darkness, way, strip_model) for way in (centres, centres.reversed(centres.counts > 0))
    )
    lines = [line for line in page.lines if line.upright]
    for line, odds in zip(unknown, (ahead.upright - back.upright) / 2, strict=True):
        centre = line.centre if odds > 0 else line.centre.reversed()
        lines.append(replace(line, centre=centre, upright=abs(odds) > _SURE_UPRIGHT))
    return replace(page, lines=lines)

"""The learned line finder."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import cv2
import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.figures import with_figures
from ocrd_tfskew.finders.joining import cut_out
from ocrd_tfskew.finders.lone_words import with_lone_words
from ocrd_tfskew.finders.maps import END, INITIAL, LINE, MAP_STRIDE, LineMaps
from ocrd_tfskew.finders.proposal import Blob, Proposal
from ocrd_tfskew.finders.rough import (
    LARGE_HEIGHT,
    grid_tilt,
    look,
    misses_nothing,
    mostly_grain,
    mostly_specks,
    only_grain,
    shows_text,
    text_height,
)
from ocrd_tfskew.finders.scales import look_closely
from ocrd_tfskew.finders.stacks import NO_STACKS, Stacks
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, NEARLY_ALL, SAME_AXIS, STEP, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import POSSIBLE
from ocrd_tfskew.models.loader import ModelPath

_COARSER = 3.0  # from one scale for large text to the next
_WIDEST_STEP = 3.6  # between two looks; text of a size between them would show in neither
_THINNEST_STROKE = 0.025  # line heights; the boxes and rings of a diagram are thinner
_LIKELY = 0.65  # the strength of a ridge
_DIP = 0.65  # of the ridge's strength nearby; a deeper dip may be a gap between two lines
_TRACED: WeakKeyDictionary[LineMaps, Bundle] = WeakKeyDictionary()  # several steps ask for the same rough lines


def propose_roughly(rough: LineMaps, figures: Stacks = NO_STACKS) -> Proposal:
    if rough not in _TRACED:
        _TRACED[rough] = _trace(rough)
    pieces = _TRACED[rough]
    return Proposal(pieces, np.zeros(len(pieces), int), (rough,), figures=figures)


def propose_by_model(ink: Ink, rough: LineMaps, figures: Stacks, model: ModelPath, strip_model: ModelPath) -> Proposal:
    """Pieces of lines of any direction: at the scale that suits the page's text, and at coarser ones for headings."""
    seen = (
        propose_roughly(rough) if only_grain(ink, rough) else _propose_closely(ink, rough, figures, model, strip_model)
    )
    likely = np.flatnonzero(seen.lines.confidences > _LIKELY)  # the judge would take a lone piece for the main text
    if not mostly_grain(ink, rough) and (len(likely) or not mostly_specks(ink, rough)):
        return seen
    return seen.with_lines(seen.lines.only(likely), likely)


def _propose_closely(ink: Ink, rough: LineMaps, figures: Stacks, model: ModelPath, strip_model: ModelPath) -> Proposal:
    if not len(rough.ridge.points) or (misses_nothing(ink, rough) and not shows_text(rough)):
        return propose_roughly(rough, figures)
    # The model parts lines best along the pixel grid, so a turned page is set straight for it.
    tilt = grid_tilt(rough)
    tilt = tilt if abs(tilt) > SAME_AXIS else 0
    main = look_closely(ink, rough, model, strip_model, tilt)
    main = with_figures(with_lone_words(ink, main, tilt, model, strip_model) if shows_text(main) else main, figures)

    def coarser(maps: LineMaps) -> LineMaps:
        return with_figures(look(ink, maps.factor / _COARSER, model, tilt), figures)

    levels = [main]
    while levels[-1].factor > _WIDEST_STEP * rough.factor:
        levels.append(coarser(levels[-1]))
    if rough.factor < 0.8 * main.factor:
        levels.append(rough)
    levels.append(coarser(levels[-1]))
    floors = [0, *(LARGE_HEIGHT / maps.factor for maps in levels[:-1])]
    found = [_trace(maps, floor) for maps, floor in zip(levels, floors, strict=True)]
    for maps, pieces in _giant_text(ink, levels[-1], model, tilt):
        levels.append(maps)
        found.append(pieces)
    level = np.repeat(np.arange(len(found)), [len(pieces) for pieces in found])
    return Proposal(Bundle.together(found), level, tuple(levels), _initials(main, text_height(rough, 0.5)), figures)


def _giant_text(ink: Ink, maps: LineMaps, model: ModelPath, tilt: float) -> Iterator[tuple[LineMaps, Bundle]]:
    """Ever coarser looks with their pieces, as long as the ink has marks that are too large for the last one."""
    broadest = ink.components.ellipses[1].max(initial=0)
    while (floor := LARGE_HEIGHT / maps.factor) < min(broadest / BODY, min(ink.darkness.shape) / 2):
        maps = look(ink, maps.factor / _COARSER, model, tilt)
        if len(pieces := _trace(maps, floor)) and (lettered := _of_own_letters(pieces, maps, ink)).any():
            yield maps, pieces.only(lettered)


def _of_own_letters(pieces: Bundle, maps: LineMaps, ink: Ink) -> Array:
    """The clear ones that run through marks of their own size. From far off, a column or a picture is a line too."""
    fine = pieces.resampled(STEP / 4)
    mark = ink.components.at(fine.points)
    size, stroke = (
        v[mark] / fine.heights[fine.owner] for v in (ink.components.ellipses[0], ink.components.stroke_widths)
    )
    letter = (mark != NONE) & (size > BODY) & (size < WORD) & (stroke > _THINNEST_STROKE)
    letters = fine.mean(letter) > NEARLY_ALL * fine.mean(mark != NONE)
    return np.asarray(letters & (fine.mean(maps.at(LINE, fine.points)) > _LIKELY))


def _trace(maps: LineMaps, lowest: float = 0) -> Bundle:
    """The pieces of line that are at least so many of the ink's pixels high."""
    paths = maps.paths(maps.ridge_heights > 0.9 * lowest)
    fine = paths.only(paths.heights > lowest).resampled(1 / 6)
    if not len(fine):
        return fine
    strength, end = maps.at(LINE, fine.points), maps.at(END, fine.points)
    weak = strength < _DIP * fine.highest_nearby(strength, 6)
    from_tip = np.minimum(fine.along, fine.lengths[fine.owner] - fine.along) / fine.heights[fine.owner]
    # A line is cut wherever it may end; the judge joins what belongs together.
    ending = (end > POSSIBLE) & (end == fine.highest_nearby(end, 6)) & (from_tip > 0.6)
    return cut_out(fine, weak | (ending & (fine.highest_nearby(weak * 1.0, 3) == 0)))[0]


def _initials(maps: LineMaps, usual_height: float) -> tuple[Blob, ...]:
    found = cv2.findContours((maps.values[INITIAL] > 0).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    side = 1.3 * usual_height * maps.factor / MAP_STRIDE  # a smaller capital stands in its line
    outlines = [maps.to_ink(contour[:, 0]) for contour in found if cv2.contourArea(contour) > side**2]
    return tuple(Blob(rim, float(maps.at(INITIAL, (rim + rim.mean(axis=0)) / 2).mean())) for rim in outlines)

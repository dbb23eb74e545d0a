"""Drop capitals: large letters with a paragraph that begins beside them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.proposal import Blob
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, LETTER, NEARLY_ALL, OTHER_SIZE, OVERHANG, REACH, WORD
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import SURE

_DEEPEST = 5  # lines beside a plain initial
_FEWEST_ROWS = 3  # line heights of an initial and a row under it


@dataclass(frozen=True, eq=False)
class Initial:
    corners: Points  # in the ink's pixels, clockwise from the top left
    first_line: int
    pixels: Array  # which ink pixels are its own
    confidence: float


def confirmed_initials(blobs: Sequence[Blob], lines: Bundle, angle: float, pieces: Components) -> list[Initial]:
    """The blobs right after which a line begins, each fitted to its ink. Lines run from left to right."""
    frame = axes(angle)
    initials: list[Initial] = []
    start_x, start_y = (lines.points[lines.first] @ frame.T).T
    for blob in blobs:
        (left, top), (right, bottom) = low, high = _box_between_lines(blob.outline @ frame.T, lines, start_x, start_y)
        beside = (
            (start_y > top - lines.heights / 4)
            & (start_y < bottom)
            & (start_x > left - lines.heights)
            & (apart(lines.angles, angle) < 15)
        )
        # A line nearly as tall as the blob is a heading.
        beside &= (start_x < right + 2 * LETTER * lines.heights) & (OTHER_SIZE * lines.heights < bottom - top)
        beside &= start_x + lines.lengths > right + lines.heights
        # Unsure blobs are mostly flourishes and woodcuts, for which the text makes no room.
        if blob.confidence <= SURE and not _set_into_text(low, high, beside, lines, start_x, start_y):
            continue
        centres = pieces.centres @ frame.T
        own = ((centres > low) & (centres < high)).all(axis=1) & (pieces.ellipses[0] < 2 * (high - low).max())
        if not beside.any() or not own.any():
            continue
        height = float(np.median(lines.heights[beside]))
        text = lines.only(start_x + lines.lengths > right + lines.heights)
        pixels = _without_letters(np.flatnonzero(own[pieces.owner]), pieces, text, frame, height)
        points, margin = pieces.points[pixels] @ frame.T, height / 2
        (left, top), (right, bottom) = (
            np.maximum(points.min(axis=0), low - margin),
            np.minimum(points.max(axis=0), high + margin),
        )
        if bottom - top < (high - low)[1] / 2:  # only specks of a faint or framed letter count as its own
            (left, top), (right, bottom) = low, high
        # The last line of the paragraph before may pass over the initial, or touch it.
        over = (start_x < (left + right) / 2) & (start_y < top + CORE * height)
        beside &= ~over | ~np.any(beside & ~over)
        first = np.flatnonzero(beside)[start_y[beside].argmin()]
        corners = np.array([(left - 2, top - 2), (right + 2, top - 2), (right + 2, bottom + 2), (left - 2, bottom + 2)])
        if all(initial.first_line != first for initial in initials):
            initials.append(Initial(corners @ frame, int(first), pixels, blob.confidence))
    return initials


def _without_letters(pixels: Array, pieces: Components, text: Bundle, frame: Array, height: float) -> Array:
    """The finder's blob takes in the nearest letters of the text. They are small, and lie round the tall pieces."""
    points, piece = pieces.points[pixels] @ frame.T, np.unique(pieces.owner[pixels], return_inverse=True)[1]
    tops, bottoms = np.full((2, piece.max() + 1), [[np.inf], [-np.inf]])
    np.minimum.at(tops, piece, points[:, 1])
    np.maximum.at(bottoms, piece, points[:, 1])
    tall = (bottoms - tops > OVERHANG * height)[piece]
    if not tall.any():
        return pixels
    centres = pieces.centres[pieces.owner[pixels]]
    upright, places = centres @ frame.T, NearestLines(text, pieces.mask.shape).locate(centres)
    inside = ((upright >= points[tall].min(axis=0)) & (upright <= points[tall].max(axis=0))).all(axis=1)
    return pixels[inside | (np.abs(places.below) > REACH) | (places.beyond > CORE)]


def _set_into_text(low: Array, high: Array, beside: Array, lines: Bundle, start_x: Array, start_y: Array) -> bool:
    """Whether a few lines are indented for this box, and the next one begins flush under it."""
    indented = beside & (start_x > high[0] - lines.heights)
    under = (start_y > high[1]) & (start_y < high[1] + 2 * lines.heights) & (np.abs(start_x - low[0]) < lines.heights)
    return bool(1 < indented.sum() <= _DEEPEST and under.any())


def _box_between_lines(outline: Points, lines: Bundle, start_x: Array, start_y: Array) -> tuple[Array, Array]:
    """The finder may count the lines right over and under a large woodcut to it. Their words must stay theirs."""
    (left, top), (right, bottom), height = outline.min(axis=0), outline.max(axis=0), lines.heights
    across = (start_x < right - WORD * height) & (start_x + lines.lengths > right) & (right - left > WORD * height)
    # The last word of a verse may be turned over into the row under the initial, and be no wider than it.
    word = (lines.confidences > SURE) & (lines.lengths > WORD / 2 * height) & (bottom - top > _FEWEST_ROWS * height)
    word &= (np.abs(start_x - left) < height) & (start_x + lines.lengths < right + height)
    over, under = (near & (np.abs(start_y - edge) < height) for near, edge in ((across, top), (across | word, bottom)))
    return (
        np.array([left, (start_y + BODY * height)[over].max(initial=top)]),
        np.array([right, (start_y - BODY * height)[under].min(initial=bottom)]),
    )


def on_initials(initials: Sequence[Initial], lines: Bundle) -> Array:
    """Whether each line is only an initial over again, or one of its strokes."""
    boxes = shapely.union_all([shapely.Polygon(initial.corners) for initial in initials])
    again = lines.mean(shapely.contains_xy(boxes, *lines.points.T)) > NEARLY_ALL
    again[[initial.first_line for initial in initials]] = False
    return again


def starting_after(initials: Sequence[Initial], lines: Bundle) -> Bundle:
    """The lines, with each initial's first one cut back if it runs through the initial."""
    start = np.zeros(len(lines))
    for initial in initials:
        reach = (initial.corners - lines.points[lines.first[initial.first_line]]) @ lines.directions[initial.first_line]
        start[initial.first_line] = reach.max() * (reach.mean() > 0)
    start = np.minimum(start, lines.lengths - 1).clip(0)
    return lines.spans(np.arange(len(lines)), start, lines.lengths, lines.heights / 2) if start.any() else lines

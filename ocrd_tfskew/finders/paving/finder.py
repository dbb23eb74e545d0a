"""The steps of the method, and following the lines inside one zone."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import cut_out, facing_ends, joined
from ocrd_tfskew.finders.paving.cells import LESSER_PEAK, Text, merge_agreeing, orient, pave, shift_borders, split_mixed
from ocrd_tfskew.finders.paving.snake import cell_size
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.repeats import repeated_points
from ocrd_tfskew.finders.ridges import Ridge, crest_points, follow_ridges, kd_tree
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import DEVIATIONS_PER_HEIGHT
from ocrd_tfskew.geometry.measures import OVERHANG, STEP
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.skew.scores import METHODS
from ocrd_tfskew.skew.search import refine_skew

_PAVING_HEIGHT = 16  # pixels of text height; more only take longer
# All in text heights.
_ACROSS = 0.19  # the blur of the running profile; more would run crowded lines together
_SHARED_INK = 0.35  # two ends with no wider blank between them lie on one word
_LARGEST_CELL = 5.7  # with a larger one, the text was measured too small
_CONFIDENCE = 0.7  # the method has no measure of its own


def propose_by_paving(ink: Ink) -> Proposal:
    """Find lines of any direction by merging cells that agree on it."""
    small = ink.reduced(_PAVING_HEIGHT)
    points, piece = small.letter_points, small.components.owner[small.letters[small.components.owner]]
    if len(points) < small.text_height**2 / 4:
        return Proposal(Bundle.of([]), np.zeros(0, int))
    mask = np.zeros(small.darkness.shape, np.uint8)
    mask[points[:, 1], points[:, 0]] = 1
    size = cell_size(mask, small.text_height)
    # Separate thin letters make a line seem lower than it is; the snakes have seen whole lines.
    text = Text(points, max(small.text_height, size / _LARGEST_CELL), size)
    zone_of, angles = merge_agreeing(split_mixed(orient(pave(text), text), text), text)
    zone_of = shift_borders(zone_of, piece)
    lines = Bundle.together([follow_lines(text, zone_of == n, angle) for n, angle in enumerate(angles)])
    lines = _measured(join_across_zones(lines, text), text, mask.shape)
    return Proposal(lines.scaled(ink.scale / small.scale), np.zeros(len(lines), int))


def follow_lines(text: Text, inside: Array, angle: float) -> Bundle:
    """Follow the maxima of a profile that slides along the zone, from component to component."""
    if inside.sum() < text.height**2 / 4:
        return Bundle.of([])
    own = text.points[inside]
    for _ in range(2):  # the cells' angle is only good to half of 15 degrees
        angle = refine_skew(own, text.crowded_height, METHODS["wigner-ville"], angle)
    grid = round(1 / STEP)
    frame, margin = axes(angle) * grid / text.height, 3 * grid
    origin = (own @ frame.T).min(axis=0) - margin
    size = (np.ptp(own @ frame.T, axis=0) + 2 * margin + 1).astype(int)
    # The profile sees past the zone's border, so that it does not fade there.
    ink, own_ink = (
        _raster(points @ frame.T - origin, size) * (grid / text.height) ** 2 for points in (text.points, own)
    )
    profile = cv2.GaussianBlur(ink, (0, 0), OVERHANG * grid, sigmaY=_ACROSS * grid)
    profile -= cv2.GaussianBlur(profile, (1, 0), 0, sigmaY=3 * _ACROSS * grid)
    written = cv2.dilate((own_ink > 0).view(np.uint8), np.ones((grid // 2 + 1, 3), np.uint8))
    written = cv2.morphologyEx(written, cv2.MORPH_CLOSE, np.ones((1, int(OVERHANG * grid) | 1), np.uint8)) > 0
    y, x = np.nonzero(written & (profile > LESSER_PEAK * np.percentile(profile[written], 95)))
    level = np.tile([1.0, 0.0], (len(x), 1))
    crest, points = crest_points(profile, np.column_stack([x, y]), level)
    ridge = Ridge(points, level[crest], np.full(len(points), float(grid)), np.full(len(points), _CONFIDENCE))
    lines = follow_ridges(ridge)
    return replace(
        lines, points=(lines.points + origin) @ np.linalg.inv(frame).T, heights=np.full(len(lines), text.height)
    )


def join_across_zones(lines: Bundle, text: Text) -> Bundle:
    """Join lines whose facing ends share ink. Wider gaps are left to the judge."""
    lines = cut_out(lines, repeated_points(lines, lines.lengths))[0]  # zones overlap where they share a component
    lines = lines.only(lines.lengths > 0.7 * text.height)
    gaps = facing_ends(lines)
    blank = kd_tree(text.points).query(gaps.across(9))[0].max(axis=1) / text.height
    return joined(lines, gaps, np.minimum(_SHARED_INK - blank, _SHARED_INK - gaps.sidesteps))[0]


def _raster(points: Points, size: Array) -> Array:
    x, y = np.rint(points).astype(np.intp).T
    inside = (x >= 0) & (y >= 0) & (x < size[0]) & (y < size[1])
    return np.bincount(y[inside] * size[0] + x[inside], minlength=size.prod()).reshape(size[::-1]).astype(np.float32)


def _measured(lines: Bundle, text: Text, shape: tuple[int, ...]) -> Bundle:
    """Each line with the height of the ink nearest to it."""
    if not len(lines):
        return lines
    places = NearestLines(lines, shape).locate(text.points)
    near = (np.abs(places.below) < 1.5) & (places.beyond == 0)
    count, squares = (np.bincount(places.line[near], w, len(lines)) for w in (None, places.below[near] ** 2))
    heights = np.clip(DEVIATIONS_PER_HEIGHT * np.sqrt(squares / np.maximum(count, 1)), 0.5, 3) * text.height
    return replace(lines, heights=heights).resampled(0.5).smoothed(2)

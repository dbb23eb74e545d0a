"""Scraps of a faint or broken rule, frame or leaf's edge beside the ends of lines. Each alone looks like a stroke."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import BODY
from ocrd_tfskew.geometry.nearest import Places
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink

# In line heights. The first letters of close lines can form a ridge too, so a scrap lies where they do not reach.
_PAST_THE_END = 0.1
_PAST_THE_LETTERS = 0.7
_WIDEST = 0.35
_RUN = np.linspace(-6, 6, 81)  # the rule must fill some half of this, as it may end at the scrap

_SLANTS = np.radians(np.arange(-6, 7))  # between a rule and the normal of the line
_TRACE = INK_THRESHOLD / 5  # of darkness, which a rule keeps between its scraps
_UNBROKEN = 0.8  # of the run
_UNBROKEN_AMID_LETTERS = 0.92  # where the stems of tall first letters may line up


def without_broken_rules(ink: Ink, pixels: Array, places: Places, lines: Bundle) -> Places:
    """The places of the lines' own ink `pixels`, less those on a rule across the end of their line."""
    outlying, part, line = _outlying_parts(ink.components.owner[pixels], places, lines)
    if not len(outlying):
        return places
    outer, area = places.only(outlying), np.bincount(part)

    def mean(values: Array) -> Array:
        return np.bincount(part, values) / area

    widths, heights = 4 * np.sqrt(mean((outer.along - mean(outer.along)[part]) ** 2)), lines.heights[line]
    past_the_end = mean(outer.beyond) > _PAST_THE_END
    apart = past_the_end | (mean(np.abs(outer.below)) > _PAST_THE_LETTERS)
    thin = np.flatnonzero(apart & (widths < _WIDEST * heights))
    centres = np.column_stack([mean(values) for values in ink.components.points[pixels[outlying]].T])
    shares = _ridge_shares(ink.darkness, centres[thin], lines.directions[line[thin]], heights[thin], widths[thin])
    ruled = shares > np.where(past_the_end[thin], _UNBROKEN, _UNBROKEN_AMID_LETTERS)
    kept = np.ones(len(pixels), bool)
    kept[outlying] = ~np.isin(part, thin[ruled])
    return places.only(kept)


def _outlying_parts(piece: Array, places: Places, lines: Bundle) -> tuple[Array, Array, Array]:
    """Which places are over, under or past a line's end, a number for each piece's part there, and each part's line."""
    outside = np.flatnonzero((places.beyond > 0) | (np.abs(places.below) > BODY))
    line, along = places.line[outside], places.along[outside]
    at_end = outside[np.minimum(along, lines.lengths[line] - along) < BODY * lines.heights[line]]
    side = np.digitize(places.below[at_end], (-BODY, BODY))
    key = (piece[at_end].astype(np.int64) * len(lines) + places.line[at_end]) * 3 + side
    _, first, part = np.unique(key, return_index=True, return_inverse=True)
    return at_end, part, places.line[at_end[first]]


def _ridge_shares(darkness: Array, centres: Points, directions: Points, heights: Array, widths: Array) -> Array:
    """How much of the best straight run through each centre, across its line, is darker than both its sides."""
    angles = np.arctan2(directions[:, 1], directions[:, 0])[:, None] + _SLANTS
    sideways = np.stack([np.cos(angles), np.sin(angles)], axis=-1)[:, :, None]
    runs = centres[:, None, None] + downward(sideways) * (heights[:, None] * _RUN)[:, None, :, None]
    flank = widths[:, None, None, None] / 2 + 3
    crest, sides = (
        np.max([sampled(darkness, runs + offset * sideways, 0) for offset in offsets], axis=0)
        for offsets in ((-1, 0, 1), (-flank, flank))
    )
    inked, half = np.cumsum(crest > sides + _TRACE, axis=-1), len(_RUN) // 2
    return np.max(inked[..., half:] - inked[..., :-half], axis=(1, 2)) / half

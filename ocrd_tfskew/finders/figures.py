"""Columns of short printed figures. The line model takes them for lines down the page, or for no writing."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import COS, END, END_INSET, GLOSS, HEIGHT, LINE, MAP_STRIDE, MODEL_HEIGHT, SIN, LineMaps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import grid_tilt
from ocrd_tfskew.finders.shades import painted
from ocrd_tfskew.finders.stacks import NO_STACKS, Stacks, find_stacks
from ocrd_tfskew.geometry.bundle import Bundle, counting, dot, doubled, downward, unit
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, NEARLY_ALL, REACH
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import WRITING
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import log_odds_of
from ocrd_tfskew.strips.reading import read_lines

_FEWEST_IN_STEP, _MOST_TABLES = 6, 10
_CELLS_READ, _EFFORT = 4, 100  # of each stack, and groups of columns for the stacks as lines
_BY_HAND = 0.45  # a probability; Arabic digits come near it, and handwriting stands in stacks by chance
_ON, _OFF = 1.7, -6.0  # log odds that the model gives on a figure that stands free, and beside it
_BELOW_MIDDLE = 0.1  # of a digit's height: where the centre line runs
_ALONG = 0.3  # the cosine of twice the angle, times the model's certainty of it


def stacked_figures(ink: Ink, rough: LineMaps, strip_model: ModelPath) -> Stacks:
    """The stacks of the tables that read better figure by figure than column by column."""
    stacks = find_stacks(ink, grid_tilt(rough) if len(rough.ridge.points) else 0)
    stacks = stacks.only(stacks.means(_within_lines(stacks.cells, rough)) < 0.5)
    if not len(stacks.cells) or not (chosen := _samples(stacks)).any():
        return NO_STACKS
    sample, table = stacks.only(chosen), stacks.table[chosen]
    first = counting(sample.counts)[1] < _CELLS_READ
    some = Stacks(sample.cells.only(first), sample.stack[first])
    cells = read_lines(ink.darkness, some.cells, strip_model)
    columns = read_lines(ink.darkness, sample.columns.smoothed(2).resampled(BODY, BODY), strip_model, _EFFORT)
    text, by_hand, odds, upright = map(some.means, (cells.text, cells.handwritten, cells.text_odds, cells.upright))
    margins = (
        text - NEARLY_ALL,
        _BY_HAND - by_hand,
        odds + np.abs(upright) - columns.text_odds - np.abs(columns.upright),
    )
    passed = np.all([np.bincount(table, margin) > 0 for margin in margins], axis=0)
    return stacks.only(np.isin(stacks.table, np.flatnonzero(passed)))


def _samples(stacks: Stacks) -> Array:
    """The longest stacks of the largest tables. A few letters of any text may stand like a stack by chance."""
    size = np.bincount(stacks.table, stacks.in_step)
    large = np.argsort(-size, kind="stable")[: min(_MOST_TABLES, np.sum(size >= _FEWEST_IN_STEP))]
    order, rank = np.lexsort((-stacks.counts, stacks.table)), np.empty(len(stacks.counts), int)
    rank[order] = counting(np.bincount(stacks.table))[1]
    return np.asarray(np.isin(stacks.table, large) & (rank < FEWEST_ALIKE))


def with_figures(maps: LineMaps, stacks: Stacks) -> LineMaps:
    """The maps, with a line through each figure of the stacks that they do not show so."""
    if not len(stacks.cells):
        return maps
    cells = stacks.cells
    below = _BELOW_MIDDLE * cells.heights[:, None] * downward(cells.directions)
    points, heights = maps.from_ink(cells.points + below[cells.owner]), cells.heights * maps.factor / MAP_STRIDE
    cells = replace(cells, points=points, heights=heights)
    cells = cells.only((stacks.means(~_shown(maps.values, cells.middles, cells.directions)) > 0)[stacks.stack])
    return replace(maps, values=_drawn(cells, maps.values.copy())) if len(cells) else maps


def _within_lines(cells: Bundle, rough: LineMaps) -> Array:
    """Whether a line goes on past each cell, which then is one of its words."""
    reach = (cells.lengths / 2 + BODY * cells.heights)[:, None] * cells.directions
    places, ahead = rough.from_ink(cells.middles + np.array([-reach, reach])), unit(cells.directions @ rough.matrix)
    return np.asarray(_shown(rough.values, places, ahead).any(axis=0))


def _shown(values: Array, places: Points, ahead: Points) -> Array:
    """Whether maps show a line of these directions at these places of theirs."""
    line, *direction = (sampled(values[n], places, _OFF) for n in (LINE, COS, SIN))
    return np.asarray((line > log_odds_of(WRITING)) & (dot(np.stack(direction, axis=-1), doubled(ahead)) > _ALONG))


def _drawn(cells: Bundle, values: Array) -> Array:
    """All that the maps had on the cells and between them is replaced."""
    pixels = ink_points(painted(cells, np.zeros(values.shape[1:], np.uint8), 2 * REACH) > 0)
    cell = kd_tree(cells.middles).query(pixels)[1]
    (x, y), heights, ahead = pixels.T, cells.heights[cell], cells.directions[cell]
    offsets = (pixels - cells.middles[cell]) / heights[:, None]
    beyond = np.abs(dot(offsets, ahead)) - cells.lengths[cell] / heights / 2 + END_INSET
    far = np.hypot(dot(offsets, downward(ahead)), 2 * np.maximum(beyond, 0)) / CORE
    values[LINE, y, x] = line = np.maximum(_ON - 2 * far**2, _OFF)
    values[END, y, x], values[GLOSS, y, x] = np.where(beyond > -CORE, line, _OFF), _OFF
    values[COS, y, x], values[SIN, y, x] = doubled(ahead).T
    values[HEIGHT, y, x] = np.log(heights * MAP_STRIDE / MODEL_HEIGHT)
    return values

"""A second look at lone words and notes that run across the page's direction, each set level.

Most of what runs down beside a text is an edge or a column of figures, so the line model overlooks writing that does.
"""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.loose_ink import CLEAR, Oblong, boxed, steep_strings
from ocrd_tfskew.finders.maps import COS, HEIGHT, LINE, MAP_STRIDE, SIN, LineMaps, predict_maps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import USUAL_HEIGHT, text_height
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import BODY, FULL_LINE, REACH
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import log_odds_of
from ocrd_tfskew.strips.reading import QUICK, read_lines

_MOST_LOOKS = 8  # bounds the time on a stained page
_WORTH_A_LOOK = 0.6  # by the strip model, with all that stands round a string
_LIKELY = 0.75  # the same for a long string alone, which is seldom a line by chance
_LINED = 0.6  # the share of a string's length that the second look must see clearly
_THINNEST_RIDGE = 0.8  # map pixels from the crest, over which its log odds fall by 1
_NO_LINE = -3  # log odds


def with_lone_words(ink: Ink, main: LineMaps, tilt: float, model: ModelPath, strip_model: ModelPath) -> LineMaps:
    """The maps, with those of a level look wherever that finds a legible line in ink that had none."""
    strings = _likeliest(steep_strings(ink, main, text_height(main, 0.5), tilt), ink, strip_model)
    maps, mended = main, list[Points]()
    for string in strings:
        if any(cv2.pointPolygonTest(box, string.middle, False) > 0 for box in mended):
            continue
        if level := _level_look(ink, string, model, strip_model):
            maps = _pasted(level, string.corners(REACH), string.angle - tilt, maps)
            mended.append(string.corners(BODY).astype(np.float32))
    return maps


def _likeliest(strings: list[Oblong], ink: Ink, strip_model: ModelPath) -> list[Oblong]:
    """Reading them all costs less than a look at a few."""
    if not strings:
        return []
    lines = Bundle.of([CentreLine(string.ends, string.height) for string in strings])
    text = read_lines(ink.darkness, lines, strip_model, QUICK // 4).text
    return [strings[n] for n in np.flatnonzero(text > _WORTH_A_LOOK)[:_MOST_LOOKS]]


def _level_look(ink: Ink, string: Oblong, model: ModelPath, strip_model: ModelPath) -> LineMaps | None:
    """At the string alone and at its own scale. None unless that shows a clear line which reads as text."""
    box = string.corners(BODY)
    alone, corner = boxed(ink.darkness, box)
    level = predict_maps(alone, USUAL_HEIGHT / string.height, string.angle, model)
    if _clear_length(level, box - corner) < _LINED * string.length:
        return None
    lines = level.paths(level.ridge.strengths > WRITING)
    text = np.average(read_lines(alone, lines, strip_model, QUICK).text, weights=lines.lengths)
    legible = text > (_LIKELY if string.length > FULL_LINE * string.height else SURE)
    return replace(level, offset=level.offset - corner @ level.matrix) if legible else None


def _clear_length(level: LineMaps, box: Points) -> float:
    """How much of the box's length a clear level ridge runs through, in the ink's pixels."""
    corners, ridge = level.from_ink(box), level.ridge
    (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0)
    x, y = ridge.points[(ridge.strengths > CLEAR) & (np.abs(ridge.directions[:, 0]) > 0.9)].T
    columns = np.unique(x[(x > left) & (x < right) & (y > top) & (y < bottom)].round() // 2)
    return 2 * MAP_STRIDE * len(columns) / level.factor  # the ridge has a point in every second column


def _pasted(level: LineMaps, box: Points, turn: float, onto: LineMaps) -> LineMaps:
    """A clear neighbour that reaches into the box stays."""
    inside, values = np.zeros(onto.values.shape[1:], np.uint8), onto.values.copy()
    y, x = np.nonzero(cv2.fillConvexPoly(inside, np.rint(onto.from_ink(box)).astype(np.int32), 1))
    places = level.from_ink(onto.to_ink(np.column_stack([x, y])))
    seen = _values_at(level, places)
    # The ridge of a very small note would slip between the coarser pixels.
    distance, nearest = kd_tree(level.ridge.points).query(places)
    widened = _values_at(level, level.ridge.points[nearest])
    widened[LINE] -= (distance * onto.factor / level.factor / _THINNEST_RIDGE) ** 2
    seen = np.where(widened[LINE] > seen[LINE], widened, seen)
    seen[[COS, SIN]] = axes(2 * turn).T @ seen[[COS, SIN]]
    seen[HEIGHT] += np.log(onto.factor / level.factor)
    neighbour = (values[LINE, y, x] > log_odds_of(CLEAR)) & (seen[LINE] < _NO_LINE)
    values[:, y, x] = np.where(neighbour, values[:, y, x], seen)
    return replace(onto, values=values)


def _values_at(maps: LineMaps, places: Points) -> Array:
    column, row = np.clip(np.rint(places).astype(int), 0, np.subtract(maps.values.shape[:0:-1], 1)).T
    return maps.values[:, row, column]

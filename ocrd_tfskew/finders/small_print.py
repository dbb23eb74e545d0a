"""Text that is far too small for a look at the page's usual text, such as the imprint of a poster."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import LineMaps, predict_maps
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.rough import USUAL_HEIGHT
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, OTHER_SIZE, WORD
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.ink.text_size import HEIGHT_PER_BREADTH
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, read_lines

SMALL_PRINT = 3.0  # the ratio of the usual text's height to its own
CLEAR_RIDGE = 0.8  # rows of dots and specks stay below
_SMALLEST = 6.3  # pixels of the scan; lower lines are not legible, and lower marks are dust
_PALE_INK = INK_THRESHOLD // 2  # thin strokes are pale, and their letters would fall apart
_DENSEST = 0.5  # of its area; more ink is a picture or a stain
_SAMPLE_REACH = 10  # line heights
_LEAST = 1.5 * WORD  # line heights of text
_CROWD = 12  # marks
_MOST_SAMPLES = 3  # bounds the time on a stained page


def overlooked_print(
    ink: Ink, maps: LineMaps, highest: float, model: ModelPath, strip_model: ModelPath
) -> float | None:
    """The height of legible text below `highest`, from close looks at the places where small marks crowd."""
    pieces, lowest = ink.components, _SMALLEST * float(ink.scale.mean())
    small = HEIGHT_PER_BREADTH * pieces.ellipses[1] < highest
    if highest < OTHER_SIZE * lowest or small.sum() < _CROWD:
        return None
    bodies = _bodies(maps, pieces.points[~small[pieces.owner]])
    marks = pieces.centres[small]
    for middle in islice(_crowds(marks[_outside(*bodies, marks)], highest), _MOST_SAMPLES):
        height = min(_height_of_marks(_around(ink, middle, 2 * highest)[0], highest), highest)
        if height < lowest or np.mean(_around(ink, middle, 2 * height)[0] > _PALE_INK) > _DENSEST:
            continue
        window, corner = _around(ink, middle, _SAMPLE_REACH * height)
        lines = _clear_lines(window, height, model)
        # The dots and the hatching of the large letters are no small print.
        lines = lines.only((lines.heights < highest) & _outside(*bodies, corner + lines.middles))
        if (sizes := lines.lengths / lines.heights).sum() > _LEAST:
            read = sizes * read_lines(window, lines, strip_model, QUICK).legibility
            if read.sum() > max(_LEAST, sizes.sum() / 2):
                return weighted_quantile(lines.heights, read)
    return None


def _clear_lines(darkness: Array, height: float, model: ModelPath) -> Bundle:
    """Those of more than a word, in text of about that height."""
    maps = predict_maps(darkness, USUAL_HEIGHT / height, 0, model)
    paths = maps.paths(maps.ridge.strengths > CLEAR_RIDGE)
    return paths.only(paths.lengths > WORD * paths.heights)


def _bodies(maps: LineMaps, large_ink: Points) -> tuple[Points, Array]:
    """The clear crest points in large letters, and their reach. From afar, a block of small print is one line too."""
    clear = maps.ridge.strengths > CLEAR_RIDGE
    points, reach = maps.to_ink(maps.ridge.points[clear]), BODY * maps.ridge_heights[clear]
    lettered = kd_tree(large_ink[:: len(large_ink) // 20_000 + 1]).query(points)[0] < reach
    return points[lettered], 1.2 * reach[lettered]


def _outside(middles: Points, reach: Array, points: Points) -> Array:
    distance, nearest = kd_tree(middles).query(points)
    return np.asarray(distance > np.append(reach, 0)[nearest])


def _crowds(marks: Points, highest: float) -> Iterator[Points]:
    """The middle of each, the closest first."""
    if len(marks) >= _CROWD:
        spread = kd_tree(marks).query(marks, [_CROWD])[0][:, 0]
        while spread[best := spread.argmin()] < WORD * highest:
            yield marks[best]
            spread[np.abs(marks - marks[best]).max(axis=1) < WORD * highest] = np.inf


def _around(ink: Ink, middle: Points, reach: float) -> tuple[Array, Points]:
    """The darkness there, and its first corner."""
    corner, (right, bottom) = np.array([middle - reach, middle + reach + 1]).astype(int).clip(0)
    return ink.darkness[corner[1] : bottom, corner[0] : right], corner


def _height_of_marks(darkness: Array, highest: float) -> float:
    pieces = Components.of(darkness > _PALE_INK)
    heights = HEIGHT_PER_BREADTH * pieces.ellipses[1]
    return weighted_quantile(heights, pieces.area * (heights < highest) + 1e-9)

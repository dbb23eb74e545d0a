"""Names in rings, as in a family tree. The line model takes a ring for a letter, and a chain of them for a line."""

from dataclasses import replace

import shapely

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.rough import USUAL_HEIGHT, look_roughly
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, LETTER
from ocrd_tfskew.ink.extract import Ink, measured_ink
from ocrd_tfskew.ink.rings import Ring, find_rings, without_rings
from ocrd_tfskew.ink.text_size import TextMeasures
from ocrd_tfskew.labels import SURE
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, read_lines

_NAMED = 0.4  # of the rings
_SMALLEST_RING = 40  # pixels
_ROWS_OF_RINGS, _ROWS_OF_NAMES = 45, 90  # text heights down a scan, if the one or the other was measured


def with_names_freed(
    grey: Array, measures: TextMeasures, seen: tuple[Ink, LineMaps], line_model: ModelPath, strip_model: ModelPath
) -> tuple[Ink, LineMaps]:
    """The ink and the rough look as `seen`, or without the rings if there are words in them. An ornament has none."""
    ink, side = seen[0], max(grey.shape)
    rings = find_rings(ink)
    if len(rings) < FEWEST_ALIKE and ink.text_height / ink.scale.mean() > max(side / _ROWS_OF_RINGS, _SMALLEST_RING):
        ink = measured_ink(grey, replace(measures, text_height=max(side / _ROWS_OF_NAMES, USUAL_HEIGHT)))
        rings = find_rings(ink)
    if len(rings) < FEWEST_ALIKE:  # one is a stamp
        return seen
    plain = replace(ink, darkness=without_rings(ink, rings))
    maps = look_roughly(plain, line_model)
    return (
        (plain, maps)
        if _count_named(rings, plain, maps, strip_model) >= max(FEWEST_ALIKE, _NAMED * len(rings))
        else seen
    )


def _count_named(rings: list[Ring], ink: Ink, maps: LineMaps, strip_model: ModelPath) -> int:
    if not len(lines := propose_roughly(maps).lines):
        return 0
    legible = read_lines(ink.darkness, lines, strip_model, QUICK).text > SURE
    words = shapely.multipoints(lines.middles[legible & (lines.lengths > LETTER * lines.heights)])
    return sum(shapely.Polygon(ring.hull[:, 0]).intersects(words) for ring in rings)

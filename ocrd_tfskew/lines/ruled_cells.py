"""The cells of a table, where they stand so close to a column rule that the judge has joined them across it."""

import numpy as np

from ocrd_tfskew.arrays import Array, count_near
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, SAME_AXIS, STEP
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.lines.bands import blank_places, letter_band
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import between_cuts, in_parts
from ocrd_tfskew.lines.ruling import Ruling
from ocrd_tfskew.lines.spaces import rows_of_type

_HEEDED = 4  # rows that keep clear of a rule, for each that is written through it


def with_ruled_cells_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """A line is cut at a rule at which cells end. A fold runs through most of its rows.

    In print, more cells must end there than lines cross it. Any line is cut in a space, if few are written through it.
    """
    lines, typeset = rows_of_type(judged)
    some = np.flatnonzero(apart(lines.angles, judged.page.angle) < SAME_AXIS)
    if len(some) < 2 * FEWEST_ALIKE:
        return judged
    rows, (across, down) = lines.only(some), axes(judged.page.angle)
    depths, height = rows.middles @ down, float(np.median(rows.heights))
    cells = (count_near(depths, depths, BODY * height) > 1) & (rows.lengths < FULL_LINE * rows.heights)
    if cells.sum() < 2 * FEWEST_ALIKE:
        return judged
    ruling, fine = Ruling.of(ink, rows, judged.page.angle, across=False), rows.resampled(STEP / 2)
    under = ruling.at(fine.points)
    first, last = fine.runs(under > 0)
    if not len(first):
        return judged
    line, rule = fine.owner[first], under[first]
    starts, stops = (fine.along[ends] + way * STEP * rows.heights[line] for ends, way in ((first, -1), (last, 1)))
    inner = np.minimum(starts, rows.lengths[line] - stops) > BODY * rows.heights[line]
    met = ruling.at(rows.points[rows.last[cells], None] + np.arange(0, FULL_LINE * height, 2)[:, None] * across)
    ending = np.bincount(met[np.arange(len(met)), (met > 0).argmax(axis=1)], minlength=under.max() + 1)[rule]
    blank, near = blank_places(fine, letter_band(ink, fine)), np.arange(3)[:, None]
    clear = np.all([blank.take(points, mode="clip").any(axis=0) for points in (first - near, last + near)], axis=0)
    crossing, spaced = (np.bincount(rule, inner & kind)[rule] for kind in (True, clear))
    printed = np.isin(some[line], typeset) & (ending >= np.maximum(crossing, FEWEST_ALIKE))
    heeded = clear & (ending + spaced >= np.maximum(_HEEDED * (crossing - spaced), 2 * FEWEST_ALIKE))
    cut = inner & (printed | heeded)
    cut[1:] &= (np.diff(line) > 0) | (starts[1:] - stops[:-1] > BODY * height)  # once at a double rule
    if not cut.any():
        return judged
    source, starts, stops = between_cuts(lines, some[line[cut]], np.column_stack([starts, stops])[cut])
    written = (np.bincount(source)[source] == 1) | _written(lines, source, starts, stops, ink)
    return in_parts(judged, lines, source[written], starts[written], stops[written])


def _written(lines: Bundle, source: Array, starts: Array, stops: Array, ink: Ink) -> Array:
    """A line may have run on through an empty cell."""
    parts = lines.spans(source, starts, stops, STEP / 2 * lines.heights[source])
    return np.asarray(parts.highest(letter_band(ink, parts)) > INK_THRESHOLD / 2)

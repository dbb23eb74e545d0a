"""The cells of a printed table, where they stand so close to a column rule that the judge has joined them across it."""

import numpy as np

from ocrd_tfskew.arrays import count_near
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, STEP
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import between_cuts, in_parts
from ocrd_tfskew.lines.ruling import Ruling
from ocrd_tfskew.lines.spaces import rows_of_type


def with_ruled_cells_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """A line is cut at a rule at which more cells end than lines cross it. A fold runs through most of its rows."""
    lines, some = rows_of_type(judged)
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
    ending = np.bincount(met[np.arange(len(met)), (met > 0).argmax(axis=1)], minlength=under.max() + 1)
    cut = inner & (ending[rule] >= np.maximum(np.bincount(rule, inner)[rule], FEWEST_ALIKE))
    cut[1:] &= (np.diff(line) > 0) | (starts[1:] - stops[:-1] > BODY * height)  # once at a double rule
    if not cut.any():
        return judged
    return in_parts(judged, lines, *between_cuts(lines, some[line[cut]], np.column_stack([starts, stops])[cut]))

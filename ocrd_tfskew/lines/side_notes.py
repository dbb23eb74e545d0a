"""A note or a number that a printer set so close beside justified text that it was taken for part of a line."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, FULL_LINE, NEARLY_ALL, SAME_AXIS, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import MARGINALIA, PARAGRAPH, ROLES
from ocrd_tfskew.lines.bands import blank_stretches
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import parted_at

_NEAR_ENDS = 12  # about six rows up and six down
_FEWEST_FLUSH, _LEAST_FLUSH = 6, 0.7  # a count, and a share of the ends nearby
_ALL_BUT_ONE = 0.9  # that share at the start of lines, where indents may be the commonest
_SMALLEST_NOTE = 0.45  # line heights; a shorter mark is a speck
_FLUSH = 0.3  # line heights


def with_side_notes_parted(judged: JudgedLines, ink: Ink, right_to_left: bool | None) -> JudgedLines:
    """What stands past the justified edge of its text, after a space, is a note."""
    lines = judged.rightward
    text = (judged.roles.argmax(axis=1) == ROLES.index(PARAGRAPH)) & (lines.lengths > 2 * WORD * lines.heights)
    text &= apart(lines.angles, judged.page.angle) < SAME_AXIS
    typeset = (1 - judged.readings.handwritten) * (1 - judged.readings.typewritten)
    if text.sum() <= _FEWEST_FLUSH or typeset[text].mean() < 0.5:
        return judged
    right_to_left = judged.mostly_arabic if right_to_left is None else right_to_left
    rows, cuts = lines.only(text), {}
    for on_right, ends in enumerate((rows.first, rows.last)):
        at_start = bool(on_right) == right_to_left
        overhangs = _overhangs(rows, rows.points[ends], rows.directions * (1 if on_right else -1), at_start)
        for row in np.flatnonzero(overhangs > BODY):
            line = rows.only(np.array([row])).reversed(np.array([on_right], bool))
            if sizes := _note_and_text(line, overhangs[row], ink, at_start):
                cuts[int(np.flatnonzero(text)[row])] = (
                    (sizes[::-1], (PARAGRAPH, MARGINALIA)) if on_right else (sizes, (MARGINALIA, PARAGRAPH))
                )
    return parted_at(judged, cuts)


def _overhangs(rows: Bundle, tips: Points, outward: Points, at_start: bool) -> Array:
    """By how many line heights each row passes the edge that those above and below it keep, or 0 if they keep none."""
    other = kd_tree(tips).query(tips, min(_NEAR_ENDS + 1, len(tips)))[1][:, 1:]
    offsets = (tips[:, None] - tips[other]) / rows.heights[:, None, None]
    past, below = dot(offsets, outward[:, None]), dot(offsets, downward(outward)[:, None])
    near = (np.abs(below) < FULL_LINE) & (np.abs(past) < FULL_LINE)
    alike = (np.abs(past[:, :, None] - past[:, None]) < _FLUSH) & near[:, None]
    row, commonest = np.arange(len(rows)), alike.sum(axis=2).argmax(axis=1)
    flush = alike[row, commonest]
    counts = flush.sum(axis=1)
    justified = counts >= np.maximum(_FEWEST_FLUSH, (_ALL_BUT_ONE if at_start else _LEAST_FLUSH) * near.sum(axis=1))
    justified &= (flush & (below > 0)).any(axis=1) & (flush & (below < 0)).any(axis=1)  # unlike a line over columns
    return np.asarray(justified * (past * flush).sum(axis=1) / np.maximum(counts, 1))


def _note_and_text(line: Bundle, overhang: float, ink: Ink, at_start: bool) -> tuple[float, float] | None:
    """Their lengths in line heights, if `line`, which runs inwards, has a space at the edge."""
    starts, stops = np.divide(blank_stretches(line, ink), line.heights[0])
    # The numbers of a list hang before the edge too, but their text begins right at it.
    inmost = overhang + (NEARLY_ALL if at_start else -_FLUSH)
    at_edge = (starts > _SMALLEST_NOTE) & (starts < overhang + CORE) & (stops > inmost) & (stops - starts > CORE / 2)
    if not at_edge.any():
        return None
    space = np.argmax(at_edge * (stops - starts))
    return float(starts[space]), float(line.lengths[0] / line.heights[0] - stops[space])

"""Which line each piece of ink belongs to."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.components import tally
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.nearest import Places
from ocrd_tfskew.lines.touching import separate_strokes

NOBODY = -1
# All in line heights.
_CORE = 0.22  # ink this near a centre line is that line's for certain
_MARK_REACH, _STROKE_REACH = 1.05, 1.6
_END_REACH = 0.6


def assign_ink(ink: Ink, places: Places, heights: Array, tight: Array) -> Array:
    """For each ink pixel, the number of its line or NOBODY.

    A piece that lies on one line is all that line's, and a loose mark goes to the nearest line. A piece on
    several lines is cut: along its strokes where lines are `tight`, else midway between them.
    """
    pieces = ink.components
    piece, distance = pieces.owner, np.abs(places.below)
    core = (distance < _CORE) & (places.beyond < 0.1)
    on_lines, first_line, _ = tally(piece[core], places.line[core], len(pieces.area))
    length, breadth, _ = pieces.ellipses
    size = heights[first_line]
    # Rules, frames and page edges are no part of a line, but letters that touch them are.
    oversize = (length > 6 * size) & (pieces.mean(core) < 0.08) | (breadth > 5 * size) & (on_lines <= 1)

    owner = np.where((distance < _STROKE_REACH) & (places.beyond < _END_REACH), places.line, NOBODY)
    whole = ((on_lines == 1) & ~oversize)[piece]
    owner[whole] = first_line[piece[whole]]
    loose = (on_lines == 0)[piece]
    near = loose & (distance < _MARK_REACH) & (places.beyond < _END_REACH)
    _, nearest_line, _ = tally(piece[near], places.line[near], len(pieces.area))
    is_mark = (pieces.mean(near) > 0.4) & (length < 3 * heights[nearest_line])
    owner[loose] = np.where(is_mark, nearest_line, NOBODY)[piece[loose]]
    owner[oversize[piece] & ((distance > 0.6) | (places.beyond > 0))] = NOBODY

    touching = ((on_lines > 1) & ~oversize)[piece] & tight[places.line] & (owner != NOBODY)
    if touching.any():
        stroke = float(np.median(pieces.stroke_widths[on_lines > 1]))
        owner[touching] = separate_strokes(pieces.points[touching], places.line[touching], core[touching], stroke)
    return owner

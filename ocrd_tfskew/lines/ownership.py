"""Which line each piece of ink belongs to."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, OVERHANG, REACH
from ocrd_tfskew.geometry.nearest import Places
from ocrd_tfskew.ink.components import Components, tally
from ocrd_tfskew.lines.rules import on_straight_run
from ocrd_tfskew.lines.touching import separate_strokes

_SPECK = 0.07  # line heights; the dot of a letter is larger


def assign_ink(pieces: Components, places: Places, lines: Bundle, tight: Array) -> Array:
    """For each ink pixel, the number of its line or NONE.

    A piece that lies on one line is all that line's, and a loose mark goes to the nearest line. A piece on
    several lines is cut: along its strokes where lines are `tight`, else midway between them.
    """
    piece, distance, count = pieces.owner, np.abs(places.below), len(pieces.area)
    core = (distance < CORE) & (places.beyond < 0.1)
    on_lines, first_line, _ = tally(piece[core], places.line[core], count)
    within = places.beyond < BODY
    near = np.flatnonzero((on_lines == 0)[piece] & (distance < REACH) & within)
    _, nearest_line, _ = tally(piece[near], places.line[near], count)
    line = np.where(on_lines > 0, first_line, nearest_line)
    length, breadth, _ = pieces.ellipses
    size, in_core = lines.heights[line], np.bincount(piece[core], minlength=count) / pieces.area
    straight = (length > 3 * size) & (length > 12 * breadth) & (in_core < 0.5)
    rule = (
        straight
        | (length > 6 * size) & (in_core < 0.12)
        | (breadth > 5 * size) & (pieces.area < 0.05 * length * breadth)
    )
    is_mark = (np.bincount(piece[near], minlength=count) > 0.4 * pieces.area) & (length < 3 * size)
    is_mark &= length > _SPECK * size
    # Unlike a rule or a frame, an underline ends where its line does.
    under = (places.line == line[piece]) & (places.below > 0) & (places.below < REACH) & within
    underline = straight & (np.bincount(piece[under], minlength=count) == pieces.area)
    rule &= ~underline

    owner = np.where((on_lines == 0) & ~is_mark & ~underline, NONE, line)[piece]
    shared = np.flatnonzero(((on_lines > 1) | rule)[piece])
    # A rule or frame belongs to a line only where letters touch it.
    ruled = rule[piece[shared]]
    reached = np.where(ruled, (distance[shared] < BODY) & (places.beyond[shared] == 0), within[shared])
    # Nor does a fold or the ruling of the paper, which ties many lines together.
    outer = np.flatnonzero(reached & (distance[shared] > BODY) & (on_lines >= FEWEST_ALIKE)[piece[shared]])
    if len(outer):
        reached[outer] = ~on_straight_run(pieces.mask, pieces.points[shared[outer]], lines, places.line[shared[outer]])
    owner[shared] = np.where(reached, places.line[shared], NONE)
    touching = shared[~ruled & reached & tight[places.line[shared]]]
    if len(touching):
        stroke = float(np.median(pieces.stroke_widths[on_lines > 1]))
        owner[touching] = separate_strokes(pieces.points[touching], places.line[touching], core[touching], stroke)
    return owner


def owned_places(pieces: Components, places: Places, owner: Array, lines: Bundle) -> tuple[Array, Places]:
    """The ink pixels that have an owner and are not too far from it, and where they lie from that line."""
    along, below, beyond = places.along.copy(), places.below.copy(), places.beyond.copy()
    moved = np.flatnonzero((owner != places.line) & (owner != NONE))
    line, points = owner[moved], pieces.points[moved]
    distance = dot(points - lines.middles[line], lines.directions[line]) + lines.lengths[line] / 2
    for _ in range(2):  # the second step follows a curved line
        foot, ahead = lines.at(line, distance)
        distance += dot(points - foot, ahead)
    along[moved], below[moved] = distance, dot(points - foot, downward(ahead)) / lines.heights[line]
    beyond[moved] = np.maximum(-distance, distance - lines.lengths[line]) / lines.heights[line]
    kept = np.flatnonzero((owner != NONE) & (np.abs(below) < OVERHANG) & (beyond < 1.5 * BODY))
    return kept, Places(owner, along, below, beyond).only(kept)

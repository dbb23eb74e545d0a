"""Lone words in the corners of a leaf: its number over the text, and a scribe's catchword under it.

Ground truth often calls both notes, and the judge has learnt that too.
"""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, REACH, SAME_AXIS, WORD
from ocrd_tfskew.labels import CATCH_WORD, MARGINALIA, PAGE_NUMBER, PARAGRAPH, ROLES

_NUMBER = 2.5  # line heights; three figures and a stop
_CORNER = 0.2  # of the text's width
_APART_FROM_NOTES = 2.0  # line heights; the rows of one note lie closer
_NEXT_ROW = 1.5  # of the distance between lines
_FLUSH = 1.5  # line heights; a hand's margin is uneven
_STEEPEST = 60  # degrees; a catchword may slant, but a note runs any way


def with_corner_words(role: Array, lines: Bundle, by_hand: Array, angle: float, arabic: bool) -> Array:
    slant, sizes = apart(lines.angles, angle), lines.lengths / lines.heights
    text = (role == ROLES.index(PARAGRAPH)) & (sizes > 2 * WORD) & (slant < SAME_AXIS)
    if text.sum() < FEWEST_ALIKE:
        return role
    (x, y), height, role = axes(angle) @ lines.middles.T, float(np.median(lines.heights[text])), role.copy()
    left, right = np.quantile((x - lines.lengths / 2)[text], 0.1), np.quantile((x + lines.lengths / 2)[text], 0.9)
    across = (x - left) / (right - left)
    open_to_doubt = by_hand & np.isin(role, [ROLES.index(PARAGRAPH), ROLES.index(MARGINALIA)])
    highest = y < y[sizes > WORD].min() - REACH * height
    numbers = open_to_doubt & highest & (np.abs(across - 0.5) > 0.5 - _CORNER) & (sizes < _NUMBER)
    role[_lone(lines, numbers & (slant < 2 * SAME_AXIS), np.full(len(lines), REACH * height))] = ROLES.index(
        PAGE_NUMBER
    )
    if ROLES.index(CATCH_WORD) in role:
        return role
    if arabic:
        at_the_end = (y > y[text].max() + REACH * height) & (np.abs(across) < _CORNER)
        room = np.where(text, REACH, _APART_FROM_NOTES) * height
        words = _lone(lines, open_to_doubt & at_the_end & (sizes < WORD) & (slant < _STEEPEST), room)
        role[words[np.argsort(y[words])[:1]]] = ROLES.index(CATCH_WORD)
    else:
        # Right under the end of a full line; a signature stands further off, or under a line that ends short.
        last, ends = np.flatnonzero(text)[y[text].argmax()], (x + lines.lengths / 2 - right) / height
        pitch = np.median(np.diff(np.sort(y[text])))
        under = (y > y[last] + pitch / 2) & (y < y[last] + _NEXT_ROW * pitch) & (y == y.max())
        flush = (np.abs(ends) < _FLUSH) & (ends[last] > -_FLUSH) & (across > 1 - _CORNER)
        word = (sizes > _NUMBER) & (lines.lengths < WORD * height) & (slant < SAME_AXIS)
        role[open_to_doubt & under & flush & word] = ROLES.index(CATCH_WORD)
    return role


def _lone(lines: Bundle, suspected: Array, room: Array) -> Array:
    """The numbers of the suspected lines that keep clear of every other line, by its `room` in pixels."""

    def is_clear(n: int) -> bool:
        own = lines.owner == n
        distances = np.linalg.norm(lines.points[~own] - lines.points[own, None], axis=2)
        return bool(np.all(distances > room[lines.owner[~own]]))

    return np.array([n for n in np.flatnonzero(suspected).tolist() if is_clear(n)], int)

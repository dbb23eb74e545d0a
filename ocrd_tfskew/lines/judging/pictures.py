"""Where a picture misleads the judge: hatching, fur or gravel passes for lines, and even for the main text."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, LETTER, NEARLY_ALL, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.lines.judging.candidates import Candidates, plainly_legible

_UNCLEAR = 0.8  # the finder's confidence
_ILLEGIBLE = 0.4  # by the strip model
_CROWD = 60  # letters' lengths of candidates, the nearest to a place
_FEWEST_REJECTED, _MOST_CLEAR = 0.2, 0.1  # of that crowd
_MANY_BLOTS = 15  # within a word's length of a lone sign


def captions(lines: Bundle, seen: Candidates) -> Array:
    """The plainly legible lines beside an illegible main text, which the judge would take for a library's label."""
    return np.asarray(plainly_legible(lines, seen) & (seen.body.usual(seen.readings.legibility) < _ILLEGIBLE))


def in_pictures(lines: Bundle, writing: Array, ink: Ink) -> Array:
    """The unclear kept lines that have rejected candidates or many like blots round them, and hardly a clear line."""
    suspected = (writing >= WRITING) & (writing < SURE) & (lines.confidences < _UNCLEAR)
    if not suspected.any():
        return suspected
    crowd, own = lines.resampled(LETTER), lines.only(suspected).resampled(LETTER)
    distance, point = kd_tree(crowd.points).query(own.points, _CROWD)
    near = distance < FULL_LINE * own.heights[own.owner, None]
    other = crowd.owner[np.where(near, point, 0)]
    rejected, clear = (
        own.mean(np.mean(kind[other] & near, axis=1))
        for kind in (writing < WRITING, (writing > SURE) & (lines.confidences > NEARLY_ALL))
    )
    blots = kd_tree(ink.components.centres[ink.letters]).query_ball_point(
        own.middles, WORD * own.heights, return_length=True
    )
    among_blots = (own.lengths < LETTER * own.heights) & (blots > _MANY_BLOTS)
    suspected[suspected] = ((rejected > _FEWEST_REJECTED) | among_blots) & (clear < _MOST_CLEAR)
    return suspected

"""Where a picture misleads the judge: hatching, fur or gravel passes for lines, and even for the main text."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, LETTER, NEARLY_ALL, WORD
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.lines.judging.candidates import Candidates

_UNCLEAR = 0.8  # the finder's confidence
_ILLEGIBLE = 0.4  # by the strip model
_CROWD = 60  # letters' lengths of candidates, the nearest to a place
_FEWEST_REJECTED, _MOST_CLEAR = 0.2, 0.1  # of that crowd


def captions(lines: Bundle, seen: Candidates) -> Array:
    """The plainly legible lines beside an illegible main text, which the judge would take for a library's label."""
    plain = (np.minimum(lines.confidences, seen.readings.legibility) > NEARLY_ALL) & (
        lines.lengths > WORD * lines.heights
    )
    return np.asarray(plain & (seen.body.usual(seen.readings.legibility) < _ILLEGIBLE))


def in_pictures(lines: Bundle, writing: Array) -> Array:
    """The unclear kept lines that have rejected candidates round them, and hardly a clear line."""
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
    suspected[suspected] = (rejected > _FEWEST_REJECTED) & (clear < _MOST_CLEAR)
    return suspected

"""The staves of music, whose notes stand in a row as letters do."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.labels import SURE

_FEWEST_RULES = 4  # as in chant
_STRETCH = 0.6  # line heights; longer than the bars of an E, and too short for a slight tilt to matter
_HALF_STAVE = 0.7  # line heights; the double rules round a title lie further out
_ACROSS, _ALONG = 121, 6  # samples of a stretch


def on_staves(lines: Bundle, text: Array, ink: Ink) -> Array:
    """The long lines that are not surely `text`, and have the rules of a stave along most of their length."""
    suspected = (text < SURE) & (lines.lengths > WORD * lines.heights)
    if not suspected.any():
        return suspected
    places = lines.only(suspected).resampled(2 * _STRETCH)
    ahead = (places.directions * places.heights[:, None])[places.owner]
    along = np.linspace(-_STRETCH / 2, _STRETCH / 2, _ALONG)[:, None, None, None] * ahead
    across = np.linspace(-2 * _HALF_STAVE, 2 * _HALF_STAVE, _ACROSS)[:, None, None] * downward(ahead)
    ruled = sampled(ink.darkness, places.points + along + across, 0).min(axis=0) > INK_THRESHOLD / 2
    above, upper, lower, below = (ruled[1:] > ruled[:-1]).reshape(4, -1, len(ahead)).sum(axis=1)
    within, beyond = upper + lower, np.minimum(above, below)
    # The hatched ground of a banknote or a share goes on beyond the line.
    suspected[suspected] = places.mean((within >= _FEWEST_RULES) & (beyond < within / 4)) > 0.5
    return suspected

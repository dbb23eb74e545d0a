"""The ink along lines, and the spaces in it."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink

LETTER_BODIES = np.linspace(-0.35, 0.35, 5)  # line heights across a line
_FAINTEST_LETTERS = 30  # darkness; the grain of paper comes near it


def band_of_ink(ink: Ink, lines: Bundle, below: Array) -> Array:
    """The darkness (offset, point) at offsets below the lines, in line heights."""
    down = (downward(lines.tangents) * lines.heights[lines.owner, None]).astype(np.float32)
    return sampled(ink.darkness, lines.points.astype(np.float32) + below.astype(np.float32)[:, None, None] * down, 0)


def letter_band(ink: Ink, lines: Bundle) -> Array:
    """For each point, the darkest ink across the bodies of the letters."""
    return np.asarray(band_of_ink(ink, lines, LETTER_BODIES).max(axis=0))


def blank_places(fine: Bundle, band: Array) -> Array:
    """Against the letters nearby, so that a faded part of a line is not taken for a space. Points are STEP apart."""
    letters = np.maximum(fine.highest_nearby(band, round(WORD / 2 / STEP)), _FAINTEST_LETTERS)
    return np.asarray(band < np.minimum(0.35 * np.minimum(letters, fine.highest(band)[fine.owner]), INK_THRESHOLD / 2))


def blank_stretches(line: Bundle, ink: Ink) -> tuple[Array, Array]:
    """Where each space of one line starts and stops, in pixels along it."""
    fine = line.resampled(STEP)
    inked = fine.along[~blank_places(fine, letter_band(ink, fine))]
    step = fine.along[1]
    wide = np.diff(inked) > 1.5 * step
    return inked[:-1][wide] + step / 2, inked[1:][wide] - step / 2

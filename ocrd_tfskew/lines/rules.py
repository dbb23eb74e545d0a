"""Rules that run between a line and the next, or between two blocks."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD


def inked_share(darkness: Array, grid: Points) -> Array:
    """At what share of the places along a gap (..., along, across, 2) there is ink. A rule inks nearly all."""
    return np.mean(sampled(darkness, grid, 0).max(axis=-1) > INK_THRESHOLD / 2, axis=-1)


def ruled_share(darkness: Array, lines: Bundle, depths: Array) -> Array:
    """At how many places along each line ink lies in the gap to a line that is `depths` pixels below it, or above."""
    shares, room = np.zeros(len(lines)), np.abs(depths) - 1.4 * lines.heights
    spaced = np.flatnonzero(room > 0)
    points, ahead = lines.at(spaced[:, None], lines.lengths[spaced, None] * np.linspace(0.05, 0.95, 16))
    offsets = depths[spaced, None] / 2 + room[spaced, None] * np.linspace(-0.5, 0.5, 20)
    grid = points[:, :, None] + offsets[:, None, :, None] * downward(ahead)[:, :, None]
    shares[spaced] = inked_share(darkness, grid)
    return shares

"""Rules that run between a line and the next."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD

RULED = 0.85  # of a gap's length; with less ink than this, it holds letters' tails and no rule


def ruled_share(darkness: Array, lines: Bundle, depths: Array) -> Array:
    """At how many places along each line ink lies in the gap to a line that is `depths` pixels below it, or above."""
    shares, room = np.zeros(len(lines)), np.abs(depths) - 1.4 * lines.heights
    spaced = np.flatnonzero(room > 0)
    points, ahead = lines.at(spaced[:, None], lines.lengths[spaced, None] * np.linspace(0.05, 0.95, 16))
    offsets = depths[spaced, None] / 2 + room[spaced, None] * np.linspace(-0.5, 0.5, 20)
    grid = points[:, :, None] + offsets[:, None, :, None] * downward(ahead)[:, :, None]
    shares[spaced] = (sampled(darkness, grid, 0).max(axis=2) > INK_THRESHOLD / 2).mean(axis=1)
    return shares

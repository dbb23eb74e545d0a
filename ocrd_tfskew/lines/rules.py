"""Rules that run between lines or blocks, or through them."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD

_RUN = np.outer(np.arange(0.3, 1.6, 0.2), (-1, 1)).ravel()  # line heights


def inked_share(darkness: Array, grid: Points) -> Array:
    """At what share of the places along a gap (..., along, across, 2) there is ink. A rule inks nearly all."""
    return np.mean(sampled(darkness, grid, 0).max(axis=-1) > INK_THRESHOLD / 2, axis=-1)


def side_by_side(darkness: Array, grid: Points, deep: float) -> bool:
    """Whether the ink in a gap (along, across, 2) is pictures, `deep` pixels high, with a blank channel between."""
    inked = sampled(darkness, grid, 0) > INK_THRESHOLD / 2
    step = np.hypot(*(grid[0, 1] - grid[0, 0]))
    depths = (inked.shape[1] - inked[:, ::-1].argmax(axis=1) - inked.argmax(axis=1)) * step * inked.any(axis=1)
    inner = slice(len(depths) // 10, -len(depths) // 10)
    return bool(np.median(depths) > deep and not depths[inner].all())


def ruled_share(darkness: Array, lines: Bundle, depths: Array) -> Array:
    """At how many places along each line ink lies in the gap to a line that is `depths` pixels below it, or above."""
    shares, room = np.zeros(len(lines)), np.abs(depths) - 1.4 * lines.heights
    spaced = np.flatnonzero(room > 0)
    points, ahead = lines.at(spaced[:, None], lines.lengths[spaced, None] * np.linspace(0.05, 0.95, 16))
    offsets = depths[spaced, None] / 2 + room[spaced, None] * np.linspace(-0.5, 0.5, 20)
    grid = points[:, :, None] + offsets[:, None, :, None] * downward(ahead)[:, :, None]
    shares[spaced] = inked_share(darkness, grid)
    return shares


def on_straight_run(mask: Array, points: Points, lines: Bundle, line: Array) -> Array:
    """Whether the ink runs on from each point, along or across its line, for longer than any letter's stroke."""
    thick, ahead = cv2.dilate(mask.view(np.uint8), np.ones((3, 3), np.uint8)), lines.directions * lines.heights[:, None]
    straight = np.zeros(len(points), bool)
    for step in (ahead, downward(ahead)):
        going = np.flatnonzero(~straight)
        for offset in _RUN:
            going = going[sampled(thick, points[going] + offset * step[line[going]], 0) > 0]
        straight[going] = True
    return straight

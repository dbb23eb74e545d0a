"""How dark the writing of lines is, and how it reads from either side of the leaf."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, NEARLY_ALL
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import Readings, read_lines

MOST_GAIN = 7  # more only shows the grain
SURE_ODDS, LIKELY_ODDS = 2.0, 0.7  # log odds of being text, or of being so more than from the other side
_RESTORED = NEARLY_ALL * FULL_INK


def darkest_nearby(lines: Bundle, darkness: Array) -> Array:
    """For each point."""
    x, y = np.meshgrid(*[np.linspace(-CORE, CORE, 5, dtype=np.float32)] * 2)
    around = np.column_stack([x.ravel(), y.ravel()])[:, None] * lines.heights[lines.owner, None].astype(np.float32)
    return np.asarray(sampled(darkness, lines.points.astype(np.float32) + around, 0).max(axis=0))


def shades_of(lines: Bundle, darkness: Array) -> Array:
    fine = lines.resampled(BODY)
    return fine.mean(darkest_nearby(fine, darkness)) + 1


def gains_for(shades: Array) -> Array:
    """What brings lines of these shades to nearly full ink."""
    return np.clip(_RESTORED / shades, 1, MOST_GAIN)


def shade_map(darkness: Array, window: int) -> Array:
    """For each pixel, the darkness of the strokes round it. Dividing by it evens them."""
    nearby = cv2.blur(cv2.dilate(darkness, np.ones((window, window), np.uint8)), (window, window))
    return np.clip(nearby, FULL_INK // MOST_GAIN, FULL_INK)


def read_both_ways(
    darkness: Array, lines: Bundle, strip_model: ModelPath, effort: int, gains: Array | float = 1
) -> tuple[Readings, Readings]:
    """As they stand, and in a mirror."""
    return (
        read_lines(darkness, lines, strip_model, effort, gains),
        read_lines(darkness, lines, strip_model, effort, gains, mirrored=True),
    )


def painted(lines: Bundle, like: Array, breadth: float, values: Array | int = 1) -> Array:
    """An empty image with each line drawn on it in its value, `breadth` of its heights broad."""
    image = np.zeros_like(like)
    for line, value in zip(lines, np.broadcast_to(values, len(lines)).tolist(), strict=True):
        cv2.polylines(image, [np.rint(line.points).astype(np.int32)], False, value, round(breadth * line.height) + 1)
    return image

"""Things of a word's size that are no writing, drawn at random. Each takes the height of the text."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.rendering.blocks import Block
from ocrd_tfskew.rendering.canvas import CIRCLE, Canvas
from ocrd_tfskew.rendering.pictures import drawing, engraving, woodcut
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.rendering.signs import flower, headpiece


def _blots(rng: Generator, height: float) -> Block:
    """One blot or worm hole, or a row of smaller specks."""
    count = int(rng.choice([1, 1, 3, 5, 8]))
    length = 1.2 + count * rng.uniform(0.2, 0.6)
    canvas = Canvas(length, 1.4, height)
    for n in range(count):
        rim = CIRCLE * np.exp(np.convolve(rng.normal(0, 0.13, len(CIRCLE) + 2), np.ones(3), "valid"))
        shape = (rim.real + 1j * rim.imag * rng.uniform(0.35, 1)) * np.exp(1j * rng.uniform(0, np.pi))
        size = rng.uniform(0.15, 0.42) if count == 1 or n == rng.integers(8) else rng.uniform(0.04, 0.17)
        canvas.fill(rng.uniform(0.5, length - 0.5) + 1j * rng.normal(0.7, 0.18) + size * shape)
    return Block(canvas.coverage())


def _worm_track(rng: Generator, height: float) -> Block:
    """It wanders and swells at random, where a pen keeps its breadth."""
    count = int(rng.integers(20, 90))
    course, swell = (np.convolve(rng.normal(size=count + 8), np.hanning(9), "valid") for _ in range(2))
    path = np.cumsum(0.08 * np.exp(1j * rng.uniform(0.2, 0.6) * course))
    path += 0.6 + 0.6j - path.real.min() - 1j * path.imag.min()
    canvas = Canvas(path.real.max() + 0.6, path.imag.max() + 0.6, height)
    for middle, size in zip(path, rng.uniform(0.09, 0.16) * np.exp(0.3 * swell), strict=True):
        canvas.fill(middle + min(size, 0.45) * CIRCLE * rng.uniform(0.7, 1.2, len(CIRCLE)))
    return Block(canvas.coverage())


def _smudge(rng: Generator, height: float) -> Block:
    """Foxing, or ink that has been rubbed."""
    shape = round(2 * height), round(height * rng.uniform(1.5, 7))
    y, x = np.meshgrid(*(np.linspace(-1, 1, side) for side in shape), indexing="ij")
    spread = np.clip(1 - np.hypot(x, y * rng.uniform(1.2, 2.5)) + 0.15 * clouds(rng, shape, height / 2), 0, 0.4) / 0.4
    grain = 1 + rng.uniform(0.1, 0.5) * clouds(rng, shape, height * rng.uniform(0.12, 0.4))
    return Block((spread * grain * rng.uniform(60, 150)).clip(0, 255).astype(np.uint8))


def _fleuron(rng: Generator, height: float) -> Block:
    """A printer's flower, as heavy as a worn type prints it."""
    side = height * rng.uniform(0.8, 1.6)
    fine = flower(rng, 3 * side * rng.uniform(1, 3.5), 3 * side).coverage
    bold = cv2.dilate(fine, np.ones((round(side * rng.uniform(0, 0.2)) + 1,) * 2, np.uint8))
    return Block(resized(bold[:, :: rng.choice([1, -1])], 1 / 3))


def _lace(rng: Generator, height: float) -> Block:
    """One finely cut tile, or a band of them."""
    side = max(round(height * rng.uniform(0.9, 1.8)), 2)
    quarter = woodcut(rng, int(rng.integers(50, 110)), 60).coverage
    half = np.vstack([quarter, quarter[::-1]])
    tile = cv2.resize(np.hstack([half, half[:, ::-1]]), (side * len(quarter.T) // 60, side), None, 0, 0, cv2.INTER_AREA)
    return Block(np.tile(cv2.convertScaleAbs(tile, alpha=1.3), (1, rng.choice([1, 1, 2, 3, 6]))))


def _scrap_of_picture(rng: Generator, height: float) -> Block:
    width, depth = (height * rng.uniform((2, 1.2), (8, 3.5))).astype(int) + 8
    return (woodcut, woodcut, engraving, drawing)[rng.integers(4)](rng, width, depth)


def _headpiece(rng: Generator, height: float) -> Block:
    return headpiece(rng, height * rng.uniform(0.8, 1.6))


CLUTTER = (*[_blots] * 4, *[_fleuron] * 3, *[_worm_track, _smudge, _lace, _scrap_of_picture] * 2, _headpiece)

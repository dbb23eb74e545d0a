"""What a page holds besides text: pictures, frames, rules, and the marks of age and scanning."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.rendering.blocks import Block


def clouds(rng: Generator, shape: tuple[int, ...], grain: float) -> Array:
    """Smooth noise of about unit strength, with features `grain` pixels across."""
    coarse = rng.standard_normal((int(shape[0] / grain) + 2, int(shape[1] / grain) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def halftone(rng: Generator, width: int, height: int) -> Block:
    y, x = np.mgrid[:height, :width] * (2 * np.pi / rng.uniform(4, 12))
    turn = rng.choice([0, np.pi / 4, rng.uniform(0, np.pi)])
    screen = np.cos(x * np.cos(turn) + y * np.sin(turn)) + np.cos(y * np.cos(turn) - x * np.sin(turn))
    return _block(screen + clouds(rng, x.shape, rng.uniform(30, 150)))


def engraving(rng: Generator, width: int, height: int) -> Block:
    y, x = np.mgrid[:height, :width] * (2 * np.pi / rng.uniform(4, 14))
    turn = np.round(clouds(rng, x.shape, rng.uniform(60, 400))) + rng.uniform(0, np.pi)
    hatching = np.cos(x * np.cos(turn) + y * np.sin(turn) + rng.uniform(0, 4) * clouds(rng, x.shape, 50))
    return _block(hatching + 0.8 * clouds(rng, x.shape, rng.uniform(15, 80)) - 0.3)


def photograph(rng: Generator, width: int, height: int) -> Block:
    tone = sum(clouds(rng, (height, width), grain) * rng.uniform(0, 0.2) for grain in (3, 8, 20, 60, 150))
    return _block(np.asarray(tone) + 0.15 * np.sign(clouds(rng, (height, width), 70)))


def drawing(rng: Generator, width: int, height: int) -> Block:
    coverage, pen = np.zeros((height, width), np.uint8), int(rng.integers(1, 4))
    for _ in range(rng.integers(3, 30)):
        start, end = (rng.random((2, 2)) * (width, height)).astype(int).tolist()
        if rng.random() < 0.5:
            cv2.line(coverage, start, end, 255, pen, cv2.LINE_AA)
        else:
            radii = rng.integers(3, max(min(width, height) // 2, 4), 2).tolist()
            cv2.ellipse(coverage, start, radii, rng.uniform(0, 180), 0, rng.uniform(120, 500), 255, pen, cv2.LINE_AA)
    return Block(coverage)


def colour_chart(rng: Generator, width: int, height: int) -> Block:
    side = int(rng.integers(14, 60))
    patches = rng.integers(0, 255, (height // side + 1, width // side + 1), np.uint8)
    coverage = np.kron(patches, np.pad(np.ones((side - 4, side - 4), np.uint8), 2))
    return Block(np.where(coverage > 0, coverage, rng.choice([0, 255]))[:height, :width].astype(np.uint8))


def ruler(rng: Generator, width: int, height: int) -> Block:
    coverage, step = np.zeros((min(height, int(rng.integers(20, 70))), width), np.uint8), int(rng.integers(5, 16))
    for n, x in enumerate(range(0, width, step)):
        coverage[: len(coverage) // (1 if n % 10 == 0 else 2 if n % 5 == 0 else 3), x : x + 2] = 255
    coverage[: rng.integers(0, 3)] = 255
    return Block(coverage if rng.random() < 0.7 else 255 - coverage)


PICTURES = (halftone, halftone, engraving, photograph, drawing, colour_chart, ruler)


def framed(block: Block, gap: int, pen: int, rules: int = 1) -> Block:
    """The block inside one or more ruled frames."""
    coverage = block.coverage
    for n in range(rules):
        coverage = np.pad(np.pad(coverage, 2 * pen if n else gap), pen, constant_values=255)
    shift = (len(coverage) - len(block.coverage)) // 2
    return Block(coverage, tuple(line.moved(lambda points: points + shift) for line in block.lines))


def scanned(rng: Generator, coverage: Array) -> Array:
    """The ink on stained paper, with the back of the leaf showing through, perhaps on a dark scanner bed."""
    shape, ink, age = coverage.shape, coverage.astype(np.float32) / 255, rng.random() ** 2
    back = np.roll(cv2.GaussianBlur(ink[:, ::-1], (0, 0), rng.uniform(0.7, 2.5)), rng.integers(-40, 40, 2), (0, 1))
    ink = ink * np.clip(1 + age * 0.2 * clouds(rng, shape, 90) + age * 0.15 * clouds(rng, shape, 4), 0.4, 1.1)
    stains = np.clip(clouds(rng, shape, rng.uniform(40, 300)) + 0.2 * clouds(rng, shape, 9) - 1.2, 0, 0.4)
    light = (1 - rng.uniform(0.6, 0.9) * ink) * (1 - back * rng.choice([0, rng.uniform(0, 0.28)])) * (1 - age * stains)
    light *= rng.uniform(170, 250) * (1 + age * 0.04 * clouds(rng, shape, rng.uniform(1.5, 5)))
    for side in (np.rot90(light, turns) for turns in range(4) if rng.random() < 0.4):
        edge = np.linspace(rng.uniform(-10, 28), rng.uniform(-10, 28), side.shape[1]) + clouds(
            rng, (1, side.shape[1]), 30
        )
        side[:30] *= np.where(np.arange(30)[:, None] < edge, rng.uniform(0.05, 0.5), 1)
    return light.clip(0, 255).astype(np.uint8)


def _block(tone: Array) -> Block:
    return Block((np.clip(tone + 0.5, 0, 1) * 255).astype(np.uint8))

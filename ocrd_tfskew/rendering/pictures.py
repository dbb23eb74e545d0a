"""Things on a page that are not text, drawn at random."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.rendering.blocks import Block
from ocrd_tfskew.rendering.scanning import clouds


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
    coverage, step = np.zeros((min(height, int(rng.integers(15, 80))), width), np.uint8), int(rng.integers(4, 26))
    pen, shares = int(rng.integers(1, 4)), (1, rng.choice([1, 0.7, 0.5]), rng.choice([0.3, 0.5, 0.5, 1]))
    for n, x in enumerate(range(0, width, step)):
        coverage[: int(len(coverage) * shares[bool(n % 10) + bool(n % 5)]), x : x + pen] = 255
    coverage[: rng.choice([0, pen])] = 255
    return Block(coverage if rng.random() < 0.85 else 255 - coverage)


def barcode(rng: Generator, width: int, height: int) -> Block:
    widths = rng.integers(1, 5, width) * rng.integers(2, 5)
    return Block(np.tile(np.repeat(np.arange(1, width + 1) % 2 * 255, widths)[:width].astype(np.uint8), (height, 1)))


def woodcut(rng: Generator, width: int, height: int) -> Block:
    """Flowing strokes of changing weight, and black areas: figures, foliage and flourishes."""
    shape, grain = (height, width), rng.uniform(12, 70)
    field = clouds(rng, shape, grain) + rng.uniform(0, 0.3) * clouds(rng, shape, grain / 3)
    weight = rng.uniform(1.5, 6) / grain * (1 + 0.7 * clouds(rng, shape, 40))
    strokes = np.abs((field + 0.5) % rng.uniform(0.7, 2) - 0.5) < weight
    strokes &= clouds(rng, shape, rng.uniform(15, 80)) > rng.uniform(-2, 0)
    strokes |= clouds(rng, shape, grain) > rng.uniform(0.5, 2.5)
    return _block(cv2.GaussianBlur((strokes & _oval(rng, shape)).astype(np.float32), (0, 0), 0.7) - 0.5)


def damage(rng: Generator, width: int, height: int) -> Block:
    """Worm tracks, cracks and blots, often in a row as along the edge of a leaf."""
    coverage = np.zeros((height if rng.random() < 0.5 else min(height, 50), width), np.uint8)
    for start in rng.random((rng.integers(2, 30), 2)) * coverage.shape[::-1]:
        turns = rng.uniform(0, 7) + np.cumsum(rng.normal(0, 0.6, rng.integers(2, 22)))
        track = (start + np.cumsum(3 * np.column_stack([np.cos(turns), np.sin(turns)]), axis=0)).astype(np.int32)
        cv2.polylines(coverage, [track], False, 255, int(rng.choice([1, 2, 3, 4, 6, 10])))
    return _block(
        cv2.GaussianBlur(coverage / 128, (0, 0), 1.2) + 0.25 * clouds(rng, coverage.shape, 4) * (coverage > 0) - 0.9
    )


def ornament(rng: Generator, width: int, height: int) -> Block:
    """A printer's band or field of one repeated flower."""
    side = int(rng.integers(10, 30))
    half = woodcut(rng, 3 * side, 6 * side).coverage
    flower = cv2.resize(np.hstack([half, half[:, ::-1]]), (2 * side, 2 * side), interpolation=cv2.INTER_AREA)
    return Block(np.tile(flower, (int(rng.integers(1, 4)), max(width // (2 * side), 3)))[:height])


def _oval(rng: Generator, shape: tuple[int, int]) -> Array:
    y, x = np.meshgrid(*(np.linspace(-1, 1, side) for side in shape), indexing="ij")
    return np.hypot(x, y) < rng.choice([1, 2]) + 0.15 * clouds(rng, shape, 50)


PICTURES = (halftone, halftone, engraving, photograph, drawing, colour_chart, ornament, *[ruler, woodcut, damage] * 3)


def framed(block: Block, gap: int, pen: int, rules: int = 1) -> Block:
    """The block inside one or more ruled frames."""
    coverage = block.coverage
    for n in range(rules):
        coverage = np.pad(np.pad(coverage, 2 * pen if n else gap), pen, constant_values=255)
    shift = (len(coverage) - len(block.coverage)) // 2
    return Block(coverage, tuple(line.moved(lambda points: points + shift) for line in block.lines))


def _block(tone: Array) -> Block:
    return Block((np.clip(tone + 0.5, 0, 1) * 255).astype(np.uint8))


def fore_edge(rng: Generator, width: int, height: int, text_height: float) -> Array:
    """The ink of the edges of a book's leaves, which run down the image, under the grain of a film."""

    def noise(across: float, down: float) -> Array:
        coarse = rng.normal(size=(int(height / down) + 2, int(width / across) + 2)).astype(np.float32)
        return cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC)

    speck = text_height * rng.uniform(0.08, 0.25) + 1
    grain = noise(speck, speck * rng.uniform(1, 2.5))
    streaks = noise(text_height * rng.uniform(0.25, 0.9), text_height * rng.uniform(15, 80))
    shade = grain * (1 + 0.3 * streaks) + rng.uniform(0.2, 1) * streaks + 0.3 * noise(text_height, 4 * text_height)
    specks = np.maximum(shade + rng.uniform(-0.8, 0.5), 0) ** rng.uniform(1, 1.6) * rng.uniform(12, 55)
    return np.clip(specks + rng.uniform(0, 30), 0, 255).astype(np.uint8)

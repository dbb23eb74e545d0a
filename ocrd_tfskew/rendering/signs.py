"""Signs that stand in rows as writing does, drawn at random: printers' flowers and ditto marks."""

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.rendering.blocks import Block, arranged
from ocrd_tfskew.rendering.canvas import CIRCLE, Canvas

_DITTO_STROKES = (
    (0.15 - 0.5j, -0.15 + 0.5j),
    (-0.5j, 0.5j),
    (-0.2 - 0.5j, 0.2, -0.25 + 0.5j),
    (-0.4j, 0.15, 0.05 + 0.3j, -0.2 + 0.6j),
)


def flower(rng: Generator, width: float, height: float) -> Block:
    """Curling stems with leaves and buds, which grow from the middle of the left side."""
    length, pen, twin = width / height, rng.uniform(0.025, 0.08), rng.random() < 0.65
    canvas, solid = Canvas(length, 1, height), rng.random()
    for _ in range(round(length * rng.uniform(1.5, 3.5)) + 1):
        share = np.linspace(0, 1, 24)
        turns = rng.normal(0, 0.7) + rng.normal(0, 6) * share ** rng.uniform(2, 4)
        stem = rng.uniform(0, 0.8) * length + 0.5j + np.cumsum(np.exp(1j * turns)) * rng.uniform(0.02, 0.05)
        stem = np.clip(stem.real, 0.1, length - 0.1) + 1j * (0.5 + 0.36 * np.tanh((stem.imag - 0.5) / 0.36))
        canvas.stroke(stem, pen)
        for n in [-1, *rng.integers(len(stem), size=rng.integers(0, 4))]:
            leaf = (CIRCLE.real + 1 + 1j * CIRCLE.imag * rng.uniform(0.3, 1)) * rng.uniform(0.04, 0.13)
            leaf = stem[n] + leaf * np.exp(1j * (turns[n] + rng.normal(0, 0.7)))
            canvas.stroke(leaf, pen, closed=True)
            if rng.random() < solid:
                canvas.fill(leaf)
    coverage = canvas.coverage()
    return Block(np.maximum(coverage, coverage[::-1]) if twin else coverage)


def headpiece(rng: Generator, height: float, middle: Block | None = None) -> Block:
    """Flowers that mirror each other, perhaps round brackets and a star or ring, or round a page number."""
    half = [flower(rng, height * rng.uniform(1, 3), height)] * int(rng.choice([1, 1, 1, 2, 5]))
    bracketed = middle is None and rng.random() < 0.5
    if bracketed:
        bracket = Canvas(0.5, 1, height)
        bracket.stroke(0.4 + 0.5j - 0.25 * np.cos(turn := np.linspace(-1.5, 1.5, 9)) + 0.42j * np.sin(turn), 0.07)
        half.insert(0, Block(bracket.coverage()))
    gap = height * (rng.uniform(0.5, 2) if middle else rng.uniform(0, 0.6))
    centre = [middle] if middle else [_rosette(rng, height)] if bracketed or rng.random() < 0.5 else []
    row = [*(Block(part.coverage[:, ::-1]) for part in half[::-1]), *centre, *half]
    starts = np.cumsum([0] + [part.width + gap for part in row[:-1]])
    return arranged(row, [(x, -part.height / 2) for x, part in zip(starts, row, strict=True)])


def _rosette(rng: Generator, height: float) -> Block:
    canvas, rays = Canvas(1, 1, height), int(rng.choice([0, 0, 6, 8]))
    canvas.stroke(0.5 + 0.5j + CIRCLE * rng.uniform(0.15, 0.3), 0.07, closed=True)
    for ray in range(rays):
        canvas.stroke(0.5 + 0.5j + np.exp(2j * np.pi * ray / rays) * np.array([0.25, 0.42]), 0.12)
    return Block(canvas.coverage())


def ditto_marks(rng: Generator, text_height: float, count: int) -> list[Block]:
    """By one hand. Each is a line, as it stands for the entry above it."""
    stroke = np.array(_DITTO_STROKES[rng.integers(len(_DITTO_STROKES))]) * np.exp(1j * rng.normal(0.15, 0.25))
    size, pen, apart = rng.uniform(0.16, 0.55), rng.uniform(0.06, 0.14), rng.uniform(0.18, 0.42)
    marks = []
    for _ in range(count):
        canvas, reach = Canvas(1.2, 1, text_height), apart * rng.uniform(0.85, 1.15) / 2
        for x in (-reach, reach):
            shaken = stroke * rng.uniform(0.75, 1.2) + rng.normal(0, 0.06, (len(stroke), 2)) @ (1, 1j)
            canvas.stroke(0.6 + x + 0.5j + size * shaken, pen, ink=rng.uniform(170, 255))
        span = np.array([(0.45 - reach, 0.5), (0.75 + reach, 0.5)]) * text_height
        marks.append(Block(canvas.coverage(), (LabelledLine(CentreLine(span, 0.7 * text_height)),)))
    return marks

"""Signs that stand in rows as writing does, drawn at random: music, printers' flowers and ditto marks."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.rendering.blocks import Block, arranged

_FINE = 3  # drawn so many times as large, for strokes thinner than a pixel
_CIRCLE = np.exp(2j * np.pi * np.arange(16) / 16)
_DIAMOND = np.array([1, 1j, -1, -1j])
_NOTE_HEADS = (
    0.55 * _DIAMOND * np.exp(0.25j * np.pi),
    0.42 * _DIAMOND.real + 0.62j * _DIAMOND.imag,
    (0.65 * _CIRCLE.real + 0.42j * _CIRCLE.imag) * np.exp(-0.45j),
)
_DITTO_STROKES = (
    (0.15 - 0.5j, -0.15 + 0.5j),
    (-0.5j, 0.5j),
    (-0.2 - 0.5j, 0.2, -0.25 + 0.5j),
    (-0.4j, 0.15, 0.05 + 0.3j, -0.2 + 0.6j),
)


class _Canvas:
    """Places are complex numbers, in a unit of so many pixels."""

    def __init__(self, width: float, height: float, unit: float) -> None:
        self._scale = unit * _FINE
        self._size = max(round(width * unit), 1), max(round(height * unit), 1)
        self._ink = np.zeros(np.multiply(self._size[::-1], _FINE), np.uint8)

    def stroke(self, path: Array | list[complex], pen: float, closed: bool = False, ink: float = 255) -> None:
        cv2.polylines(self._ink, [self._pixels(path)], closed, ink, max(round(pen * self._scale), 1))

    def fill(self, outline: Array) -> None:
        cv2.fillPoly(self._ink, [self._pixels(outline)], 255)

    def coverage(self) -> Array:
        return cv2.resize(self._ink, self._size, interpolation=cv2.INTER_AREA)

    def _pixels(self, path: Array | list[complex]) -> Points:
        return np.rint(np.column_stack([np.real(path), np.imag(path)]) * self._scale).astype(np.int32)


def stave(rng: Generator, width: float, height: float) -> Block:
    """With the notes of chant, of early printed music, or of today."""
    kind = int(rng.integers(len(_NOTE_HEADS)))
    count = 4 if kind == 0 and rng.random() < 0.7 else 5
    space, pen, shade = height / (count + 1), rng.uniform(0.06, 0.16), rng.choice([255, rng.uniform(70, 255)])
    length, middle = width / space, (count + 1) / 2
    canvas = _Canvas(length, count + 1, space)
    for row in 1j * np.arange(1, count + 1):
        canvas.stroke([row, length + row], pen, ink=shade)
    for clef in 0.5 + 1j * (middle + np.array([-0.45, 0.45])):
        canvas.fill(clef + _NOTE_HEADS[0])
    x, y, stride, hollow, beamed = 2.0, middle, rng.uniform(0.3, 2.5), rng.choice([0, 0.2, 0.8]), None
    while x < length - 1:
        y = float(np.clip(y + rng.choice([-1.5, -1, -0.5, -0.5, 0, 0, 0.5, 0.5, 1, 1.5]), 1, count))
        head = complex(x, y) + _NOTE_HEADS[kind] * rng.uniform(0.9, 1.1)
        canvas.stroke(head, 0.18, closed=True)
        if not kind or rng.random() > hollow:
            canvas.fill(head)
        down = 1 if y < middle or not kind else -1
        foot = complex(x + (0.4, 0, -0.55 * down)[kind], y)
        tip = foot + 1j * down * (2.6 if kind else 1.4)
        if rng.random() < (0.85 if kind else 0.3):
            canvas.stroke([foot, tip], 1.2 * pen)
            if kind == 2 and beamed and abs(beamed.imag - tip.imag) < 1.6 and rng.random() < 0.4:
                canvas.stroke([beamed, tip], 0.4)
            elif kind and rng.random() < 0.2:
                canvas.stroke([tip, tip + 0.7 - 0.8j * down, tip + 0.5 - 1.5j * down], 0.2)
            beamed = tip
        x += (1.5 if kind else 0.8) + rng.exponential(stride) * (kind or rng.random() < 0.6)
        if rng.random() < 0.12:
            canvas.stroke([x + 1j, x + 1j * count], 1.3 * pen)
            x, beamed = x + 1.3, None
    return Block(canvas.coverage())


def flower(rng: Generator, width: float, height: float) -> Block:
    """Curling stems with leaves and buds, which grow from the middle of the left side."""
    length, pen, twin = width / height, rng.uniform(0.025, 0.08), rng.random() < 0.65
    canvas, solid = _Canvas(length, 1, height), rng.random()
    for _ in range(round(length * rng.uniform(1.5, 3.5)) + 1):
        share = np.linspace(0, 1, 24)
        turns = rng.normal(0, 0.7) + rng.normal(0, 6) * share ** rng.uniform(2, 4)
        stem = rng.uniform(0, 0.8) * length + 0.5j + np.cumsum(np.exp(1j * turns)) * rng.uniform(0.02, 0.05)
        stem = np.clip(stem.real, 0.1, length - 0.1) + 1j * (0.5 + 0.36 * np.tanh((stem.imag - 0.5) / 0.36))
        canvas.stroke(stem, pen)
        for n in [-1, *rng.integers(len(stem), size=rng.integers(0, 4))]:
            leaf = (_CIRCLE.real + 1 + 1j * _CIRCLE.imag * rng.uniform(0.3, 1)) * rng.uniform(0.04, 0.13)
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
        bracket = _Canvas(0.5, 1, height)
        bracket.stroke(0.4 + 0.5j - 0.25 * np.cos(turn := np.linspace(-1.5, 1.5, 9)) + 0.42j * np.sin(turn), 0.07)
        half.insert(0, Block(bracket.coverage()))
    gap = height * (rng.uniform(0.5, 2) if middle else rng.uniform(0, 0.6))
    centre = [middle] if middle else [_rosette(rng, height)] if bracketed or rng.random() < 0.5 else []
    row = [*(Block(part.coverage[:, ::-1]) for part in half[::-1]), *centre, *half]
    starts = np.cumsum([0] + [part.width + gap for part in row[:-1]])
    return arranged(row, [(x, -part.height / 2) for x, part in zip(starts, row, strict=True)])


def _rosette(rng: Generator, height: float) -> Block:
    canvas, rays = _Canvas(1, 1, height), int(rng.choice([0, 0, 6, 8]))
    canvas.stroke(0.5 + 0.5j + _CIRCLE * rng.uniform(0.15, 0.3), 0.07, closed=True)
    for ray in range(rays):
        canvas.stroke(0.5 + 0.5j + np.exp(2j * np.pi * ray / rays) * np.array([0.25, 0.42]), 0.12)
    return Block(canvas.coverage())


def ditto_marks(rng: Generator, text_height: float, count: int) -> list[Block]:
    """By one hand. Each is a line, as it stands for the entry above it."""
    stroke = np.array(_DITTO_STROKES[rng.integers(len(_DITTO_STROKES))]) * np.exp(1j * rng.normal(0.15, 0.25))
    size, pen, apart = rng.uniform(0.16, 0.55), rng.uniform(0.06, 0.14), rng.uniform(0.18, 0.42)
    marks = []
    for _ in range(count):
        canvas, reach = _Canvas(1.2, 1, text_height), apart * rng.uniform(0.85, 1.15) / 2
        for x in (-reach, reach):
            shaken = stroke * rng.uniform(0.75, 1.2) + rng.normal(0, 0.06, (len(stroke), 2)) @ (1, 1j)
            canvas.stroke(0.6 + x + 0.5j + size * shaken, pen, ink=rng.uniform(170, 255))
        span = np.array([(0.45 - reach, 0.5), (0.75 + reach, 0.5)]) * text_height
        marks.append(Block(canvas.coverage(), (LabelledLine(CentreLine(span, 0.7 * text_height)),)))
    return marks

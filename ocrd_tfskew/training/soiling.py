"""Marks that run through writing and are none: ruling, folds, pen strokes, stains, and the back of the leaf.

Each kind takes the page's darkness, its text height and the angle of its writing, and gives 1 for full ink.
"""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import FULL_INK, INK_THRESHOLD
from ocrd_tfskew.rendering.scanning import clouds


def soiled(rng: Generator, darkness: Array, text_height: float, angle: float = 0) -> Array:
    """With one kind of mark."""
    return _under(_MARKS[rng.integers(len(_MARKS))](rng, darkness, text_height, angle), darkness)


def stained(rng: Generator, darkness: Array, text_height: float) -> Array:
    return _under(_stains(rng, darkness, text_height, 0), darkness)


def _under(marks: Array, darkness: Array) -> Array:
    return (darkness + FULL_INK * marks * (1 - darkness / np.float32(280))).clip(0, 255).astype(np.uint8)


def _ruling(rng: Generator, darkness: Array, height: float, angle: float) -> Array:
    """Of lined or squared paper. Few writers keep to it."""
    pitch, width = height * np.exp(rng.uniform(-0.4, 0.9)), max(height * rng.uniform(0.04, 0.1), 0.8)
    y, x = (np.arange(side, dtype=np.float32) for side in darkness.shape)
    along, across = axes(angle + rng.normal(0, 0.7)).tolist()
    rules = np.zeros(darkness.shape, np.float32)
    for dx, dy in [across, along][: 1 + (rng.random() < 0.6)]:
        off = np.abs((x * dx + y[:, None] * dy + rng.uniform(0, pitch)) % np.float32(pitch) - np.float32(pitch / 2))
        np.maximum(rules, 1 - off / np.float32(width), out=rules)
    return rules * rng.uniform(0.15, 0.75) * (1 + 0.15 * clouds(rng, darkness.shape, 4 * height))


def _folds(rng: Generator, darkness: Array, height: float, angle: float) -> Array:
    """Folds, scratches, and strokes that cancel a passage. Unlike a column rule, they run through the words."""
    marks, size = np.zeros_like(darkness), np.array(darkness.shape[::-1])
    for _ in range(rng.integers(1, 4)):
        turn = rng.choice([90, rng.uniform(0, 180), 0], p=[0.7, 0.18, 0.12]) + rng.normal(0, 1.2)
        _draw_stroke(
            rng, marks, rng.uniform(0.15, 0.85, 2) * size, size.max() * rng.uniform(0.6, 3), height, angle + turn
        )
    soft = cv2.GaussianBlur(marks, (0, 0), height * rng.uniform(0.02, 0.08)) / np.float32(FULL_INK)
    return soft * (1 + rng.uniform(0, 0.3) * clouds(rng, darkness.shape, 3 * height))


def _deletions(rng: Generator, darkness: Array, height: float, angle: float) -> Array:
    """Words that are struck through or underlined."""
    marks, ink = np.zeros_like(darkness), ink_points(darkness[::4, ::4] > INK_THRESHOLD) * 4
    count = int(len(ink) * rng.uniform(0.3, 2) / height**2) + 1
    for middle in ink[rng.integers(len(ink), size=count)] if len(ink) else ():
        _draw_stroke(rng, marks, middle, height * rng.uniform(2, 16), height, angle + rng.normal(0, 0.8))
    return marks / np.float32(FULL_INK)


def _draw_stroke(rng: Generator, marks: Array, middle: Array, length: float, height: float, angle: float) -> None:
    offsets = np.column_stack([np.linspace(-length / 2, length / 2, 9), rng.normal(0, 0.1 * height * rng.random(), 9)])
    points, width = (middle + offsets @ axes(angle)) * 16, max(round(height * rng.uniform(0.03, 0.2)), 1)
    cv2.polylines(marks, [points.astype(np.int32)], False, rng.uniform(80, 240), width, cv2.LINE_AA, 4)


def _screen(rng: Generator, darkness: Array, height: float, angle: float) -> Array:
    """The dots or hatching of a tinted panel."""
    y, x = (np.arange(side, dtype=np.float32) for side in darkness.shape)
    waves = axes(angle + rng.choice([0, 45, 45, 15])) * 2 * np.pi / max(height * rng.uniform(0.12, 0.36), 2.4)
    pattern = np.mean(
        [np.cos(x * dx + y[:, None] * dy) for dx, dy in waves.tolist()[: 1 + (rng.random() < 0.8)]], axis=0
    )
    inside = np.abs(y / len(y) - rng.random()) < rng.uniform(0.2, 0.6)
    return np.clip(rng.uniform(0.05, 0.3) + rng.uniform(0.1, 0.7) * pattern, 0, 1) * inside[:, None]


def _stains(rng: Generator, darkness: Array, height: float, _angle: float) -> Array:
    """Foxing and tide lines. Of a broad stain, only the rim and the tongues pass for ink."""
    spread = clouds(rng, darkness.shape, height * rng.uniform(1.5, 10))
    spread += (
        0.25 * clouds(rng, darkness.shape, 1.5 * height)
        + 0.08 * clouds(rng, darkness.shape, height / 3)
        - rng.uniform(0.2, 1.2)
    )
    depth = np.clip(spread * rng.uniform(1.5, 10), 0, 1) + rng.random() * np.exp(-np.minimum((spread / 0.06) ** 2, 9))
    stain = cv2.convertScaleAbs(depth, alpha=100)
    narrow = cv2.morphologyEx(stain, cv2.MORPH_TOPHAT, np.ones((round(height * rng.uniform(1.2, 3)),) * 2, np.uint8))
    return narrow * np.float32(rng.uniform(0.25, 0.7) / 100)


def _specks(rng: Generator, darkness: Array, height: float, _angle: float) -> Array:
    """As on a microfilm or a photocopy."""
    grain = clouds(rng, darkness.shape, max(height * rng.uniform(0.07, 0.2), 1.2)) + 0.3 * clouds(
        rng, darkness.shape, 10 * height
    )
    return np.clip(3 * (grain - rng.uniform(1.3, 2.2)), 0, 1) * rng.uniform(0.5, 1.1)


def _back_of_leaf(rng: Generator, darkness: Array, height: float, angle: float) -> Array:
    """Its own writing, mirrored, stands for that of the other side. In register, it goes on from every short line."""
    along, size = axes(angle)[0], np.array(darkness.shape[::-1])
    mirror = np.eye(2) - 2 * np.outer(along, along)
    misfit = rng.normal(0, (2 * height, rng.choice([0.2, 2]) * height))
    shift = size / 2 - mirror @ size / 2 + misfit @ axes(angle)
    back = cv2.warpAffine(darkness, np.column_stack([mirror, shift]), size.tolist())
    back = cv2.GaussianBlur(back, (0, 0), height * rng.uniform(0.025, 0.08))
    return back * np.float32(rng.uniform(0.25, 0.62) / FULL_INK)


_MARKS = (*[_folds, _screen] * 5, *[_back_of_leaf] * 4, *[_ruling] * 3, *[_stains, _deletions] * 2, _specks)

"""The marks of age and of the scanner."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array


def clouds(rng: Generator, shape: tuple[int, ...], grain: float) -> Array:
    """Smooth noise of about unit strength, with features `grain` pixels across."""
    coarse = rng.standard_normal((int(shape[0] / grain) + 2, int(shape[1] / grain) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def carbon_copy(rng: Generator, coverage: Array, text_height: float) -> Array:
    """The coverage of soft, uneven type."""
    ink = coverage * np.clip(1 + rng.uniform(0, 0.3) * clouds(rng, coverage.shape, 0.6 * text_height), 0.3, 1.3)
    ink = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.03, 0.13) * text_height) * rng.uniform(0.3, 1.3)
    return (ink * (1 + rng.uniform(0, 0.3) * clouds(rng, ink.shape, 1.5))).clip(0, 255).astype(np.uint8)


def bitonal(rng: Generator, grey: Array, text_height: float) -> Array:
    """In black and white, as from microfilm or a fax: with letters that run together or break up, and with specks."""
    soft = cv2.GaussianBlur(grey.astype(np.float32), (0, 0), rng.uniform(0.02, 0.06) * text_height)
    dark, paper = np.percentile(soft[::3, ::3], 0.5), np.percentile(soft[::3, ::3], 75)
    tone = 1 - (paper - soft) / max(paper - dark, 100) + rng.uniform(0.01, 0.1) * clouds(rng, soft.shape, 2)
    return np.where(tone < rng.uniform(0.48, 0.7) + 0.03 * clouds(rng, soft.shape, 200), 0, 255).astype(np.uint8)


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

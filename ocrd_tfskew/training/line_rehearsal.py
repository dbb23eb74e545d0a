"""Crops of rendered pages of many kinds. An adapted finder must still give the shipped one's maps on them."""

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import COS, GLOSS, LINE
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.labels import ARABIC, GLOSSES, HANDWRITTEN
from ocrd_tfskew.models.loader import run_model
from ocrd_tfskew.odds import probability
from ocrd_tfskew.training.line_samples import LineSampler
from ocrd_tfskew.training.line_targets import SIZE
from ocrd_tfskew.training.pages import PageSet, TrainingPage
from ocrd_tfskew.training.trainer import Sampler
from ocrd_tfskew.training.wear import repenned, worn

_CROPS = 240  # about 1.3 MB
_GREY_STEP = 60  # coarse greys drop the grain, which does not compress
_REHEARSED_SHARE = 1 / 3  # of the samples
_LOYALTY = 3.0  # the weight of the old maps against that of the corrections


def crops_of(pages: list[TrainingPage]) -> Array:
    """Glossed, handwritten and Arabic pages come more often, as they are the first to be forgotten."""
    glossed = [page for page in pages if any(line.role in GLOSSES for line in page.lines)]
    by_hand = [page for page in pages if page.lines[0].production == HANDWRITTEN]
    arabic = [page for page in pages if page.lines[0].script == ARABIC]
    sample, rng = LineSampler([*map(PageSet, (pages, glossed, by_hand, arabic))]), np.random.default_rng(0)
    inks = np.array([sample(rng)[0][0] for _ in range(2 * _CROPS)])
    fullest = inks[np.argsort(-np.mean(inks > 0.5, axis=(1, 2)))[:_CROPS]]
    return (fullest * FULL_INK / _GREY_STEP + 0.3).astype(np.uint8) * np.uint8(_GREY_STEP)


def rehearsing(sample: Sampler, crops: Array) -> Sampler:
    def mixed(rng: Generator) -> tuple[Array, Array]:
        if rng.random() > _REHEARSED_SHARE:
            return sample(rng)
        ink = worn(rng, _varied(rng, crops[rng.integers(len(crops))]))
        return ink[None], _as_targets(run_model("lines", None, ink))

    return mixed


def _varied(rng: Generator, crop: Array) -> Array:
    """Turned and bent, which also makes type look more like a hand."""
    angle = rng.uniform(-180, 180) if rng.random() < 0.3 else rng.normal(0, 3)
    matrix = cv2.getRotationMatrix2D((SIZE / 2, SIZE / 2), angle, np.exp(rng.normal(0, 0.12)))
    grid = np.dstack([*np.indices((SIZE, SIZE))[::-1], np.ones((SIZE, SIZE))]) @ matrix.T
    grid += cv2.resize(rng.normal(0, rng.uniform(0, 1.3), (24, 24, 2)), (SIZE, SIZE), interpolation=cv2.INTER_CUBIC)
    x, y = np.ascontiguousarray(grid.transpose(2, 0, 1), np.float32)
    return cv2.remap(repenned(rng, crop), x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)


def _as_targets(maps: Array) -> Array:
    """As `targets_of` gives them."""
    ridge = probability(maps[LINE])
    weights = np.array([np.full_like(ridge, _LOYALTY), _LOYALTY * ridge, np.ones_like(ridge)])
    return np.concatenate([probability(maps[:COS]), maps[COS:GLOSS], probability(maps[GLOSS:]), weights])

"""Training pages as the judge may meet them: as they are, turned, stretched, or only showing through."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.extract import GROUND_STEP
from ocrd_tfskew.training.pages import PageSet, TrainingPage

_GHOST_SHARE = 0.03


def views_of(sets: list[PageSet], count: int, rng: Generator) -> Iterator[TrainingPage]:
    """About `count` pages, shared out by the sets' weights. A page that comes again is changed."""
    labelled = [(pages, s.weight) for s in sets if (pages := [page for page in s.pages if page.lines])]
    for pages, weight in labelled:
        order = rng.permutation(len(pages))
        for n in range(max(round(count * weight / sum(weight for _, weight in labelled)), 1)):
            page = pages[order[n % len(pages)]]
            yield page if n < len(pages) and rng.random() < 0.85 else _warped(rng, page)
            if rng.random() < _GHOST_SHARE:
                yield _ghost(rng, page)


def _warped(rng: Generator, page: TrainingPage) -> TrainingPage:
    angle, stretch = rng.uniform(-180, 180) if rng.random() < 0.4 else rng.normal(0, 1.5), np.exp(rng.normal(0, 0.1))
    matrix = axes(angle) @ np.diag([stretch, 1 / stretch])
    corners = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * page.darkness.shape[::-1] @ matrix.T
    origin, size = corners.min(axis=0), np.ptp(corners, axis=0).astype(int) + 1

    def moved(points: Points) -> Points:
        return points @ matrix.T - origin

    darkness = cv2.warpAffine(page.darkness, np.column_stack([matrix, -origin]), size.tolist())
    ground = page.ink.ground
    rim = float(np.median(np.concatenate([ground[0], ground[-1], ground[:, 0], ground[:, -1]])))
    small = np.column_stack([matrix, -origin / GROUND_STEP])
    ground = cv2.warpAffine(ground, small, (size // GROUND_STEP + 1).tolist(), borderValue=rim)
    ink = replace(page.ink, darkness=cv2.convertScaleAbs(darkness, alpha=rng.uniform(0.7, 1.15)), ground=ground)
    lines = [line.moved(moved, 1 / stretch) for line in page.lines]
    return replace(page, ink=ink, lines=lines, initials=[*map(moved, page.initials)], free=[*map(moved, page.free)])


def _ghost(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A blank page with this one on its back."""
    back = cv2.GaussianBlur(page.darkness[:, ::-1], (0, 0), page.ink.text_height * rng.uniform(0.03, 0.08))
    ink = replace(
        page.ink, darkness=cv2.convertScaleAbs(back, alpha=rng.uniform(0.45, 1)), ground=page.ink.ground[:, ::-1].copy()
    )
    return TrainingPage(ink, [])

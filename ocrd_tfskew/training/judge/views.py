"""Training pages as the judge may meet them: turned, trimmed, beside a facing page, or showing through."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.extract import GROUND_STEP
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, MARGINALIA, PARAGRAPH, PRINTED
from ocrd_tfskew.training.judge.additions import ADDITIONS, parted, with_other_hand
from ocrd_tfskew.training.judge.framing import moved_page, window
from ocrd_tfskew.training.pages import PageSet, TrainingPage

_GHOST_SHARE = 0.05
_TRIMMED_SHARE = 0.05  # and four times that of pages with notes, which must not pass for stubs
_ADDITION_SHARE = 0.4
_PARTED_SHARE = {True: 0.6, False: 0.06}  # of plain pages in Arabic type, whose verse is often set so, and of others
_ANNOTATED_SHARE = {True: 0.35, False: 0.08}  # of handwritten pages, and of others


def views_of(
    sets: list[PageSet], count: int, rng: Generator, plain: bool = False, parting: bool = True
) -> Iterator[TrainingPage]:
    """About `count` pages, by the sets' weights. One that comes again is warped; nothing else, if they are `plain`.

    `parting` teaches that a channel down printed text ends its lines, which an editor may see otherwise.
    """
    labelled = [(pages, s.weight) for s in sets if (pages := [page for page in s.pages if page.lines])]
    hands = [page for pages, _ in labelled for page in pages if page.production == HANDWRITTEN]
    for pages, weight in labelled:
        order = rng.permutation(len(pages))
        for n in range(max(round(count * weight / sum(weight for _, weight in labelled)), 1)):
            page = pages[order[n % len(pages)]]
            if plain:
                yield page if n < len(pages) else _warped(rng, page)
                continue
            as_it_is, by_hand = 0.85 * (n < len(pages)), page.production == HANDWRITTEN
            if parting and _is_plain_print(page) and rng.random() < _PARTED_SHARE[page.lines[0].script == ARABIC]:
                page = parted(rng, page)
            if hands and rng.random() < _ANNOTATED_SHARE[by_hand]:
                donor = page if by_hand and rng.random() < 0.4 else hands[rng.integers(len(hands))]
                page = with_other_hand(rng, page, donor)
            if rng.random() < _TRIMMED_SHARE * (1 + 3 * any(line.role == MARGINALIA for line in page.lines)):
                page = _trimmed(rng, page)
            elif rng.random() < _ADDITION_SHARE:
                page, as_it_is = ADDITIONS[rng.integers(len(ADDITIONS))](rng, page), 0.3
            yield page if rng.random() < as_it_is else _warped(rng, page)
            if rng.random() < _GHOST_SHARE:
                yield _ghost(rng, page)


def _is_plain_print(page: TrainingPage) -> bool:
    return np.mean([line.production == PRINTED and line.role == PARAGRAPH for line in page.lines]).item() > 0.6


def _warped(rng: Generator, page: TrainingPage) -> TrainingPage:
    angle, stretch = rng.uniform(-180, 180) if rng.random() < 0.5 else rng.normal(0, 1.5), np.exp(rng.normal(0, 0.1))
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
    return moved_page(page, ink, moved, 1 / stretch)


def _trimmed(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Cut down to its writing, as a binder or a cropping step leaves it."""
    lines = Bundle.of([line.centre for line in page.lines])
    margins = np.median(lines.heights) * np.array([rng.uniform(-0.2, 1), rng.uniform(0.6, 3)])
    return window(page, lines.points.min(axis=0) - margins, lines.points.max(axis=0) + margins)


def _ghost(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A blank page with this one on its back."""
    back = cv2.GaussianBlur(page.darkness[:, ::-1], (0, 0), page.ink.text_height * rng.uniform(0.015, 0.07))
    ink = replace(
        page.ink, darkness=cv2.convertScaleAbs(back, alpha=rng.uniform(0.45, 1)), ground=page.ink.ground[:, ::-1].copy()
    )
    return TrainingPage(ink, [])

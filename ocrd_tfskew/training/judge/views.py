"""Training pages as the judge may meet them: turned, trimmed, beside a facing page, or showing through."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.angles import apart, axes, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.labels import MARGINALIA, LabelledLine
from ocrd_tfskew.lines.upright import main_text
from ocrd_tfskew.rendering.pictures import PICTURES, ruler
from ocrd_tfskew.training.pages import PageSet, TrainingPage

_GHOST_SHARE = 0.05
_TRIMMED_SHARE = 0.05  # and four times that of pages with notes, which must not pass for stubs
_ADDITION_SHARE = 0.35


def views_of(sets: list[PageSet], count: int, rng: Generator, plain: bool = False) -> Iterator[TrainingPage]:
    """About `count` pages, by the sets' weights. One that comes again is warped; nothing else, if they are `plain`."""
    labelled = [(pages, s.weight) for s in sets if (pages := [page for page in s.pages if page.lines])]
    for pages, weight in labelled:
        order = rng.permutation(len(pages))
        for n in range(max(round(count * weight / sum(weight for _, weight in labelled)), 1)):
            page = pages[order[n % len(pages)]]
            if plain:
                yield page if n < len(pages) else _warped(rng, page)
                continue
            as_it_is = 0.85 * (n < len(pages))
            if rng.random() < _TRIMMED_SHARE * (1 + 3 * any(line.role == MARGINALIA for line in page.lines)):
                page = _trimmed(rng, page)
            elif rng.random() < _ADDITION_SHARE:
                page, as_it_is = _ADDITIONS[rng.integers(len(_ADDITIONS))](rng, page), 0.3
            yield page if rng.random() < as_it_is else _warped(rng, page)
            if rng.random() < _GHOST_SHARE:
                yield _ghost(rng, page)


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
    return _moved(page, ink, moved, 1 / stretch)


def _trimmed(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Cut down to its writing, as a binder or a cropping step leaves it."""
    lines = Bundle.of([line.centre for line in page.lines])
    margins = np.median(lines.heights) * np.array([rng.uniform(-0.2, 1), rng.uniform(0.6, 3)])
    return _window(page, lines.points.min(axis=0) - margins, lines.points.max(axis=0) + margins)


def _with_stubs(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A slice of its own main text, at the scan's edge, stands for the facing page."""
    return _with_slice(rng, page, 1, rng.uniform(1, 4), np.inf)[0]


def _with_trimmed_notes(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A few rows of such a slice, wider and smaller, stand for notes that the binder has cut into."""
    page, notes = _with_slice(rng, page, rng.uniform(0.6, 0.9), rng.uniform(4, 12), rng.uniform(3, 14))
    return replace(page, lines=page.lines + notes)


def _with_slice(
    rng: Generator, page: TrainingPage, scale: float, width: float, depth: float
) -> tuple[TrainingPage, list[LabelledLine]]:
    """Also returns the lines of the slice, whose size is in line heights."""
    lines = Bundle.of([line.centre for line in page.lines])
    main = main_text(lines)
    height, left, middle = (weighted_quantile(v, main.weights) for v in (lines.heights, *lines.middles.T))
    if apart(main.axis, 0, 180) > 5 or np.sum(main.weights > 0) < 8:
        return page, []
    band, rows = np.zeros_like(page.darkness), []
    for number in np.flatnonzero(np.abs(lines.middles[:, 1] - middle) < depth * height):
        line = page.lines[number].centre
        points = resampled(line.points, height / 4)
        if len(points := points[(points[:, 0] > left) & (points[:, 0] < left + width * height)]) > 3:
            cv2.polylines(band, [points.astype(np.int32)], False, 1, round(1.5 * line.height))
            rows.append(LabelledLine(replace(line, points=points), role=MARGINALIA))
    piece = resized((page.darkness * band)[:, int(left) : int(left + width * height) + 1], scale)
    blank = int(rng.uniform(0, 0.4) * height * (scale < 1))
    reach, low, high = (
        rng.uniform(2, 7) * height + piece.shape[1],
        np.zeros(2),
        np.array(page.darkness.shape[::-1], float),
    )
    if on_left := rng.random() < 0.5:
        low[0] = lines.points[:, 0].min() - reach
    else:
        high[0] = lines.points[:, 0].max() + reach
    page = _window(page, low, high)
    x = blank if on_left else page.darkness.shape[1] - piece.shape[1] - blank
    page.darkness[: len(piece), x : x + piece.shape[1]] = piece
    return page, [row.moved(lambda points: (points - (int(left), 0)) * scale + (x, 0), scale) for row in rows]


def _with_pictures(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With rulers and a chart or picture below it."""
    for draw in (PICTURES[rng.integers(len(PICTURES))], ruler, ruler, ruler):
        height, width = page.darkness.shape
        picture = draw(rng, int(width * rng.uniform(0.2, 0.6)) + 90, int(rng.integers(90, 300))).coverage
        picture = resized(picture, rng.uniform(0.5, 1.2))
        page = _window(page, np.zeros(2), np.array([max(width, picture.shape[1] + 40), height + len(picture) + 60]))
        page.darkness[height + 30 : -30, 20 : 20 + picture.shape[1]] = picture * rng.uniform(0.5, 0.9)
    return page


def _with_crossing(rng: Generator, page: TrainingPage) -> TrainingPage:
    """One of its lines once more, written across the others."""
    note, crossed = (page.lines[n] for n in rng.integers(len(page.lines), size=2))
    start, matrix = note.centre.points.mean(axis=0), axes(rng.uniform(50, 130))
    shift = crossed.centre.points[rng.integers(len(crossed.centre.points))] - matrix @ start
    band = cv2.polylines(
        np.zeros_like(page.darkness), [note.centre.points.astype(np.int32)], False, 1, round(1.2 * note.centre.height)
    )
    across = cv2.warpAffine(page.darkness * band, np.column_stack([matrix, shift]), page.darkness.shape[::-1])
    added = replace(note.moved(lambda points: points @ matrix.T + shift), role=MARGINALIA)
    return replace(page, ink=replace(page.ink, darkness=np.maximum(page.darkness, across)), lines=[*page.lines, added])


_ADDITIONS = (*[_with_stubs, _with_trimmed_notes, _with_pictures] * 2, _with_stubs, _with_crossing)


def _window(page: TrainingPage, low: Points, high: Points) -> TrainingPage:
    """A part of the page, which may reach past its edges."""
    size = np.maximum(high - low, GROUND_STEP).astype(int)
    darkness, ground = (
        cv2.warpAffine(
            image, np.column_stack([np.eye(2), -np.rint(low / step)]), (size // step).tolist(), borderMode=mode
        )
        for image, step, mode in (
            (page.darkness, 1, cv2.BORDER_CONSTANT),
            (page.ink.ground, GROUND_STEP, cv2.BORDER_REPLICATE),
        )
    )
    return _moved(page, replace(page.ink, darkness=darkness, ground=ground), lambda points: points - np.rint(low), 1)


def _moved(page: TrainingPage, ink: Ink, move: Callable[[Points], Points], factor: float) -> TrainingPage:
    lines = [line.moved(move, factor) for line in page.lines]
    return replace(page, ink=ink, lines=lines, initials=[*map(move, page.initials)], free=[*map(move, page.free)])


def _ghost(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A blank page with this one on its back."""
    back = cv2.GaussianBlur(page.darkness[:, ::-1], (0, 0), page.ink.text_height * rng.uniform(0.015, 0.07))
    ink = replace(
        page.ink, darkness=cv2.convertScaleAbs(back, alpha=rng.uniform(0.45, 1)), ground=page.ink.ground[:, ::-1].copy()
    )
    return TrainingPage(ink, [])

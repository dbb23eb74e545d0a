"""What is added to training pages: things that are no lines of theirs, and notes that look like such things."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry.angles import apart, axes, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.ink.extract import FULL_INK, GROUND_STEP
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.labels import LATIN, MARGINALIA, LabelledLine
from ocrd_tfskew.lines.upright import main_text
from ocrd_tfskew.rendering.blocks import Face, paragraph, turned
from ocrd_tfskew.rendering.pictures import PICTURES, fore_edge, ruler
from ocrd_tfskew.rendering.texts import LATIN_LINES, shortened
from ocrd_tfskew.training.judge.framing import widened, window, with_void
from ocrd_tfskew.training.judge.notes import with_headline
from ocrd_tfskew.training.pages import TrainingPage


def _with_caption(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With the band that a library adds beside or below its scans, to name itself and the book."""
    if page.ink.even_ground.mean() > 0.3:
        return page  # its own paper is as even
    texts = rng.choice(shortened(LATIN_LINES, int(rng.integers(2, 8))), rng.integers(1, 4)).tolist()
    caption = paragraph(texts, Face(None, page.ink.text_height * rng.uniform(0.7, 2), LATIN), 1.3)
    angle, size, rim = rng.choice([0, 90, -90]), np.array(page.darkness.shape[::-1]), int(rng.integers(12, 50))
    band = np.pad(turned(caption, angle).coverage, rim)[: size[1], : size[0]]
    axis, extent = int(angle == 0), np.array(band.shape[::-1])
    before = rng.random() < 0.3
    page = widened(page, axis, extent[axis], before)
    corner = (rng.random(2) ** 3 * (size - extent)).astype(int)
    corner[axis] = 0 if before else size[axis]
    page.darkness[corner[1] :, corner[0] :][: extent[1], : extent[0]] = band
    rows = np.s_[corner[axis] // GROUND_STEP : (corner + extent)[axis] // GROUND_STEP + 1]
    letters = cv2.resize(page.darkness, page.ink.ground.shape[::-1], interpolation=cv2.INTER_AREA)
    letters = cv2.erode(letters, np.ones((2, 2), np.uint8))
    ground, letters = (np.moveaxis(image, 1 - axis, 0) for image in (page.ink.ground, letters))
    ground[rows] = rng.choice([255, 255, 204, ground.max()]) * (1 - letters[rows] / 255)
    return page


def _with_stubs(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A slice of its own main text, at the scan's edge, stands for the facing page."""
    page, stubs = _with_slice(rng, page, 1, rng.uniform(1, 4), np.inf)
    if not stubs:
        return page
    corners = np.concatenate([stub.centre.band() for stub in stubs])
    low, high = corners.min(axis=0), corners.max(axis=0)
    if rng.random() < 0.7:
        _draw_gutter(rng, page, low[0] - 4 if low[0] > page.darkness.shape[1] / 2 else high[0] + 4)
    return with_void(page, low, high)


def _draw_gutter(rng: Generator, page: TrainingPage, x: float) -> None:
    """A shadow down the page, of which the narrow middle passes for ink."""
    width, depth = page.ink.text_height * rng.uniform(0.1, 0.8), rng.uniform(0.05, 0.4)
    shadow = np.exp(-(((np.arange(page.darkness.shape[1]) - x) / width) ** 2))
    np.maximum(page.darkness, (shadow**8 * depth * FULL_INK).astype(np.uint8), out=page.darkness)
    columns = np.arange(page.ink.ground.shape[1]) * GROUND_STEP
    page.ink.ground[:] = page.ink.ground * (1 - depth * np.interp(columns, np.arange(len(shadow)), shadow))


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
        (2 if scale < 1 else 0.8) * height + 5.5 * rng.random() ** 1.5 * height + piece.shape[1],
        np.zeros(2),
        np.array(page.darkness.shape[::-1], float),
    )
    if on_left := rng.random() < 0.5:
        low[0] = lines.points[:, 0].min() - reach
    else:
        high[0] = lines.points[:, 0].max() + reach
    page = window(page, low, high)
    x = blank if on_left else page.darkness.shape[1] - piece.shape[1] - blank
    page.darkness[: len(piece), x : x + piece.shape[1]] = piece
    return page, [row.moved(lambda points: (points - (int(left), 0)) * scale + (x, 0), scale) for row in rows]


def _with_pictures(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With rulers and a chart or picture below it."""
    for draw in (PICTURES[rng.integers(len(PICTURES))], ruler, ruler, ruler):
        height, width = page.darkness.shape
        picture = draw(rng, int(width * rng.uniform(0.2, 0.6)) + 90, int(rng.integers(90, 300))).coverage
        picture = resized(picture, rng.uniform(0.5, 1.2))
        page = window(page, np.zeros(2), np.array([max(width, picture.shape[1] + 40), height + len(picture) + 60]))
        page.darkness[height + 30 : -30, 20 : 20 + picture.shape[1]] = picture * rng.uniform(0.5, 0.9)
        page = with_void(page, np.array([0, height]), np.array(page.darkness.shape[::-1]))
    return page


def _with_fore_edge(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With the edges of the other leaves beside it, grainy as on microfilm. Their streaks look like crowded lines."""
    axis, before = int(rng.random() < 0.2), rng.random() < 0.5
    breadth = int(rng.uniform(2, 10) * page.ink.text_height)
    page = widened(page, axis, breadth, before)
    strip = np.moveaxis(page.darkness, axis, 0)[:, slice(breadth) if before else slice(-breadth, None)]
    strip[:] = fore_edge(rng, breadth, len(strip), page.ink.text_height)
    ground = np.moveaxis(page.ink.ground, axis, 0)
    shaded = ground[:, slice(breadth // GROUND_STEP) if before else slice(-breadth // GROUND_STEP, None)]
    shaded[:] = shaded * rng.uniform(0.7, 1) * rng.uniform(0.9, 1, shaded.shape)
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


ADDITIONS = (
    *[_with_stubs, _with_trimmed_notes, _with_pictures, _with_caption, with_headline] * 2,
    _with_stubs,
    _with_crossing,
    _with_fore_edge,
)

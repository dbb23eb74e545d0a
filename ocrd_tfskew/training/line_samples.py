"""Turned, warped and spliced crops of training pages, with the maps that the line model should give for them."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.learned import END_INSET
from ocrd_tfskew.finders.maps import MAP_STRIDE, MODEL_HEIGHT
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.grey import resized, scale_between
from ocrd_tfskew.training.pages import PageSet, TrainingPage
from ocrd_tfskew.training.wear import repenned, worn

SIZE = 256
_MAP_Y, _MAP_X = np.indices((SIZE // MAP_STRIDE,) * 2, np.float32) * MAP_STRIDE + (MAP_STRIDE - 1) / 2
_COARSE_GRID = np.indices((SIZE // 8 + 2,) * 2)[::-1].transpose(1, 2, 0) * 8 - 4.5
_RIDGE_HALF_WIDTH = 0.2  # line heights


@dataclass(frozen=True, eq=False)
class _Crop:
    darkness: Array
    lines: list[CentreLine]
    unsure: Array  # where ink may be a line that nobody labelled


class LineSampler:
    def __init__(self, sets: list[PageSet]) -> None:
        labelled = [PageSet([page for page in s.pages if page.lines], s.weight, s.partial) for s in sets]
        self._sets = [s for s in labelled if s.pages]
        self._shares = np.array([s.weight for s in self._sets]) / sum(s.weight for s in self._sets)
        self._page_shares = [np.sqrt([len(page.lines) for page in s.pages]) for s in self._sets]
        self._back: Array | None = None

    def __call__(self, rng: Generator) -> tuple[Array, Array]:
        """The input (1 channel) and the targets: ridge, end, axis (2), log height, and the weight of each pixel."""
        crop = self._crop(rng)
        if rng.random() < 0.2:
            crop = _spliced(rng, crop, self._crop(rng))
        back, self._back = (self._back if rng.random() < 0.25 else None), crop.darkness
        return worn(rng, crop.darkness, back)[None], _targets(crop)

    def _crop(self, rng: Generator) -> _Crop:
        n = rng.choice(len(self._sets), p=self._shares)
        shares = self._page_shares[n]
        return _warped_crop(
            rng, self._sets[n].pages[rng.choice(len(shares), p=shares / shares.sum())], self._sets[n].partial
        )


def _warped_crop(rng: Generator, page: TrainingPage, partial: bool) -> _Crop:
    chosen = page.lines[rng.integers(len(page.lines))].centre
    spread = rng.normal(0, 0.25) if rng.random() < 0.9 else rng.uniform(-0.75, 1.2)
    height = (chosen.height + page.lines[rng.integers(len(page.lines))].centre.height) / 2
    factor = float(np.clip(MODEL_HEIGHT * np.exp(spread) / height, 0.15, 2.5))
    centre = chosen.points[rng.integers(len(chosen.points))] + rng.normal(0, 0.2 * SIZE / factor, 2)
    if rng.random() < 0.05:
        centre = rng.random(2) * page.darkness.shape[::-1]
    elif rng.random() < 0.2 and len(page.stray_ink) > 20:
        centre = page.stray_ink[rng.integers(len(page.stray_ink))] + rng.normal(0, 0.15 * SIZE / factor, 2)
    centre = np.clip(centre, 0, np.subtract(page.darkness.shape[::-1], 1))
    low = np.maximum(centre - 0.9 * SIZE / factor, 0).astype(int)
    high = (centre + 0.9 * SIZE / factor).astype(int)
    source = page.darkness[low[1] : high[1], low[0] : high[0]]
    small = resized(repenned(rng, source), factor)
    scale = scale_between(source, small)
    middle = curves.scaled(centre - low, scale)

    angle = rng.uniform(-180, 180) if rng.random() < 0.6 else rng.normal(0, 3) + 90 * rng.choice([0, 0, 0, 1, 2, 3])
    stretch, shear = np.exp(rng.normal(0, 0.07)), rng.normal(0, 0.07)
    matrix = np.array([[stretch, shear], [0, 1 / stretch]]) @ axes(angle)
    slopes, phases = rng.normal(0, 1 / 90, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
    sizes = rng.normal(0, 7, 2) * (rng.random() < 0.5)
    sizes /= max(1, 3 * np.abs(sizes * slopes).sum(axis=0).max())

    def ripple(points: Points) -> Points:
        return sizes * np.sin(points @ slopes + phases)

    sources = ((_COARSE_GRID + ripple(_COARSE_GRID) - SIZE / 2) @ matrix.T + middle).astype(np.float32)
    darkness = cv2.remap(small, *(_refined(sources[..., k]) for k in (0, 1)), cv2.INTER_LINEAR)

    every = np.concatenate([line.centre.points for line in page.lines])
    moved = flat = (curves.scaled(every - low, scale) - middle) @ np.linalg.inv(matrix).T + SIZE / 2
    for _ in range(3):
        moved = flat - ripple(moved)
    starts = np.cumsum([0] + [len(line.centre.points) for line in page.lines[:-1]])
    inside = np.minimum.reduceat(np.maximum(*np.abs(moved - SIZE / 2).T), starts) < SIZE / 2 + 16
    lines = [
        CentreLine(points, line.centre.height * factor * stretch)
        for points, line, near in zip(np.split(moved, starts[1:]), page.lines, inside, strict=True)
        if near
    ]
    unsure = _like_writing(darkness, height * factor) if partial else np.zeros(_MAP_X.shape, bool)
    return _Crop(darkness, lines, unsure)


def _refined(coarse: Array) -> Array:
    return cv2.resize(coarse, None, fx=8, fy=8, interpolation=cv2.INTER_LINEAR)[8:-8, 8:-8]


def _like_writing(darkness: Array, height: float) -> Array:
    """Where there are dark strokes of several directions, unlike at an edge or a rule."""
    ink = np.maximum(darkness[::MAP_STRIDE, ::MAP_STRIDE], 40).astype(np.float32)
    dx, dy = cv2.Sobel(ink, -1, 1, 0, scale=1 / 8), cv2.Sobel(ink, -1, 0, 1, scale=1 / 8)
    xx, yy, xy = (cv2.blur(v, (max(int(height / 2), 3),) * 2) for v in (dx * dx, dy * dy, dx * dy))
    weaker = (xx + yy - np.hypot(xx - yy, 2 * xy)) / 2
    return cv2.dilate((weaker > np.maximum(6, 0.1 * (xx + yy))).view(np.uint8), np.ones((7, 7), np.uint8)) > 0


def _spliced(rng: Generator, first: _Crop, second: _Crop) -> _Crop:
    """One crop on each side of a straight cut, as when a gloss runs up to the main text."""
    normal, offset, gap = axes(rng.uniform(0, 360))[0], rng.normal(0, 35), rng.uniform(1, 9)
    lines, halves = [], []
    for crop, sign in ((first, 1), (second, -1)):
        halves.append(sign * _refined(((_COARSE_GRID - SIZE / 2) @ normal - offset).astype(np.float32)) > gap)
        for line in crop.lines:
            points = curves.resampled(line.points, 3)
            kept = sign * ((points - SIZE / 2) @ normal - offset) > gap
            runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(kept)) + 1)
            lines += [
                CentreLine(points[run], line.height) for run in runs if kept[run[0]] and len(run) * 3 > line.height
            ]
    unsure = np.where(halves[0][::MAP_STRIDE, ::MAP_STRIDE], first.unsure, second.unsure)
    return _Crop(first.darkness * halves[0] + second.darkness * halves[1], lines, unsure)


def _targets(crop: _Crop) -> Array:
    targets = np.zeros((6, *_MAP_X.shape), np.float32)
    targets[5] = ~crop.unsure
    samples = _line_samples(crop.lines)
    if not len(samples):
        return targets
    x, y, dx, dy, height, to_end, length = _nearest(samples)
    offset_x, offset_y = _MAP_X - x, _MAP_Y - y
    across = np.abs(offset_y * dx - offset_x * dy)
    distance = np.sqrt(offset_x**2 + offset_y**2)
    beyond = (to_end < 3) * np.abs(offset_x * dx + offset_y * dy)
    half_width = np.maximum(_RIDGE_HALF_WIDTH * height, 1.8)
    targets[0] = np.clip(np.minimum((half_width - across) / 2 + 0.5, 1.5 - beyond / 2), 0, 1) * (distance < height)
    from_end = np.sqrt(np.maximum(to_end, beyond) ** 2 + across**2) / np.maximum(height, 10)
    targets[1] = np.clip(2 - 4 * from_end, 0, 1) * (distance < height)
    targets[2:5] = dx * dx - dy * dy, 2 * dx * dy, np.log(height / MODEL_HEIGHT)
    targets[5] = np.where(
        distance < 0.9 * height, 1 + 2 * (from_end < 1) + 2 * (length < 2 * height) * (from_end < 1), targets[5]
    )
    return targets


def _line_samples(lines: list[CentreLine]) -> Array:
    """Rows of x, y, direction (2), height, distance to the nearer end and length, for points inside the crop."""
    rows = [np.zeros((0, 7))]
    for line in lines:
        inset = min(END_INSET * line.height, 0.3 * line.length)
        along = np.linspace(inset, line.length - inset, int(line.length / 1.5) + 2)
        points = curves.points_at(line.points, along)
        to_end = np.minimum(along - along[0], along[-1] - along)
        heights, lengths = np.full((len(along), 2), (line.height, line.length)).T
        rows.append(np.column_stack([points, curves.tangents(points), heights, to_end, lengths]))
    samples = np.concatenate(rows).astype(np.float32)
    return samples[np.maximum(*np.abs(samples[:, :2] - SIZE / 2).T) < SIZE / 2 + 14]


def _nearest(samples: Array) -> Array:
    """For each map pixel, the columns of the nearest sample."""
    margin, side = 8, SIZE // MAP_STRIDE
    index = np.full((side + 2 * margin, side + 2 * margin), -1)
    cells = np.rint((samples[:, :2] - (MAP_STRIDE - 1) / 2) / MAP_STRIDE).astype(int) + margin
    index[cells[:, 1], cells[:, 0]] = np.arange(len(samples))
    _, labels = cv2.distanceTransformWithLabels(
        (index < 0).view(np.uint8), cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
    )
    return np.take(samples[index[index >= 0]].T, labels[margin:-margin, margin:-margin] - 1, axis=1)

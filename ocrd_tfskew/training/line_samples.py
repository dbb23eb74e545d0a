"""Turned, warped and spliced crops of training pages."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import MAP_STRIDE, MODEL_HEIGHT
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.grey import resized, scale_between
from ocrd_tfskew.labels import GLOSSES
from ocrd_tfskew.training.line_splices import annotated, spliced
from ocrd_tfskew.training.line_targets import SIZE, Crop, CropLine, map_mask, targets_of
from ocrd_tfskew.training.pages import COARSE, PageSet, TrainingPage
from ocrd_tfskew.training.soiling import soiled
from ocrd_tfskew.training.wear import faded, grainy, partly_paler, repenned, scratched, worn

_FADED_SHARE = 0.12  # or faint writing would be known only as what shows through from the back
_SOILED_SHARE = 0.27
_WORN_SHARE = 0.09  # scratched or grainy
_PALER_SHARE = 0.1  # with some lines far paler than the others
_SQUEEZED_SHARE = 0.06  # as by a fax, whose pixels are not square
_BACKED_SHARE = 0.13  # with the crop before it showing through
_AFAR_SHARE = 0.08  # as in the search for headlines, where a stave or a column of figures may pass for one
_FEWEST_LINES = 30  # a page with fewer is drawn as often; its pictures or music have as much to teach
_COARSE_GRID = np.indices((SIZE // 8 + 2,) * 2)[::-1].transpose(1, 2, 0) * 8 - 4.5


@dataclass(frozen=True, eq=False)
class _Source:
    """A page, with what is needed for every crop of it."""

    page: TrainingPage
    points: Points  # of all its lines
    starts: Array  # of each line in `points`
    shares: Array  # how often a crop is centred on each line
    turned_share: float  # of its crops; the finder sets a page straight, so level text is mostly seen level
    stray_share: float  # of its crops, that are centred on other ink than that of its lines

    @staticmethod
    def of(page: TrainingPage) -> "_Source":
        centres = [line.centre for line in page.lines]
        heights, lengths, angles = np.array([(line.height, line.length, line.angle) for line in centres]).T
        shares = 1 + 2 * (lengths < 4 * heights) + 5 * (heights > 2 * np.median(heights))
        slanting = np.average(apart(angles, 0, 180) > 15, weights=lengths)
        starts = np.cumsum([0] + [len(line.points) for line in centres[:-1]])
        points = np.concatenate([line.points for line in centres])
        pictorial = not page.partial and len(page.stray_ink) * COARSE**2 > lengths @ heights / 2
        turned_share, stray_share = 0.6 if slanting > 0.1 else 0.2, 0.4 if pictorial else 0.14
        return _Source(page, points, starts, shares / shares.sum(), turned_share, stray_share)


class LineSampler:
    def __init__(self, sets: list[PageSet]) -> None:
        self._sources: list[_Source] = []
        shares = []
        for pages in sets:
            sources = [_Source.of(page) for page in pages.pages if page.lines]
            sizes = np.sqrt([max(len(source.starts), _FEWEST_LINES) for source in sources])
            self._sources += sources
            shares += list(pages.weight * sizes / sizes.sum()) if sources else []
        self._shares = np.cumsum(shares) / sum(shares)
        self._back: Array | None = None

    def __call__(self, rng: Generator) -> tuple[Array, Array]:
        """The input, with one channel, and its targets."""
        source, kind = self._source(rng), rng.random()
        angle = rng.normal(0, 2.5) + 90 * rng.choice([0] * 9 + [1, 2, 2, 3])
        angle = rng.uniform(-180, 180) if rng.random() < source.turned_share else angle
        height = MODEL_HEIGHT * np.exp(rng.normal(-0.05, 0.23) if rng.random() < 0.87 else rng.uniform(-0.7, 0.9))
        crop = _warped_crop(rng, source, angle, height)
        if kind < 0.1:  # glosses that run up to the text, or leave it at an angle
            slant = angle + rng.choice([-1, 1]) * rng.uniform(15, 90)
            other = _warped_crop(rng, self._source(rng), slant, height * rng.uniform(0.6, 1))
            crop = spliced(rng, crop, other, angle + rng.normal(0, 8), rng.uniform(0, 5))
        elif kind < 0.15:  # two columns
            other, gap = _warped_crop(rng, source, angle, height), height * rng.uniform(0.3, 1)
            crop = spliced(rng, crop, other, angle, gap, ruled=gap < 0.45 * height or rng.random() < 0.3)
        elif kind < 0.27:  # short notes between the lines and in the margins
            slant = rng.choice([0, 0, rng.normal(0, 25), rng.uniform(-180, 180)])
            donor = source if rng.random() < 0.6 else self._source(rng)
            crop = annotated(rng, crop, _warped_crop(rng, donor, angle + slant, height * rng.uniform(0.5, 0.85)))
        darkness, back, harm = crop.darkness, None, rng.random()
        if harm < _FADED_SHARE:
            darkness = faded(rng, darkness, height)
        elif harm < _FADED_SHARE + _SOILED_SHARE:
            darkness = soiled(rng, darkness, height, angle)
        elif harm < _FADED_SHARE + _SOILED_SHARE + _WORN_SHARE:
            darkness = (scratched, grainy)[rng.integers(2)](rng, darkness, height)
        elif harm < _FADED_SHARE + _SOILED_SHARE + _WORN_SHARE + _PALER_SHARE:
            darkness = partly_paler(rng, darkness, [line.centre for line in crop.lines])
        elif harm > 1 - _BACKED_SHARE:
            back = self._back
        self._back = crop.darkness
        return worn(rng, darkness, back)[None], targets_of(crop)

    def _source(self, rng: Generator) -> _Source:
        return self._sources[np.searchsorted(self._shares[:-1], rng.random())]


def _view(rng: Generator, source: _Source, wanted_height: float) -> tuple[Points, float]:
    """The centre of a crop and its scale."""
    page = source.page
    chosen, other = (page.lines[n].centre for n in rng.choice(len(page.lines), 2, p=source.shares))
    height = (chosen.height + other.height) / 2
    if chosen.height > 2.2 * other.height:  # a large heading is found at a scale of its own
        height = chosen.height / rng.uniform(1, 2.2)
    elif rng.random() < _AFAR_SHARE:
        height *= rng.uniform(1.8, 5)
    factor = float(np.clip(wanted_height / height, 0.05, 2.5))
    centre, kind = chosen.points[rng.integers(len(chosen.points))], rng.random()
    if kind < 0.02:
        centre = rng.random(2) * page.darkness.shape[::-1]
    elif kind < source.stray_share and len(page.stray_ink) > 20:
        centre = page.stray_ink[rng.integers(len(page.stray_ink))]
    elif kind < source.stray_share + 0.3 and page.void:
        centre = page.void[rng.integers(len(page.void))].mean(axis=0)
    elif kind > 0.75 and page.initials:
        centre = page.initials[rng.integers(len(page.initials))].mean(axis=0)
    centre = centre + rng.normal(0, 0.18 * SIZE / factor, 2)
    return np.clip(centre, 0, np.subtract(page.darkness.shape[::-1], 1)), factor


def _warped_crop(rng: Generator, source: _Source, angle: float, height: float) -> Crop:
    page, (centre, factor) = source.page, _view(rng, source, height)
    low = np.maximum(centre - 0.8 * SIZE / factor, 0).astype(int)
    high = (centre + 0.8 * SIZE / factor).astype(int) + 1
    window = page.darkness[low[1] : high[1], low[0] : high[0]]
    small = resized(repenned(rng, window), factor)
    scale = scale_between(window, small)
    middle = curves.scaled(centre - low, scale)

    stretch, shear = np.exp(rng.normal(0, 0.22 if rng.random() < _SQUEEZED_SHARE else 0.08)), rng.normal(0, 0.06)
    matrix = np.array([[stretch, shear], [0, 1 / stretch]]) @ axes(angle)
    slopes, phases = rng.normal(0, 1 / 90, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
    sizes = rng.normal(0, 7, 2) * (rng.random() < source.turned_share + 0.1)
    sizes /= max(1, 3 * np.abs(sizes * slopes).sum(axis=0).max())

    def ripple(points: Points) -> Points:
        return sizes * np.sin(points @ slopes + phases)

    def moved(points: Points) -> Points:
        warped = flat = (curves.scaled(points - low, scale) - middle) @ np.linalg.inv(matrix).T + SIZE / 2
        for _ in range(3 * sizes.any()):
            warped = flat - ripple(warped)
        return warped

    sources = ((_COARSE_GRID + ripple(_COARSE_GRID) - SIZE / 2) @ matrix.T + middle).astype(np.float32)
    darkness = cv2.remap(small, *(_refined(sources[..., k]) for k in (0, 1)), cv2.INTER_LINEAR)
    points = moved(source.points)
    inside = np.minimum.reduceat(np.maximum(*np.abs(points - SIZE / 2).T), source.starts) < SIZE / 2 + 16
    lines = [
        CropLine(
            CentreLine(points[start : start + len(line.centre.points)], line.centre.height * factor * stretch),
            line.role in GLOSSES if line.role else np.nan,
        )
        for line, start in ((page.lines[n], source.starts[n]) for n in np.flatnonzero(inside))
    ]
    unsure = map_mask([*map(moved, page.free)]) | (page.partial and _like_writing(darkness, height))
    return Crop(darkness, lines, unsure, map_mask([*map(moved, page.initials)]) * (1.0 if page.initials else np.nan))


def _refined(coarse: Array) -> Array:
    return cv2.resize(coarse, None, fx=8, fy=8, interpolation=cv2.INTER_LINEAR)[8:-8, 8:-8]


def _like_writing(darkness: Array, height: float) -> Array:
    """Where there are dark strokes of several directions, unlike at an edge or a rule."""
    ink = np.maximum(darkness[::MAP_STRIDE, ::MAP_STRIDE], 40).astype(np.float32)
    dx, dy = cv2.Sobel(ink, -1, 1, 0, scale=1 / 8), cv2.Sobel(ink, -1, 0, 1, scale=1 / 8)
    xx, yy, xy = (cv2.blur(v, (max(int(height / 2), 3),) * 2) for v in (dx * dx, dy * dy, dx * dy))
    weaker = (xx + yy - np.hypot(xx - yy, 2 * xy)) / 2
    return cv2.dilate((weaker > np.maximum(6, 0.1 * (xx + yy))).view(np.uint8), np.ones((7, 7), np.uint8)) > 0

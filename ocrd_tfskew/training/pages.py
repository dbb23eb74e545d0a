"""Training pages: ink and true lines, from ground truth or the renderer, prepared once and cached."""

import zlib
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.finders.pale import visible_ink
from ocrd_tfskew.geometry.centre_line import CentreLine, fit_centre_line
from ocrd_tfskew.geometry.curves import normals
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink, extract_ink
from ocrd_tfskew.labels import DROP_CAPITAL, LabelledLine
from ocrd_tfskew.training.cache import all_cached
from ocrd_tfskew.training.ground_truth import Truth, read_truth
from ocrd_tfskew.training.true_lines import true_lines

COARSE = 8
_BASELINE_LIFT = 0.08  # line heights
_SCALED_AWAY = 5.0  # pixels of line height; a stain or a picture has then been taken for the text
_CACHE_VERSION = 11
_FIRST_UNSEEN = 10**6  # a seed


@dataclass(frozen=True, eq=False)
class TrainingPage:
    """All points are in the ink's pixels."""

    ink: Ink
    lines: list[LabelledLine]
    script: str | None = None  # of a page that has no line labels
    production: str | None = None
    initials: list[Points] = field(default_factory=list)  # outlines of drop capitals
    free: list[Points] = field(default_factory=list)  # outlines in which a line is neither right nor wrong
    partial: bool = False  # some of its lines have no label, so unlabelled ink proves nothing
    marks_headings: bool = True  # if not, a line of a paragraph may be a heading
    void: tuple[Points, ...] = ()  # outlines that surely hold no line, even on a partial page

    @property
    def darkness(self) -> Array:
        return self.ink.darkness

    @cached_property
    def away_from_lines(self) -> Array:
        """A mask of every COARSE-th pixel."""
        free = np.ones(self.darkness[::COARSE, ::COARSE].shape, np.uint8)
        for centre in (line.centre for line in self.lines):
            cv2.polylines(
                free, [(centre.points / COARSE).astype(np.int32)], False, 0, int(centre.height * 2.6 / COARSE) + 2
            )
        return free > 0

    @cached_property
    def stray_ink(self) -> Points:
        """Points on pictures, edges and stains, which are what a model mistakes for text."""
        return ink_points(self.away_from_lines & (self.darkness[::COARSE, ::COARSE] > INK_THRESHOLD)) * COARSE


@dataclass(frozen=True, eq=False)
class PageSet:
    pages: list[TrainingPage]
    weight: float = 1.0  # its share of the samples, relative to the other sets


def fingerprint(sets: list[PageSet], setting: int, *models: Path) -> str:
    """A stopped run goes on only with the same pages, labels, setting and models."""
    labels = [
        (s.weight, p.partial, [(n.role, n.centre.height, zlib.crc32(n.centre.points.tobytes())) for n in p.lines])
        for s in sets
        for p in s.pages
    ]
    inputs = repr((labels, setting, _CACHE_VERSION)).encode() + b"".join(map(Path.read_bytes, models))
    return f"{zlib.crc32(inputs):08x}"


def read_folder(folder: Path, cache: Path) -> list[TrainingPage]:
    """The pages of a folder of PAGE-XML, ALTO or JSON ground truth."""
    files = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".xml", ".json"))
    keys = (zlib.crc32(str(path.resolve()).encode() + path.read_bytes()) for path in files)
    jobs = {_file(cache, f"{path.stem}-{key:08x}"): partial(_read, path) for path, key in zip(files, keys, strict=True)}
    pages = all_cached(jobs, f"reading {folder.name}", "page")
    if not any(pages):
        raise InputError(folder, "holds no PAGE-XML, ALTO or label-image ground truth")
    return [page for page in pages if page]


def render_pages(count: int, cache: Path, unseen: bool = False) -> list[TrainingPage]:
    """Pages that are `unseen` are never among the others."""
    seeds = range(_FIRST_UNSEEN * unseen, _FIRST_UNSEEN * unseen + count)
    jobs = {_file(cache, f"rendered-{seed}"): partial(_render, seed) for seed in seeds}
    pages = all_cached(jobs, "rendering", "page")
    return [page for page in pages if page.lines and np.median([n.centre.height for n in page.lines]) > _SCALED_AWAY]


def prepared(truth: Truth) -> TrainingPage:
    ink = visible_ink(truth.pixels)[0]
    lines = true_lines(ink, truth.lines) if truth.numbered_ink is None else _numbered_lines(ink, truth)
    outlines = [ink.from_input(polygon) for polygon in truth.free]
    initials = [polygon for polygon in outlines if _starts_lines(polygon, lines)]
    free = [polygon for polygon in outlines if not _starts_lines(polygon, lines)]
    initials += [ink.from_input(polygon) for polygon in truth.initials]
    return TrainingPage(ink, lines, truth.script, truth.production, initials, free, truth.partial)


def _file(cache: Path, name: str) -> Path:
    return cache / f"{name}.{_CACHE_VERSION}.pickle"


def _read(path: Path) -> TrainingPage | None:
    truth = read_truth(path)
    return prepared(truth) if truth else None


def _numbered_lines(ink: Ink, truth: Truth) -> list[LabelledLine]:
    assert truth.numbered_ink is not None
    points = ink_points(truth.numbered_ink > 0)
    owner, roles = truth.numbered_ink[points[:, 1], points[:, 0]], dict(enumerate(truth.roles, 1))
    unplaced = LabelledLine(CentreLine(points, 0), None, truth.script, truth.production, upright=False)
    return [
        replace(unplaced, centre=fit_centre_line(points[owner == n]).scaled(ink.scale), role=roles.get(n))
        for n in np.flatnonzero(np.bincount(owner) > 20).tolist()
    ]


def _starts_lines(polygon: Points, lines: list[LabelledLine]) -> bool:
    """Whether a line begins right after an outline, as after an initial and not after a stamp."""
    (left, top), (right, bottom) = polygon.min(axis=0), polygon.max(axis=0)
    starts = ((*line.centre.points[0], line.centre.height) for line in lines if line.role)
    return any(top < y < bottom and (left + right) / 2 < x < right + 2 * height for x, y, height in starts)


def _render(seed: int) -> TrainingPage:
    from ocrd_tfskew.training.rendered.pages import random_page  # here, as its word lists are in the train extra

    image, drawn = random_page(np.random.default_rng(seed))
    ink = extract_ink(image)
    lines = [line.moved(ink.from_input, ink.scale.mean()) for line in drawn]
    initials = [line.centre.band() for line in lines if line.role == DROP_CAPITAL]
    return TrainingPage(ink, [_with_drawn_baseline(n) for n in lines if n.role != DROP_CAPITAL], initials=initials)


def _with_drawn_baseline(line: LabelledLine) -> LabelledLine:
    """Ground truth draws baselines through the feet of the letters, a little above a font's own."""
    if line.baseline is None:
        return line
    return replace(line, baseline=line.baseline - _BASELINE_LIFT * line.centre.height * normals(line.baseline))

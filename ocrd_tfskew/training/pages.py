"""Training pages: ink and true lines, from ground truth or the renderer, prepared once and cached."""

import json
import pickle
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

import cv2
import numpy as np
from PIL import Image
from tqdm import tqdm

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.geometry.centre_line import fit_centre_line
from ocrd_tfskew.geometry.curves import normals
from ocrd_tfskew.images.pixels import read_pixels
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink, extract_ink
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.lines.outlined import centre_of_outline
from ocrd_tfskew.page.stored_lines import StoredLine, read_stored_page

COARSE = 8
_BASELINE_LIFT = 0.08  # line heights


@dataclass(frozen=True, eq=False)
class TrainingPage:
    darkness: Array
    lines: list[LabelledLine]  # in the pixels of `darkness`
    script: str | None = None  # of a page that has no line labels
    production: str | None = None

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
    partial: bool = False  # some of its lines have no label, so unlabelled ink proves nothing


def read_folder(folder: Path, cache: Path) -> list[TrainingPage]:
    """The pages of a folder of PAGE-XML, ALTO or label-image ground truth."""
    files = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".xml", ".json"))
    pages = []
    for path in tqdm(files, desc=f"reading {folder.name}", unit="page"):
        key = zlib.crc32(str(path.resolve()).encode() + path.read_bytes())
        read = _read_labelled_image if path.suffix.lower() == ".json" else _read_xml
        pages.append(_cached(cache / f"{path.stem}-{key:08x}.pickle", partial(read, path)))
    if not any(pages):
        raise InputError(folder, "holds no PAGE-XML, ALTO or label-image ground truth")
    return [page for page in pages if page]


def render_pages(count: int, cache: Path) -> list[TrainingPage]:
    seeds = tqdm(range(count), desc="rendering", unit="page")
    pages = [_cached(cache / f"rendered-{seed}.pickle", partial(_render, seed)) for seed in seeds]
    return [replace(page, lines=[*map(_with_drawn_baseline, page.lines)]) for page in pages if page and page.lines]


def _with_drawn_baseline(line: LabelledLine) -> LabelledLine:
    """Ground truth draws baselines through the feet of the letters, a little above a font's own."""
    assert line.baseline is not None
    return replace(line, baseline=line.baseline - _BASELINE_LIFT * line.centre.height * normals(line.baseline))


def _cached(path: Path, make: Callable[[], TrainingPage | None]) -> TrainingPage | None:
    if not path.exists():
        write_whole(path, pickle.dumps(make()))
    page: TrainingPage | None = pickle.loads(path.read_bytes())
    return page


def _render(seed: int) -> TrainingPage:
    from ocrd_tfskew.training.synthetic import random_page  # here, as its word lists are in the train extra

    image, lines = random_page(np.random.default_rng(seed))
    ink = extract_ink(image)
    return TrainingPage(ink.darkness, [line.moved(ink.from_input, ink.scale.mean()) for line in lines])


def _read_xml(path: Path) -> TrainingPage | None:
    stored = read_stored_page(path)
    return _from_outlines(extract_ink(read_pixels(stored.find_image())), stored.lines) if stored else None


def _from_outlines(ink: Ink, stored: list[StoredLine]) -> TrainingPage:
    lines = []
    for line in stored:
        if centre := centre_of_outline(ink, line.polygon, line.baseline):
            baseline = None if line.baseline is None else ink.from_input(line.baseline)
            lines.append(LabelledLine(centre, baseline, line.script, line.production, upright=baseline is not None))
    return TrainingPage(ink.darkness, lines)


def _read_labelled_image(path: Path) -> TrainingPage | None:
    """NAME.json names the image and may list outlines; otherwise NAME.lines.png numbers each line's ink."""
    try:
        truth = json.loads(path.read_bytes())
    except ValueError as error:
        raise InputError(path, f"not readable as JSON ({error})") from error
    if not isinstance(truth, dict) or "image" not in truth:
        return None
    ink, kind = extract_ink(read_pixels(path.with_name(truth["image"]))), (truth.get("script"), truth.get("production"))
    if "lines" in truth:
        outlines = [StoredLine(np.array(n["polygon"]), np.array(n["baseline"]), *kind) for n in truth["lines"]]
        return _from_outlines(ink, outlines)
    if not path.with_suffix(".lines.png").exists():
        return TrainingPage(ink.darkness, [], *kind)
    labels = np.asarray(Image.open(path.with_suffix(".lines.png")))
    points = ink_points(labels > 0)
    owner = labels[points[:, 1], points[:, 0]]
    centres = [fit_centre_line(points[owner == n]).scaled(ink.scale) for n in np.flatnonzero(np.bincount(owner) > 20)]
    return TrainingPage(ink.darkness, [LabelledLine(centre, None, *kind, upright=False) for centre in centres])

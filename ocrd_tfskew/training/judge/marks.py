"""Writing that is easily lost: lone marks in the margins or on a blank leaf, and pale lines. And what resembles it."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import LETTER, NEARLY_ALL, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import FULL_INK, GROUND_STEP
from ocrd_tfskew.labels import PAGE_NUMBER
from ocrd_tfskew.rendering.blocks import Block, turned
from ocrd_tfskew.rendering.clutter import CLUTTER
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.training.judge.framing import with_void
from ocrd_tfskew.training.judge.pasting import BLANK, excerpt, inked, letter_of, lifted, with_pasted
from ocrd_tfskew.training.pages import COARSE, TrainingPage
from ocrd_tfskew.training.soiling import stained
from ocrd_tfskew.training.wear import partly_paler

_PALEST_MARK = 0.2  # of the page's ink; a fainter word alone drowns in the grain of most paper


def with_lone_marks(rng: Generator, page: TrainingPage, hands: list[TrainingPage], count: int) -> TrainingPage:
    """With up to so many figures or words from other hands, as librarians add folio numbers and shelf marks."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, places = weighted_quantile(lines.heights, lines.lengths), _margins(page, lines)
    for _ in range(count if len(places) and hands else 0):
        if mark := _short_line(rng, hands[rng.integers(len(hands))], height * rng.uniform(0.65, 1.6)):
            mark = _in_pencil(rng, mark) if rng.random() < 0.55 else mark
            mark = turned(mark, rng.normal(0, 4 if rng.random() < 0.8 else 15)).in_role(None)
            page = _in_margin(page, mark, places[rng.integers(len(places))], height)
    return page


def with_clutter(rng: Generator, page: TrainingPage, count: int) -> TrainingPage:
    """With up to so many blots and ornaments where lone marks stand, or else the place alone would make a line."""
    return _strewn(rng, page, count, lambda height: inked(rng, CLUTTER[rng.integers(len(CLUTTER))](rng, height)))


def with_lone_letters(rng: Generator, page: TrainingPage, count: int) -> TrainingPage:
    """With up to so many of its own letters where clutter stands, or else all that is so small would be a blot."""
    return _strewn(rng, page, count, lambda height: letter_of(rng, page, height * rng.uniform(0.8, 1.4)))


def _strewn(rng: Generator, page: TrainingPage, count: int, make: Callable[[float], Block | None]) -> TrainingPage:
    """With up to so many things in its margins, each made for the height of its text."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, places = weighted_quantile(lines.heights, lines.lengths), _margins(page, lines)
    for _ in range(count if len(places) else 0):
        if thing := make(height):
            near = places[rng.integers(len(places), size=4)]  # the finder looks hardest close to the text
            distances = np.linalg.norm(near[:, None] - lines.points[::8], axis=2).min(axis=1)
            page = _in_margin(page, thing, near[distances.argmin()], height)
    return page


def _in_margin(page: TrainingPage, block: Block, middle: Points, height: float) -> TrainingPage:
    """The page as it was, unless the block keeps clear of its lines and of all that was put in before."""
    size, space = np.array([block.width, block.height]), np.array([2 * height, 0])
    corner = middle - size // 2
    box = np.clip([corner - space, corner + size + space], 0, None)
    (left, top), (right, bottom) = (box / COARSE).astype(int)
    taken = any(((area.min(axis=0) < box[1]) & (box[0] < area.max(axis=0))).all() for area in page.void)
    if taken or not page.away_from_lines[top:bottom, left:right].all():
        return page
    pasted = with_pasted(page, block, corner)
    if pasted is None:
        return page
    return pasted if block.lines else with_void(pasted, corner, corner + size)


def with_paler_lines(rng: Generator, page: TrainingPage) -> TrainingPage:
    darkness = partly_paler(rng, page.darkness, [line.centre for line in page.lines])
    return replace(page, ink=replace(page.ink, darkness=darkness))


def left_blank(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With only a short line or two, and the rest on its back. The leaf's stains may then pass for its main text."""
    short = [line for line in page.lines if line.centre.length < WORD * line.centre.height]
    if not short:
        return page
    kept, own = [short[n] for n in rng.permutation(len(short))[: rng.integers(1, 3)]], np.zeros_like(page.darkness)
    for line in kept:
        cv2.fillPoly(own, [line.centre.band(1.4).astype(np.int32)], 1)
    height = page.ink.text_height
    back = cv2.GaussianBlur(page.darkness[:, ::-1], (0, 0), height * rng.uniform(0.03, 0.1))
    leaf = cv2.convertScaleAbs(back, alpha=0.45 * rng.random() ** 2)
    for _ in range(rng.integers(3)):
        leaf = stained(rng, leaf, height)
    ink = replace(page.ink, darkness=np.maximum(leaf, page.darkness * own))
    return TrainingPage(ink, [replace(line, role=line.role if line.role == PAGE_NUMBER else None) for line in kept])


def _margins(page: TrainingPage, lines: Bundle) -> Points:
    """Points off the lines where the ground is as light as the leaf."""
    points = ink_points(page.away_from_lines) * COARSE
    ground, usual = (sampled(page.ink.ground, some / GROUND_STEP) for some in (points, lines.points))
    return points[np.abs(ground / (np.median(usual) + 1) - 1) < 1 - NEARLY_ALL] if len(points) else points


def _short_line(rng: Generator, page: TrainingPage, height: float) -> Block | None:
    """A whole one if the page has any, or else a few words."""
    short = [
        n.centre
        for n in page.lines
        if LETTER < n.centre.length / n.centre.height < WORD and apart(n.centre.angle, 0, 180) < 15
    ]
    if short and rng.random() < 0.8:
        line = short[rng.integers(len(short))]
        ends = line.points[[0, -1]]
        fine = CentreLine(np.linspace(ends[0], ends[1], 24), line.height)
        mark: Block | None = lifted(rng, page, [fine], height / line.height)
    else:
        mark = excerpt(rng, page, height, rng.uniform(1.6, 9) * height, rows=1)
    return mark if mark and len(mark.lines) == 1 and mark.coverage.mean() > BLANK else None


def _in_pencil(rng: Generator, mark: Block) -> Block:
    """Pale, grainy and often thin."""
    strokes: Array = cv2.erode(mark.coverage, np.ones((2, 2), np.uint8)) if rng.random() < 0.4 else mark.coverage
    grain = 1 + rng.uniform(0, 0.25) * clouds(rng, strokes.shape, 2)
    gain = _PALEST_MARK * 3 ** rng.random() * FULL_INK / max(np.percentile(strokes, 95), 1)
    return replace(mark, coverage=(strokes * grain * gain).clip(0, 255).astype(np.uint8))

"""Music, headpieces and the columns of a ledger, laid into training pages. Real pages have too few of them."""

from dataclasses import replace
from itertools import pairwise

import cv2
import numpy as np
import shapely
from numpy.random import Generator

from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import FULL_LINE
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.labels import LATIN, PAGE_NUMBER, LabelledLine
from ocrd_tfskew.rendering.blocks import Block, Face, set_line, turned
from ocrd_tfskew.rendering.music import stave
from ocrd_tfskew.rendering.signs import ditto_marks, headpiece
from ocrd_tfskew.training.judge.framing import widened, window, with_void
from ocrd_tfskew.training.judge.pasting import BLANK, excerpt, inked, room_above, with_pasted
from ocrd_tfskew.training.pages import TrainingPage


def with_staves(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Some lines give way to music, so that those between are its words."""
    long = [n.centre for n in page.lines if n.centre.length > FULL_LINE * n.centre.height and abs(n.centre.angle) < 5]
    if len(long) < 6:
        return page
    height = float(np.median([line.height for line in long]))
    depth, darkness, kept = rng.uniform(2.2, 5) * height, page.darkness.copy(), page.lines
    staves: list[tuple[shapely.Polygon, CentreLine]] = []
    for number in rng.permutation(len(long))[: rng.choice([3, 30])]:
        axis = CentreLine(long[number].points[[0, -1]], depth)
        room = shapely.Polygon(axis.band(1 + height / depth))
        if any(room.distance(other) < 0.4 * height for other, _ in staves):
            continue
        staves.append((room, axis))
        kept = [line for line in kept if not room.intersects(shapely.LineString(line.centre.points))]
    gone = np.zeros_like(darkness)
    for lines, width, value in (([n for n in page.lines if n not in kept], 2.2, 1), (kept, 1.3, 0)):
        for line in lines:
            cv2.fillPoly(gone, [line.centre.band(width).astype(np.int32)], value)
    darkness[gone > 0] = 0
    for _, axis in staves:
        music = inked(rng, turned(stave(rng, axis.length, depth), axis.angle))
        x, y = (axis.points.mean(axis=0) - (music.width / 2, music.height / 2)).astype(int).clip(0)
        place = darkness[y : y + music.height, x : x + music.width]
        np.maximum(place, music.coverage[: len(place), : place.shape[1]], out=place)
    void = (*page.void, *(axis.band() for _, axis in staves))
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=kept, void=void) if kept else page


def with_headpiece(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With printers' flowers where a running head would be, and sometimes the page number between them."""
    lines = Bundle.of([line.centre for line in page.lines])
    height = weighted_quantile(lines.heights, lines.lengths)
    number = set_line(str(int(400 ** rng.random())), Face(None, height * rng.uniform(0.9, 1.3), LATIN, None))
    middle = number.in_role(PAGE_NUMBER) if rng.random() < 0.5 else None
    piece = inked(rng, headpiece(rng, height * rng.uniform(0.8, 2), middle))
    roomy, corner = room_above(rng, page, piece, most_margin=2)
    adorned = with_pasted(roomy, piece, corner)
    return with_void(adorned, corner, corner + piece.coverage.shape[::-1]) if adorned else page


def with_ledger(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With columns beside its text, mostly ruled, which hold ditto marks and a few of its own letters."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, before = weighted_quantile(lines.heights, lines.lengths), rng.random() < 0.5
    if np.average(apart(lines.angles, 0, 180) < 5, weights=lines.lengths) < 0.9:
        return page
    has_rules = rng.random() < 0.7
    space = (0.2 if has_rules else 2) * height  # what parts two entries
    edges = np.cumsum([0, *rng.uniform(1.8, 5.8, rng.integers(1, 5)) * height + space]).astype(int)
    low, high, gap = np.zeros(2), np.array(page.darkness.shape[::-1], float), rng.uniform(0.1, 1) * height + space
    if before:
        low[0] = lines.points[:, 0].min() - gap
    else:
        high[0] = lines.points[:, 0].max() + gap
    margin = int(rng.uniform(1, 4) * height)
    ledger = widened(window(page, low, high), 0, edges[-1] + margin, before)
    edges += margin if before else ledger.darkness.shape[1] - edges[-1] - margin
    rows = np.sort(lines.middles[:, 1])
    rows = rows[(np.diff(rows, prepend=-np.inf) > height) & (rng.random(len(rows)) < rng.uniform(0.4, 1.5))]
    cells: list[LabelledLine] = []
    marks = iter(ditto_marks(rng, height, len(rows) * len(edges)))
    for start, stop in pairwise(edges):
        repeated, filled = rng.choice([0.2, 0.5, 0.85]), rng.choice([0.4, 0.9, 1])
        for y in rows[rng.random(len(rows)) < filled]:
            width = rng.uniform(1.6 * height, stop - start - space)
            entry = inked(rng, next(marks)) if rng.random() < repeated else _entry(rng, page, height, width)
            if entry:
                x = start + max(stop - start - entry.width, 0) * rng.uniform(0.2, 0.8)
                cells += _write(ledger, entry, x, y + rng.normal(0.05, 0.12) * height)
    ruled = np.s_[int(max(lines.points[:, 1].min() - 2 * height, 0)) : int(lines.points[:, 1].max() + 3 * height)]
    pen, shade = int(rng.integers(1, 4)), rng.uniform(0.4, 1.1) * FULL_INK
    for x in edges if has_rules else ():
        ledger.darkness[ruled, x : x + pen] = shade
    return replace(ledger, lines=ledger.lines + cells)


def _entry(rng: Generator, page: TrainingPage, height: float, width: float) -> Block | None:
    words = excerpt(rng, page, height, width, rows=1)
    return words.in_role(None) if words and len(words.lines) == 1 and words.coverage.mean() > BLANK else None


def _write(page: TrainingPage, entry: Block, x: float, y: float) -> list[LabelledLine]:
    """Into the page's own pixels, with the entry's middle at `y`. Returns its lines, or none if it does not fit."""
    left, top = corner = np.array([x, y - entry.height / 2]).astype(int)
    place = page.darkness[top : top + entry.height, left : left + entry.width]
    if top < 0 or place.shape != entry.coverage.shape:
        return []
    np.maximum(place, entry.coverage, out=place)
    return [line.moved(corner.__add__) for line in entry.lines]

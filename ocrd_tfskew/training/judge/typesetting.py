"""Level pages set anew: in two columns, under a heading over both, ragged, indented, or with other spaces."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.ink.extract import FULL_INK, GROUND_STEP
from ocrd_tfskew.labels import ARABIC, GLOSSES, HEADING, LATIN, PARAGRAPH, LabelledLine
from ocrd_tfskew.rendering.blocks import Face, set_line
from ocrd_tfskew.rendering.texts import LATIN_LINES
from ocrd_tfskew.training.pages import TrainingPage


def parted(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A level page with a channel opened down its text, which makes two columns, or verses in halves."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, middle = (weighted_quantile(values, lines.lengths) for values in (lines.heights, lines.middles[:, 0]))
    if not _is_level(lines):
        return page
    columns = page.lines[0].script != ARABIC and rng.random() < 0.7
    ruled = columns and rng.random() < 0.6
    width = rng.uniform(0.5, 1.5) if ruled else rng.uniform(1, 2.6)
    x, gap = int(middle + rng.normal(0, 2) * height), GROUND_STEP * round(width * height / GROUND_STEP)
    x = int(np.clip(x, 0, (page.ink.ground.shape[1] - 1) * GROUND_STEP))
    (starts, stops), rows = (f(lines.points[:, 0]) for f in (lines.lowest, lines.highest)), lines.middles[:, 1]
    flush = np.minimum(np.abs(starts - np.median(starts)), np.abs(stops - np.median(stops))) < 3 * height
    running = flush & [line.role in (PARAGRAPH, None) for line in page.lines]
    if running.sum() < 6:
        return page
    for y in rows[~running & (starts < x) & (stops > x)]:  # no printer cuts a heading in two
        page = _cleared(page, y - height / 2, y + height / 2)
    page = _with_channel(page, x, gap)
    if ruled:
        top, bottom = max(int(lines.points[:, 1].min()), 0), int(lines.points[:, 1].max())
        page.darkness[top:bottom, x + gap // 2 - 1 : x + gap // 2 + rng.integers(0, 2)] = rng.uniform(0.5, 1) * FULL_INK
    for _ in range(rng.integers(1, 4) * (columns and bool(page.lines))):
        page = _with_heading(rng, page, x + gap / 2, height)
    return page


def in_columns(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A hand in two columns, or with summaries down its left margin. The left lines end unevenly, as a writer's do."""
    lines = Bundle.of([line.centre for line in page.lines])
    starts, stops = lines.lowest(lines.points[:, 0]), lines.highest(lines.points[:, 0])
    height, left, right = (weighted_quantile(values, lines.lengths) for values in (lines.heights, starts, stops))
    summaries, raggedness = rng.random() < 0.45, rng.uniform(0.2, 1.5) * height
    x = int(left + (rng.uniform(4, 9) * height if summaries else rng.uniform(0.4, 0.6) * (right - left)))
    crossing = (starts < x - 3.5 * height) & (stops > x + 7 * height)
    if crossing.sum() < 8 or any(line.role in GLOSSES for line in page.lines):
        return page
    page = _with_channel(page, x, GROUND_STEP * round(rng.uniform(0.6, 1.6) * height / GROUND_STEP + 0.3))
    kept, written = [], True
    for line in sorted(page.lines, key=lambda line: line.centre.points[:, 1].mean()):
        points = line.centre.points
        if x - height / 2 < points[:, 0].max() < x:
            written ^= summaries and rng.random() < 0.25
            end = x - rng.exponential(raggedness)
            gone = points[:, 0] > (end if written and end > points[:, 0].min() + 1.5 * height else -np.inf)
            if gone.any():
                _erase(page.darkness, np.vstack([points[gone], (x, points[gone][-1, 1])]), line.centre.height)
            if (~gone).sum() < 2:
                continue
            line = replace(line, centre=CentreLine(points[~gone], line.centre.height), role=None)
        kept.append(line)
    return replace(page, lines=kept)


def _with_channel(page: TrainingPage, x: int, gap: int) -> TrainingPage:
    """With blank paper put in down the page, which parts the lines there."""
    darkness = np.insert(page.darkness, [x] * gap, 0, axis=1)
    column = [x // GROUND_STEP] * (gap // GROUND_STEP)
    ink = replace(page.ink, darkness=darkness, ground=np.insert(page.ink.ground, column, page.ink.ground[:, column], 1))
    halves = []
    for line in page.lines:
        points = resampled(line.centre.points, line.centre.height / 6)
        parts = (points[points[:, 0] < x], points[points[:, 0] >= x] + (gap, 0))
        halves += [replace(line, centre=CentreLine(p, line.centre.height), baseline=None) for p in parts if len(p) > 1]
    initials, free = ([shape + (gap, 0) * (shape[:, :1] >= x) for shape in s] for s in (page.initials, page.free))
    return replace(page, ink=ink, lines=halves, initials=initials, free=free)


def _with_heading(rng: Generator, page: TrainingPage, x: float, height: float) -> TrainingPage:
    """A few rows give way to a heading that runs across the gutter at `x`, often with a space just there."""
    words = LATIN_LINES[rng.integers(len(LATIN_LINES))].split()[: rng.integers(2, 6)]
    face, cut = Face(None, height * rng.uniform(1.1, 2.8), LATIN), rng.integers(1, len(words))
    first, second = (set_line(" ".join(part), face) for part in (words[:cut], words[cut:]))
    y, space = page.lines[rng.integers(len(page.lines))].centre.points[:, 1].mean(), rng.uniform(0.2, 0.7) * face.size
    x += rng.normal(0, 0.6) * height * (rng.random() < 0.4)
    reach = face.size / 2 + rng.uniform(0.8, 2.2) * height
    if not (first.width + space < x < page.darkness.shape[1] - second.width - space) or y < 2 * face.size:
        return page
    if y > len(page.darkness) - 2 * face.size or any(
        n.role == HEADING for n in _between(page, y - 2 * reach, y + 2 * reach)
    ):
        return page
    page, ends = _cleared(page, y - reach, y + reach), []
    for part, side, edge in ((first, -1, x - space / 2), (second, 0, x + space / 2)):
        drawn = part.lines[0]
        assert drawn.baseline is not None
        left, top = corner = np.rint((edge, y + face.size / 3) - drawn.baseline[side]).astype(int).clip(0)
        window = page.darkness[top : top + part.height, left : left + part.width]
        window |= cv2.dilate(part.coverage, np.ones((2, 2), np.uint8))[: len(window), : window.shape[1]]
        ends.append(drawn.centre.points[-1 - side] + corner)
    heading = CentreLine(resampled(np.array(ends), face.size / 2), first.lines[0].centre.height)
    return replace(page, lines=[*page.lines, LabelledLine(heading, role=HEADING)])


def _is_level(lines: Bundle) -> bool:
    return bool(apart(lines.angles, 0, 180).max() <= 5)


def _between(page: TrainingPage, top: float, bottom: float) -> list[LabelledLine]:
    return [line for line in page.lines if top < line.centre.points[:, 1].mean() < bottom]


def _cleared(page: TrainingPage, top: float, bottom: float) -> TrainingPage:
    """Without the lines between two rows, and without their ink."""
    gone, darkness = _between(page, top, bottom), page.darkness.copy()
    rows = np.concatenate([[(top + bottom) / 2], *(line.centre.band(1.4)[:, 1] for line in gone)])
    darkness[max(int(rows.min()), 0) : int(rows.max())] = 0
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=[n for n in page.lines if n not in gone])


def with_river(rng: Generator, page: TrainingPage) -> TrainingPage:
    """A word space at one place in some successive lines, which still are whole lines."""
    lines = Bundle.of([line.centre for line in page.lines])
    first = page.lines[rng.choice(len(lines), p=lines.lengths / lines.lengths.sum())].centre
    (left, top), right = first.points.min(axis=0), first.points[:, 0].max()
    if not _is_level(lines) or right - left < 12 * first.height:
        return page
    inset, darkness = (1.5 + 7 * rng.random() ** 2) * first.height, page.darkness.copy()
    x, depth = right - inset if rng.random() < 0.6 else left + inset, rng.uniform(3, 22) * first.height
    width, (starts, stops) = (
        rng.uniform(0.35, 0.95) * first.height,
        (f(lines.points[:, 0]) for f in (lines.lowest, lines.highest)),
    )
    rows = lines.middles[:, 1] - top
    for n in np.flatnonzero(
        (rows > -first.height) & (rows < depth) & (starts < x - first.height) & (stops > x + first.height)
    ):
        points = resampled(page.lines[n].centre.points, 4)
        y, half = points[np.abs(points[:, 0] - x).argmin(), 1], 0.7 * lines.heights[n]
        shift = rng.normal(0, 0.07) * first.height
        darkness[max(int(y - half), 0) : int(y + half), int(x + shift - width / 2) : int(x + shift + width / 2)] = 0
    return replace(page, ink=replace(page.ink, darkness=darkness))


def hanging(rng: Generator, page: TrainingPage) -> TrainingPage:
    """Indented as a typist does: some lines begin with a dash, a number or a label, and go on after a space or two."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, starts = weighted_quantile(lines.heights, lines.lengths), lines.lowest(lines.points[:, 0])
    if not _is_level(lines) or any(line.role in GLOSSES for line in page.lines):
        return page
    tab = weighted_quantile(starts, lines.lengths) + (1.8 + 11 * rng.random() ** 2) * height
    darkness, kept, labelled, space = page.darkness.copy(), [], rng.uniform(0.15, 0.6), rng.uniform(0.8, 1.6) * height
    for line, start in zip(page.lines, starts, strict=True):
        points = resampled(line.centre.points, height / 6)
        x, indented = points[:, 0], rng.random() > labelled
        if start < tab - space - height / 3 and x.max() > tab + 3 * height:
            head = points[(x < tab) & (indented | (x > tab - space))]
            head = np.vstack([head, points[x.argmin()] - (height / 2, 0)]) if indented else head
            _erase(darkness, head, height)
            points = points[x >= tab] if indented else points
        kept.append(replace(line, centre=CentreLine(points, line.centre.height), baseline=None))
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=kept)


def ragged(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With most long lines shortened at one side, so that the last word of the others stands out, and is no note."""
    lines = Bundle.of([line.centre for line in page.lines])
    if not _is_level(lines) or any(line.role in GLOSSES for line in page.lines):
        return page
    darkness, kept, least = page.darkness.copy(), [], rng.uniform(1, 4)
    side, spared = -1 if page.lines[0].script == ARABIC else 1, rng.uniform(0.05, 0.4)
    for line in page.lines:
        height, points = line.centre.height, resampled(line.centre.points, line.centre.height / 6)
        if line.centre.length > 13 * height and line.role in (PARAGRAPH, None) and rng.random() > spared:
            x = side * points[:, 0]
            gone = x > x.max() - (least + rng.uniform(0, 2)) * height
            _erase(darkness, np.vstack([points[gone], points[x.argmax()] + (side * height / 2, 0)]), height)
            points = points[~gone]
        kept.append(replace(line, centre=CentreLine(points, height), baseline=None))
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=kept)


def loosened(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With wide spaces here and there, as in a narrow justified column or after a typist's full stop."""
    darkness, share, widest = page.darkness.copy(), rng.uniform(0.1, 0.9), rng.uniform(1.2, 3.2)
    for line in page.lines:
        height, points = line.centre.height, resampled(line.centre.points, line.centre.height / 6)
        if line.role not in (PARAGRAPH, None) or apart(line.centre.angle, 0, 180) > 5 or rng.random() > share:
            continue
        x = points[:, 0].min() + rng.uniform(2, 14) * height
        while (stop := x + rng.uniform(0.8, widest) * height) < points[:, 0].max() - 2 * height:
            if len(space := points[(points[:, 0] > x) & (points[:, 0] < stop)]) > 1:
                _erase(darkness, space, height)
            x = stop + (2 + rng.exponential(8)) * height
    return replace(page, ink=replace(page.ink, darkness=darkness))


def _erase(darkness: Array, points: Points, height: float) -> None:
    """The ink along these points of a level line."""
    cv2.fillPoly(darkness, [CentreLine(points[points[:, 0].argsort()], height).band(1.5).astype(np.int32)], 0)

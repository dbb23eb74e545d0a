"""Arabic letters that are drawn out across the page, as in a basmala. The finder takes such a stroke for a rule."""

from dataclasses import replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import facing_ends
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import (
    BODY,
    CORE,
    FULL_LINE,
    LETTER,
    NEARLY_ALL,
    OVERHANG,
    SAME_AXIS,
    STEP,
    THREE_FIGURES,
    WORD,
)
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import rejoined

_FAINTEST = 0.6 * INK_THRESHOLD
_PALEST = 0.55  # of the letters beside it; a tear or the ruling is paler
# In line heights.
_SHORTEST, _LONGEST = 2 * OVERHANG, 40
_ACROSS = np.linspace(-0.85, 0.85, 35)
_AHEAD = np.arange(-CORE, _LONGEST, STEP)


def with_kashidas(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """On an Arabic page, a line goes on along a stroke that leaves its end, and into the words beyond it."""
    lines = judged.lines
    if not judged.mostly_arabic:
        return judged
    ends = np.flatnonzero(np.repeat(apart(lines.angles, judged.page.angle, 180) < SAME_AXIS, 2))
    ends = ends[np.argsort(-lines.lengths[ends // 2], kind="stable")]
    tips, steps = _tips(lines, ends, judged.page.angle)
    inked = _band(ink, tips, steps, np.arange(BODY, _SHORTEST, BODY)).max(axis=2).min(axis=1) > _FAINTEST
    lengthened, printed = [], judged.printed
    for end, tip, step in zip(ends[inked].tolist(), tips[inked], steps[inked], strict=True):
        if (stop := _end_of_stroke(ink, tip, step, lines, end // 2, printed[end // 2])) is not None:
            lines = _drawn_out(lines, end, stop)
            lengthened.append(end)
    if not lengthened:
        return judged
    gaps = facing_ends(lines)
    return rejoined(judged, lines, gaps, np.isin(gaps.ends, lengthened).any(axis=1) * (LETTER - gaps.widths))


def _tips(lines: Bundle, ends: Array, page_angle: float) -> tuple[Points, Points]:
    """Where these ends lie, and a step of one line height onward. Line n has the ends 2n and 2n + 1."""
    line, last = np.divmod(ends, 2)
    tips = lines.points[np.where(last, lines.last[line], lines.first[line])]
    own, page = lines.directions[line], axes(page_angle)[0]
    short = lines.lengths[line] < WORD * lines.heights[line]
    ahead = np.where(short[:, None], np.outer(np.sign(own @ page), page), own)
    return tips, ahead * ((2 * last - 1) * lines.heights[line])[:, None]


def _band(ink: Ink, tips: Points, steps: Points, ahead: Array) -> Array:
    """The darkness at (end, ahead, across)."""
    tips, steps = tips[..., None, None, :], steps[..., None, None, :]
    grid = tips + ahead[:, None, None] * steps + _ACROSS[:, None] * downward(steps)
    return sampled(ink.darkness, grid, 0)


def _end_of_stroke(ink: Ink, tip: Points, step: Points, lines: Bundle, own: int, printed: bool) -> Points | None:
    """Where it stops or meets another line. None unless a long, lone pen stroke leaves the tip."""
    darkness = _band(ink, tip, step, _AHEAD)
    pieces = cv2.connectedComponents((darkness > _FAINTEST).view(np.uint8))[1]
    stroke = np.isin(pieces, np.setdiff1d(pieces[np.ix_(_AHEAD <= BODY, np.abs(_ACROSS) < BODY)], 0))
    path = tip + _AHEAD[: np.flatnonzero(stroke.any(axis=1)).max(initial=-1) + 1, None] * step
    if not _SHORTEST / STEP < len(path) < len(_AHEAD):
        return None
    places = NearestLines(lines, ink.darkness.shape).locate(path)
    on_another = (places.line != own) & (np.abs(places.below) < BODY) & (places.beyond == 0)
    stroke = stroke[: on_another.argmax() if on_another.any() else len(path)]
    if len(stroke) < _SHORTEST / STEP:
        return None
    thin, free = stroke.mean(axis=1) * np.ptp(_ACROSS) < BODY, ~stroke[:, [0, -1]].any(axis=1)
    letters = _band(ink, tip, -step, np.arange(0, OVERHANG, STEP)).max()
    same_ink = np.median((darkness[: len(stroke)] * stroke).max(axis=1)) > _PALEST * letters
    # A scribe stretches a letter to fill the line, whereas a fold or an edge runs on into the margin.
    stop = path[len(stroke) - 1]
    within = stop @ step < (lines.points @ step).max() + OVERHANG * step @ step
    ruled = np.any(stroke.mean(axis=1) > NEARLY_ALL)  # a rule of a table meets others
    ruled |= printed and len(stroke) * STEP > FULL_LINE and _runs_under_words(ink, tip, step, stroke)
    return stop if within and same_ink and not ruled and (thin & free).mean() > NEARLY_ALL else None


def _runs_under_words(ink: Ink, tip: Points, step: Points, stroke: Array) -> bool:
    """Whether it goes straight on past either end, as the rule under a running head does that touches its letters."""
    further, inner = np.arange(0, THREE_FIGURES, STEP), round(_SHORTEST / STEP)
    ways = (-further, stroke[inner]), (_AHEAD[len(stroke) - 1] + further, stroke[-inner])
    return any(_band(ink, tip, step, ahead)[:, rows].max(axis=1, initial=0).min() > _FAINTEST for ahead, rows in ways)


def _drawn_out(lines: Bundle, end: int, tip: Points) -> Bundle:
    line, last = divmod(end, 2)
    index = lines.last[line] if last else lines.first[line]
    count = int(2 * np.hypot(*(tip - lines.points[index])) / lines.heights[line])
    added = np.linspace(lines.points[index], tip, count + 1)[1:]
    points = np.insert(lines.points, index + last, added if last else added[::-1], axis=0)
    return replace(lines, points=points, counts=lines.counts + count * (np.arange(len(lines)) == line))

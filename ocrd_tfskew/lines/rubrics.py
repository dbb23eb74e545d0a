"""Rubrics that fill out the last line of a paragraph.

In a Latin manuscript such a rubric is the title of what follows, and editors give it a line of its own. Red words that
open a line or stand within it are part of the text, and so are all red words in Arabic.
"""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import LETTER, OVERHANG, SAME_AXIS, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.ink.grey import colours_at
from ocrd_tfskew.labels import LATIN, SCRIPT_CLASSES
from ocrd_tfskew.lines.judging.judge import JudgedLines

_REDDER = 0.3  # than the text before it; the inks of one page differ by less
_INKED_SHARE = 0.6  # of the places along a word; the rest lie between its strokes
_ACROSS = np.linspace(-0.3, 0.3, 5)  # line heights


def with_rubrics_parted(judged: JudgedLines, ink: Ink, image: Array) -> JudgedLines:
    """`image` is the scan that the ink is from."""
    if image.ndim < 3 or image.shape[2] < 3 or not _is_latin_hand(judged):
        return judged
    backwards = apart(judged.lines.angles, judged.page.angle) > 90
    fine = judged.lines.reversed(backwards).resampled(STEP)
    end, start, found = _last_changes_to_red(fine, *_redness(fine, ink, image))
    found &= apart(fine.angles, judged.page.angle) < SAME_AXIS
    if not found.any():
        return judged
    whole, parted = np.flatnonzero(~found), np.flatnonzero(found)
    source = np.concatenate([whole, parted, parted])
    starts, stops = np.append(0 * end[parted], start[parted]), np.append(end[parted], fine.lengths[parted])
    parts = fine.spans(source[len(whole) :], starts, stops, np.tile(fine.heights[parted], 2) / 2)
    lines = Bundle.together([judged.lines.only(whole), parts.reversed(np.tile(backwards[parted], 2))])
    return replace(judged.only(source), lines=lines)


def _is_latin_hand(judged: JudgedLines) -> bool:
    latin = judged.readings.script[:, SCRIPT_CLASSES.index(LATIN)] * judged.readings.handwritten
    return bool(latin @ judged.lines.lengths > judged.lines.lengths.sum() / 2)


def _redness(lines: Bundle, ink: Ink, image: Array) -> tuple[Array, Array]:
    """For each point, how much less red light than green its ink takes away (black: 0), and whether it has ink."""
    down = downward(lines.tangents) * lines.heights[lines.owner, None]
    points = lines.points + _ACROSS[:, None, None] * down
    darkness = sampled(ink.darkness, points, 0)
    darkest, palest = (
        np.log(colours_at(image, ink.to_input(points[row, np.arange(len(down))]))[:, :2] + 8.0)
        for row in (darkness.argmax(axis=0), darkness.argmin(axis=0))
    )
    blank = darkness.min(axis=0) < INK_THRESHOLD / 3
    # The paper nearby, as a stain or a second lamp may tint one end of a line.
    near = lines.blurred(np.column_stack([palest * blank[:, None], blank]), LETTER / STEP)
    red, green = (near[:, :2] / np.maximum(near[:, 2:], 1e-6) - darkest).T
    inked = (darkness.max(axis=0) > INK_THRESHOLD / 2) & (green > 0.12)
    return np.clip(1 - red / np.maximum(green, 0.12), -0.5, 1), inked


def _last_changes_to_red(lines: Bundle, redness: Array, inked: Array) -> tuple[Array, Array, Array]:
    """For each line: where its dark writing ends, where the red begins, and whether it has such a change at all."""

    def before_and_after(values: Array) -> tuple[Array, Array]:
        total = np.cumsum(values)
        before = total - (total - values)[lines.first][lines.owner]
        return before, before[lines.last][lines.owner] - before

    (dark, red), (first, last) = before_and_after(inked * 1.0), before_and_after(redness * inked)
    contrast = last / np.maximum(red, 1) - first / np.maximum(dark, 1)
    clarity = contrast * np.sqrt(dark * red / np.maximum(dark + red, 1)) * inked
    best = np.lexsort((-clarity, lines.owner))[lines.first]
    following = np.append(np.flatnonzero(inked), len(inked) - 1)
    opening = following[np.minimum(np.searchsorted(following, best + 1), len(following) - 1)]
    enough = _INKED_SHARE / STEP
    found = (contrast[best] > _REDDER) & (red[best] > OVERHANG * enough) & (dark[best] > WORD / 2 * enough)
    return lines.along[best], lines.along[opening], found

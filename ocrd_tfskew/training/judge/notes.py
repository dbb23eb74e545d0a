"""Notes and headlines that are written into training pages."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, WORD
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.labels import HEADING, INTERLINEAR, MARGINALIA, PRINTED
from ocrd_tfskew.lines.neighbours import find_neighbours
from ocrd_tfskew.rendering.blocks import Block, cornered, turned
from ocrd_tfskew.training.judge.framing import window
from ocrd_tfskew.training.judge.pasting import BLANK, excerpt, letter_of, room_above, room_below, with_pasted
from ocrd_tfskew.training.pages import TrainingPage

_ROOMY = 1.5  # line heights from row to row, which leave room for a word between them
_NUMBERED_SHARE = 0.3  # of the notes at a justified edge; a lone letter stands for the number of a paragraph


def with_other_hand(rng: Generator, page: TrainingPage, donor: TrainingPage) -> TrainingPage:
    """With a few lines of another page as notes round its text, level or slanting, and smaller or larger."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, taken = weighted_quantile(lines.heights, lines.lengths), np.zeros_like(page.darkness)
    low, high = lines.points.min(axis=0) - height / 2, lines.points.max(axis=0) + height / 2
    for line in lines:
        cv2.polylines(taken, [line.points.astype(np.int32)], False, 1, round(1.3 * line.height))
    for _ in range(rng.integers(2, 12)):
        side, size = rng.integers(4), height * rng.uniform(0.6, 1.3)
        width = rng.uniform(0.3, 1) * (high - low)[0] if side > 1 else rng.uniform(2, 7) * size
        if (note := excerpt(rng, donor, size, width, int(rng.integers(1, 6)))) is None:
            continue
        angle = rng.normal(0, 1.5) if side > 1 or rng.random() < 0.5 else rng.uniform(-60, 60)
        note = turned(note, angle + 180 * (rng.random() < 0.25))
        extent, axis, gap = np.array([note.width, note.height]), side // 2, rng.exponential(1.2) * height
        corner = low + rng.random(2) * np.maximum(high - low - extent, 0)
        corner[axis] = high[axis] + gap if side % 2 else low[axis] - gap - extent[axis]
        x, y = corner = np.clip(corner, 0, np.maximum(taken.shape[::-1] - extent, 0)).astype(int)
        place = taken[y : y + note.height, x : x + note.width]
        if not place.any() and (noted := with_pasted(page, note, corner)):
            page, place[:] = noted, 1
    return page


def with_gloss_round_a_corner(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With some of its own lines, smaller, along two sides of its text. Whatever else was there is wiped off."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, width = weighted_quantile(lines.heights, lines.lengths), np.ptp(lines.points[:, 0])
    size = height * rng.uniform(0.55, 0.95)
    note = excerpt(rng, page, size, width, int(rng.integers(2, 9)))
    if note is None or note.width < 1.5 * FULL_LINE * size:
        return page
    inner, way, quarter = size * rng.uniform(1, 5), rng.choice([-1, 1]), rng.integers(4)
    gloss = cornered(note, way * rng.uniform(75, 95), note.width * rng.uniform(0.3, 0.7), inner)
    gloss = turned(gloss, 45 + 90 * quarter + 90 * (1 - way))
    x, y, across, down = cv2.boundingRect(gloss.coverage)
    far = np.array([quarter > 1, 0 < quarter < 3])  # whether it is the right corner, and the lower one
    margin = note.height + inner / 3 + height * rng.uniform(1, 2)
    low, high = lines.points.min(axis=0) - margin, lines.points.max(axis=0) + margin
    corner = np.where(far, high - (x + across, y + down), low - (x, y))
    origin = np.rint(np.minimum(corner - height, 0))
    roomy = window(page, origin, np.maximum(page.darkness.shape[::-1], corner + gloss.coverage.shape[::-1] + height))
    left, top = corner = np.rint(corner - origin).astype(int)
    place = roomy.darkness[top : top + gloss.height, left : left + gloss.width]
    under = cv2.dilate(gloss.coverage, np.ones((int(size),) * 2, np.uint8)) > BLANK
    place[under] = gloss.coverage[under]
    return replace(roomy, lines=[*roomy.lines, *(line.moved(corner.__add__) for line in gloss.lines)])


def with_notes_in_rows(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With some of its own letters or words as notes that go on from its lines, just past the edge of the text."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, after = weighted_quantile(lines.heights, lines.lengths), rng.random() < 0.5
    level = (apart(lines.angles, 0, 180) < 5) & (lines.lengths > FULL_LINE * height)
    tips = lines.points[np.where((lines.directions[:, 0] > 0) == after, lines.last, lines.first)]
    past = (tips[:, 0] - tips[:, 0, None]) * (1 if after else -1) / height
    near = level & (np.abs(tips[:, 1] - tips[:, 1, None]) < 8 * height) & (np.abs(past) < FULL_LINE)
    rows = np.flatnonzero(level & ~(near & (past > 0.7)).any(axis=1))
    unchanged, printed = page, page.lines[0].production == PRINTED
    for row in rng.permutation(rows)[: rng.integers(1, 6)]:
        # A large note looks like a last word or the number in a list, unless it stands past a justified edge.
        flush = np.sum(near[row] & (np.abs(past[row]) < (CORE if printed else BODY)))
        justified = after and flush > max(0.6 * near[row].sum(), 2 * FEWEST_ALIKE)
        if justified and printed and rng.random() < _NUMBERED_SHARE:
            note = letter_of(rng, unchanged, height * rng.uniform(0.9, 1.3))
        else:
            size = height * rng.uniform(0.45, 1.15 if justified else 0.72)
            # A scribe lets a few letters run over the edge.
            shortest = 1.6 if printed or not justified else 3
            note = excerpt(rng, unchanged, size, (shortest + 9 * rng.random() ** 3) * size, rows=1)
        if note is None or note.coverage.mean() < BLANK:  # a space between two words
            continue
        gap, middle = rng.uniform(0.2, 1.3) * height, note.lines[0].centre.points[:, 1].mean()
        corner = tips[row] + (gap if after else -gap - note.width, rng.normal(0, 0.15) * height - middle)
        page = with_pasted(page, note.in_role(MARGINALIA), np.rint(corner).astype(int)) or page
    return page


def with_insertions(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With some of its own words, smaller, between its lines wherever these leave room."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, unchanged = weighted_quantile(lines.heights, lines.lengths), page
    full = (apart(lines.angles, 0) < 5) & (lines.lengths > FULL_LINE * height)
    pitch = find_neighbours(lines, full, height).distance[:, 0]
    # A wider gap may hold a short line.
    roomy = full & (pitch > _ROOMY) & (pitch < min(1.3 * np.median(pitch), WORD))
    for row in rng.permutation(np.flatnonzero(roomy))[: rng.integers(1, 7)]:
        size = height * rng.uniform(0.45, 0.75)
        word = excerpt(rng, unchanged, size, rng.uniform(2, 8) * size, rows=1)
        if word is not None and word.coverage.mean() > BLANK:
            place = curves.points_at(page.lines[row].centre.points, lines.lengths[row] * rng.uniform(0.2, 0.8, 1))[0]
            corner = place - (0, pitch[row] * height / 2) - word.lines[0].centre.points.mean(axis=0)
            page = with_pasted(page, word.in_role(INTERLINEAR), np.rint(corner).astype(int)) or page
    return page


def with_note_up_the_margin(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With a long line or two of its own beside its text, running up or down, as a credit or a postscript does."""
    lines = Bundle.of([line.centre for line in page.lines])
    height = weighted_quantile(lines.heights, lines.lengths)
    (left, top), (right, bottom) = lines.points.min(axis=0), lines.points.max(axis=0)
    size = height * rng.uniform(0.55, 1)
    note = excerpt(rng, page, size, min(rng.uniform(1, 3) * FULL_LINE * size, bottom - top), rng.choice([1, 1, 2]))
    if note is None or note.coverage.mean() < BLANK:
        return page
    note, gap = turned(note, rng.choice([-90, 90]) + rng.normal(0, 1)), rng.uniform(0.7, 3) * height
    x = right + gap if rng.random() < 0.5 else left - gap - note.width
    corner = np.array([x, top + rng.random() * max(bottom - top - note.height, 0)])
    return with_pasted(page, note, corner.astype(int)) or page


def with_headline(rng: Generator, page: TrainingPage) -> TrainingPage:
    """With a few of its own words, many times as large, above or below its text. Real pages have too few headlines."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, width = weighted_quantile(lines.heights, lines.lengths), rng.uniform(0.6, 1) * np.ptp(lines.points[:, 0])
    times = min(2.5 * 5 ** rng.random(), width / (WORD * height))
    words = excerpt(rng, page, height, width / times, rows=1) if times > 2 else None
    if words is None or len(words.lines) > 1 or words.coverage.mean() < BLANK:
        return page
    sharp = np.clip(4 * resized(words.coverage, times).astype(float) / words.coverage.max() - 1.2, 0, 1)
    below = rng.random() < 0.35
    title = replace(words.lines[0].moved(lambda points: points * times, times), role=None if below else HEADING)
    headline = Block((sharp * rng.uniform(0.8, 1.2) * FULL_INK).astype(np.uint8), (title,))
    roomy, corner = room_below(rng, page, headline) if below else room_above(rng, page, headline, most_margin=3)
    return with_pasted(roomy, headline, corner) or page

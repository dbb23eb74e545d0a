"""Cutting writing out of a training page, and pasting it into one."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.geometry.measures import CORE
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.labels import MARGINALIA, LabelledLine
from ocrd_tfskew.rendering.blocks import Block, level_line
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.training.judge.framing import opened, widened
from ocrd_tfskew.training.pages import TrainingPage

BLANK = 20  # mean darkness; grain and show-through stay below it
# Width and depth in line heights. What is smaller is a stop, or part of a broken letter.
_SMALLEST_LETTER, _LARGEST_LETTER = np.array([0.3, 0.65]), np.array([1.6, 1.8])


def with_pasted(page: TrainingPage, note: Block, corner: Points) -> TrainingPage | None:
    """None unless the note fits on blank paper there."""
    x, y = corner
    area = np.s_[y : y + note.height, x : x + note.width]
    place = page.darkness[area]
    if corner.min() < 0 or place.shape != note.coverage.shape or place.mean() > BLANK:
        return None
    darkness = page.darkness.copy()
    darkness[area] = np.maximum(place, note.coverage)
    lines = [*page.lines, *(line.moved(corner.__add__) for line in note.lines)]
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=lines)


def room_above(rng: Generator, page: TrainingPage, block: Block, most_margin: float) -> tuple[TrainingPage, Points]:
    """The page with blank paper for a block over the middle of its text, and the block's corner."""
    lines = Bundle.of([line.centre for line in page.lines])
    (left, top), span = lines.points.min(axis=0), np.ptp(lines.points[:, 0])
    height = weighted_quantile(lines.heights, lines.lengths)
    row, margin = int(max(top - height, 0)), rng.uniform(0, most_margin) * height
    corner = np.array([left + (span - block.width) / 2, row + rng.random() * margin]).astype(int)
    return opened(page, row, block.height + margin), corner


def room_below(rng: Generator, page: TrainingPage, block: Block) -> tuple[TrainingPage, Points]:
    """The page with room for a block anywhere under its text, and the block's corner."""
    lines = Bundle.of([line.centre for line in page.lines])
    (right, bottom), span = lines.points.max(axis=0), np.ptp(lines.points[:, 0])
    above, under = rng.uniform(1, 4, 2) * weighted_quantile(lines.heights, lines.lengths)
    corner = np.array([right - block.width - rng.random() * (span - block.width), bottom + above]).astype(int)
    return widened(page, 1, max(int(corner[1] + block.height + under) - len(page.darkness), 0), False), corner


def excerpt(rng: Generator, page: TrainingPage, height: float, width: float, rows: int) -> Block | None:
    """Parts of about so many successive level lines, of this height and width."""
    first = page.lines[rng.integers(len(page.lines))].centre
    scale, (left, top) = height / first.height, first.points.min(axis=0)
    left += rng.random() * max(first.length - width / scale, 0) * (rows == 1)
    parts, depth = [], ((rows - 1) * 1.6 + 0.5) * first.height
    for line in (line.centre for line in page.lines if apart(line.centre.angle, 0, 180) < 5):
        points = resampled(line.points, line.height / 4)
        points = points[(points[:, 0] >= left) & (points[:, 0] < left + width / scale)]
        if len(points) > 5 and -first.height / 2 < points[:, 1].mean() - top < depth + first.height / 2:
            parts.append(CentreLine(points, line.height))
    return lifted(rng, page, parts, scale) if parts and 0.3 < scale < 2 else None


def lifted(rng: Generator, page: TrainingPage, parts: list[CentreLine], scale: float) -> Block:
    """The ink along these lines, as notes."""
    band = np.zeros_like(page.darkness)
    for row in parts:
        cv2.polylines(band, [row.points[2:-2].astype(np.int32)], False, 1, round(1.3 * row.height))
    x, y, across, down = cv2.boundingRect(band)
    ink = resized((page.darkness * band)[y : y + down, x : x + across], scale)
    notes = (LabelledLine(row, role=MARGINALIA).moved(lambda p: (p - (x, y)) * scale, scale) for row in parts)
    return Block(cv2.convertScaleAbs(ink, alpha=rng.uniform(0.6, 1.2)), tuple(notes))


def letter_of(rng: Generator, page: TrainingPage, height: float) -> Block | None:
    """A letter or figure that stands free in one of the page's lines, as it would in a line of this height."""
    line = page.lines[rng.integers(len(page.lines))].centre
    middle = line.points[rng.integers(len(line.points))]
    left, top = np.maximum(middle - line.height * np.array([3, 1.3]), 0).astype(int)
    near = page.darkness[top : top + round(2.6 * line.height), left : left + round(6 * line.height)]
    if apart(line.angle, 0, 180) > 10 or not near.size or not 0.3 < height / line.height < 2:
        return None
    _, blots, boxes, centres = cv2.connectedComponentsWithStats((near > INK_THRESHOLD).view(np.uint8))
    corners, sizes = boxes[:, :2], boxes[:, 2:4]
    whole = ((corners > 1) & (corners + sizes < np.subtract(near.shape[::-1], 1))).all(axis=1)
    fits = ((sizes > _SMALLEST_LETTER * line.height) & (sizes < _LARGEST_LETTER * line.height)).all(axis=1)
    letters = np.flatnonzero(whole & fits & (np.abs(centres[:, 1] + top - middle[1]) < CORE * line.height))
    if not len(letters):
        return None
    own = cv2.dilate((blots == rng.choice(letters)).view(np.uint8), np.ones((3, 3), np.uint8))
    x, y, across, down = cv2.boundingRect(own)
    ink = resized((near * own)[y : y + down, x : x + across], height / line.height)
    return Block(ink, (LabelledLine(level_line(ink), upright=False),))


def inked(rng: Generator, block: Block) -> Block:
    """Soft and uneven, as the page's own ink is."""
    soft = cv2.GaussianBlur(block.coverage, (0, 0), rng.uniform(0.4, 0.9))
    uneven = rng.uniform(0.75, 1.15) + rng.uniform(0, 0.2) * clouds(rng, soft.shape, 4)
    return replace(block, coverage=(soft * uneven).clip(0, 255).astype(np.uint8))

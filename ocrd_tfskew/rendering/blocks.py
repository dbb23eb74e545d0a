"""Blocks of text with their true lines: set level, then bent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.centre_line import DEVIATIONS_PER_HEIGHT, CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.labels import ARABIC, PRINTED, LabelledLine


@dataclass(frozen=True)
class Face:
    font: Path | None  # None is Pillow's own Latin font
    size: float  # pixels to the em
    script: str
    production: str | None = PRINTED
    word_space: float = 1.0  # in the font's own spaces
    letter_space: float = 0.0  # ems; only for scripts whose letters do not join

    def width_of(self, word: str) -> float:
        return self.load().getlength(word) + self.letter_space * self.size * len(word)

    def can_set(self, text: str) -> bool:
        return all(_has_sign(self.font, sign) for sign in text.replace(" ", ""))

    def load(self) -> ImageFont.FreeTypeFont:
        return _font(self.font, self.size)


@cache
def _has_sign(path: Path | None, sign: str) -> bool:
    """A font draws a box or nothing for a sign that it lacks."""
    drawn, missing = (np.array(_font(path, 32).getmask(text)) for text in (sign, "\U0010fffd"))
    return bool(drawn.any()) and not np.array_equal(drawn, missing)


@lru_cache(maxsize=16)
def _font(path: Path | None, size: float) -> ImageFont.FreeTypeFont:
    font = ImageFont.truetype(path, size) if path else ImageFont.load_default(size)
    assert isinstance(font, ImageFont.FreeTypeFont)
    return font


@dataclass(frozen=True, eq=False)
class Block:
    coverage: Array  # uint8; 255 is full ink
    lines: tuple[LabelledLine, ...] = ()

    @property
    def width(self) -> int:
        return self.coverage.shape[1]

    @property
    def height(self) -> int:
        return len(self.coverage)

    def in_role(self, role: str | None) -> "Block":
        return Block(self.coverage, tuple(replace(line, role=role) for line in self.lines))


def set_line(text: str, face: Face) -> Block:
    """One line of text, cut close to its ink."""
    font = face.load()
    whole = face.word_space == 1 and not face.letter_space
    words = [text] if whole else text.split()[:: -1 if face.script == ARABIC else 1]
    widths = [face.width_of(word) + face.word_space * font.getlength(" ") for word in words]
    margin = round(2 * face.size)
    image = Image.new("L", (round(sum(widths)) + 2 * margin, 2 * margin))
    for word, x in zip(words, margin + np.cumsum([0, *widths]), strict=False):
        for n, part in enumerate(word if face.letter_space else [word]):
            ImageDraw.Draw(image).text((x + face.width_of(word[:n]), margin), part, 255, font, anchor="ls")
    box = image.getbbox() or (0, 0, 1, 1)
    coverage = np.asarray(image.crop(box))
    centre = level_line(coverage)
    baseline = centre.points * (1, 0) + (0, margin - box[1] - 0.5)
    return Block(coverage, (LabelledLine(centre, baseline, face.script, face.production, text=text),))


def level_line(coverage: Array) -> CentreLine:
    """Through ink that is cut close and stands in one row."""
    rows, weights = np.arange(len(coverage)), coverage.sum(axis=1) + 1e-6
    middle = np.average(rows, weights=weights)
    height = max(DEVIATIONS_PER_HEIGHT * np.sqrt(np.average((rows - middle) ** 2, weights=weights)), 2)
    return CentreLine(resampled(np.array([[0, middle], [coverage.shape[1], middle]]), height / 2), height)


def arranged(blocks: Sequence[Block], corners: Sequence[tuple[float, float]] | Array) -> Block:
    """Several blocks as one, each with its top left corner at the given point."""
    at = np.rint(np.asarray(corners) - np.min(corners, axis=0)).astype(int)
    width, height = np.max(at + [block.coverage.shape[::-1] for block in blocks], axis=0)
    coverage, lines = np.zeros((height, width), np.uint8), []
    for block, corner in zip(blocks, at, strict=True):
        window = coverage[corner[1] :, corner[0] :][: block.coverage.shape[0], : block.coverage.shape[1]]
        np.maximum(window, block.coverage, out=window)
        lines += [line.moved(corner.__add__) for line in block.lines]
    return Block(coverage, tuple(lines))


def stacked(rows: Sequence[Block], pitch: float, align: float) -> Block:
    """Single lines under each other, `pitch` apart; `align` is 0 for flush left and 1 for flush right."""
    tops = [n * pitch - row.lines[0].baseline[0, 1] for n, row in enumerate(rows)]  # type: ignore[index]
    return arranged(rows, [(-align * row.coverage.shape[1], top) for row, top in zip(rows, tops, strict=True)])


def paragraph(texts: Sequence[str], face: Face, leading: float = 1.6) -> Block:
    """Lines of text `leading` ems apart, flush on the side where the script starts."""
    return stacked([set_line(text, face) for text in texts], leading * face.size, align=face.script == ARABIC)


def bent(block: Block, degrees: float) -> Block:
    """The block along an arc that turns by this much; positive arches upwards."""
    radius = np.sign(degrees) * max(block.width / np.radians(abs(degrees)), 1.2 * block.height)
    return _along_arc(block, radius, block.width / 2, np.pi)


def cornered(block: Block, degrees: float, x: float, inner_radius: float) -> Block:
    """The block straight on both sides of a corner at `x`, as a gloss that runs round the main text."""
    return _along_arc(block, np.sign(degrees) * (inner_radius + block.height / 2), x, np.radians(abs(degrees)) / 2)


def _along_arc(block: Block, radius: float, middle: float, most_turn: float) -> Block:
    """It goes straight on where it has turned by `most_turn` radians from its `middle`."""
    height, width = block.coverage.shape

    def forward(points: Points) -> Points:
        turn = np.clip((points[:, 0] - middle) / radius, -most_turn, most_turn)
        past, reach = points[:, 0] - middle - radius * turn, radius - (points[:, 1] - height / 2)
        sin, cos = np.sin(turn), np.cos(turn)
        return np.column_stack([reach * sin + past * cos, past * sin - reach * cos])

    outline = forward(np.array([(x, y) for x in np.linspace(0, width, 33) for y in (0, height)]))
    low, high = np.floor(outline.min(axis=0)), np.ceil(outline.max(axis=0))
    x, y = np.meshgrid(np.arange(low[0], high[0]), np.arange(low[1], high[1]))
    turn = np.clip(np.arctan2(np.sign(radius) * x, -np.sign(radius) * y), -most_turn, most_turn)
    source_x = middle + radius * turn + x * np.cos(turn) + y * np.sin(turn)
    source_y = height / 2 + radius - x * np.sin(turn) + y * np.cos(turn)
    coverage = cv2.remap(block.coverage, source_x.astype(np.float32), source_y.astype(np.float32), cv2.INTER_LINEAR)
    return Block(coverage, tuple(line.moved(lambda points: forward(points) - low) for line in block.lines))


def turned(block: Block, angle: float) -> Block:
    """The block turned so that its orientation is `angle`."""
    height, width = block.coverage.shape
    matrix = cv2.getRotationMatrix2D((0, 0), angle, 1)
    corners = np.array([(0, 0), (width, 0), (0, height), (width, height)]) @ matrix[:, :2].T
    matrix[:, 2] = -np.floor(corners.min(axis=0)) + 1
    size = np.ceil(np.ptp(corners, axis=0)).astype(int) + 3
    coverage = cv2.warpAffine(block.coverage, matrix, tuple(size), flags=cv2.INTER_CUBIC)
    return Block(coverage, tuple(line.moved(lambda p: p @ matrix[:, :2].T + matrix[:, 2]) for line in block.lines))

"""What many kinds of page are made of: a column that fills downwards, rules, page numbers and margins."""

from dataclasses import replace
from typing import SupportsInt

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.labels import DROP_CAPITAL, HEADING, PAGE_NUMBER, PARAGRAPH, TYPEWRITTEN
from ocrd_tfskew.rendering.blocks import Block, arranged
from ocrd_tfskew.rendering.pictures import framed, woodcut
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


class Forme:
    """Blocks placed by their distance from the side on which the script starts."""

    def __init__(self, right_to_left: bool) -> None:
        self._right_to_left = right_to_left
        self._blocks: list[Block] = []
        self._corners: list[tuple[float, float]] = []

    def put(self, block: Block, x: float, top: float) -> None:
        self._blocks.append(block)
        self._corners.append((-x - block.width if self._right_to_left else x, top))

    def write(self, line: Block, x: float, y: float, align: float = 0) -> None:
        """Set a line with its middle at height `y`; `align` is the share of it that lies before `x`."""
        self.put(line, x - align * line.width, y - line.lines[0].centre.points[0, 1])

    def block(self) -> Block:
        return arranged(self._blocks, self._corners)


def rule(width: SupportsInt, height: SupportsInt) -> Block:
    return Block(np.full((max(int(height), 1), max(int(width), 1)), 255, np.uint8))


def page_number(rng: Generator, writer: Writer) -> Block:
    """Bare, or between dashes or brackets."""
    form = "{}" if writer.right_to_left else rng.choice(["{}"] * 5 + ["\u2014 {} \u2014", "- {} -", "( {} )", "[{}]"])
    return writer.figure(rng, form.format(int(400 ** rng.random()))).in_role(PAGE_NUMBER)


def title(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    """A heading of this line height: in another face, perhaps spaced out or on a dark panel."""
    other, typed = random_writer(rng, height, writer), writer.face.production == TYPEWRITTEN and rng.random() < 0.7
    other = writer.resized(height / writer.write(rng, 300).lines[0].centre.height) if typed else other
    other = replace(other, capitals=rng.random() < 0.35)
    line = (other.spaced_out(rng) if rng.random() < 0.25 else other).write(rng, width * rng.uniform(0.35, 1))
    if line.width > width:
        line = replace(other, capitals=False).resized(width / line.width * 0.7).write(rng, width * 0.7)
    line = (underlined(rng, line) if rng.random() < (0.5 if typed else 0.06) else line).in_role(HEADING)
    return reversed_panel(line, int(height * rng.uniform(0.3, 0.8))) if rng.random() < 0.1 else line


def underlined(rng: Generator, line: Block) -> Block:
    centre = line.lines[0].centre
    stroke = rule(line.width, rng.uniform(0.04, 0.15) * centre.height)
    return arranged([line, stroke], [(0, 0), (0, centre.points[0, 1] + rng.uniform(0.45, 0.9) * centre.height)])


def reversed_panel(block: Block, padding: int) -> Block:
    padded = framed(block, padding, 0)
    return Block(255 - padded.coverage, padded.lines)


def initial(rng: Generator, writer: Writer, size: float) -> Block:
    """A large letter, plain or in a decorated square. Its one line is as tall and as long as it is."""
    other = random_writer(rng, 30, writer)
    letter = other.resized(0.9 * size / max(other.letter(rng).height, 0.6 * other.face.size)).letter(rng)
    if rng.random() < 0.3:
        ground = woodcut(rng, letter.width + 12, letter.height + 12)
        letter = framed(arranged([ground, letter], [(0, 0), (6, 6)]), 0, 2)
    across = np.array([(0, letter.height / 2), (letter.width, letter.height / 2)])
    line = replace(letter.lines[0], centre=replace(letter.lines[0].centre, points=across, height=letter.height))
    return Block(letter.coverage, (line,)).in_role(DROP_CAPITAL)


def flow(
    rng: Generator, forme: Forme, writer: Writer, height: float, pitch: float, box: tuple[float, float, float, float]
) -> list[float]:
    """Fill a box (x, top, width, bottom) with paragraphs and headings. Returns the heights of the text's rows."""
    x, y, width, bottom = box
    justified, indent = rng.random() < 0.8, rng.choice([0, 1, 1.5, 3]) * height
    initials = writer.face.script == "Latn" and rng.random() < 0.3
    rows: list[float] = []
    while y < bottom:
        if rng.random() < 0.25 and y + 5 * pitch < bottom:
            size = height * rng.uniform(0.8, 1.3 if rng.random() < 0.5 else 2.4)
            y += rng.uniform(0, 1.2) * pitch * bool(rows)
            for _ in range(rng.choice([1, 1, 2])):
                line = title(rng, writer, size, 0.9 * width)
                forme.put(line, x + (width - line.width) / 2, y - height / 2)
                y += max(line.height + 0.3 * height, pitch)
            y += rng.uniform(0.1, 0.8) * pitch
        count, insets = int(rng.integers(2, 13)), [indent]
        if initials and rng.random() < 0.6 and y + 4 * pitch < bottom:
            letter = initial(rng, writer, min(int(rng.integers(2, 6)) * pitch, max(width / 3.5, 2 * pitch)))
            forme.put(letter, x, y - height / 2)
            insets = [letter.width + rng.uniform(0.1, 0.5) * height] * int(np.ceil(letter.height / pitch + 0.1))
            count = max(count, len(insets) + 1)
        for row in range(count):
            if y >= bottom and row >= len(insets):
                break
            inset, last = insets[row] if row < len(insets) else 0, row == count - 1
            hand = writer.spaced_out(rng) if rng.random() < 0.03 else writer
            line = hand.write(rng, (width - inset) * (rng.uniform(0.05, 1) if last else 1), justified and not last)
            if line.width < width - inset + 0.3 * height:
                forme.write(line.in_role(PARAGRAPH), x + inset, y)
                rows.append(y)
            y += pitch
        y += rng.choice([0, 0, 0.5]) * pitch
    return rows


def on_sheet(block: Block, margins: tuple[float, float, float, float]) -> Sheet:
    """The block with these margins: left, top, right and bottom."""
    left, top, right, bottom = (int(margin) for margin in margins)
    sheet = Sheet(block.width + left + right, block.height + top + bottom)
    sheet.place(block, (left + block.width / 2, top + block.height / 2))
    return sheet

"""Newspapers and magazines of the last century, with display type of any size anywhere on the page."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.labels import HEADER, HEADING, MARGINALIA, PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block, arranged, stacked, turned
from ocrd_tfskew.rendering.pictures import barcode, drawing, framed, halftone, photograph, woodcut
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, page_number, reversed_panel, rule
from ocrd_tfskew.training.rendered.writers import Writer, random_writer

_ILLUSTRATIONS = (halftone, photograph, photograph, woodcut, drawing)


def broadsheet(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Many short articles, whose headlines span one to three narrow columns."""
    writer, height = writer.resized(0.7), 0.7 * height
    forme, pitch = Forme(writer.right_to_left), height * rng.uniform(1.1, 1.45)
    count, column, ruled = int(rng.integers(4, 8)), height * rng.uniform(11, 17), rng.random() < 0.5
    gap, bottom = height * rng.uniform(0.6 if ruled else 0.9, 1.4), pitch * rng.uniform(40, 65)
    ends = np.zeros(count)
    while ends.min() < bottom - 6 * pitch:
        first, span = int(ends.argmin()), 1
        while first + span < count and span < 3 and ends[first + span] < ends[first] + 3 * pitch and rng.random() < 0.6:
            span += 1
        x, y, width = first * (column + gap), ends[first : first + span].max(), span * (column + gap) - gap
        if rng.random() < 0.18:
            opening = _illustration(rng, writer, height, width, rng.uniform(6, 14) * pitch)
        else:
            opening = _headline(rng, writer, min(height * rng.uniform(1.3, 2.6 + 1.2 * span), width / 4), width)
        forme.put(opening, x + (width - opening.width) / 2, y)
        y += opening.height + rng.uniform(0.8, 1.5) * height
        end = min(y + rng.uniform(5, 22) * pitch, max(bottom, y + 2 * pitch))
        rows = [y]
        for left in x + np.arange(span) * (column + gap):
            rows += flow(rng, forme, writer, height, pitch, (left, y, column, end))
            if ruled and left:
                forme.put(rule(rng.integers(1, 3), end - y), left - gap / 2, y)
        ends[first : first + span] = max(*rows, end) + pitch * rng.uniform(0.8, 1.6)
    return on_sheet(forme.block(), tuple(rng.uniform(0.5, 4, 4) * height))


def magazine(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Bands of text between titles, pictures and advertisements, and perhaps a credit up the margin."""
    forme, pitch = Forme(writer.right_to_left), height * rng.uniform(1.25, 1.7)
    count, gap, width = int(rng.integers(1, 4)), height * rng.uniform(1, 2.5), height * rng.uniform(32, 50)
    column, y = (width + gap) / count - gap, 0.0
    for kind in rng.permutation(["text", "text", *rng.choice(["title", "picture", "advertisement"], 2)]):
        if kind == "text":
            end, size = y + pitch * rng.uniform(4, 13), rng.choice([1, 1, rng.uniform(1.1, 1.4)])
            style = writer.resized(size), size * height, size * pitch
            boxes = [(n * (column + gap), y + size * height / 2, column, end) for n in range(count)]
            y = max([end, *(row for box in boxes for row in flow(rng, forme, *style, box))]) + size * height
        else:
            room = width * rng.uniform(0.35, 1)
            if kind == "picture":
                block = _illustration(rng, writer, height, room, rng.uniform(5, 12) * pitch)
            elif kind == "title":
                block = _headline(rng, writer, min(height * 1.8 * 4 ** rng.random(), room / 3), room)
            else:
                block = _advertisement(rng, writer, height, room)
            forme.put(block, rng.choice([0, 0.5, 1]) * (width - block.width), y)
            y += block.height
        y += rng.uniform(0.5, 2.5) * height
    if rng.random() < 0.6:
        _credit(rng, forme, writer, height, (width, y))
    _running_title(rng, forme, writer, height, (width, y + 1.5 * height if rng.random() < 0.5 else -2.5 * height))
    return on_sheet(forme.block(), tuple(rng.uniform(0.5, 4, 4) * height))


def _headline(rng: Generator, writer: Writer, size: float, width: float, most_rows: int = 3) -> Block:
    """Closely set, and often in condensed or heavy type."""
    display = replace(random_writer(rng, size, writer), capitals=rng.random() < 0.25)
    squeeze, pen = rng.choice([1, rng.uniform(0.55, 1.15)]), 1 + round(size * rng.choice([0, rng.uniform(0, 0.07)]))
    lines = [display.write(rng, width / squeeze * rng.uniform(0.7, 1)) for _ in range(rng.integers(1, most_rows + 1))]
    fitted = [_reshaped(line, min(squeeze, width / line.width), pen) for line in lines]
    pitch = max(size * rng.uniform(1.05, 1.5), 0.95 * max(line.height for line in lines))
    block = stacked(fitted, pitch, rng.choice([0.5, writer.right_to_left])).in_role(HEADING)
    return reversed_panel(block, int(0.4 * size)) if block.width < width - size and rng.random() < 0.1 else block


def _reshaped(line: Block, squeeze: float, pen: int) -> Block:
    heavy = cv2.dilate(line.coverage, np.ones((pen, pen), np.uint8))
    coverage = cv2.resize(heavy, (max(round(line.width * squeeze), 1), line.height), interpolation=cv2.INTER_AREA)
    return Block(coverage, (line.lines[0].moved(lambda points: points * (squeeze, 1)),))


def _illustration(rng: Generator, writer: Writer, height: float, width: float, depth: float) -> Block:
    picture = _ILLUSTRATIONS[rng.integers(len(_ILLUSTRATIONS))](rng, int(width), int(depth))
    size = rng.uniform(0.75, 1)
    rows = [writer.resized(size).write(rng, width * rng.uniform(0.3, 1)) for _ in range(rng.integers(1, 3))]
    caption = stacked(rows, 1.4 * size * height, 0.5).in_role(PARAGRAPH)
    return _centred([picture, caption], rng.uniform(0.3, 1) * height)


def _advertisement(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    """A large name of a word or two, between small lines."""
    small = random_writer(rng, height * rng.uniform(0.7, 1.1), writer)
    parts = [small.write(rng, width * rng.uniform(0.3, 0.9)).in_role(PARAGRAPH) for _ in range(rng.integers(1, 5))]
    size = min(height * rng.uniform(2, 6), width / 3)
    parts.insert(rng.integers(len(parts) + 1), _headline(rng, writer, size, min(rng.uniform(3, 8) * size, width), 1))
    if rng.random() < 0.25:
        parts.append(barcode(rng, int(width * rng.uniform(0.3, 0.8)), int(rng.uniform(1.5, 4) * height)))
    block = _centred(parts, rng.uniform(0.25, 0.8) * height)
    return framed(block, int(0.7 * height), int(rng.integers(1, 5))) if rng.random() < 0.4 else block


def _centred(blocks: list[Block], gap: float) -> Block:
    tops = np.cumsum([0] + [block.height + gap for block in blocks[:-1]])
    return arranged(blocks, [(-block.width / 2, top) for block, top in zip(blocks, tops, strict=True)])


def _credit(rng: Generator, forme: Forme, writer: Writer, height: float, size: tuple[float, float]) -> None:
    width, depth = size
    small = random_writer(rng, height * rng.uniform(0.55, 1), writer) if rng.random() < 0.5 else writer.resized(0.75)
    credit = turned(small.write(rng, depth * rng.uniform(0.12, 0.6)).in_role(MARGINALIA), rng.choice([90, -90]))
    gap = rng.uniform(0.8, 3) * height
    forme.put(credit, rng.choice([-gap - credit.width, width + gap]), rng.random() ** 0.5 * (depth - credit.height))


def _running_title(rng: Generator, forme: Forme, writer: Writer, height: float, place: tuple[float, float]) -> None:
    """With the page number at the other end, at the head or the foot."""
    (width, y), small = place, replace(writer.resized(rng.uniform(0.7, 1)), capitals=rng.random() < 0.5)
    small = small.spaced_out(rng, 2) if rng.random() < 0.35 else small
    line, align = small.write(rng, width * rng.uniform(0.2, 0.7)), rng.choice([0, 1])
    forme.write(line.in_role(HEADER), align * width, y, align)
    if line.width < width - 6 * height:
        forme.write(page_number(rng, writer), (1 - align) * width, y, 1 - align)

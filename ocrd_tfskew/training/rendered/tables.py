"""Tables of figures, and forms with a few short labels and lines to write on."""

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block, turned
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.rendering.signs import ditto_marks
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, page_number, rule, title
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


def table(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, pitch, rows = Forme(writer.right_to_left), height * rng.uniform(1.5, 2.8), int(rng.integers(8, 22))
    ruled, pen, x = rng.random() < 0.7, int(rng.integers(1, 4)), 0.0
    edges, upright_heads = [x], rng.random() < 0.25
    roomy, dittoed = rng.choice([1, 1, 2.2]), rng.choice([0, 0, 0.4])
    for number in range(rng.integers(3, 9)):
        digits = 0 if rng.random() < (0.25 if number else 0.8) else int(rng.integers(1, 6))
        length, filled = rng.uniform(4, 14) * height, rng.choice([1, 1, 0.8, 0.4])
        cells = {n: _cell(rng, writer, digits, length) for n in range(rows) if rng.random() < filled or not n}
        marks = ditto_marks(rng, height, rows)
        cells |= {n: marks[n] for n in cells if n and rng.random() < dittoed}
        padding = roomy * height * (rng.uniform(0.2, 1.2) if ruled else rng.uniform(0.8, 2))
        width, align = max(cell.width for cell in cells.values()), rng.choice([1, 1, 0.5]) if digits else 0
        for row, cell in cells.items():
            forme.write(cell.in_role(PARAGRAPH), x + padding + align * width, (row + 0.5) * pitch, align)
        if upright_heads and digits:
            head = turned(writer.write(rng, rng.uniform(3, 7) * height).in_role(PARAGRAPH), 90)
            forme.put(head, x + padding + (width - head.width) / 2, -head.height - height / 2)
        x += width + 2 * padding
        edges.append(x)
    for edge in edges if ruled else ():
        forme.put(rule(pen, rows * pitch), edge, 0)
    for row in range(rows + 1) if rng.random() < 0.5 else (0, 1, rows):
        forme.put(rule(x, pen), 0, row * pitch)
    if rng.random() < 0.7 and not upright_heads:
        line = title(rng, writer, height * rng.uniform(1, 1.8), x)
        forme.put(line, (x - line.width) / 2, -line.height - rng.uniform(0.6, 3) * height)
    return on_sheet(forme.block(), tuple(rng.uniform(1, 5, 4) * height))


def report(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Paragraphs between tables without rules. Their figures are so close that a column may pass for a line."""
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.15, 1.6), height * rng.uniform(34, 55)
    forme.write(page_number(rng, writer), rng.choice([0, 0.5, 0.95]) * width, -2.5 * pitch)
    digits, y = int(rng.integers(1, 5)), 0.0
    stride = writer.figure(rng, "8" * digits).width + height * rng.uniform(1.4, 4)
    while y < 32 * height:
        if rng.random() < 0.65:
            end = y + rng.uniform(1, 7) * pitch
            y = max([end, *flow(rng, forme, writer, height, pitch, (0, y, width, end))]) + 2 * pitch
        stub = rng.choice([0, 1, 1, 1]) * rng.uniform(6, 14) * height
        columns, filled = np.arange(width, stub + stride, -stride)[: rng.integers(3, 12)], rng.choice([1, 1, 0.85])
        for _ in range(rng.integers(5, 18)):
            if stub:
                forme.write(writer.write(rng, stub * rng.uniform(0.3, 0.85)).in_role(PARAGRAPH), 0, y)
            for x in columns[rng.random(len(columns)) < filled]:
                figure = str(rng.integers(int(0.7 * 10 ** (digits - 1)), 10**digits))
                forme.write(writer.figure(rng, figure).in_role(PARAGRAPH), x, y, 1)
            y += pitch * (1 + (rng.random() < 0.1))
        y += rng.uniform(1, 2) * pitch
    return on_sheet(forme.block(), tuple(rng.uniform(0.5, 4, 4) * height))


def form(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, width = Forme(writer.right_to_left), height * rng.uniform(25, 45)
    forme.put(title(rng, writer, height * rng.uniform(1, 2), width), 0, 0)
    y, lined, hand = 4 * height, rng.random() < 0.8, random_writer(rng, height * rng.uniform(0.9, 1.5), writer)
    stride, filled = int(rng.choice([0, 1, 1]) * rng.uniform(0.25, 0.6) * height), rng.choice([0, 0.7])
    for _ in range(rng.integers(2, 10)):
        label = writer.write(rng, rng.uniform(1, 9) * height).in_role(PARAGRAPH)
        forme.write(label, 0, y)
        x = label.width + height * rng.uniform(0.5, 4)
        if lined:
            forme.put(_dotted(width - x, stride) if stride else rule(width - x, 1), x, y + 0.4 * height)
        if rng.random() < filled:
            entry = hand.write(rng, rng.uniform(3, 9) * height).in_role(PARAGRAPH)
            forme.write(entry, label.width + rng.uniform(6, 9) * height, y - rng.uniform(0.2, 0.7) * height)
        y += rng.uniform(2, 7) * height
    return on_sheet(forme.block(), tuple(rng.uniform(2, 12, 4) * height))


def _dotted(width: float, stride: int) -> Block:
    return Block(rule(width, 3).coverage * (np.arange(int(width)) % stride < 3))


def _cell(rng: Generator, writer: Writer, digits: int, length: float) -> Block:
    if not digits:
        return writer.write(rng, length * rng.uniform(0.3, 1))
    return writer.figure(rng, str(rng.integers(10 ** int(rng.integers(max(digits - 2, 1), digits + 1)))))

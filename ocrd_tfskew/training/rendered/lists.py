"""Verse, lists and tables of contents. Their spaces line up down the page, and their outer columns look like stubs."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, page_number, title
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


def listing(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Each row is one line."""
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.3, 2.1), height * rng.uniform(14, 28)
    kind, indent = rng.choice(["verse", "numbered", "contents", "repeated"]), height * rng.uniform(1.3, 2.4)
    words, dot = [writer.write(rng, rng.uniform(1, 6) * height) for _ in range(4)], writer.figure(rng, ".")
    for row in range(rng.integers(10, 26)):
        text = writer.write(rng, width * rng.uniform(0.5, 1))
        if kind == "verse":
            parts = [(writer.letter(rng), 0.0), (text, indent)]
        elif kind == "numbered":
            parts = [(writer.figure(rng, f"{row + 1}."), 0.0)] * (rng.random() < 0.6) + [(text, indent + height / 2)]
        elif kind == "contents":
            number, text = writer.figure(rng, str(rng.integers(400))), writer.write(rng, width * rng.uniform(0.2, 0.8))
            dots = [(dot, x) for x in np.arange(width - 3 * height, text.width + height / 2, -0.5 * indent)]
            parts = [(text, 0.0), *dots, (number, width - number.width)]
        else:
            starts = np.cumsum([0] + [word.width + 0.4 * indent for word in words])
            parts = [*zip(words, starts, strict=False), (writer.figure(rng, str(rng.integers(9000))), starts[-1])]
            parts = parts if rng.random() < 0.8 else [(text, 0.0)]
        forme.write(_as_one_line(parts, writer.right_to_left).in_role(PARAGRAPH), 0, row * pitch)
    heading = title(rng, writer, height * rng.uniform(1, 2), width)
    forme.put(heading, (width - heading.width) / 2, -heading.height - rng.uniform(1, 3) * height)
    return on_sheet(forme.block(), tuple(rng.uniform(2, 8, 4) * height))


def contents(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Entries with figures far from them, which are lines of their own unless dots lead to them."""
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.35, 2.6), height * rng.uniform(20, 44)
    stride = height * rng.uniform(0.6, 2.4) * (rng.random() < 0.4)
    columns, numbered = 1 if stride else rng.choice([1, 1, 2, 3]), rng.random() < 0.3
    longest, filled, dot = rng.uniform(0.4, 0.9), rng.choice([1, 1, 0.7]), writer.figure(rng, ".")
    lead = rng.uniform(0.5, 2.5) * height
    room, label, page = width - 5.5 * columns * height, rng.uniform(3.5, 6) * height, 1
    for row in range(rng.integers(8, 26)):
        text = writer.write(rng, room * longest * rng.uniform(0.3, 1))
        page += int(rng.exponential(2 + row))
        figures = [writer.figure(rng, str(page * (1 + 3 * n))) for n in range(columns * (rng.random() < filled))]
        if stride and figures:
            places = np.arange(width - figures[0].width - lead, text.width + 0.7 * height, -stride)
            parts = [(text, 0.0), *((dot, x) for x in places), (figures[0], width - figures[0].width)]
            text, figures = _as_one_line(parts, writer.right_to_left), []
        forme.write(text.in_role(PARAGRAPH), 0, row * pitch)
        for number, figure in enumerate(figures):
            forme.write(figure.in_role(PARAGRAPH), width - 5.5 * number * height, row * pitch, 1)
        if numbered:
            forme.write(writer.figure(rng, f"{row + 1}.").in_role(PARAGRAPH), -label, row * pitch, 1)
    heading = title(rng, writer, height * rng.uniform(1, 2), width / 2)
    forme.put(heading, (width - heading.width) / 2, -heading.height - rng.uniform(1.5, 4) * height)
    return on_sheet(forme.block(), tuple(rng.uniform(2.5, 9, 4) * height))


def price_list(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Tariffs between paragraphs."""
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.15, 1.7), height * rng.uniform(24, 42)
    y = 0.0
    while y < 28 * height:
        end = y + rng.uniform(1, 6) * pitch
        y = max([end, *flow(rng, forme, writer, height, pitch, (0, y, width, end))]) + rng.uniform(0.6, 1.5) * pitch
        block = tariff(rng, writer, height, pitch, (width, int(rng.integers(2, 11))))
        forme.put(block, 0, y)
        y += block.height + rng.uniform(0.8, 2) * pitch
    return on_sheet(forme.block(), tuple(rng.uniform(1.5, 6, 4) * height))


def tariff(rng: Generator, writer: Writer, height: float, pitch: float, size: tuple[float, int]) -> Block:
    """So wide, and with so many rows. Dots or ditto marks lead to the prices, and so make each row one line."""
    (width, rows), forme = size, Forme(writer.right_to_left)
    unit, form = rng.choice(["", "", "Fr. ", "M. ", "L. ", "s. "]), rng.choice(["{}.{:02}", "{}. {:02}", "{}", "{} {}"])
    dot, ditto = writer.figure(rng, "."), writer.figure(rng, rng.choice(["\u201e", ",,", '"', "\u00bb"]))
    stride, column = 0.45 * height * 5 ** rng.random(), writer.figure(rng, unit + form.format(88, 88)).width
    step = column + rng.uniform(0.5, 1.8) * height
    ends = width - step * np.arange(min(int(rng.integers(1, 4)), max(width // (2.2 * step), 1)))[::-1]
    room = max(ends[0] - column - 0.4 * height, 3 * height)
    for row in range(rows):
        text = writer.write(rng, room * rng.uniform(0.15, 1))
        sign, space = (ditto, rng.uniform(2.5, 4) * height) if row and rng.random() < 0.15 else (dot, stride)
        parts = [(text, 0.0), *((sign, x) for x in np.arange(room - sign.width, text.width + height / 3, -space))]
        for end in ends[: len(ends) if rng.random() < 0.8 else 1]:
            price, dittoed = form.format(int(60 ** rng.random()), 5 * rng.integers(20)), row and rng.random() < 0.6
            figure = writer.figure(rng, price if dittoed else unit + price)
            parts += [(ditto, end - column)] * bool(dittoed and unit) + [(figure, end - figure.width)]
        forme.write(_as_one_line(parts, writer.right_to_left).in_role(PARAGRAPH), 0, row * pitch)
    return forme.block()


def catalogue(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Entries of a few lines. The number that hangs before each belongs to its first line."""
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.25, 1.8), height * rng.uniform(18, 34)
    number, form, y = int(3000 ** rng.random()), rng.choice(["{}", "{}", "{}.", "({})", "[{}]"]), 0.0
    indent = writer.figure(rng, form.format(number + 30)).width + height * rng.uniform(0.5, 1.2)
    hanging, space, most = rng.choice([0, 0, 1.5]) * height, rng.choice([0, 0.5, 1]) * pitch, rng.integers(1, 5)
    while y < 32 * height:
        rows, number = rng.integers(most) + 1, number + 1
        for row in range(rows):
            last = row == rows - 1
            line = writer.write(rng, (width - hanging * bool(row)) * (rng.uniform(0.2, 1) if last else 1), not last)
            if not row:
                line = _as_one_line(
                    [(writer.figure(rng, form.format(number)), 0), (line, indent)], writer.right_to_left
                )
            forme.write(line.in_role(PARAGRAPH), (indent + hanging) * bool(row), y)
            y += pitch
        y += space
    forme.write(page_number(rng, writer), width / 2, -rng.uniform(1.5, 3) * pitch, 0.5)
    return on_sheet(forme.block(), tuple(rng.uniform(2, 6, 4) * height))


def word_list(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Columns of a word or two, as in a glossary or an index."""
    forme, pitch, x = Forme(writer.right_to_left), height * rng.uniform(1.3, 2.2), 0.0
    rows, longest, gutter = rng.integers(10, 26), rng.uniform(2, 8) * height, rng.uniform(1.5, 8) * height
    for _ in range(rng.integers(2, 5)):
        words = [writer.write(rng, longest).in_role(PARAGRAPH) for _ in range(rows)]
        for row, word in enumerate(words):
            forme.write(word, x, row * pitch)
        x += max(word.width for word in words) + gutter
    return on_sheet(forme.block(), tuple(rng.uniform(2.5, 9, 4) * height))


def specimen(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Every few lines in another script and font, so that the rare ones are seen in many forms."""
    forme, pitch, width = Forme(False), height * rng.uniform(1.5, 2.4), height * rng.uniform(18, 32)
    for row in range(rng.integers(14, 24)):
        writer = random_writer(rng, height, evenly=True) if row % 2 == 0 else writer
        forme.write(writer.write(rng, width).in_role(PARAGRAPH), 0, row * pitch)
    return on_sheet(forme.block(), tuple(rng.uniform(2, 5, 4) * height))


def _as_one_line(parts: list[tuple[Block, float]], right_to_left: bool) -> Block:
    """Pieces of text, each at its place along one baseline."""
    row = Forme(right_to_left)
    for part, x in parts:
        row.put(part, x, -part.lines[0].baseline[0, 1])  # type: ignore[index]
    block = row.block()
    main = max(block.lines, key=lambda line: line.centre.length)
    span = resampled(np.array([(0.0, 0), (block.width, 0)]), main.centre.height / 2)
    centre = CentreLine(span + main.centre.points[0] * (0, 1), main.centre.height)
    return Block(block.coverage, (replace(main, centre=centre, baseline=span + main.baseline[0] * (0, 1)),))  # type: ignore[index]

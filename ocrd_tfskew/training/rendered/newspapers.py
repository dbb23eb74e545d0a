"""Front pages and title pages: large type over narrow, ruled columns."""

from numpy.random import Generator

from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block, stacked
from ocrd_tfskew.rendering.pictures import PICTURES
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.lists import tariff
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, reversed_panel, rule, title
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


def newspaper(rng: Generator, writer: Writer, height: float) -> Sheet:
    writer, height = writer.resized(0.75), 0.75 * height
    forme, pitch = Forme(writer.right_to_left), height * rng.uniform(1.15, 1.55)
    count, column, ruled = int(rng.integers(3, 6)), height * rng.uniform(11, 22), rng.random() < 0.7
    gap = height * (rng.uniform(0.5, 1.5) if ruled else rng.uniform(1, 2))
    width, y = count * (column + gap) - gap, 0.0
    if rng.random() < 0.6:
        y = _date_line(rng, forme, writer, height, width) + rng.uniform(0.2, 1.5) * height
    for size in (rng.uniform(3, 11), rng.uniform(0.9, 1.5), rng.uniform(2, 6))[: rng.integers(1, 4)]:
        line = title(rng, writer, size * height, width)
        forme.put(line, (width - line.width) / 2, y)
        room, small = (width - line.width) / 2 - 2 * height, rng.uniform(0.65, 1)
        if room > 5 * height and rng.random() < 0.6:  # prices and addresses on both sides
            for x in (0, width - room):
                extent = room, int(line.height / pitch / small) or 1
                forme.put(_box(rng, writer.resized(small), small * height, small * pitch, extent), x, y)
        y += line.height + rng.uniform(0.4, 1.5) * height
        if rng.random() < 0.5:
            forme.put(rule(width, rng.integers(1, 6)), 0, y)
            y += height
    top, bottom = y + height, y + pitch * rng.uniform(16, 30)
    for n in range(count):
        x, y = n * (column + gap), top
        if ruled and n:
            forme.put(rule(rng.integers(1, 3), bottom - top + height), x - gap / 2, top - height / 2)
        if rng.random() < 0.3:
            inset, kind = PICTURES[rng.integers(len(PICTURES))](rng, int(column), int(6 * pitch)), rng.integers(3)
            if kind == 1:
                inset = tariff(rng, writer, height, pitch, (column, int(rng.integers(3, 8))))
            elif kind == 2:
                rows = [writer.write(rng, column - 2 * height) for _ in range(rng.integers(2, 6))]
                inset = reversed_panel(stacked(rows, pitch, 0.5).in_role(PARAGRAPH), int(0.7 * height))
            if inset.width <= column + 1:
                forme.put(inset, x, y)
                y += inset.height + pitch
        flow(rng, forme, writer, height, pitch, (x, y, column, bottom))
    return on_sheet(forme.block(), tuple(rng.uniform(1, 4, 4) * height))


def _date_line(rng: Generator, forme: Forme, writer: Writer, height: float, width: float) -> float:
    """Number, year and date, in the corners and the middle. Returns their depth."""
    display, depth = random_writer(rng, height * rng.uniform(1, 2.2), writer), 0
    number = display.figure(rng, f"{rng.choice(['No. ', 'Nr. ', 'N. ', ''])}{int(2000 ** rng.random())}")
    parts = [number, *(display.write(rng, width * rng.uniform(0.1, 0.25)) for _ in range(2))]
    for part, align in zip(parts, rng.permutation([0, 0.5, 1]), strict=True):
        if part.width < 0.28 * width:
            forme.put(part.in_role(None), align * (width - part.width), 0)
            depth = max(depth, part.height)
    return depth


def _box(rng: Generator, writer: Writer, height: float, pitch: float, size: tuple[float, int]) -> Block:
    """Centred lines or a tariff, so wide and with so many rows."""
    width, rows = size
    if width > 14 * height and rng.random() < 0.6:
        return tariff(rng, writer, height, pitch, (min(width, rng.uniform(20, 36) * height), rows))
    return stacked([writer.write(rng, width) for _ in range(rows)], pitch, 0.5).in_role(PARAGRAPH)


def title_page(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, width, y = Forme(writer.right_to_left), height * rng.uniform(25, 45), 0.0
    for _ in range(rng.integers(3, 10)):
        line = title(rng, writer, height * 7 ** (rng.random() ** 2), width)
        forme.put(line, (width - line.width) / 2, y)
        y += line.height + rng.uniform(0.4, 3) * height
    if rng.random() < 0.6:
        flow(rng, forme, writer, height, 1.5 * height, (0, y + height, width, y + rng.uniform(4, 16) * height))
    return on_sheet(forme.block(), tuple(rng.uniform(2, 6, 4) * height))


def vertical_text(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, pitch, length = Forme(True), writer.face.size * rng.uniform(1.3, 2.2), height * rng.uniform(15, 35)
    for n in range(rng.integers(8, 20)):
        forme.put(writer.column(rng, length * min(rng.uniform(0.2, 4), 1)).in_role(PARAGRAPH), n * pitch, 0)
    return on_sheet(forme.block(), tuple(rng.uniform(2, 6, 4) * height))

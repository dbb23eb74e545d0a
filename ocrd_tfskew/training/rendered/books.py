"""Pages of books and manuscripts, with all the roles that a line can have."""

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.labels import (
    CATCH_WORD,
    FOOTNOTE,
    HEADER,
    INTERLINEAR,
    MARGINALIA,
    PARAGRAPH,
    SIGNATURE_MARK,
    TYPEWRITTEN,
)
from ocrd_tfskew.rendering.blocks import Block, arranged, stacked
from ocrd_tfskew.rendering.pictures import ornament
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, page_number, rule, title
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


def book(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, pitch = Forme(writer.right_to_left), height * rng.uniform(1.25, 2)
    width, bottom = height * rng.uniform(18, 42), pitch * rng.uniform(14, 28)
    rows = _body(rng, forme, writer, height, pitch, (width, bottom))
    _head(rng, forme, writer, height, width, -pitch * (1.05 + 1.5 * rng.random() ** 2))
    y = max(rows, default=0) + pitch
    if rng.random() < 0.35:
        y = _footnotes(rng, forme, writer, height, (width, y + rng.uniform(0.3, 1) * pitch))
    _foot(rng, forme, writer, width, y + rng.uniform(0, 0.4) * pitch)
    noted = rng.random() < 0.6
    if noted:
        _side_notes(rng, forme, writer, height, width, rows)
    margins = rng.uniform(1.5, 6, 4) * height
    if noted and rng.random() < 0.5:  # trimmed up to the notes
        margins[[0, 2]] = rng.uniform(0, 0.7) * height
    return _with_facing_page(rng, on_sheet(forme.block(), tuple(margins)), writer, height, pitch)


def manuscript(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Widely spaced text with glosses between the lines, in the margins, and running on from the lines' ends."""
    forme, pitch = Forme(writer.right_to_left), height * rng.uniform(1.7, 3)
    width, bottom = height * rng.uniform(16, 30), pitch * rng.uniform(8, 16)
    size = min(rng.uniform(0.45, 0.8), (pitch / height - 1) / 1.4)
    small = writer.resized(size) if rng.random() < 0.5 else random_writer(rng, size * height, writer)
    density = rng.choice([0, 0.3, 0.8])
    for y in np.arange(0, bottom, pitch):
        forme.write(writer.write(rng, width, justified=True).in_role(PARAGRAPH), 0, y)
        x = rng.uniform(0, width / 2)
        while rng.random() < density and x < width - 3 * height:
            word = small.write(rng, min(rng.exponential(4) * height, width - x)).in_role(INTERLINEAR)
            forme.write(word, x, y - min(pitch / 2, rng.uniform(0.9, 1.3) * height))
            x += word.width + rng.uniform(1.8, 8) * height
    if rng.random() < 0.5:
        _foot(rng, forme, writer, width, y + pitch)
    sheet = on_sheet(forme.block(), tuple(rng.uniform(6, 12, 4) * height))
    side, slant = rng.choice([0, -1]), rng.choice([-1, 1]) * rng.uniform(15, 65)
    for line in [line for line in sheet.lines if line.role == PARAGRAPH and rng.random() < 0.45]:
        note = small.resized(rng.uniform(1, 1.3)).write(rng, rng.uniform(3, 9) * height).in_role(MARGINALIA)
        angle = slant + rng.normal(0, 4)
        reach = (note.width / 2 + rng.uniform(0, 0.7) * height) * (1 if side else -1)
        sheet.place(note, tuple(line.centre.points[side] + reach * axes(angle)[0]), angle + rng.choice([0, 0, 180]))
    larger = rng.choice([0.7, 1, 1, 1.6])
    beside = small.resized(larger)
    for _ in range(rng.integers(0, 60)):
        lines = [beside.write(rng, length) for length in [rng.uniform(3, 9) * height] * int(rng.integers(1, 7))]
        note = stacked(lines, size * larger * height * rng.uniform(1.1, 1.6), 0.5).in_role(MARGINALIA)
        angle = float(rng.choice([0, 0, slant, -slant, 180 + slant, 90]))
        for centre in rng.random((4, 2)) * sheet.coverage.shape[::-1]:
            if sheet.place(note, tuple(centre), angle, int(0.35 * height)):
                break
        if len(sheet.lines) > 90:
            break
    return sheet


def nearly_blank(rng: Generator, writer: Writer, height: float) -> Sheet:
    """A page number, a half title or an imprint. With so little ink, the stains of the scan stand out."""
    sheet = Sheet(*(rng.uniform((28, 40), (40, 52)) * height).astype(int).tolist())
    size, kind = np.array(sheet.coverage.shape[::-1]), rng.integers(3)
    if kind == 0 or rng.random() < 0.3:
        sheet.place(page_number(rng, writer), tuple(size * (rng.choice([0.15, 0.5, 0.85]), rng.choice([0.07, 0.92]))))
    if kind == 1:
        sheet.place(title(rng, writer, height * rng.uniform(1, 2), size[0] / 2), tuple(size * (0.5, 0.4)))
    elif kind == 2:
        rows = [writer.write(rng, size[0] * rng.uniform(0.15, 0.5)) for _ in range(rng.integers(1, 4))]
        sheet.place(stacked(rows, 1.6 * height, 0.5).in_role(PARAGRAPH), tuple(size * (0.5, rng.uniform(0.3, 0.8))))
    return sheet


def _body(
    rng: Generator, forme: Forme, writer: Writer, height: float, pitch: float, size: tuple[float, float]
) -> list[float]:
    width, bottom = size
    count = 1 if writer.face.production == TYPEWRITTEN else int(rng.choice([1, 1, 2]))
    gap = height * rng.uniform(0.8, 2.5)
    column = (width - gap * (count - 1)) / count
    if count == 2 and rng.random() < 0.4:
        forme.put(rule(rng.integers(1, 3), bottom), column + gap / 2, -height / 2)
    return [
        y
        for n in range(count)
        for y in flow(rng, forme, writer, height, pitch, (n * (column + gap), 0, column, bottom))
    ]


def _head(rng: Generator, forme: Forme, writer: Writer, height: float, width: float, y: float) -> None:
    running = rng.random() < 0.6
    if running:
        line = title(rng, writer, height * rng.uniform(0.75, 1.15), rng.uniform(0.5, 0.75) * width)
        forme.write(line.in_role(HEADER), width / 2, y, 0.5)
    if rng.random() < 0.85:
        align = rng.choice([0, 1] if running else [0, 0.5, 0.5, 1])
        forme.write(page_number(rng, writer), align * width, y, align)
    if rng.random() < 0.25 and y < -1.5 * height:
        forme.put(rule(width, rng.integers(1, 4)), 0, y / 2 - 1)
    elif rng.random() < 0.1:
        band = ornament(rng, int(width), int(2 * height))
        forme.put(band, 0, y - 1.5 * height - band.height)


def _footnotes(rng: Generator, forme: Forme, writer: Writer, height: float, start: tuple[float, float]) -> float:
    (width, y), size = start, rng.uniform(0.68, 0.88)
    if rng.random() < 0.6:
        forme.put(rule(width * rng.choice([0.2, 1]), 1), 0, y - 0.4 * height)
        y += 0.6 * height
    column = width if rng.random() < 0.7 else width / 2 - height * rng.uniform(0.35, 1)
    for _ in range(rng.integers(1, 8)):
        for x in sorted({0, width - column}):
            share = min(rng.uniform(0.3, 2), 1)
            forme.write(writer.resized(size).write(rng, column * share, share == 1).in_role(FOOTNOTE), x, y)
        y += 1.45 * size * height
    return y + 0.3 * height


def _foot(rng: Generator, forme: Forme, writer: Writer, width: float, y: float) -> None:
    kind, word = rng.random(), writer.write(rng, 1).in_role(CATCH_WORD)
    if kind < 0.5:
        forme.write(word, width, y, 1)
    if kind < 0.3 and writer.face.script == "Latn":
        mark = f"{chr(rng.integers(65, 91))} {rng.choice(['', '2', '3', '4', 'ij', 'iij'])}".strip()
        x = min(width * rng.uniform(0.45, 0.9), width - word.width - rng.uniform(1.5, 3) * writer.face.size)
        forme.write(writer.figure(rng, mark).in_role(SIGNATURE_MARK), x, y, 1)
    elif kind > 0.8:
        forme.write(page_number(rng, writer), width / 2, y + rng.uniform(0.5, 2) * writer.face.size, 0.5)


def _side_notes(rng: Generator, forme: Forme, writer: Writer, height: float, width: float, rows: list[float]) -> None:
    """Printers set them hard against the text, and readers write them in any size."""
    by_reader, after = rng.random() < 0.3, rng.random() < 0.5
    size = rng.uniform(0.6, 1.4) if by_reader else rng.uniform(0.65, 1)
    small = random_writer(rng, size * height, writer) if by_reader or rng.random() < 0.4 else writer.resized(size)
    gap, length = height * 0.2 * 15 ** (rng.random() ** (1 if by_reader else 2)), height * rng.uniform(3.5, 9)
    y, most, figures = -height, rng.choice([2, 4, 10]), 0.15
    if rng.random() < 0.2:  # the numbers of paragraphs or verses
        most, figures = 1, 1
    for row in sorted(rows):
        if row > y and rng.random() < 0.35:
            y = row + rng.choice([0, 0, rng.normal(0, 0.25)]) * height
            for _ in range(rng.integers(1, most + 1)):
                line = small.write(rng, length) if rng.random() > figures else _numeral(rng, small)
                forme.write(line.in_role(MARGINALIA), width + gap if after else -gap, y, 0 if after else 1)
                y += 1.45 * size * height


def _numeral(rng: Generator, writer: Writer) -> Block:
    return writer.figure(rng, f"{int(60 ** rng.random())}{rng.choice(['', '.'])}")


def _with_facing_page(rng: Generator, sheet: Sheet, writer: Writer, height: float, pitch: float) -> Sheet:
    """Now and then, the stubs of the opposite page, cut off by the scan's edge beyond the gutter. They are no lines."""
    if rng.random() > 0.3:
        return sheet
    left, stub = rng.random() < 0.5, int(rng.uniform(0.6, 4.5) * height)
    rows = [writer.write(rng, 12 * height, True) for _ in range(int(0.75 * len(sheet.coverage) / pitch))]
    text = stacked(rows, pitch, left).coverage[: len(sheet.coverage)]
    text = text[:, -stub:] if left else text[:, :stub][:, ::-1]
    top = (len(sheet.coverage) - len(text)) // 2
    text = np.pad(text, ((top, len(sheet.coverage) - len(text) - top), (0, int(rng.uniform(1.5, 4) * height))))
    gutter = int(rng.integers(2, 14))
    text[:, -gutter:] = np.hanning(gutter + 2)[1:-1] * rng.uniform(90, 255)
    page, facing = Block(sheet.coverage, tuple(sheet.lines)), Block(text if left else text[:, ::-1])
    return on_sheet(arranged([page, facing], [(0, 0), (-facing.width if left else page.width, 0)]), (0, 0, 0, 0))

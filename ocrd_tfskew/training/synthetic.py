"""Random page layouts: columns, tables, pictures and glosses."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import ARABIC, LabelledLine
from ocrd_tfskew.rendering.blocks import Block, arranged, bent, set_line, stacked
from ocrd_tfskew.rendering.pictures import PICTURES, framed
from ocrd_tfskew.rendering.scanning import scanned
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.writers import Writer, random_writer

_WIDTH, _HEIGHT = 1000, 1100
_ARABIC_DIGITS = {ord("0") + n: 0x660 + n for n in range(10)}


def random_page(rng: Generator) -> tuple[Array, list[LabelledLine]]:
    """A grey page image and its true lines."""
    height = rng.uniform(18, 28)
    writer, sheet = random_writer(rng, height), Sheet(_WIDTH, _HEIGHT)
    body = _LAYOUTS[rng.integers(len(_LAYOUTS))](rng, writer, height, rng.uniform(480, 820))
    if rng.random() < 0.2:
        body = framed(body, int(rng.uniform(0.2, 1.2) * height), int(rng.integers(1, 4)), int(rng.integers(1, 4)))
    slack = np.maximum(np.subtract((_WIDTH, _HEIGHT), body.coverage.shape[::-1]) / 2 - 32, 0)
    sheet.place(body, tuple((_WIDTH / 2, _HEIGHT / 2) + rng.uniform(-1, 1, 2) * slack))
    if rng.random() < 0.2:
        sheet.place(*_facing_page(rng, writer, height), clearance=int(height / 2))
    for _ in range(rng.integers(2, 13)):
        extra, angle = _extra(rng, writer, height)
        clearance = int(rng.choice([0.15, 0.4, 1.0]) * height) if angle % 180 else int(1.2 * height)
        for _ in range(25):
            if sheet.place(extra, tuple(rng.uniform(40, (_WIDTH - 40, _HEIGHT - 40))), angle, clearance):
                break
    if rng.random() < 0.2:
        _cross(rng, sheet, writer)
    return (scanned(rng, sheet.coverage) if rng.random() < 0.8 else sheet.image()), sheet.lines


def _column(rng: Generator, writer: Writer, width: float, rows: int, pitch: float, ragged: float = 0.15) -> Block:
    widths = [width * (rng.uniform(0.05, 0.9) if rng.random() < ragged else 1) for _ in range(rows)]
    align = 0.5 if rng.random() < 0.1 else float(writer.face.script == ARABIC)
    return stacked([writer.write(rng, w) for w in widths], pitch, align)


def _pitch(rng: Generator, height: float) -> float:
    return height * float(np.exp(rng.uniform(np.log(1.2), np.log(2.7))))


def _prose(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    pitch = _pitch(rng, height)
    if rng.random() < 0.25 and writer.language != "he":  # spaces as wide as a gap between columns
        writer = replace(writer, face=replace(writer.face, word_space=rng.uniform(2, 5)))
    text = _column(rng, writer, width, int(rng.uniform(150, 700) / pitch), pitch)
    if rng.random() < 0.5:
        return text
    heading = writer.resized(rng.uniform(1.2, 3.6)).write(rng, width * rng.uniform(0.3, 1))
    top = -len(heading.coverage) - rng.uniform(0, 2) * height
    return arranged([heading, text], [((text.coverage.shape[1] - heading.coverage.shape[1]) / 2, top), (0, 0)])


def _columns(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    count, pitch = int(rng.integers(2, 4)), _pitch(rng, height)
    rows, gap = int(rng.uniform(200, 850) / pitch), height * rng.uniform(0.8, 3.5)
    columns = [_column(rng, writer, (width + 80 - (count - 1) * gap) / count, rows, pitch) for _ in range(count)]
    lefts = np.cumsum([0] + [column.coverage.shape[1] + gap for column in columns[:-1]])
    drift = rng.choice([0, 0, 0.5]) * pitch
    tops = [rng.uniform(-drift, drift) - column.lines[0].centre.points[0, 1] for column in columns]
    return arranged(columns, np.column_stack([lefts, tops]))


def _verse(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    """Half-lines, or justified columns: both sides of the gap are straight."""
    pitch, gap = _pitch(rng, height), height * rng.uniform(0.9, 3)
    rows = int(rng.uniform(250, 800) / pitch)
    left, right = (stacked([writer.write(rng, width / 2) for _ in range(rows)], pitch, align) for align in (1, 0))
    tops = [-half.lines[0].centre.points[0, 1] for half in (left, right)]
    return arranged([left, right], [(-left.coverage.shape[1] - gap, tops[0]), (0, tops[1])])


def _table(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    across, pitch = int(rng.integers(2, 6)), height * rng.uniform(1.7, 3)
    down, ruled = int(rng.uniform(200, 700) / pitch), rng.random() < 0.6
    columns = [_column(rng, writer, width / across - 2 * height, down, pitch, ragged=0.5) for _ in range(across)]
    gap = height * rng.uniform(0.7 if ruled else 1.5, 3)
    lefts = np.cumsum([0] + [column.coverage.shape[1] + gap for column in columns])
    corners = [(x, -column.lines[0].centre.points[0, 1]) for x, column in zip(lefts, columns, strict=False)]
    if ruled:
        upright, level = np.full((int(down * pitch), 2), 255, np.uint8), np.full((2, int(lefts[-1])), 255, np.uint8)
        levels = range(down + 1) if rng.random() < 0.7 else (0, down)
        columns += [Block(upright)] * len(lefts) + [Block(level)] * len(levels)
        corners += [(x - gap / 2, -pitch / 2) for x in lefts] + [(-gap / 2, (n - 0.5) * pitch) for n in levels]
    return arranged(columns, corners)


_LAYOUTS = (_prose, _prose, _prose, _columns, _columns, _verse, _table)


def _extra(rng: Generator, writer: Writer, height: float) -> tuple[Block, float]:
    """Something for the margins, and its orientation."""
    kind, angle = rng.random(), float(rng.choice([0, 90, -90, 180, *rng.uniform(-180, 180, 4)]))
    if kind < 0.3:
        return PICTURES[rng.integers(len(PICTURES))](rng, *rng.integers(90, 480, 2).tolist()), rng.choice([0, 0, angle])
    if kind < 0.46:
        return _page_number(rng, height), 0
    if kind < 0.57:  # a catchword
        return writer.write(rng, 1), rng.choice([0, 0, angle])
    factor = rng.uniform(0.5, 1.1)
    writer = writer.resized(factor) if rng.random() < 0.4 else random_writer(rng, height * factor)
    note = _column(rng, writer, rng.uniform(40, 520), int(rng.integers(1, 6)), height * factor * rng.uniform(1.15, 2))
    curved = note.coverage.shape[1] > 200 and rng.random() < 0.4
    return (bent(note, rng.uniform(15, 120) * rng.choice([-1, 1])) if curved else note), angle


def _page_number(rng: Generator, height: float) -> Block:
    """Bare, or between dashes or brackets."""
    writer = random_writer(rng, height)
    while writer.face.production is None:
        writer = random_writer(rng, height)
    digits = str(int(400 ** rng.random()))
    if writer.face.script == ARABIC:
        return set_line(digits.translate(_ARABIC_DIGITS), replace(writer.face, production=None))
    form = str(rng.choice(["{}", "{}", "\u2014 {} \u2014", "\u2014 {} \u2014", "- {} -", "( {} )", "[{}]"]))
    return set_line(form.format(digits), replace(writer.face, production=None))


def _facing_page(rng: Generator, writer: Writer, height: float) -> tuple[Block, tuple[float, float]]:
    """The stubs of the opposite page's lines, cut off by the image's edge beyond the gutter. They are no lines."""
    pitch, left, stub = _pitch(rng, height), rng.random() < 0.5, int(rng.uniform(0.5, 3.5) * height)
    text = _column(rng, writer, 300, int(rng.uniform(400, 900) / pitch), pitch, ragged=0).coverage
    text = np.pad(
        text[:, -stub:] if left else text[:, :stub][:, ::-1], ((30, 30), (0, int(rng.uniform(0.8, 3) * height)))
    )
    gutter = int(rng.integers(2, 14))
    text[:, -gutter:] = np.hanning(gutter + 2)[1:-1] * rng.uniform(60, 255)
    middle = text.shape[1] / 2
    return Block(text if left else text[:, ::-1]), (middle if left else _WIDTH - middle, _HEIGHT / 2)


def _cross(rng: Generator, sheet: Sheet, writer: Writer) -> None:
    """Two notes that run through each other."""
    notes = [writer.write(rng, rng.uniform(200, 350)) for _ in range(2)]
    pair = Sheet(400, 400)
    for note, angle in zip(notes, (0, rng.uniform(45, 135)), strict=True):
        pair.place(note, (200, 200), angle)
    for _ in range(20):
        if sheet.place(Block(pair.coverage, tuple(pair.lines)), tuple(rng.uniform(200, 800, 2)), clearance=10):
            break

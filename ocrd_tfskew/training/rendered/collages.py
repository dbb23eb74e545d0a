"""A block of text with pictures and notes thrown round it at any angle."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.labels import ARABIC, HEADING, MARGINALIA, PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block, arranged, bent, stacked
from ocrd_tfskew.rendering.pictures import PICTURES, framed
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import page_number
from ocrd_tfskew.training.rendered.writers import Writer, random_writer

_WIDTH = 1000
_HEIGHT = 1100


def collage(rng: Generator, writer: Writer, height: float) -> Sheet:
    sheet = Sheet(_WIDTH, _HEIGHT)
    body = _LAYOUTS[rng.integers(len(_LAYOUTS))](rng, writer, height, rng.uniform(480, 820))
    if rng.random() < 0.2:
        body = framed(body, int(rng.uniform(0.2, 1.2) * height), int(rng.integers(1, 4)), int(rng.integers(1, 4)))
    slack = np.maximum(np.subtract((_WIDTH, _HEIGHT), body.coverage.shape[::-1]) / 2 - 32, 0)
    sheet.place(body, tuple((_WIDTH / 2, _HEIGHT / 2) + rng.uniform(-1, 1, 2) * slack))
    for _ in range(rng.integers(2, 13)):
        extra, angle = _extra(rng, writer, height)
        clearance = int(rng.choice([0.15, 0.4, 1.0]) * height) if angle % 180 else int(1.2 * height)
        for _ in range(25):
            if sheet.place(extra, tuple(rng.uniform(40, (_WIDTH - 40, _HEIGHT - 40))), angle, clearance):
                break
    if rng.random() < 0.2:
        _cross(rng, sheet, writer)
    return sheet


def _column(rng: Generator, writer: Writer, width: float, rows: int, pitch: float, ragged: float = 0.15) -> Block:
    widths = [width * (rng.uniform(0.05, 0.9) if rng.random() < ragged else 1) for _ in range(rows)]
    align = 0.5 if rng.random() < 0.1 else float(writer.face.script == ARABIC)
    return stacked([writer.write(rng, w) for w in widths], pitch, align).in_role(PARAGRAPH)


def _pitch(rng: Generator, height: float) -> float:
    return height * float(np.exp(rng.uniform(np.log(1.2), np.log(2.7))))


def _prose(rng: Generator, writer: Writer, height: float, width: float) -> Block:
    pitch = _pitch(rng, height)
    if rng.random() < 0.25 and writer.language != "he":  # spaces as wide as a gap between columns
        writer = replace(writer, face=replace(writer.face, word_space=rng.uniform(2, 5)))
    text = _column(rng, writer, width, int(rng.uniform(150, 700) / pitch), pitch)
    if rng.random() < 0.5:
        return text
    heading = writer.resized(rng.uniform(1.2, 3.6)).write(rng, width * rng.uniform(0.3, 1)).in_role(HEADING)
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
    return arranged([left, right], [(-left.coverage.shape[1] - gap, tops[0]), (0, tops[1])]).in_role(PARAGRAPH)


_LAYOUTS = (_prose, _prose, _prose, _columns, _columns, _verse)


def _extra(rng: Generator, writer: Writer, height: float) -> tuple[Block, float]:
    """Something for the margins, and its orientation."""
    kind, angle = rng.random(), float(rng.choice([0, 90, -90, 180, *rng.uniform(-180, 180, 4)]))
    if kind < 0.3:
        return PICTURES[rng.integers(len(PICTURES))](rng, *rng.integers(90, 480, 2).tolist()), rng.choice([0, 0, angle])
    if kind < 0.46:
        return page_number(rng, writer).in_role(None), 0
    if kind < 0.57:  # a catchword
        return writer.write(rng, 1), rng.choice([0, 0, angle])
    factor = rng.uniform(0.5, 1.1)
    writer = writer.resized(factor) if rng.random() < 0.4 else random_writer(rng, height * factor)
    note = _column(rng, writer, rng.uniform(40, 520), int(rng.integers(1, 6)), height * factor * rng.uniform(1.15, 2))
    curved = note.coverage.shape[1] > 200 and rng.random() < 0.4
    return (bent(note, rng.uniform(15, 120) * rng.choice([-1, 1])) if curved else note).in_role(MARGINALIA), angle


def _cross(rng: Generator, sheet: Sheet, writer: Writer) -> None:
    """Two notes that run through each other."""
    notes = [writer.write(rng, rng.uniform(200, 350)) for _ in range(2)]
    pair = Sheet(400, 400)
    for note, angle in zip(notes, (0, rng.uniform(45, 135)), strict=True):
        pair.place(note, (200, 200), angle)
    for _ in range(20):
        if sheet.place(Block(pair.coverage, tuple(pair.lines)), tuple(rng.uniform(200, 800, 2)), clearance=10):
            break

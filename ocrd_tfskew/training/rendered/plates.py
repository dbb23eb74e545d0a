"""Pages that are mostly not text: maps, graphs and music."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.rendering.blocks import Block, turned
from ocrd_tfskew.rendering.music import STAVE_MARGIN, system
from ocrd_tfskew.rendering.pictures import drawing
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import Forme, flow, on_sheet, page_number, rule, title
from ocrd_tfskew.training.rendered.writers import Writer, random_writer


def labelled_map(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Names that are strewn over coasts and borders, or over the strokes of a diagram."""
    width, depth = (rng.uniform(28, 48, 2) * height).astype(int).tolist()
    sheet, slanting = Sheet(width, depth), rng.choice([0, 0, 0.3])
    writers = [random_writer(rng, height * rng.uniform(0.6, 1.4), writer) for _ in range(3)]
    writers[0] = replace(writers[0], capitals=True)
    for _ in range(rng.integers(8, 70)):
        label = writers[rng.integers(3)].write(rng, rng.uniform(1, 9) * height).in_role(PARAGRAPH)
        angle = rng.uniform(-70, 70) * (rng.random() < slanting)
        sheet.place(label, tuple(rng.random(2) * (width, depth)), angle, int(1.2 * height))
    ground = _land(rng, (depth, width), height) if rng.random() < 0.7 else drawing(rng, width, depth).coverage
    plate = Block(255 - cv2.multiply(255 - sheet.coverage, 255 - ground, scale=1 / 255), tuple(sheet.lines))
    return _with_text(rng, plate, writer, height)


def graph(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Curves or bars between axes, with figures along both."""
    width, depth = (rng.uniform((18, 12), (36, 24)) * height).astype(int).tolist()
    forme, small, area = Forme(False), writer.resized(rng.uniform(0.7, 1)), np.zeros((depth, width), np.uint8)
    places, step = np.linspace(0, width, int(width / height / rng.uniform(4.5, 7)) + 2), rng.choice([1, 5, 20, 100])
    for _ in range(rng.integers(1, 4)):
        x = np.linspace(0, width, rng.choice([8, 30, 200]))
        y = depth * (rng.uniform(0.3, 0.7) + np.cumsum(rng.normal(0, 0.3 / len(x) ** 0.5, len(x))))
        cv2.polylines(
            area, [np.column_stack([x, y]).astype(np.int32)], False, 255, int(rng.integers(1, 4)), cv2.LINE_AA
        )
    for left in places[1:-1].astype(int) if rng.random() < 0.4 else ():
        area[rng.integers(depth) :, left - int(height) : left + int(height)] = rng.choice([120, 255])
    for block, top in ((Block(area), 0), (rule(2, depth), 0), (rule(width, 2), depth)):
        forme.put(block, 0, top)
    start, reach = rng.choice([0, 1900]), rng.choice([height / 2, width])
    for n, left in enumerate(places):
        forme.write(small.figure(rng, str(start + 10 * n)).in_role(PARAGRAPH), left, depth + 1.3 * height, 0.5)
    for n, top in enumerate(np.arange(depth, 0, -height * rng.uniform(2, 4))):
        forme.write(small.figure(rng, str(step * n)).in_role(PARAGRAPH), -0.6 * height, top, 1)
        forme.put(rule(reach, 1), 0, top)
    name = turned(small.write(rng, 0.7 * depth).in_role(PARAGRAPH), 90)
    forme.put(name, -4 * height - name.width, (depth - name.height) / 2)
    return _with_text(rng, forme.block(), writer, height)


def score(rng: Generator, writer: Writer, height: float) -> Sheet:
    """Engraved music under a title, with the names of its parts, and with directions or the words of a song."""
    forme, space, width = Forme(False), height * rng.uniform(0.4, 0.75), height * rng.uniform(35, 55)
    heading, sung = title(rng, writer, height * rng.uniform(1.1, 2), width / 2), rng.random() < 0.5
    forme.put(heading, (width - heading.width) / 2, -heading.height - rng.uniform(1.5, 3) * height)
    forme.write(page_number(rng, writer), width, -heading.height - 4 * height, 1)
    count, pitch, y = int(rng.integers(1, 5)), rng.uniform(8.5, 12), 0.0
    for part in range(count) if rng.random() < 0.6 else ():
        name = writer.write(rng, rng.uniform(1, 5) * height).in_role(PARAGRAPH)
        forme.write(name, -rng.uniform(0.4, 1) * height, (STAVE_MARGIN + 2 + part * pitch) * space, 1)
    while y < 42 * height:
        if rng.random() < 0.4:
            forme.write(writer.write(rng, rng.uniform(2, 8) * height).in_role(PARAGRAPH), rng.random() * width / 2, y)
        music = system(rng, width, space, count, pitch)
        forme.put(music, 0, y)
        y += music.height
        for _ in range(sung * int(rng.integers(1, 3))):
            forme.write(writer.write(rng, 0.9 * width, justified=True).in_role(PARAGRAPH), 0.08 * width, y)
            y += 1.4 * height
        y += rng.uniform(0, 1.5) * height
    return on_sheet(forme.block(), tuple(rng.uniform(2, 5, 4) * height))


def _land(rng: Generator, shape: tuple[int, int], height: float) -> Array:
    """Areas of several tints, with a ragged line between them."""
    relief = sum(clouds(rng, shape, grain * height) * grain / 12 for grain in (12, 3, 0.8, 0.3))
    country = np.floor(np.asarray(relief) / rng.uniform(0.9, 2.2)).astype(int) % 5
    pen = int(rng.integers(2, 4))
    border = cv2.morphologyEx(country.astype(np.uint8), cv2.MORPH_GRADIENT, np.ones((pen, pen), np.uint8)) > 0
    tints = rng.uniform(0, rng.choice([0, 50, 110]), 5)[country]
    return cv2.GaussianBlur(np.where(border, rng.uniform(110, 255), tints).astype(np.uint8), (0, 0), 0.6)


def _with_text(rng: Generator, plate: Block, writer: Writer, height: float) -> Sheet:
    forme = Forme(writer.right_to_left)
    forme.put(plate, 0, 0)
    caption, y = writer.write(rng, plate.width * rng.uniform(0.3, 0.9)).in_role(PARAGRAPH), plate.height + 1.5 * height
    forme.write(caption, plate.width / 2, y, 0.5)
    if rng.random() < 0.5:
        flow(
            rng, forme, writer, height, 1.5 * height, (0, y + 3 * height, plate.width, y + rng.uniform(6, 18) * height)
        )
    return on_sheet(forme.block(), tuple(rng.uniform(1.5, 5, 4) * height))

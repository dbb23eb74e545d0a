"""Pages composed of lines, columns and rules, for tests of whole layouts."""

from dataclasses import replace

import numpy as np
from drawing import assert_lines, face, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.rendering.blocks import Block, arranged, paragraph, set_line
from ocrd_tfskew.rendering.texts import LATIN_LINES

SERIF, BOLD, MONO = "DejaVuSerif.ttf", "DejaVuSerif-Bold.ttf", "DejaVuSansMono.ttf"
WORDS = " ".join(LATIN_LINES).replace(",", "").split()
SIZE, PITCH = 22, 27  # of small, close print


def line(text, size=30, font=SERIF):
    return set_line(text, face(size=size, font=font))


def column(rows, characters, size=24, start=0, leading=1.45):
    texts, words = [], iter((WORDS * 30)[start:])
    while len(texts) < rows:
        texts.append(next(words))
        while len(texts[-1]) < characters - 5:
            texts[-1] += " " + next(words)
    return paragraph(texts, face(size=size, font=SERIF), leading)


def justified(rows):
    """The same words in another order have the same width."""
    words = ["every", "leaf", "was", "ruled", "before", "the", "scribe", "began"]
    texts = [" ".join(np.roll(words, 3 * row)) for row in range(rows)]
    return paragraph(texts, face(size=26, font=SERIF), 1.45)


def justified_column(x, y, rows, width, seed):
    rng, plain, placed = np.random.default_rng(seed), face(size=SIZE, font=SERIF), []
    while len(placed) < rows:
        words = [str(rng.choice(WORDS)).lower()]
        while plain.width_of(" ".join(more := [*words, str(rng.choice(WORDS)).lower()])) < width:
            words = more
        stretch = (width - plain.width_of(" ".join(words))) / (len(words) - 1) / plain.width_of(" ")
        if stretch < 1:
            spaced = replace(plain, word_space=1.001 + stretch)
            placed.append(on_baseline(set_line(" ".join(words), spaced), x, y + PITCH * len(placed)))
    return placed


def rule(width, height):
    return Block(np.full((height, width), 255, np.uint8))


def on_baseline(part, x, y, align=0):
    return part, (x - align * part.width, y - part.lines[0].baseline[0, 1])


def page_of(*placed):
    """Each is a block and its top left corner."""
    whole = arranged(*zip(*placed, strict=True))
    size = whole.width + 160, whole.height + 160
    return sheet_of((whole, np.divide(size, 2)), size=size)


def found(sheet, image=None, ordered=True, **options):
    layout = segment_lines(sheet.image() if image is None else image, **options)
    assert_lines(shapes_of(layout), sheet.lines, ordered)
    return layout


def types(layout):
    return [(zone.type, len(zone.lines)) for zone in layout.zones]

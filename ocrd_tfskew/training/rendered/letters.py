"""Letters, whose short lines stand where a book has its page number and catchword, and are running text."""

from numpy.random import Generator

from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.training.rendered.parts import Forme, on_sheet
from ocrd_tfskew.training.rendered.writers import Writer


def letter(rng: Generator, writer: Writer, height: float) -> Sheet:
    forme, pitch, width = Forme(writer.right_to_left), height * rng.uniform(1.4, 2.2), height * rng.uniform(20, 36)
    indent, y = rng.choice([0, 2, 4]) * height, 0.0

    def write(length: float, x: float, space_before: float = 0) -> None:
        nonlocal y
        y += pitch * (1 + space_before)
        forme.write(writer.write(rng, length).in_role(PARAGRAPH), x, y)

    place = rng.uniform(0.5, 0.7) * width
    for _ in range(rng.integers(1, 4)):  # place and date
        write(rng.uniform(0.6, 1) * (width - place), place + rng.uniform(0, 1.5) * height)
    for number in range(rng.choice([0, 0, 3])):  # address
        write(rng.uniform(6, 12) * height, 0, rng.uniform(0.5, 2) * (not number))
    write(rng.uniform(2, 9) * height, rng.choice([0, 0, indent, width / 3]), rng.uniform(0.5, 3))  # salutation
    for _ in range(rng.integers(1, 4)):
        write(width - indent, indent, rng.choice([0, rng.random()]))
        for _ in range(rng.integers(1, 7)):
            write(width, 0)
        write(rng.uniform(0.2, 0.9) * width, 0)
    for _ in range(rng.integers(2, 4)):  # closing and name
        write(rng.uniform(3, 9) * height, rng.uniform(0.4, 0.68) * width, rng.uniform(0, 1.6))
    return on_sheet(forme.block(), tuple(rng.uniform(2, 9, 4) * height))

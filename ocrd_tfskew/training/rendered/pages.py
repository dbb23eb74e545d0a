"""One random page of any kind."""

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import TYPEWRITTEN, LabelledLine
from ocrd_tfskew.rendering.scanning import carbon_copy, scanned
from ocrd_tfskew.training.rendered.books import book, manuscript, nearly_blank
from ocrd_tfskew.training.rendered.collages import collage
from ocrd_tfskew.training.rendered.letters import letter
from ocrd_tfskew.training.rendered.lists import contents, listing, specimen, word_list
from ocrd_tfskew.training.rendered.newspapers import newspaper, title_page, vertical_text
from ocrd_tfskew.training.rendered.tables import form, table
from ocrd_tfskew.training.rendered.writers import random_writer

_SHARES = {
    book: 0.28,
    manuscript: 0.13,
    newspaper: 0.11,
    table: 0.10,
    collage: 0.07,
    listing: 0.05,
    specimen: 0.055,
    contents: 0.05,
    title_page: 0.04,
    nearly_blank: 0.04,
    letter: 0.025,
    word_list: 0.02,
    form: 0.03,
}


def random_page(rng: Generator) -> tuple[Array, list[LabelledLine]]:
    """A grey page image and its true lines."""
    height = rng.uniform(17, 25)
    writer, layout = random_writer(rng, height), list(_SHARES)[rng.choice(len(_SHARES), p=list(_SHARES.values()))]
    sheet = (vertical_text if writer.ideographic and rng.random() < 0.5 else layout)(rng, writer, height)
    if rng.random() < (0.6 if writer.face.production == TYPEWRITTEN else 0.08):
        return scanned(rng, carbon_copy(rng, sheet.coverage, height)), sheet.lines
    return np.asarray(scanned(rng, sheet.coverage) if rng.random() < 0.75 else sheet.image()), sheet.lines

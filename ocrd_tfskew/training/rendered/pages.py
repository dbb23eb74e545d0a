"""One random page of any kind."""

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import TYPEWRITTEN, LabelledLine
from ocrd_tfskew.rendering.scanning import bitonal, carbon_copy, scanned
from ocrd_tfskew.training.rendered.books import book, manuscript, nearly_blank
from ocrd_tfskew.training.rendered.collages import collage
from ocrd_tfskew.training.rendered.letters import letter
from ocrd_tfskew.training.rendered.lists import catalogue, contents, listing, price_list, specimen, word_list
from ocrd_tfskew.training.rendered.newspapers import newspaper, title_page, vertical_text
from ocrd_tfskew.training.rendered.periodicals import broadsheet, magazine
from ocrd_tfskew.training.rendered.plates import graph, labelled_map, score
from ocrd_tfskew.training.rendered.tables import form, report, table
from ocrd_tfskew.training.rendered.writers import random_writer

_SHARES = {
    book: 0.21,
    manuscript: 0.10,
    newspaper: 0.07,
    broadsheet: 0.04,
    magazine: 0.07,
    table: 0.07,
    report: 0.045,
    collage: 0.055,
    listing: 0.035,
    catalogue: 0.025,
    specimen: 0.04,
    contents: 0.04,
    title_page: 0.03,
    nearly_blank: 0.03,
    letter: 0.02,
    word_list: 0.015,
    form: 0.02,
    labelled_map: 0.025,
    graph: 0.01,
    score: 0.025,
    price_list: 0.025,
}
_BITONAL_SHARE = 0.18


def random_page(rng: Generator) -> tuple[Array, list[LabelledLine]]:
    """A grey page image and its true lines."""
    height = rng.uniform(17, 25)
    writer, layout = random_writer(rng, height), list(_SHARES)[rng.choice(len(_SHARES), p=list(_SHARES.values()))]
    sheet = (vertical_text if writer.ideographic and rng.random() < 0.5 else layout)(rng, writer, height)
    if rng.random() < (0.6 if writer.face.production == TYPEWRITTEN else 0.08):
        return scanned(rng, carbon_copy(rng, sheet.coverage, height)), sheet.lines
    if rng.random() < _BITONAL_SHARE:
        return bitonal(rng, sheet.image(), height), sheet.lines
    return np.asarray(scanned(rng, sheet.coverage) if rng.random() < 0.75 else sheet.image()), sheet.lines

"""How sure a strip model is of the way up in the scripts that it names, so that it can refuse to name others."""

from pathlib import Path

import numpy as np
from tqdm import tqdm

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.script.learned import page_familiarity
from ocrd_tfskew.strips.reading import FAMILIAR_KEY, read_lines
from ocrd_tfskew.training.pages import PageSet
from ocrd_tfskew.training.weights import store_with

_LINES_PER_PAGE = 20
_EFFORT = 200  # groups of columns
_ON_OTHER_BOOKS = 0.6  # of what all but one in twenty training pages reach


def store_familiarity(sets: list[PageSet], model: Path) -> None:
    store_with(model, model, {FAMILIAR_KEY: "0"})
    reached = []
    for page in tqdm([page for pages in sets for page in pages.pages], "calibrating", unit="page"):
        if named := [line.centre for line in page.lines if line.script in (ARABIC, LATIN)]:
            lines = Bundle.of(named[:: len(named) // _LINES_PER_PAGE + 1])
            reached.append(page_familiarity(lines, read_lines(page.darkness, lines, model, _EFFORT)))
    if measured := [odds for odds in reached if odds is not None]:
        store_with(model, model, {FAMILIAR_KEY: f"{_ON_OTHER_BOOKS * np.percentile(measured, 5):.2f}"})

"""Model-labelled stand-ins for what the ground truth leaves out."""

from dataclasses import replace

import numpy as np

from ocrd_tfskew.finders.learned import find_by_model, find_roughly
from ocrd_tfskew.ink.extract import WORKING_HEIGHT, Ink
from ocrd_tfskew.labels import LabelledLine
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import read_lines
from ocrd_tfskew.training.pages import TrainingPage

_SURE_UPRIGHT = 1.5  # log odds


def with_found_lines(page: TrainingPage, line_model: ModelPath) -> TrainingPage:
    """Give a page that has only a script label its long level lines, taking the page to be upright."""
    if page.lines or not page.script:
        return page
    ink = Ink(page.darkness, np.ones(2), WORKING_HEIGHT)
    found = find_by_model(ink, find_roughly(ink, line_model), line_model)
    rightwards = [line if abs(line.angle) < 90 else line.reversed() for line in found]
    sure = [
        line for line in rightwards if abs(line.angle) < 8 and line.length > 4 * line.height and line.confidence > 0.8
    ]
    return replace(page, lines=[LabelledLine(line, None, page.script, page.production) for line in sure])


def with_directions(page: TrainingPage, strip_model: ModelPath) -> TrainingPage:
    """Say which way up each line without a baseline is, where an earlier model is sure of it."""
    unknown = [line for line in page.lines if not line.upright]
    ahead = read_lines(page.darkness, [line.centre for line in unknown], strip_model)
    back = read_lines(page.darkness, [line.centre.reversed() for line in unknown], strip_model)
    lines = [line for line in page.lines if line.upright]
    for line, one, other in zip(unknown, ahead, back, strict=True):
        odds = (one.upright - other.upright) / 2
        centre = line.centre if odds > 0 else line.centre.reversed()
        lines.append(replace(line, centre=centre, upright=abs(odds) > _SURE_UPRIGHT))
    return replace(page, lines=lines)

"""First letters that stand apart from their lines, and still belong to them."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.curves import resampled
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.training.judge.pasting import BLANK
from ocrd_tfskew.training.pages import TrainingPage


def with_capitals_set_off(rng: Generator, page: TrainingPage) -> TrainingPage:
    """The first letter of some lines stands out in the margin, or that of every line, as scribes set off verse."""
    lines = Bundle.of([line.centre for line in page.lines])
    height, verse = weighted_quantile(lines.heights, lines.lengths), rng.random() < 0.55
    starts = lines.points[np.where(lines.directions[:, 0] > 0, lines.first, lines.last)]
    darkness, kept, space = page.darkness.copy(), [], rng.uniform(0.3, 1.4)
    for line, (x, y) in zip(page.lines, starts, strict=True):
        centre = line.centre
        if centre.length > 8 * height and abs(centre.angle) < 5 and (verse or rng.random() < 0.2):
            times, gap = (rng.uniform(1, 1.3), space) if verse else (rng.uniform(1.1, 1.9), rng.uniform(0.1, 0.9))
            if start := _set_off(darkness, (x, y), centre.height, times, gap * height):
                points = resampled(np.vstack([(start, y), centre.points]), centre.height / 2)
                line = replace(line, centre=CentreLine(points, centre.height), baseline=None)
        kept.append(line)
    return replace(page, ink=replace(page.ink, darkness=darkness), lines=kept)


def _set_off(darkness: Array, start: tuple[float, float], height: float, times: float, gap: float) -> int | None:
    """Moves a line's first letter `gap` to the left, and enlarges it. Returns its new left edge, if there is room."""
    x, y = start
    rows, left = np.s_[max(int(y - 0.65 * height), 0) : int(y + 0.65 * height)], max(int(x - 0.1 * height), 0)
    narrowest = int(0.6 * height)
    profile = darkness[rows, left + narrowest : left + int(1.2 * height)].sum(axis=0)
    if not len(profile):
        return None
    old = darkness[rows, left : left + narrowest + int(profile.argmin())]
    letter = resized(old, times).copy()
    top, edge = int(y - len(letter) / 2), int(left + old.shape[1] - gap - letter.shape[1])
    beside = darkness[rows, max(int(edge - height), 0) : left]
    if min(top, edge - 1) < 0 or top + len(letter) > len(darkness) or beside.sum() > BLANK * beside.size:
        return None
    old[:] = 0
    place = darkness[top : top + len(letter), edge : edge + letter.shape[1]]
    np.maximum(place, letter, out=place)
    return edge

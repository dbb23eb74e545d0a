"""Distorted strips of training lines, with what the strip model should read off them."""

from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.geometry.measures import WORD
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.labels import (
    ARABIC,
    HANDWRITTEN,
    LATIN,
    NO_TEXT,
    OTHER_SCRIPT,
    PRINTED,
    SCRIPT_CLASSES,
    TYPEWRITTEN,
    LabelledLine,
)
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.strips.reading import COLUMN_STRIDE, MARGIN, ROWS, ROWS_PER_HEIGHT, column_weights
from ocrd_tfskew.training.pages import COARSE, PageSet, TrainingPage
from ocrd_tfskew.training.soiling import soiled
from ocrd_tfskew.training.wear import coarsened, out_of_focus, repenned, worn

WIDTH = 160
ANY_SCRIPT = -1  # the class of figures and other lines that are only known to be text
_FINER = 2  # strips are cut this much larger, so that binarising acts as it does on a scan
_ROW_OFFSETS = ((np.arange(ROWS * _FINER) + 0.5) / _FINER - ROWS / 2).astype(np.float32)[:, None]
_COLUMNS = (np.arange(WIDTH * _FINER) + 0.5) / _FINER
_NO_TEXT_SHARE = 0.05
# Folio numbers and reference marks are rare, and are told from the finder's false lines by their shape alone.
_SHORT_SHARE = 0.12
_FALSE_SHARE = 0.1
_GHOST_SHARE = 0.04  # mirrored and blurred, as the back of a leaf shows through
_SOILED_SHARE = 0.16
_BLURRED_SHARE = 0.09  # or all that is blurred would pass for a ghost
# Arabic type copies the neatest hands. Print made unsteady stands in for those, of which ground truth has few.
_IMITATED_SHARE = 0.25


class StripSampler:
    def __init__(self, sets: list[PageSet], ghost_share: float = _GHOST_SHARE) -> None:
        self._ghost_share = ghost_share
        self._sets = [s for s in (replace(s, pages=[p for p in s.pages if p.lines]) for s in sets) if s.pages]
        self._shares = np.cumsum([s.weight for s in self._sets]) / sum(s.weight for s in self._sets)
        self._short = [_lines_of(s, lambda n: n.script != NO_TEXT and is_short(n)) for s in self._sets]
        self._false = [_lines_of(s, lambda n: n.script == NO_TEXT) for s in self._sets]
        self._back: Array | None = None

    def __call__(self, rng: Generator) -> tuple[Array, Array]:
        """The input and, for every group of columns: script, handwritten, upside down, and so on as in `strip_loss`."""
        page, line = self._line(rng)
        inverted, tremor = (
            rng.random() < 0.35,
            rng.uniform(0, 0.035) * (line.production in (HANDWRITTEN, None) and rng.random() < 0.4),
        )
        if (line.script, line.production) == (ARABIC, PRINTED) and rng.random() < _IMITATED_SHARE:
            line, tremor = replace(line, production=HANDWRITTEN), rng.uniform(0.035, 0.06)
        strip, inside, drop = _distorted_strip(rng, page.darkness, line, tremor)
        if line.script != NO_TEXT and rng.random() < self._ghost_share:
            strip = cv2.GaussianBlur(strip[:, ::-1], (0, 0), rng.uniform(0.5, 1.4))
            strip, inside = cv2.convertScaleAbs(strip, alpha=rng.uniform(0.25, 1.1)), inside[::-1]
            line, drop = LabelledLine(line.centre, None, NO_TEXT, upright=False), drop * np.nan
        elif (harm := rng.random()) < _SOILED_SHARE:
            strip = soiled(rng, strip, ROWS_PER_HEIGHT)
        elif harm < _SOILED_SHARE + _BLURRED_SHARE:
            strip = (coarsened, coarsened, out_of_focus)[rng.integers(3)](rng, strip, ROWS_PER_HEIGHT)
        if inverted:
            strip, inside, drop = strip[::-1, ::-1], inside[::-1], -drop[::-1]
        # Or else the side on which a short line leaves the strip blank would tell that it is turned or mirrored.
        shift = rng.integers(np.sum(~inside) + 1) - inside.argmax()
        strip, inside, drop = np.roll(strip, shift * COLUMN_STRIDE, 1), np.roll(inside, shift), np.roll(drop, shift)
        back, self._back = (self._back if rng.random() < 0.15 else None), np.roll(strip, rng.integers(ROWS), axis=0)
        labels = (
            _script_class(line.script),
            line.production == HANDWRITTEN if line.production else np.nan,
            inverted if line.upright else np.nan,
            # Ground truth in other scripts does not tell typescript from print.
            line.production == TYPEWRITTEN if line.production and line.script in (ARABIC, LATIN) else np.nan,
            line.vertical if line.script != NO_TEXT else np.nan,
        )
        weights = inside * (1 if line.script == NO_TEXT else column_weights(strip))
        weights = weights * (len(inside) / inside.sum()) ** 0.5  # the loss counts columns, and a short line has few
        targets = np.vstack([np.outer(labels, np.ones(len(drop))), drop, weights]).astype(np.float32)
        return (worn(rng, strip, back) * np.repeat(inside, COLUMN_STRIDE))[None], targets

    def _line(self, rng: Generator) -> tuple[TrainingPage, LabelledLine]:
        number, chance = np.searchsorted(self._shares[:-1], rng.random()), rng.random()
        rare = (self._short if chance < _SHORT_SHARE else self._false)[number]
        if rare and chance < _SHORT_SHARE + _FALSE_SHARE:
            page, lines = rare[rng.integers(len(rare))]
            return page, lines[rng.integers(len(lines))]
        page = self._sets[number].pages[rng.integers(len(self._sets[number].pages))]
        lines = [line for line in page.lines if line.script != NO_TEXT] or page.lines
        line = lines[rng.integers(len(lines))]
        if not page.partial and line.script != NO_TEXT and rng.random() < _NO_TEXT_SHARE:
            return page, self._line_without_text(rng, page, line.centre.height) or line
        return page, line

    def _line_without_text(self, rng: Generator, page: TrainingPage, height: float) -> LabelledLine | None:
        free = page.away_from_lines
        marks = page.stray_ink if rng.random() < 0.85 else ink_points(free) * COARSE
        if not len(marks):
            return None
        angle = rng.choice([0, 90, rng.uniform(0, 180)]) + rng.normal(0, 1)
        points = marks[rng.integers(len(marks))] + np.outer(np.arange(-10, 11) * height / 2, axes(angle)[0])
        x, y = np.clip(points // COARSE, 0, np.subtract(free.shape[::-1], 1)).astype(int).T
        kept = np.concatenate([np.minimum.accumulate(free[y, x][9::-1])[::-1], np.minimum.accumulate(free[y, x][10:])])
        return LabelledLine(CentreLine(points[kept], height), None, NO_TEXT, upright=False) if kept.sum() > 2 else None


def is_short(line: LabelledLine) -> bool:
    return line.centre.length < WORD / 2 * line.centre.height


def _lines_of(pages: PageSet, wanted: Callable[[LabelledLine], bool]) -> list[tuple[TrainingPage, list[LabelledLine]]]:
    return [(page, lines) for page in pages.pages if (lines := [*filter(wanted, page.lines)])]


def _script_class(script: str | None) -> float:
    return SCRIPT_CLASSES.index(script if script in SCRIPT_CLASSES else OTHER_SCRIPT) if script else ANY_SCRIPT


def _distorted_strip(rng: Generator, darkness: Array, line: LabelledLine, tremor: float) -> tuple[Array, Array, Array]:
    """The strip; and for each group of columns, whether it is on the line, and the baseline's offset in heights."""
    centre = line.centre
    height = centre.height * np.exp(rng.normal(0, 0.14))
    step = height / ROWS_PER_HEIGHT
    along = _COLUMNS * step * np.exp(rng.normal(0, 0.12))
    along += rng.uniform(0, max(centre.length + 2 * MARGIN * height - along[-1], 0))
    stop = centre.length + 2 * MARGIN * height
    if rng.random() < 0.12:
        stop = min(stop, along[0] + rng.uniform(1.5, 6) * height)
    ahead = curves.tangents(centre.points)
    curve = np.vstack(
        [centre.points[0] - MARGIN * height * ahead[0], centre.points, centre.points[-1] + along[-1] * ahead[-1]]
    )
    points = curves.points_at(curve, along)
    down = curves.normals(curves.points_at(curve, along + height / 2) + curves.points_at(curve, along - height / 2))
    wave = np.sin(along / height / rng.uniform(0.8, 3) + rng.uniform(0, 7))
    points += down * (height * (rng.normal(0, 0.06) + rng.normal(0, 0.035) * wave))[:, None]
    slanted = ((down + rng.normal(0, 0.1) * down[:, ::-1] * (1, -1)) * step).astype(np.float32)
    x, y = (points[:, k].astype(np.float32) + _ROW_OFFSETS * slanted[:, k] for k in (0, 1))
    if tremor:
        x, y = (v + np.float32(tremor * height) * clouds(rng, v.shape, rng.uniform(14, 30)) for v in (x, y))
    large = repenned(rng, cv2.remap(darkness, x, y, cv2.INTER_LINEAR))
    strip = cv2.resize(large, (WIDTH, ROWS), interpolation=cv2.INTER_AREA)
    groups = np.s_[COLUMN_STRIDE * _FINER // 2 :: COLUMN_STRIDE * _FINER]
    drop = np.full(WIDTH // COLUMN_STRIDE, np.nan)
    if line.baseline is not None:
        drop = -curves.curve_coordinates(curves.resampled(line.baseline, height / 2), points[groups])[1] / height
    return strip, along[groups] < max(stop, along[groups][0] + 1), drop

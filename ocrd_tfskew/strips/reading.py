"""What the strip model says of a line: script, production, which way is up, and where the baseline runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.labels import NO_TEXT, SCRIPT_CLASSES
from ocrd_tfskew.models.loader import ModelPath, run_model
from ocrd_tfskew.strips.straighten import column_points, straighten

ROWS, COLUMN_STRIDE = 32, 8
OUTPUT_COUNT = 9
ROWS_PER_HEIGHT = 18
MARGIN = 0.3  # line heights beyond each end
_GAP = 32  # blank columns between strips that are read together
_BATCH_COLUMNS = 4096
_SHORTEST_PATTERN, _PATTERN = 6, 0.75  # line heights; autocorrelation


@dataclass(frozen=True, eq=False)
class Reading:
    script: Array  # the probability of each of SCRIPT_CLASSES
    handwritten: float  # probability
    upright: float  # log odds that the line runs from left to right as given
    baseline_drop: Array  # pixels from each point of the centre line down to the baseline

    @property
    def text(self) -> float:
        """The probability that the line holds text at all."""
        return 1 - float(self.script[SCRIPT_CLASSES.index(NO_TEXT)])


def read_lines(darkness: Array, lines: Sequence[CentreLine], model: ModelPath = None) -> list[Reading]:
    readings = []
    for batch in _batches(darkness, lines):
        widths = [strip.shape[1] for _, _, strip in batch]
        outputs = run_model("strips", model, np.hstack([strip for _, _, strip in batch]) / np.float32(FULL_INK))
        for (line, groups, strip), start in zip(batch, np.cumsum([0, *widths]) // COLUMN_STRIDE, strict=False):
            readings.append(_reading(line, strip, outputs[:7, start : start + groups]))
    return readings


def column_weights(strip: Array) -> Array:
    """How much each group of columns counts: by its ink, as a gap between words says nothing."""
    middle = strip[ROWS // 4 : -ROWS // 4].mean(axis=0)
    return np.clip(middle.reshape(-1, COLUMN_STRIDE).mean(axis=1) / (0.12 * FULL_INK), 0.02, 1)


def _batches(darkness: Array, lines: Sequence[CentreLine]) -> Iterator[list[tuple[CentreLine, int, Array]]]:
    """Lines, each with its number of column groups and its strip with a gap after it."""
    batch, width = [], 0
    for line in lines:
        step = line.height / ROWS_PER_HEIGHT
        columns = column_points(line.points, step, MARGIN * line.height)
        strip = straighten(darkness, columns, (np.arange(ROWS) - (ROWS - 1) / 2) * step)
        groups = -(-len(columns) // COLUMN_STRIDE)
        batch.append((line, groups, np.pad(strip, ((0, 0), (0, groups * COLUMN_STRIDE + _GAP - len(columns))))))
        width += len(columns) + _GAP
        if width >= _BATCH_COLUMNS:
            yield batch
            batch, width = [], 0
    if batch:
        yield batch


def _repeats(strip: Array) -> bool:
    """Whether the ink repeats exactly, as on a ruler or a border. The model looks at too short a piece to tell."""
    profile = strip[ROWS // 4 : -ROWS // 4].mean(axis=0)
    if len(profile) < _SHORTEST_PATTERN * ROWS_PER_HEIGHT:
        return False
    likeness = np.fft.irfft(np.abs(np.fft.rfft(profile - profile.mean(), 2 * len(profile))) ** 2)
    first_dip = int(np.argmax(likeness[: 2 * ROWS] < 0))
    return bool(first_dip and likeness[first_dip : 4 * ROWS].max() > _PATTERN * likeness[0])


def _reading(line: CentreLine, strip: Array, outputs: Array) -> Reading:
    weights = column_weights(strip)[: outputs.shape[1]]
    *scripts, handwritten, inverted, _ = outputs @ weights / weights.sum()
    odds = np.exp(scripts - np.max(scripts))
    if _repeats(strip[:, : len(weights) * COLUMN_STRIDE]):
        odds = 1.0 * (np.array(SCRIPT_CLASSES) == NO_TEXT)
    along = (np.arange(len(weights)) + 0.5) * COLUMN_STRIDE * line.height / ROWS_PER_HEIGHT - MARGIN * line.height
    # Letters that look alike both ways up leave the model unsure on which side their feet are.
    sure = weights * np.clip(outputs[-2] * np.sign(inverted) / 3, 0.03, 1) ** 2
    usual = np.average(outputs[-1], weights=sure)
    nearby = usual + curves.blurred(sure * (outputs[-1] - usual), 2) / (curves.blurred(sure, 2) + 0.1 * sure.mean())
    drop = np.interp(curves.arc_lengths(line.points), along, nearby) * line.height
    return Reading(odds / odds.sum(), float(1 / (1 + np.exp(-handwritten))), -float(inverted), drop)

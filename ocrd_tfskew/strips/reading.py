"""What the strip model says of lines: script, production, which way is up, and where the baseline runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, counting, downward
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.labels import NO_TEXT, SCRIPT_CLASSES
from ocrd_tfskew.models.loader import ModelPath, open_model, run_model
from ocrd_tfskew.odds import bounded_odds

ROWS = 32
COLUMN_STRIDE = 8  # the model answers once for each group of so many columns
ROWS_PER_HEIGHT = 18
MARGIN = 0.3  # line heights beyond each end
# After those of SCRIPT_CLASSES. Models of format 1 lack the last two.
_HANDWRITTEN, _INVERTED, DROP, _TYPEWRITTEN, _VERTICAL = range(4, 9)
OUTPUT_COUNT = 9
FAMILIAR_KEY = "tfskew.familiar"  # the log odds of upright that a model reaches on pages in the scripts that it names
QUICK = 700  # groups of columns that are enough for a page
_SLACK = 0.003
SUREST_TEXT = float(bounded_odds(np.ones(()), _SLACK))  # log odds
_CLEARLY_UPRIGHT = 4.0  # log odds
# In groups of columns.
_GAP = 2  # blank, between lines
_WIDE_GAP = 6  # about as far as the model sees; across less, a speck would be read as the line beside it
_SHORT = 12  # a line that needs the wide gap
_WINDOW = 8  # a line that is not read whole is read in windows of this length
_BATCH = 512


@dataclass(frozen=True, eq=False)
class Readings:
    """One row for each line."""

    script: Array  # the probability of each of SCRIPT_CLASSES
    handwritten: Array  # probability
    typewritten: Array  # probability
    vertical: Array  # probability that its letters stand under each other
    upright: Array  # log odds that the line runs from left to right as given, or downwards if it is vertical
    baseline_drop: Array  # (line, place): line heights down to the baseline, at evenly spread places
    familiarity: Array  # log odds by which `upright` is surer than the least that is usual for a known script

    @staticmethod
    def together(parts: Sequence["Readings"]) -> "Readings":
        return Readings(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    @property
    def text(self) -> Array:
        """The probability that a line holds text at all."""
        return 1 - self.script[:, SCRIPT_CLASSES.index(NO_TEXT)]

    @property
    def text_odds(self) -> Array:
        return bounded_odds(self.text, _SLACK)

    @property
    def legibility(self) -> Array:
        """From 0 to 1. Hatching and the gaps between letters may pass for text, but have no clear top and bottom."""
        return self.text**4 * np.minimum(np.abs(self.upright) / _CLEARLY_UPRIGHT, 1) ** 2

    def only(self, kept: Array) -> "Readings":
        return Readings(*(values[kept] for values in vars(self).values()))

    def with_rows(self, chosen: Array, others: "Readings") -> "Readings":
        """With other readings of the lines that a mask picks."""
        columns = [values.copy() for values in vars(self).values()]
        for column, values in zip(columns, vars(others).values(), strict=True):
            column[chosen] = values
        return Readings(*columns)


def read_lines(
    darkness: Array,
    lines: Bundle,
    model: ModelPath = None,
    effort: int = 4000,
    gains: Array | float = 1,
    mirrored: bool = False,
) -> Readings:
    """Read about `effort` groups of columns in all, and at least one window of each line, darkened by its gain.

    What shows through from the back, or has come off on a facing page, reads better `mirrored`.
    """
    group_width = lines.heights * (COLUMN_STRIDE / ROWS_PER_HEIGHT)
    whole = np.ceil((lines.lengths + 2 * MARGIN * lines.heights) / group_width).astype(int)
    windows = np.maximum(np.rint(whole * effort / max(whole.sum(), 1) / _WINDOW), 1).astype(int)
    counts = np.minimum(whole, windows * _WINDOW)
    short = whole < _SHORT
    line, place = counting(counts + np.where(short | np.roll(short, -1), _WIDE_GAP, _GAP))
    skipped = (whole - counts)[line] * (place // _WINDOW + 0.5) / windows[line]
    along = (place + skipped + 0.5) * group_width[line] - MARGIN * lines.heights[line]
    real = place < counts[line]
    gain = np.broadcast_to(gains, len(lines))[line].astype(np.float32) * real
    outputs, weights = np.full((len(line), OUTPUT_COUNT), -10.0), np.zeros(len(line))
    # Batches end between lines.
    starts = np.flatnonzero(place == 0)
    starts = starts[np.diff(starts // _BATCH, prepend=-1) > 0]
    pyramid = _pyramid(darkness, float(lines.heights.max(initial=1)))
    for batch in map(slice, starts, [*starts[1:], len(line)]):
        strip = np.minimum(
            _strip(pyramid, lines, line[batch], along[batch]) * np.repeat(gain[batch], COLUMN_STRIDE), 255
        )
        answer = run_model("strips", model, strip[:: -1 if mirrored else 1] / np.float32(FULL_INK))
        outputs[batch, : len(answer)], weights[batch] = answer.T, column_weights(strip) * real[batch]
    familiar = float(open_model("strips", model).get_modelmeta().custom_metadata_map.get(FAMILIAR_KEY, 0))
    return _readings(lines, line, along, outputs, weights, familiar)


def column_weights(strip: Array) -> Array:
    """How much each group of columns counts: by its ink, as a gap between words says nothing."""
    middle = strip[ROWS // 4 : -ROWS // 4].mean(axis=0)
    return np.clip(middle.reshape(-1, COLUMN_STRIDE).mean(axis=1) / (0.12 * FULL_INK), 0.02, 1)


def _halvings(heights: Array | float) -> Array:
    """How often the ink is halved, so that the strip of a large line skips no pixels."""
    return np.maximum(np.log2(np.divide(heights, 0.9 * ROWS_PER_HEIGHT)), 0).astype(int)


def _pyramid(darkness: Array, tallest: float) -> list[Array]:
    images = [darkness]
    for _ in range(int(_halvings(tallest))):
        even = cv2.copyMakeBorder(images[-1], 0, len(images[-1]) % 2, 0, images[-1].shape[1] % 2, cv2.BORDER_CONSTANT)
        images.append(cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    return images


def _strip(pyramid: list[Array], lines: Bundle, line: Array, along: Array) -> Array:
    """Groups of columns side by side, each centred at a distance along a line."""
    line, step = np.repeat(line, COLUMN_STRIDE), lines.heights[line, None] / ROWS_PER_HEIGHT
    points, ahead = lines.at(line, (along[:, None] + (np.arange(COLUMN_STRIDE) - COLUMN_STRIDE / 2) * step).ravel())
    level = _halvings(lines.heights[line])
    size, rows = 2.0 ** level[:, None], (np.arange(ROWS, dtype=np.float32) - (ROWS - 1) / 2)[:, None, None]
    middle = ((points + 0.5) / size - 0.5).astype(np.float32)
    down = (downward(ahead) * np.repeat(step, COLUMN_STRIDE, axis=0) / size).astype(np.float32)
    strip = np.empty((ROWS, len(line)), np.uint8)
    for number in np.unique(level):
        own = level == number
        strip[:, own] = sampled(pyramid[number], middle[own] + rows * down[own], 0)
    return strip


def _readings(lines: Bundle, line: Array, along: Array, outputs: Array, weights: Array, familiar: float) -> Readings:
    def summed(values: Array) -> Array:
        return np.add.reduceat(values, np.flatnonzero(np.diff(line, prepend=-1)))

    means = summed(outputs * weights[:, None]) / summed(weights)[:, None]
    odds, chances = np.exp(means[:, :4] - means[:, :4].max(axis=1, keepdims=True)), 0.5 + 0.5 * np.tanh(means / 2)
    # Letters that look alike both ways up leave the model unsure on which side their feet are.
    sure = weights * np.clip(outputs[:, _INVERTED] * np.sign(means[line, _INVERTED]) / 3, 0.03, 1) ** 2
    usual = summed(sure * outputs[:, DROP]) / summed(sure)
    places = np.linspace(0, 1, 16) * lines.lengths[line, None]
    reach = np.maximum(lines.heights, lines.lengths / 24)[line, None]
    near = sure[:, None] * np.exp(-(((along[:, None] - places) / reach) ** 2) / 2)
    prior = 0.5 * summed(sure) / summed(1.0 * (weights > 0))
    nearby = summed(near * (outputs[:, DROP] - usual[line])[:, None]) / (summed(near) + prior[:, None])
    return Readings(
        odds / odds.sum(axis=1, keepdims=True),
        chances[:, _HANDWRITTEN],
        chances[:, _TYPEWRITTEN],
        chances[:, _VERTICAL],
        -means[:, _INVERTED],
        usual[:, None] + nearby,
        np.abs(means[:, _INVERTED]) - familiar,
    )

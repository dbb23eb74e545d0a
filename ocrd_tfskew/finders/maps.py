"""The line model's maps of a page, and the ridge points on them."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.ridges import Ridge, crest_points, sampled
from ocrd_tfskew.ink.extract import FULL_INK, INK_THRESHOLD
from ocrd_tfskew.models.loader import ModelPath, run_model

MAP_STRIDE = 2
MAP_COUNT = 7
END_INSET = 0.15  # line heights by which a ridge stops short, which leaves a gap between lines that meet end to end
MODEL_HEIGHT = 15  # pixels: the line height that the model sees most in training
_MULTIPLE = 32  # the model halves the image five times
_TILE, _CONTEXT = 1280, 128
_FAINTEST_RIDGE = -1.0  # log odds


@dataclass(frozen=True, eq=False)
class LineMaps:
    """All at half the size of the model's input."""

    values: Array  # log odds of a centre line and of a line's end, cos and sin of twice the direction, log height

    def ridge(self) -> Ridge:
        odds = cv2.GaussianBlur(self.values[0], (5, 5), 0.9)
        y, x = np.nonzero(odds > _FAINTEST_RIDGE)
        turn = np.arctan2(self.values[3, y, x], self.values[2, y, x]) / 2
        directions = np.column_stack([np.cos(turn), np.sin(turn)])
        crest, points = crest_points(odds, np.column_stack([x, y]), directions)
        y, x = y[crest], x[crest]
        heights = np.exp(np.clip(self.values[4, y, x], -1.5, 2)) * MODEL_HEIGHT / MAP_STRIDE
        return Ridge(points, directions[crest], heights, _probability(self.values[0, y, x]))

    def on_line(self, points: Points) -> Array:
        return _probability(sampled(self.values[0], points))

    def at_end(self, points: Points) -> Array:
        return _probability(sampled(self.values[1], points))


def predict_maps(darkness: Array, model: ModelPath) -> LineMaps:
    """Run the model on the part that holds ink, in tiles, so that its memory does not grow with the page."""
    padded = np.pad(darkness, [(_MULTIPLE, -side % _MULTIPLE + _MULTIPLE) for side in darkness.shape])
    values = np.zeros((MAP_COUNT, len(padded) // MAP_STRIDE, padded.shape[1] // MAP_STRIDE), np.float32)
    values[:2] = -10
    left, top, width, height = cv2.boundingRect((padded > INK_THRESHOLD // 2).view(np.uint8))
    for rows, kept_rows in _spans(top, top + height):
        for columns, kept_columns in _spans(left, left + width):
            if padded[kept_rows, kept_columns].max() > INK_THRESHOLD // 2:
                tile = run_model("lines", model, padded[rows, columns] / np.float32(FULL_INK))
                inner = tile[:, _halved(kept_rows, rows.start), _halved(kept_columns, columns.start)]
                values[: len(tile), _halved(kept_rows), _halved(kept_columns)] = inner
    return LineMaps(values[:, _MULTIPLE // MAP_STRIDE :, _MULTIPLE // MAP_STRIDE :])


def _spans(start: int, stop: int) -> list[tuple[slice, slice]]:
    """Along one side: what each tile sees, and the part of that which is kept."""
    if start == stop:
        return []
    first, last = (start - _MULTIPLE // 2) // _MULTIPLE, -(-(stop + _MULTIPLE // 2) // _MULTIPLE)
    cuts = (np.linspace(first, last, -(-(last - first) * _MULTIPLE // _TILE) + 1).astype(int) * _MULTIPLE).tolist()
    return [(slice(max(a - _CONTEXT, cuts[0]), min(b + _CONTEXT, cuts[-1])), slice(a, b)) for a, b in pairwise(cuts)]


def _halved(span: slice, origin: int = 0) -> slice:
    return slice((span.start - origin) // MAP_STRIDE, (span.stop - origin) // MAP_STRIDE)


def _probability(log_odds: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(log_odds / 2)

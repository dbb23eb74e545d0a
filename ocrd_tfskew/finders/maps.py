"""The line model's maps of a page at one scale, and the ridge points on them."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.ridges import Ridge, crest_points, follow_ridges
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.ink.grey import resized, scale_between
from ocrd_tfskew.labels import POSSIBLE
from ocrd_tfskew.models.loader import ModelPath, run_model
from ocrd_tfskew.odds import log_odds_of, probability

# The maps: log odds of a centre line and of a line's end, cos and sin of twice the direction, log height, and log
# odds of a gloss and of an initial. Models of format 1 lack the last two.
LINE, END, COS, SIN, HEIGHT, GLOSS, INITIAL = range(7)
MAP_COUNT = 7
MAP_STRIDE = 2
MODEL_HEIGHT = 15  # pixels: the line height that the model sees most in training
END_INSET = 0.15  # line heights by which a ridge stops short, which leaves a gap between lines that meet end to end
FAINTEST = FULL_INK // 12  # the model has learnt no fainter writing, so it is not shown paper that holds no more
_MULTIPLE = 32  # the model halves the image five times
_TILE = 1280  # pixels; bounds the model's memory
_CONTEXT = 96  # pixels that a tile sees of its neighbours
_NOTHING = -10.0  # log odds


@dataclass(frozen=True, eq=False)
class LineMaps:
    values: Array  # (map, row, column), at half the size of the model's input
    matrix: Array  # a point of the ink lies at `point @ matrix + offset` on the maps
    offset: Array
    knows_glosses: bool

    @cached_property
    def factor(self) -> float:
        """Pixels of the model's input for each pixel of the ink."""
        return MAP_STRIDE * float(np.sqrt(np.linalg.det(self.matrix)))

    @cached_property
    def ridge(self) -> Ridge:
        """In the maps' pixels."""
        odds = cv2.GaussianBlur(self.values[LINE], (5, 5), 0.8)
        pixels = ink_points(odds > log_odds_of(POSSIBLE))
        x, y = pixels.T
        pixels = pixels[np.where(self.values[COS, y, x] > 0, x, y) % 2 == 0]
        turn = np.arctan2(*(self.values[n, pixels[:, 1], pixels[:, 0]] for n in (SIN, COS))) / 2
        directions = np.column_stack([np.cos(turn), np.sin(turn)])
        crest, points = crest_points(odds, pixels, directions)
        x, y = pixels[crest].T
        heights = np.exp(_bounded(self.values[HEIGHT, y, x])) * MODEL_HEIGHT / MAP_STRIDE
        return Ridge(points, directions[crest], heights, probability(self.values[LINE, y, x]))

    @property
    def ridge_heights(self) -> Array:
        """In the ink's pixels."""
        return self.ridge.heights * MAP_STRIDE / self.factor

    def paths(self, among: Array) -> Bundle:
        """Through some of the crest points, in the ink's pixels."""
        paths = follow_ridges(self.ridge.only(among))
        return replace(paths, points=self.to_ink(paths.points), heights=paths.heights * (MAP_STRIDE / self.factor))

    def at(self, number: int, points: Points) -> Array:
        """One map's probabilities at points of the ink."""
        return probability(sampled(self.values[number], self.from_ink(points), _NOTHING))

    def log_heights(self, points: Points) -> Array:
        """Of the text at points of the ink, in its pixels."""
        relative = sampled(self.values[HEIGHT], self.from_ink(points), 0)
        return _bounded(relative) + np.log(MODEL_HEIGHT / self.factor)

    def for_resized(self, scale: Array) -> "LineMaps":
        """The same maps for the ink at another `scale` (x, y)."""
        return replace(
            self, matrix=self.matrix / scale[:, None], offset=self.offset + (0.5 / scale - 0.5) @ self.matrix
        )

    def from_ink(self, points: Points) -> Points:
        return points @ self.matrix + self.offset

    def to_ink(self, points: Points) -> Points:
        return (points - self.offset) @ np.linalg.inv(self.matrix)


def predict_maps(darkness: Array, factor: float, tilt: float, model: ModelPath) -> LineMaps:
    """The maps of the ink, resized by `factor` and turned clockwise by `tilt`."""
    image = resized(darkness, factor)
    scale = scale_between(darkness, image)
    matrix, offset = np.diag(scale), (scale - 1) / 2
    if tilt:
        corners = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * image.shape[::-1] @ axes(tilt).T
        origin, size = corners.min(axis=0), np.ptp(corners, axis=0).astype(int) + 1
        image = cv2.warpAffine(image, np.column_stack([axes(tilt), -origin]), size.tolist(), flags=cv2.INTER_CUBIC)
        matrix, offset = matrix @ axes(tilt).T, offset @ axes(tilt).T - origin
    left, top, width, height = cv2.boundingRect((image > FAINTEST).view(np.uint8))
    margins = [(_MULTIPLE // 2, -side % _MULTIPLE + _MULTIPLE // 2) for side in (height, width)]
    values, count = _run_in_tiles(np.pad(image[top : top + height, left : left + width], margins), model)
    offset = (offset - (left, top) + _MULTIPLE // 2 + 0.5) / MAP_STRIDE - 0.5
    return LineMaps(values, matrix / MAP_STRIDE, offset, count > GLOSS)


def _bounded(log_heights: Array) -> Array:
    """Off a line, the height map may hold anything."""
    return np.clip(log_heights, -1.5, 2)


def _run_in_tiles(image: Array, model: ModelPath) -> tuple[Array, int]:
    """The maps, and how many of them the model gave."""
    values = np.full((MAP_COUNT, len(image) // MAP_STRIDE, image.shape[1] // MAP_STRIDE), _NOTHING, np.float32)
    count, width = MAP_COUNT, min(image.shape[1], 2 * _TILE)
    for rows, kept_rows in _spans(len(image), _TILE**2 // width):
        for columns, kept_columns in _spans(image.shape[1], width):
            if image[kept_rows, kept_columns].max() > FAINTEST:
                tile = run_model("lines", model, image[rows, columns] / np.float32(FULL_INK))
                inner, count = tile[:, _halved(kept_rows, rows.start), _halved(kept_columns, columns.start)], len(tile)
                values[:count, _halved(kept_rows), _halved(kept_columns)] = inner
    return values, count


def _spans(side: int, longest: int) -> list[tuple[slice, slice]]:
    """Along one side: what each tile sees, and the part of that which is kept."""
    cuts = (np.linspace(0, side // _MULTIPLE, -(-side // longest) + 1).astype(int) * _MULTIPLE).tolist()
    return [(slice(max(a - _CONTEXT, 0), min(b + _CONTEXT, side)), slice(a, b)) for a, b in pairwise(cuts)]


def _halved(span: slice, origin: int = 0) -> slice:
    return slice((span.start - origin) // MAP_STRIDE, (span.stop - origin) // MAP_STRIDE)

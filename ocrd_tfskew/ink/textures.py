"""Where a scan shows the texture of cloth, leather or wood: a binding, or the table under the leaf."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.ink.text_size import first_look_scale

_CELL = 16  # pixels of the first look
_PATCH = 5  # cells along the side of the smallest texture
_ROUGH = 3.0  # the standard deviation in grey levels; smoother ground gives no ink
_EVEN = 0.45  # of the roughness round it, in the calmest cell
# Skewness. That of writing is over 1, unless it is very dense.
_LOPSIDED, _BALANCED = 0.9, 0.7
_SMALLEST, _LEAST_SHARE = 0.03, 0.15  # of the scan, for one texture and for all; the judge copes with less


def find_textures(grey: Array) -> list[Array]:
    """A coarse mask of each texture that lies round the leaf or fills the scan. A picture or an initial does not."""
    count, piece = cv2.connectedComponents(_textured_cells(grey).view(np.uint8), connectivity=4)
    shares = np.bincount(piece.ravel()) / piece.size
    at_edge = np.isin(np.arange(count), np.concatenate([piece[[0, -1]], piece[:, [0, -1]]], axis=None))
    ground = np.flatnonzero((shares > np.where(at_edge, _SMALLEST, 0.5))[1:]) + 1
    return [piece == number for number in ground] if shares[ground].sum() > _LEAST_SHARE else []


def _textured_cells(grey: Array) -> Array:
    """What is evenly rough, and as much lighter than its mean as darker, which strokes are not."""
    small = resized(grey, first_look_scale(grey)).astype(np.float32)
    rows, columns = (max(side // _CELL, 1) for side in small.shape)
    detail = cv2.resize(small - cv2.blur(small, (_CELL + 1,) * 2), (columns * _CELL, rows * _CELL))
    (roughness, calmest, skewness), (*_, smooth_skewness) = map(_moments, (detail, cv2.GaussianBlur(detail, (7, 7), 0)))
    alike, balanced = (roughness > _ROUGH) & (calmest > _EVEN * roughness), np.ones((rows, columns), bool)
    for values in (skewness, smooth_skewness):  # faint strokes stand out of fine grain only when that is smoothed
        alike &= np.abs(values) < _LOPSIDED
        balanced &= np.abs(cv2.blur(values, (_PATCH, _PATCH))) < _BALANCED
    seeds = balanced & (cv2.blur(alike.astype(np.float32), (_PATCH, _PATCH)) > 0.9)
    return _grown(_grown(seeds, _PATCH) & alike, 3)


def _moments(detail: Array) -> tuple[Array, Array, Array]:
    """For the three by three cells round each: the deviation, that of the calmest one, and the skewness."""
    squared = detail * detail
    squares, cubes = (
        cv2.resize(power, None, fx=1 / _CELL, fy=1 / _CELL, interpolation=cv2.INTER_AREA)
        for power in (squared, squared * detail)
    )
    deviation = np.sqrt(cv2.blur(squares, (3, 3)) + 0.01)
    return deviation, np.sqrt(cv2.erode(squares, np.ones((3, 3), np.uint8))), cv2.blur(cubes, (3, 3)) / deviation**3


def _grown(cells: Array, side: int) -> Array:
    return cv2.dilate(cells.view(np.uint8), np.ones((side, side), np.uint8)) > 0

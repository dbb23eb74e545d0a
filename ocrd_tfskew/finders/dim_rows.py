"""Places where several lines fade into marks that are far paler or softer than their letters."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import cut_out
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, WORD
from ocrd_tfskew.geometry.sampling import sampled

FEW_LETTERS = 3 * LETTER
POINTS_PER_LETTER = round(LETTER / BODY)
_LIKELY = 0.6  # the finder's confidence
_SOFT, _SHARP = 0.4, 0.8  # of the contrast of a line's clearest letters
_BETWEEN_ROWS = 0.7  # line heights from a centre line
_DARKER, _LEAST_STEP = 1.15, 0.3  # by which a row outdoes the paper beside it: a ratio, and darkness on top
_SAME_PATCH = 4  # line heights


@dataclass(frozen=True, eq=False)
class DimRows:
    stretches: Bundle
    patch: Array  # for each stretch a number, which neighbours share

    def patch_means(self, values: Array) -> Array:
        """For each stretch, the mean over its patch of values given for each."""
        lengths = self.stretches.lengths
        return np.bincount(self.patch, lengths * values)[self.patch] / np.bincount(self.patch, lengths)[self.patch]


def find_dim_rows(seen: Bundle, darkness: Array) -> DimRows | None:
    seen = seen.only((seen.lengths > FEW_LETTERS * seen.heights) & (seen.confidences > _LIKELY))
    if len(seen) < FEWEST_ALIKE:
        return None
    height, rows = float(np.median(seen.heights)), seen.resampled(BODY, WORD)
    edges = _strongest_edges(darkness, 0.6 * height)
    contrast = rows.highest_nearby(sampled(edges, rows.points, 0), 1)
    clearest = np.minimum(rows.highest(rows.blurred(contrast, POINTS_PER_LETTER)), np.percentile(contrast, 75))
    dim = (contrast < _SOFT * clearest[rows.owner]) & _holds_marks(rows, darkness, height)
    dim = rows.in_runs(dim, POINTS_PER_LETTER)
    if not dim.any():
        return None
    stretches, row = cut_out(rows, ~dim)
    near = kd_tree(stretches.points).query_pairs(_SAME_PATCH * height, output_type="ndarray")
    patch = linked(len(stretches), *stretches.owner[near.T])
    crowded = np.bincount(np.unique(np.column_stack([patch, row]), axis=0)[:, 0])[patch] >= FEWEST_ALIKE
    longer = stretches.resampled(BODY, LETTER)
    gradual = longer.highest(sampled(edges, longer.points, 0)) < _SHARP * clearest[row]
    # Show-through may lie in the same rows, but begins right beside their sharp letters.
    kept = crowded & (DimRows(stretches, patch).patch_means(gradual) > 0.5)
    return DimRows(stretches.only(kept), patch[kept]) if kept.any() else None


def _strongest_edges(darkness: Array, window: float) -> Array:
    edges = cv2.morphologyEx(darkness, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    return cv2.dilate(edges, np.ones((int(window) | 1,) * 2, np.uint8))


def _holds_marks(rows: Bundle, darkness: Array, height: float) -> Array:
    """For each point, whether the row is darker than the paper over and under it."""
    smooth = cv2.blur(darkness, (int(height / 3) | 1,) * 2)
    down = _BETWEEN_ROWS * downward(rows.tangents) * rows.heights[rows.owner, None]
    over, on, under = (
        rows.blurred(sampled(smooth, rows.points + side * down, 0), POINTS_PER_LETTER) for side in (-1, 0, 1)
    )
    return np.asarray(on > _DARKER * np.maximum(over, under) + _LEAST_STEP)

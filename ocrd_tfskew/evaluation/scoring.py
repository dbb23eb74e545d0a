"""Found lines against true ones, by the ink that they hold."""

from dataclasses import astuple, dataclass

import cv2
import numpy as np
import scipy
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.pale import visible_ink
from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.page.stored_lines import StoredPage
from ocrd_tfskew.page.types import type_of_role

_MATCH = 0.75  # intersection over union


@dataclass(frozen=True)
class Tally:
    true: int = 0
    found: int = 0
    matched: int = 0
    baseline_errors: tuple[float, ...] = ()  # in line heights
    upright: tuple[bool, ...] = ()
    script: tuple[bool, ...] = ()
    types: tuple[bool, ...] = ()

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def figures(self) -> dict[str, float | None]:
        return {
            "true": self.true,
            "found": self.found,
            "recall": self.matched / self.true if self.true else None,
            "precision": self.matched / self.found if self.found else None,
            "F": 2 * self.matched / (self.true + self.found) if self.true + self.found else None,
            "baseline": float(np.median(self.baseline_errors)) if self.baseline_errors else None,
            "upright": float(np.mean(self.upright)) if self.upright else None,
            "script": float(np.mean(self.script)) if self.script else None,
            "type": float(np.mean(self.types)) if self.types else None,
        }


def compare(image: Array, result: StoredPage, truth: StoredPage, partial: bool = False) -> Tally:
    """Each true line matches at most one found line, which must share three quarters of their labelled ink.

    A `partial` truth omits some writing, so a found line without labelled ink does not count.
    """
    ink = visible_ink(image)[0]
    mask = ink.darkness > INK_THRESHOLD
    # Either file may have been made on a larger or smaller copy of the scan.
    to_found, to_true = (
        np.divide(mask.shape[::-1], page.size) if all(page.size) else ink.scale for page in (result, truth)
    )
    labels = np.zeros(mask.shape, np.int32)
    for number, line in enumerate(truth.lines, 1):
        cv2.fillPoly(labels, [np.rint(line.polygon * to_true).astype(np.int32)], number)
    labels *= mask
    sizes = np.bincount(labels.ravel(), minlength=len(truth.lines) + 1)[1:]
    shared = np.zeros((len(result.lines), len(sizes)))
    for row, line in zip(shared, result.lines, strict=True):
        row[:] = np.bincount(_inside(labels, line.polygon * to_found), minlength=len(sizes) + 1)[1:]
    overlap = shared / np.maximum(shared.sum(axis=1, keepdims=True) + sizes - shared, 1)
    best = zip(*scipy.optimize.linear_sum_assignment(overlap, maximize=True), strict=True)
    pairs = [(result.lines[f], truth.lines[t]) for f, t in best if overlap[f, t] >= _MATCH]
    baselines = [
        (found.baseline * to_found, true.baseline * to_true, true.polygon * to_true)
        for found, true in pairs
        if found.baseline is not None and true.baseline is not None
    ]
    return Tally(
        len(truth.lines),
        int(shared.any(axis=1).sum()) if partial else len(result.lines),
        len(pairs),
        tuple(_baseline_error(*three) for three in baselines),
        tuple(bool((found[-1] - found[0]) @ (true[-1] - true[0]) > 0) for found, true, _ in baselines),
        tuple(found.script == true.script for found, true in pairs if true.script in ("Arab", "Latn")),
        tuple(type_of_role(found.role) == type_of_role(true.role) for found, true in pairs if true.role),
    )


def _inside(labels: Array, polygon: Points) -> Array:
    corners = np.rint(polygon).astype(np.int32)
    low, high = np.maximum(corners.min(axis=0), 0), np.maximum(corners.max(axis=0) + 1, 0)
    window = labels[low[1] : high[1], low[0] : high[0]]
    return (
        window[cv2.fillPoly(np.zeros(window.shape, np.uint8), [corners - low], 1) > 0]
        if window.size
        else window.ravel()
    )


def _baseline_error(found: Points, true: Points, polygon: Points) -> float:
    wanted = shapely.LineString(true)
    along = shapely.line_interpolate_point(wanted, np.linspace(0.1, 0.9, 9), normalized=True)
    height = repaired(polygon).area / max(wanted.length, 1)
    return float(shapely.distance(along, shapely.LineString(found)).mean() / max(height, 1))

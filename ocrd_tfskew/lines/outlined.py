"""Centre lines for lines that someone else has outlined."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine, fit_centre_line
from ocrd_tfskew.geometry.measures import FEWEST_POINTS, FULL_LINE
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink

_SOLID = 0.75  # of a line's band; a bar inks 0.87 of it, and bold type about half


def own_threshold(darkness: Array) -> int:
    """What is ink among one line's pixels: relative to its own, which may be red or faded, and above the grain."""
    marked = darkness[darkness > 0]
    return int(np.clip(cv2.threshold(marked, 0, 255, cv2.THRESH_OTSU)[0] if len(marked) else 0, 35, 110))


def centre_of_outline(ink: Ink, polygon: Points, baseline: Points | None = None) -> CentreLine | None:
    """The centre line, in the ink's pixels, of the ink inside a polygon of the input; None for none, or for a rule."""
    outline = np.rint(ink.from_input(polygon)).astype(np.int32)
    low, high = np.maximum(outline.min(axis=0), 0), np.maximum(outline.max(axis=0) + 1, 0)
    window = ink.darkness[low[1] : high[1], low[0] : high[0]]
    if not window.size:
        return None
    inside = window * cv2.fillPoly(np.zeros(window.shape, np.uint8), [outline - low], 1)
    points = ink_points(inside > own_threshold(inside)) + low
    if len(points) < FEWEST_POINTS or inside.max() < 0.7 * INK_THRESHOLD:
        return None
    usable = baseline is not None and curves.arc_lengths(baseline)[-1] > 0
    line = fit_centre_line(points, ink.from_input(baseline) if baseline is not None and usable else None)
    return None if _is_rule(line, len(points)) else line


def _is_rule(line: CentreLine, pixels: int) -> bool:
    return line.length > FULL_LINE * line.height and pixels > _SOLID * line.length * line.height

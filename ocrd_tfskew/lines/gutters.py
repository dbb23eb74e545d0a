"""Cutting printed lines at a gap between columns that the finder has run across."""

from itertools import pairwise

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.strips.straighten import column_points, straighten

# All in line heights.
_STEP = 0.1
_NARROWEST_GAP = 1.2  # more than the space of a typewriter
_SHORTEST_GAP = 8  # down the page
_BESIDE = 1.5  # how near to the gap the neighbouring lines must come


def cut_at_gutters(line: CentreLine, darkness: Array) -> list[CentreLine]:
    """The line in pieces, parted where a wide space goes on through several neighbouring lines."""
    step = _STEP * line.height
    columns = column_points(line.points, step, 0)
    inked = straighten(darkness, columns, np.arange(-4, 5) * step).max(axis=0) > INK_THRESHOLD // 2
    edges = (np.flatnonzero(np.diff(inked)) + 1).tolist()
    gaps = [(a, b) for a, b in pairwise(edges) if not inked[a] and b - a >= _NARROWEST_GAP / _STEP]
    cuts = [edge * step for a, b in gaps if _goes_on(darkness, columns, a, b, step) for edge in (a, b)]
    if not cuts:
        return [line]
    spans = np.reshape([0, *cuts, line.length], (-1, 2))
    parts = [curves.points_at(line.points, np.linspace(a, b, int(2 * (b - a) / line.height) + 2)) for a, b in spans]
    return [CentreLine(part, line.height, line.confidence) for part in parts]


def _goes_on(darkness: Array, columns: Array, start: int, stop: int, step: float) -> bool:
    rows, beside, middle = round(_SHORTEST_GAP / _STEP), round(_BESIDE / _STEP), (start + stop) // 2
    first = max(start - beside, 0)
    inked = straighten(darkness, columns[first : stop + beside], np.arange(-rows, rows + 1) * step) > INK_THRESHOLD
    left, channel, right = np.split(inked, [middle - first - 3, middle - first + 4], axis=1)
    blocked = np.flatnonzero(channel.any(axis=1))
    top, bottom = blocked[blocked <= rows].max(initial=0), blocked[blocked > rows].min(initial=2 * rows)
    # There must be several lines on each side, or a lone line with a wide space would count.
    return bool(bottom - top >= rows and min(side[top:bottom].any(axis=1).sum() for side in (left, right)) > rows / 2.5)

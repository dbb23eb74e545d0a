"""Leaving out the stubs of the facing page, which a scan of one page often shows beyond the gutter."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, axes, weighted_quantile
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.lines.upright import main_text

_FEWEST_STUBS = 4
_LONGEST_STUB = 0.3  # of a main line
_SMALLEST_STUB = 0.55  # of a main line's height
_BEND = 30  # degrees; a page curls towards the gutter
# In line heights.
_PAST_THE_END = np.linspace(0.8, 1.8, 5)
_ACROSS = np.linspace(-1.5, 1.5, 13)
_GUTTER = 1.5


def without_facing_page(lines: list[CentreLine], darkness: Array) -> list[CentreLine]:
    """Drop a row of short lines that are like the main text, apart from it, and cut off by the edge of the scan."""
    if len(lines) <= _FEWEST_STUBS:
        return lines
    axis, weights = main_text(lines)
    angles, heights, lengths = np.array([(line.angle, line.height, line.length) for line in lines]).T
    height, length = (weighted_quantile(values, weights) for values in (heights, lengths))
    short = (
        (lengths < _LONGEST_STUB * length) & (apart(angles, axis, 180) < _BEND) & (heights > _SMALLEST_STUB * height)
    )
    dropped = np.zeros(len(lines), bool)
    for outward in (axes(axis)[0], -axes(axis)[0]):
        tips = np.array([max(line.points[[0, -1]], key=outward.__matmul__) for line in lines])
        stubs = [n for n in np.flatnonzero(short) if _is_cut_off(darkness, tips[n], outward * height)]
        if len(stubs) < _FEWEST_STUBS:
            continue
        edge = curves.main_axis(tips[stubs])
        inward = curves.normals(edge)[0] * -np.sign(curves.normals(edge)[0] @ outward)
        near, far = np.array([np.sort((line.points[[0, -1]] - edge[0]) @ inward) for line in lines]).T
        reach = np.percentile(far[stubs], 80)
        if np.percentile(near[(weights > 0) & (lengths > 0.5 * length)], 20) > reach + _GUTTER * height:
            dropped |= far < reach + _GUTTER * height
    return [line for line, gone in zip(lines, dropped, strict=True) if not gone]


def _is_cut_off(darkness: Array, tip: Points, step: Points) -> bool:
    """Whether the scan ends just past the tip: at the image's edge, or at the even fill round a turned page."""

    def patch(distances: Array) -> Array:
        points = tip + distances[:, None, None] * step + _ACROSS[:, None] * step[::-1] * (-1, 1)
        x, y = np.rint(points.reshape(-1, 2)).astype(int).T
        inside = (x >= 0) & (y >= 0) & (x < darkness.shape[1]) & (y < darkness.shape[0])
        return darkness[y[inside], x[inside]]

    beyond, paper = patch(_PAST_THE_END), patch(-_PAST_THE_END)
    has_grain = len(paper) > 0 and np.mean((paper > 0) & (paper < 25)) > 0.2
    return bool(len(beyond) < 5 or (has_grain and not beyond.any()))

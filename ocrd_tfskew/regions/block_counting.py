"""Block counting (Taconet and Zahour): how much line a zone holds, and how tightly it is spaced."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.measures import CORE, STEP
from ocrd_tfskew.models.loader import FOLDER

_NARROWEST_STRIP = 0.4  # text heights; in wider strips, crowded lines run together
_FINE_SCALES = 3  # the narrowest widths of strip, which give D0 and H0


@dataclass(frozen=True)
class BlockCount:
    """The fit of log N = log H + D log(1/r), for N blocks of ink in strips whose width is r times the zone's."""

    d: float  # over all r; 1 when every line is apart from the next over the whole width
    h: float
    d0: float  # over small r only
    h0: float
    length: float  # pixels: the total length of lines that the narrowest strips imply
    tight: bool  # whether lines reach into each other


def count_blocks(points: Points, angle: float, text_height: float) -> BlockCount:
    """Count on ink pixels whose lines have this orientation."""
    if len(points) < 2:
        return BlockCount(1, 1, 1, 1, 0, False)
    x, y = axes(angle) @ points.T
    width = float(np.ptp(x)) + 1
    most = max(int(width / (_NARROWEST_STRIP * text_height)), 2)
    column = ((x - x.min()) * (most / width)).astype(np.intp)
    row = ((y - y.min()) / (STEP * text_height)).astype(np.intp)
    inked = np.zeros((most, row.max() + 3), np.int8)
    inked[column, row + 1] = 1
    strips = np.array(sorted({round(most ** (n / 7)) for n in range(8)}))
    blocks = np.array([_blocks(np.maximum.reduceat(inked, np.arange(count) * most // count)) for count in strips])
    (d, log_h), (d0, log_h0) = (_fit(np.log(strips[n:]), np.log(blocks[n:])) for n in (0, -_FINE_SCALES))
    tight = _is_tight(np.array([d, log_h0 - log_h]))
    return BlockCount(d, float(np.exp(log_h)), d0, float(np.exp(log_h0)), float(blocks[-1] / most * width), tight)


def _fit(x: Array, y: Array) -> tuple[float, float]:
    """The slope and the intercept of a straight line."""
    mean_x, mean_y = x.sum() / len(x), y.sum() / len(y)
    slope = (x - mean_x) @ y / ((x - mean_x) @ x)
    return float(slope), float(mean_y - slope * mean_x)


def _is_tight(features: Array) -> bool:
    """Whether (D, log(H0/H)) is nearer, by Mahalanobis distance, to the tightly spaced class."""
    distances = {
        name: (features - centre) @ inverse @ (features - centre) for name, (centre, inverse) in _classes().items()
    }
    return bool(distances["tight"] < distances["wide"])


def _blocks(strips: Array) -> int:
    """A thin one is a dot or a speck."""
    inked = strips.ravel()
    edges = np.flatnonzero(inked[1:] != inked[:-1])
    return max(int(np.count_nonzero(edges[1::2] - edges[::2] > CORE / STEP)), 1)


@cache
def _classes() -> dict[str, tuple[Array, Array]]:
    stored = json.loads((FOLDER / "spacing.json").read_text(encoding="utf-8"))
    return {
        name: (np.array(stored[name]["centre"]), np.linalg.inv(stored[name]["covariance"]))
        for name in ("tight", "wide")
    }

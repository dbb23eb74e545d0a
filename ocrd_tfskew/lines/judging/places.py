"""How candidates stand to the main text and to each other."""

from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.lines.judging.body import Body
from ocrd_tfskew.lines.judging.networks import Features
from ocrd_tfskew.lines.neighbours import SIDES, Neighbours

ALIKE_IN_HEIGHT = 1.2  # a ratio; the lines of one block differ by less
_PLACES = ("gloss", "height", "length", "turn", "outside", "text above", "text below")
_READINGS = ("relative darkness", "confidence", "text", "restored text", "better in a mirror")


@dataclass(frozen=True, eq=False)
class Blocks:
    """Evenly spaced lines of one size and length, which are mostly one text."""

    number: Array  # of each line's block
    alike: Array  # (line, 2): whether the line above it, and the one below, is such a line


def place_features(lines: Bundle, neighbours: Neighbours, page: Body) -> dict[str, Array]:
    x, y = (lines.points @ page.frame.T / page.height).T
    start, stop, row = lines.lowest(x), lines.highest(x), lines.mean(y)
    # Outer columns count as much as inner ones, unlike in `page.weights`.
    like_main = (page.weights > 0) & (lines.lengths > 0.6 * page.usual(lines.lengths))
    body = page.amounts * like_main * np.exp(-((np.log(lines.heights / page.height) / 0.15) ** 2)) + 1e-9
    left, right = weighted_quantile(start, body, 0.08), weighted_quantile(stop, body, 0.92)
    first, last = (np.rint(ends - start.min()).astype(int) for ends in (start, stop))
    cover = np.cumsum(np.bincount(first, body, last.max() + 2) - np.bincount(last + 1, body, last.max() + 2))
    width = max(right - left, 3)
    full = (page.weights > 0) & (page.amounts >= 0.5 * page.usual(page.amounts))
    order = np.argsort(row)
    before = np.append(0, np.cumsum(page.amounts[order])) / page.usual(page.amounts)
    pitch = page.usual(neighbours.distance[:, :2].min(axis=1))
    features = {
        "in a column": np.sqrt(np.abs(cover[(first + last) // 2] / cover.max())),
        "from the left": np.arcsinh(start - left),
        "to the right": np.arcsinh(right - stop),
        "outside": np.arcsinh(np.maximum(left - stop, start - right)),
        "across": np.clip(((start + stop) / 2 - left) / width, -0.5, 1.5),
        "off centre": np.arcsinh(np.abs(start + stop - left - right) / 2),
        "share of the width": np.minimum((stop - start) / width, 1.3),
        "from the top": np.arcsinh(row - row[full].min()),
        "to the bottom": np.arcsinh(row[full].max() - row),
        "text above": np.arcsinh(3 * before[np.searchsorted(row[order], row - 0.6)]),
        "text below": np.arcsinh(3 * (before[-1] - before[np.searchsorted(row[order], row + 0.6)])),
        "pitch": np.full(len(lines), np.log(pitch)),
    }
    for side, other, distance in zip(SIDES, neighbours.line.T, neighbours.distance.T, strict=True):
        between = {
            "found": np.ones(len(lines)),
            "distance": np.log(distance / pitch) if side in SIDES[:2] else np.log(distance),
            "height": np.clip(np.log(lines.heights[other] / lines.heights), -0.8, 0.8),
            "length": np.arcsinh(np.log(lines.lengths[other] / lines.lengths)),
            "turn": np.arcsinh(apart(lines.angles[other], lines.angles, 180) / 5),
        }
        if side in SIDES[:2]:
            between |= {"start": np.arcsinh(start[other] - start), "stop": np.arcsinh(stop[other] - stop)}
        features |= {f"{side}: {name}": values * (other != NONE) for name, values in between.items()}
    return features


def find_blocks(lines: Bundle, neighbours: Neighbours) -> Blocks:
    other, distance = neighbours.line[:, :2], neighbours.distance[:, :2]
    spacing, own = distance.min(axis=1), np.repeat(np.arange(len(lines))[:, None], 2, axis=1)
    alike = (other != NONE) & (distance < 1.1 * np.minimum(spacing[:, None], spacing[other]) + 0.4)
    for values, ratio in ((lines.heights, ALIKE_IN_HEIGHT), (lines.lengths, 2)):
        alike &= np.abs(np.log(values[other] / values[:, None])) < np.log(ratio)
    return Blocks(linked(len(lines), own[alike], other[alike]), alike)


def block_features(features: Features, blocks: Blocks, page: Body) -> dict[str, Array]:
    block, alike = blocks.number, blocks.alike
    counts, amounts = np.bincount(block), np.bincount(block, page.amounts) + 1e-9
    pooled = {f"block's {name}": np.bincount(block, features[name]) / counts for name in (*_PLACES, *_READINGS)}
    pooled |= {"block's lines": np.log(counts), "block's share": np.sqrt(amounts / amounts.max())}
    return {name: values[block] for name, values in pooled.items()} | {
        "like the one above": alike[:, 0],
        "like the one below": alike[:, 1],
        "length in its block": features["length"] - pooled["block's length"][block],
    }

"""How candidates stand to the edge of the leaf."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.lines.judging.body import Body

_EVEN_LIGHT = 1.15  # a ratio of greys; the paper under one text differs by less


def edge_features(lines: Bundle, ink: Ink, page: Body) -> dict[str, Array]:
    """The facing page lies beyond a gutter and runs off the scan; a chart or a label lies on other ground."""
    scale = np.divide(ink.ground.shape, ink.darkness.shape)[::-1]

    def ground_at(points: Array) -> Array:
        return sampled(ink.ground, (points + 0.5) * scale - 0.5).astype(np.float32)

    own = lines.mean(ground_at(lines.points)) + 10
    # Where most of the text lies in a shadow, the rest is no label on lighter ground.
    usual_ground, lit_ground = page.usual(own), page.usual(own, 0.75)
    centre = np.average(lines.middles, axis=0, weights=page.weights)
    outward = np.sign(dot(lines.middles - centre, lines.directions))[:, None] * lines.directions
    first, last = lines.points[lines.first], lines.points[lines.last]
    swapped = (dot(last - first, outward) < 0)[:, None]
    outer, inner = np.where(swapped, first, last), np.where(swapped, last, first)
    steps = np.arange(0.25, 8, 0.25)[:, None] * outward[:, None] * page.height
    even = ink.even_ground
    past, within = outer[:, None] + steps, inner[:, None] - steps
    off_image = ((past < 0) | (past > ink.darkness.shape[::-1])).any(axis=2)
    off_paper = off_image | ((sampled(even.view(np.uint8), (past + 0.5) * scale - 0.5) > 0) & (even.mean() < 0.65))
    cut_off = off_paper[:, :6].any(axis=1) & (lines.lengths < 0.4 * page.usual(lines.lengths))
    side = dot(outward, page.frame[0]) > 0
    cut_on_its_side = np.bincount(side, cut_off * lines.confidences, 2)[side * 1]
    rows = np.arange(-2, 3)[:, None, None, None] * page.frame[1] * page.height
    barrier = np.sort(
        sampled(
            ink.darkness, inner[:, None] - np.linspace(0.3, 6, 58)[:, None] * outward[:, None] * page.height + rows, 0
        ),
        axis=0,
    )[1]
    rim = outer[:, None] + np.linspace(-0.4, 0.4, 9)[:, None] * page.frame[1] * lines.heights[:, None, None]
    at_edge = sampled(ink.darkness, rim + outward[:, None] * page.height)
    rows_of_text = np.sum(page.amounts > 0.5 * page.usual(page.amounts))
    border = np.minimum(lines.middles, ink.darkness.shape[::-1] - lines.middles).min(axis=1)
    on_even = _evenness(ground_at(_round(lines)))
    return {
        "on made-up ground": on_even - np.average(on_even, weights=page.weights),
        "ground": np.log(own / np.clip(own, usual_ground, max(usual_ground, lit_ground / _EVEN_LIGHT))),
        "off the paper": off_paper.mean(axis=1),
        "room to the edge": np.log(np.append(off_paper, off_paper[:, :1] | True, axis=1).argmax(axis=1) + 1),
        "ink at the edge": np.sqrt(at_edge.max(axis=1) / FULL_INK) * off_paper[:, :4].any(axis=1),
        "share cut off": np.minimum(cut_on_its_side / rows_of_text, 1.2),
        "cut off": cut_off,
        "others cut off": np.log1p(cut_on_its_side),
        "shade outside": np.log((ground_at(past).min(axis=1) + 10) / own),
        "shade inside": np.log((ground_at(within).min(axis=1) + 10) / own),
        # Less than the line's own light only shows that a shadow falls across it.
        "light inside": np.log(np.maximum((ground_at(within).max(axis=1) + 10) / own, 1)),
        "gutter": np.sqrt(barrier.max(axis=1) / FULL_INK),
        "border": np.arcsinh(np.clip(border / page.height, 0, 8)),
    }


def _round(lines: Bundle) -> Array:
    """A grid of points (line, point) on each line and beside it."""
    points, ahead = lines.at(np.arange(len(lines))[:, None], lines.lengths[:, None] * np.linspace(-0.1, 1.1, 8))
    across = np.linspace(-2, 2, 8)[:, None] * (downward(ahead) * lines.heights[:, None, None])[:, :, None]
    return (points[:, :, None] + across).reshape(len(lines), -1, 2)


def _evenness(greys: Array) -> Array:
    """For each row, the share that has exactly its usual grey."""
    return np.mean(greys == np.sort(greys)[:, 2 * greys.shape[1] // 3, None], axis=1)

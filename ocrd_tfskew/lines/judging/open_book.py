"""The two pages of an open book. Each has its own margins, head and foot, and is read whole before the other."""

import numpy as np

from ocrd_tfskew.arrays import Array, count_near
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, LETTER, LONGEST_HALF, SAME_AXIS, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.lines.ruling import Ruling

# Ratios of width to depth. A turned scan is nearly square, so there the text must show the shape.
_SQUARE, _OBLONG, _TWO_SQUARES = 0.95, 1.08, 2
# Shares of the text's width.
_OFF_MIDDLE = 0.12
_INNER_MARGINS = 0.06  # the columns of one page stand closer
# A table on an oblong leaf has a gap near its middle too, but ragged labels and short cells.
_FILLED = 0.6  # of the longest lines, which most others reach even in verse
_CELLS = 0.3  # of a page's lines
_SHADED = 0.93  # of the light on the paper
_SHORTEST = 1.5 * WORD  # of the lines that count, as few do in a large hand


def find_spine(lines: Bundle, running: Array, angle: float, ink: Ink) -> float | None:
    """How far across the upright scan its pages meet, or None if it shows one. `running` marks the running text."""
    frame, sizes = axes(angle), lines.lengths / lines.heights
    width, depth = np.abs(frame) @ ink.darkness.shape[::-1]
    running = running & (apart(lines.angles, angle, 180) < SAME_AXIS)
    text = running & (sizes > _SHORTEST)
    if width < _SQUARE * depth or text.sum() < 2 * FEWEST_ALIKE:
        return None
    (x, y), height = frame @ lines.points.T, float(np.median(lines.heights[text]))
    inset = np.minimum(LETTER * lines.heights, lines.lengths / 3)  # in a tight binding, the tips of lines meet
    left, right = lines.lowest(x) + inset, lines.highest(x) - inset
    if not len(gap := _middle_gap(left[text], right[text])):
        return None
    # Notes may fill one inner margin. A title across the gap shows that it parts columns.
    crossing = (left < gap[:, None]) & (right > gap[:, None])
    best = np.lexsort((np.abs(gap - gap.mean()), crossing.sum(axis=1)))[0]
    beyond, span = left + right > 2 * gap[best], right[text].max() - left[text].min()
    signs = [
        width > _OBLONG * depth,
        np.ptp(gap) - 2 * LETTER * height > _INNER_MARGINS * span,
        _SQUARE < span / np.ptp(y[text[lines.owner]]) < _TWO_SQUARES,
    ]
    pages = [np.flatnonzero(running & side) for side in (~beyond, beyond)]
    if sum(signs) < 2 or (crossing[best] & running).any() or not _both_text(lines, pages, lines.mean(y) / height):
        return None
    rows = np.arange(y.min(), y.max(), 2)[:, None] * frame[1]
    if np.median(sizes[text]) < LONGEST_HALF and not _shaded(ink, lines, gap[:, None, None] * frame[0] + rows):
        return None  # verses in halves
    return None if _ruled_across(Ruling.of(ink, lines, angle, across=True), gap, rows, height) else float(gap[best])


def pages_of(lines: Bundle, spine: float | None, angle: float) -> list[Array]:
    """The numbers of the lines on each page that has any, from left to right."""
    beyond = lines.middles @ axes(angle)[0] > (np.inf if spine is None else spine)
    return [np.flatnonzero(page) for page in (~beyond, beyond) if page.any()]


def _middle_gap(left: Array, right: Array) -> Array:
    """Places across the widest stretch near the middle that no line covers; none if there is no such stretch."""
    order = np.argsort(left)
    starts, stops = np.maximum.accumulate(right[order])[:-1], left[order][1:]
    middle, reach = (left.min() + right.max()) / 2, _OFF_MIDDLE * (right.max() - left.min())
    widths = (stops - starts) * ((starts < middle + reach) & (stops > middle - reach))
    return np.linspace(starts[widths.argmax()], stops[widths.argmax()], 81 * (widths.max() > 0))[1:-1]


def _both_text(lines: Bundle, pages: list[Array], depths: Array) -> bool:
    """Unlike labels with their figures, or verses with stage directions."""
    sizes = lines.lengths / lines.heights
    long = [lines.lengths[page[sizes[page] > _SHORTEST]] for page in pages]
    if min(map(len, long)) < FEWEST_ALIKE:
        return False
    (_, narrower), (usual, wider) = sorted((np.quantile(own, (0.25, 0.9)) for own in long), key=max)
    cells = (np.mean((sizes[own] < FULL_LINE) & (count_near(depths[own], depths[own], BODY) > 1)) for own in pages)
    return bool(usual > _FILLED * wider and narrower > wider / 2 and max(cells) < _CELLS)


def _shaded(ink: Ink, lines: Bundle, gap: Array) -> bool:
    """Whether a shadow runs down the gap, which is given as points (across, down, 2)."""
    darkest, paper = sampled(ink.ground, gap / GROUND_STEP).min(axis=0), sampled(ink.ground, lines.points / GROUND_STEP)
    return bool(np.median(darkest) < _SHADED * np.median(paper))


def _ruled_across(ruling: Ruling, gap: Array, rows: Array, height: float) -> bool:
    before, after = (ruling.at(x * ruling.frame[0] + rows) for x in (gap[0] - WORD * height, gap[-1] + WORD * height))
    return bool(np.intersect1d(before, after).any())

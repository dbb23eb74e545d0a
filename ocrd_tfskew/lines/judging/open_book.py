"""The two pages of an open book. Each has its own margins, head and foot, and is read whole before the other."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, LETTER, SAME_AXIS, WORD

# Ratios of width to depth. A turned scan is nearly square, so there the text must show the shape.
_SQUARE, _OBLONG, _TWO_SQUARES = 0.95, 1.08, 2
# Shares of the text's width.
_OFF_MIDDLE = 0.12
_INNER_MARGINS = 0.06  # the columns of one page stand closer
_PROSE = 0.7  # of the running text is in long lines; a table across the scan has less on one side


def find_spine(lines: Bundle, running: Array, angle: float, shape: tuple[int, ...]) -> float | None:
    """How far across the upright scan its pages meet, or None if it shows one. `running` marks the running text."""
    frame = axes(angle)
    width, depth = np.abs(frame) @ shape[::-1]
    running = running & (apart(lines.angles, angle, 180) < SAME_AXIS)
    text = running & (lines.lengths > 1.5 * WORD * lines.heights)
    if width < _SQUARE * depth or text.sum() < 2 * FEWEST_ALIKE:
        return None
    x, y = frame @ lines.points.T
    inset = np.minimum(LETTER * lines.heights, lines.lengths / 3)  # in a tight binding, the tips of lines meet
    left, right = lines.lowest(x) + inset, lines.highest(x) - inset
    first, last = left[text].min(), right[text].max()
    starts, stops = _gaps(left[text], right[text])
    middle, reach = (first + last) / 2, _OFF_MIDDLE * (last - first)
    widths = (stops - starts) * ((starts < middle + reach) & (stops > middle - reach))
    if not widths.any():
        return None
    start, stop = starts[widths.argmax()], stops[widths.argmax()]
    wide_margins = widths.max() - 2 * np.median(inset[text]) > _INNER_MARGINS * (last - first)
    proportion = (last - first) / np.ptp(y[text[lines.owner]])
    if sum([width > _OBLONG * depth, wide_margins, _SQUARE < proportion < _TWO_SQUARES]) < 2:
        return None
    # Notes may fill one inner margin. A title across the gap shows that it parts columns.
    places = np.linspace(start, stop, 41)[1:-1]
    crossing = (left < places[:, None]) & (right > places[:, None])
    best = np.lexsort((np.abs(places - (start + stop) / 2), crossing.sum(axis=1)))[0]
    beyond = left + right > 2 * places[best]
    long, all_text = (np.bincount(beyond, lines.lengths * some, 2) for some in (text, running))
    prose = (np.bincount(beyond, text, 2) >= FEWEST_ALIKE) & (long > _PROSE * all_text)
    return float(places[best]) if prose.all() and not (crossing[best] & running).any() else None


def pages_of(lines: Bundle, spine: float | None, angle: float) -> list[Array]:
    """The numbers of the lines on each page that has any, from left to right."""
    beyond = lines.middles @ axes(angle)[0] > (np.inf if spine is None else spine)
    return [np.flatnonzero(page) for page in (~beyond, beyond) if page.any()]


def _gaps(left: Array, right: Array) -> tuple[Array, Array]:
    """Where the stretches begin and end that no line covers."""
    order = np.argsort(left)
    starts, stops = np.maximum.accumulate(right[order])[:-1], left[order][1:]
    return starts[stops > starts], stops[stops > starts]

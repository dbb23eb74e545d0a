"""A title over two columns that was cut because one of its spaces falls on their gap."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import facing_ends
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.measures import CORE, FEWEST_ALIKE, FULL_LINE, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import HEADER, HEADING, PARAGRAPH, ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import rejoined
from ocrd_tfskew.lines.rules import inked_share

_WIDEST_SPACE = 2.5  # line heights
_SAME_TYPE = 1.3  # a ratio of heights


def with_titles_whole(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """Printed headings side by side are one, if no rule parts them and neither is set to suit its own column."""
    lines, role = judged.lines, judged.roles.argmax(axis=1)
    level = (apart(lines.angles, judged.page.angle, 180) < SAME_AXIS) & (judged.readings.handwritten < 0.5)
    titles = level & np.isin(role, [ROLES.index(HEADING), ROLES.index(HEADER)])
    if titles.sum() < 2:
        return judged
    gaps, text = facing_ends(lines), level & (role == ROLES.index(PARAGRAPH))
    pairs = gaps.ends // 2
    close = titles[pairs].all(axis=1) & (gaps.widths < _WIDEST_SPACE) & (gaps.sidesteps < CORE)
    close &= gaps.of_one_size(lines, _SAME_TYPE)
    for gap in np.flatnonzero(close):
        between = np.linspace(-0.3, 0.3, 24) * gaps.widths[gap]
        ruled = inked_share(ink.darkness, gaps.around(between, np.linspace(-LETTER, LETTER, 12))[gap]) > 0.5
        close[gap] = not ruled and _lean_together(judged, pairs[gap], text)
    return rejoined(judged, lines, gaps, close * 1.0) if close.any() else judged


def _lean_together(judged: JudgedLines, pair: Array, text: Array) -> bool:
    """Whether each stands over a column of its own, and much nearer to the other's than to the far side of it."""
    lines = judged.lines
    x, y = axes(judged.page.angle) @ lines.middles.T
    reach = lines.lengths / 2
    for own, other in (pair, pair[::-1]):
        depth = (y - y[own]) / lines.heights[own]
        under = text & (depth > 0) & (depth < FULL_LINE / 2) & (np.abs(x - x[own]) < reach)
        if under.sum() < FEWEST_ALIKE or np.median(np.abs(x[other] - x[under]) - reach[under]) < 0:
            return False
        outward = np.sign(x[own] - x[other])
        if np.max((x[under] - x[own]) * outward + reach[under]) - reach[own] < WORD / 2 * lines.heights[own]:
            return False
    return True

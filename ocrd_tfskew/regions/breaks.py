"""Running text that breaks off and goes on at once, as at a crease, a hole or a stamp."""

import numpy as np

from ocrd_tfskew.finders.joining import facing_ends
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE, LETTER, SAME_TEXT
from ocrd_tfskew.lines.judging.judge import JudgedLines

_NARROW = 0.9  # line heights; few gaps between columns are narrower


def broken_share(judged: JudgedLines) -> float:
    """Breaks for each line of running text. Equal columns may stand as close, and so may the short cells of a table."""
    lines = judged.lines.only(judged.kept & judged.running)
    if len(lines) < 2 * FEWEST_ALIKE:
        return 0
    gaps = facing_ends(lines)
    pairs = gaps.ends // 2
    sizes = lines.lengths[pairs] / gaps.heights[:, None]
    broken = (gaps.widths < _NARROW) & gaps.of_one_size(lines, SAME_TEXT)
    broken &= (sizes.sum(axis=1) > FULL_LINE) & (np.ptp(sizes, axis=1) > LETTER)
    breaks = len(np.unique(pairs[broken])) / 2
    return breaks / len(lines) if breaks >= FEWEST_ALIKE else 0

"""The last ink on both sides of each gap."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import Gaps
from ocrd_tfskew.geometry.bundle import downward
from ocrd_tfskew.geometry.measures import BODY, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink


def shade_of_tips(gaps: Gaps, ink: Ink) -> Array:
    """How dark the last letters are; a note is often in another ink."""
    values = _behind_tips(gaps, ink, np.linspace(0, 2, 14), np.array([-0.2, 0, 0.2])).astype(np.float32)
    return (values**3).sum(axis=(2, 3)) / ((values**2).sum(axis=(2, 3)) + 1) + 10


def dots_at_tips(gaps: Gaps, ink: Ink) -> Array:
    """Up to 1 where a piece ends in low marks and no letter: such dots lead to what stands beyond the gap."""
    inked = _behind_tips(gaps, ink, np.arange(0, WORD, STEP), np.linspace(-BODY, BODY, 11)) > INK_THRESHOLD
    before_letters = np.logical_or.accumulate(inked, axis=2).sum(axis=3) <= 4
    marks = np.diff(inked.any(axis=3) & before_letters, axis=2, prepend=False).sum(axis=2) / 2
    return np.clip((marks - 1) / 2, 0, 1)


def _behind_tips(gaps: Gaps, ink: Ink, back: Array, below: Array) -> Array:
    """The darkness (gap, end, back, below) at offsets in line heights."""
    step = (gaps.outward * gaps.heights[:, None, None]).astype(np.float32)[:, :, None, None]
    row = gaps.tips.astype(np.float32)[:, :, None, None] - back.astype(np.float32)[:, None, None] * step
    return sampled(ink.darkness, row + below.astype(np.float32)[:, None] * downward(step), 0)

"""Whether a piece at a gap has strayed into the row: an ornament, ink from the back, or the facing page."""

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import Gaps
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FULL_LINE, LETTER, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, GROUND_STEP, Ink
from ocrd_tfskew.lines.judging.mirror import reread, restoring_gains
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import SUREST_TEXT

_PALER = 0.62  # than the other side of the gap; the words of one line differ by less


def stray_features(lines: Bundle, gaps: Gaps, shades: Array, ink: Ink, strip_model: ModelPath) -> dict[str, Array]:
    """`shades` is for both ends of each gap."""
    features = _paler_piece(lines, gaps, shades, ink, strip_model) | _edge_of_leaf(lines, gaps, ink)
    return features | _legibility(lines, gaps, ink, strip_model)


def _legibility(lines: Bundle, gaps: Gaps, ink: Ink, strip_model: ModelPath) -> dict[str, Array]:
    """A page number that is joined to printers' flowers is rejected with them. Long pieces pass for text unread."""
    pair = gaps.ends // 2
    read = np.unique(pair[(gaps.widths > BODY)[:, None] & (lines.lengths < FULL_LINE * lines.heights)[pair]])
    odds = np.full(len(lines), SUREST_TEXT)
    odds[read] = reread(lines.only(read), np.ones(len(read)), ink, strip_model, mirrored=False)
    return {"least text": odds[pair].min(axis=1), "most text": odds[pair].max(axis=1)}


def _paler_piece(lines: Bundle, gaps: Gaps, shades: Array, ink: Ink, strip_model: ModelPath) -> dict[str, Array]:
    """A faded word reads as text at full strength, and show-through only in a mirror. Both are 0 if none is paler."""
    piece = gaps.ends[np.arange(len(shades)), shades.argmin(axis=1)] // 2
    pale = (shades.min(axis=1) < _PALER * shades.max(axis=1)) & (lines.lengths > LETTER * lines.heights)[piece]
    read, first, index = np.unique(piece[pale], return_index=True, return_inverse=True)
    gains, odds = restoring_gains(shades.min(axis=1)[pale][first] / FULL_INK), np.zeros((2, len(piece)))
    odds[:, pale] = [reread(lines.only(read), gains, ink, strip_model, mirrored)[index] for mirrored in (False, True)]
    return {"paler's text": odds[0], "paler in a mirror": odds[1] - odds[0]}


def _edge_of_leaf(lines: Bundle, gaps: Gaps, ink: Ink) -> dict[str, Array]:
    """A stub lies beyond a step in the light that goes on up and down the page, and the scan ends soon after it."""
    along = np.linspace(-1, 1, 9) * (np.maximum(gaps.widths, 0) / 2 + LETTER)[:, None]
    light = sampled(ink.ground, gaps.around(along, np.linspace(-WORD, WORD, 7)) / GROUND_STEP)
    profile = np.median(light, axis=1) + 10.0
    shorter = gaps.ends[np.arange(len(along)), lines.lengths[gaps.ends // 2].argmin(axis=1)]
    far_tips = lines.tips[shorter ^ 1]
    onward = gaps.ahead * np.where(shorter == gaps.ends[:, 1], gaps.heights, -gaps.heights)[:, None]
    past = far_tips[:, None] + np.arange(0.25, WORD, 0.25)[:, None] * onward[:, None]
    off_image = ((past < 0) | (past > ink.darkness.shape[::-1])).any(axis=2)
    return {
        "step in the light": np.sqrt(np.log(profile.max(axis=1) / profile.min(axis=1))),
        "shorter runs off": off_image.mean(axis=1),
    }

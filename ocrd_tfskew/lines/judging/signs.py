"""What tells a ruler, an ornament or a flourish from writing, and a ditto mark from a speck."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import FULL_LINE, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.lines.judging.body import Body

_SAMPLES = 128  # along a line, whatever its length; a headpiece is no longer than twenty times its height


def pattern(lines: Bundle, profile: Array) -> Array:
    """How exactly the ink repeats, as on a ruler or a border."""
    steps = round(FULL_LINE / STEP)
    rows = profile[np.minimum(lines.first[:, None] + np.arange(steps), lines.last[:, None])]
    likeness = np.fft.irfft(np.abs(np.fft.rfft(rows - rows.mean(axis=1, keepdims=True), 2 * steps)) ** 2)
    past_dip = np.maximum.accumulate(likeness[:, : steps // 2] < 0, axis=1)
    peak = (likeness[:, : steps // 2] * past_dip).max(axis=1) / (likeness[:, 0] + 1e-6)
    return peak * (lines.counts > steps / 2)


def symmetry(lines: Bundle, band: Array) -> Array:
    """How exactly the ink (offset, point) is mirrored about a place near each line's middle."""
    rows = band[:, lines.first[:, None] + np.arange(_SAMPLES) * lines.counts[:, None] // _SAMPLES]
    rows = rows - rows.mean(axis=2, keepdims=True)
    likeness = np.fft.irfft((np.fft.rfft(rows, 2 * _SAMPLES) ** 2).sum(axis=0))
    near = likeness[:, _SAMPLES - _SAMPLES // 6 : _SAMPLES + _SAMPLES // 6]
    return near.max(axis=1) / ((rows**2).sum(axis=(0, 2)) + 1e-6)


def stroke_features(lines: Bundle, ink: Ink) -> dict[str, Array]:
    """Whether the strokes on each line are its own, or parts of a larger whole: a flourish, a stamp or a picture."""
    piece = ink.components.at(lines.points)
    on = np.flatnonzero(piece != NONE)
    line, piece = lines.owner[on], piece[on]
    offsets = dot(ink.components.centres[piece] - lines.points[on], downward(lines.tangents[on]))
    measures = {"strokes' offset": np.abs(offsets), "strokes' breadth": ink.components.ellipses[1][piece]}
    counts = np.maximum(np.bincount(line, minlength=len(lines)), 1)
    return {
        name: np.bincount(line, np.sqrt(np.minimum(pixels / lines.heights[line], WORD)), len(lines)) / counts
        for name, pixels in measures.items()
    }


def cell_features(lines: Bundle, ink: Ink, page: Body) -> dict[str, Array]:
    """For short lines: whether rules run down both sides, and other short lines stand above and below."""
    short = np.flatnonzero(lines.lengths < WORD * page.height)
    ahead, middles = page.frame[0] * page.height, lines.middles[short]
    beside = np.outer([-1, 1], np.arange(0.4, WORD, 0.1))[..., None, None] * ahead
    grid = middles[:, None, None, None] + beside + np.linspace(-2, 2, 7)[:, None] * downward(ahead)
    patch = sampled(ink.darkness, grid, 0)
    rules = np.sort(np.maximum(patch[:, :, 1:], patch[:, :, :-1]), axis=3)[..., 1].max(axis=2) / FULL_INK
    a, b = kd_tree(middles @ page.frame.T / page.height * (1, 0.07)).query_pairs(0.8, output_type="ndarray").T
    others = np.bincount(np.append(a, b), lines.confidences[short][np.append(b, a)], len(short))
    values = np.zeros((3, len(lines)))
    values[:, short] = np.sqrt(rules.min(axis=1)), np.sqrt(rules.max(axis=1)), np.log1p(others)
    return dict(zip(("rules on both sides", "rule on one side", "short ones in its column"), values, strict=True))

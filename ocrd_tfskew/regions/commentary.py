"""A commentary that is set round its text in a smaller size. The judge takes it for the text, or for footnotes."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, LETTER, SAME_AXIS, WORD
from ocrd_tfskew.labels import FOOTNOTE, GLOSSES, INTERLINEAR, MARGINALIA, PARAGRAPH, ROLES, RUNNING_TEXT
from ocrd_tfskew.lines.neighbours import find_neighbours

_SAME_SIZE, _SMALLER = 1.2, 0.87  # ratios, both of heights and of the steps from row to row
_FEWEST_ROWS, _FEWEST_VERSES = 6, 10  # a quotation that a magazine sets in large type has fewer, or shorter ones
_FLUSH = 0.7  # of the rows
_NEXT_ROW = 3.0  # line heights


def with_commentary(role: Array, lines: Bundle, angle: float, right_to_left: bool) -> Array:
    """The text is a block with a smaller one beside it, which goes on over or under it. No column of a paper does."""
    level = (apart(lines.angles, angle) < SAME_AXIS) & (lines.lengths > LETTER * lines.heights)
    wording = np.flatnonzero(level & np.isin(role, [ROLES.index(n) for n in (*RUNNING_TEXT, *GLOSSES, FOOTNOTE)]))
    if len(wording) < 2 * _FEWEST_ROWS:
        return role
    lines, role = lines.only(wording), role.copy()
    x, y = axes(angle) @ lines.middles.T * [[-1 if right_to_left else 1], [1]]
    start, stop = x - lines.lengths / 2, x + lines.lengths / 2
    block, pitch = _blocks(lines, y, role[wording] != ROLES.index(INTERLINEAR))
    blocks = [block == n for n in np.flatnonzero(np.bincount(block) >= _FEWEST_ROWS)]
    sizes = np.reshape([np.median([lines.heights[own], pitch[own]], axis=1) for own in blocks], (-1, 2))
    for text, size in zip(blocks, sizes, strict=True):
        height, left, right = size[0], np.median(start[text]), np.quantile(stop[text], 0.75)
        flush, full = np.mean(np.abs([start[text] - left, stop[text] - right]) < LETTER * height, axis=1) > _FLUSH
        if right - left < 2 * WORD * height or not flush or not (full or text.sum() >= _FEWEST_VERSES):
            continue
        in_rows, shared = (y >= y[text].min()) & (y <= y[text].max()), np.minimum(stop, right) - np.maximum(start, left)
        beside, past = (shared < 0) & (shared > -WORD * height), ~in_rows & (shared > WORD * height)
        for other in np.flatnonzero((sizes < _SMALLER * size).all(axis=1)):
            if np.sum(blocks[other] & beside & in_rows) >= FEWEST_ALIKE and np.any(blocks[other] & past):
                # A heading or a new paragraph breaks the commentary into blocks.
                small = (beside | past) & (lines.heights**2 < height * sizes[other, 0])
                role[wording[text]] = ROLES.index(PARAGRAPH)
                role[wording[blocks[other] | small]] = ROLES.index(MARGINALIA)
    return role


def _blocks(lines: Bundle, depth: Array, in_rows: Array) -> tuple[Array, Array]:
    """For each line the number of its block, in which size and spacing stay the same, and its step to the next row."""
    height = float(np.median(lines.heights))
    other = find_neighbours(lines, in_rows, height, 2 * _NEXT_ROW).line[:, :2]
    alike = (other != NONE) & (np.abs(np.log(lines.heights[other] / lines.heights[:, None])) < np.log(_SAME_SIZE))
    alike &= in_rows[:, None]
    step = np.where(alike, np.abs(depth[other] - depth[:, None]), _NEXT_ROW * lines.heights[:, None])
    pitch = step.min(axis=1)
    one, side = np.nonzero(alike & (step < _SAME_SIZE * np.minimum(pitch[:, None], pitch[other])))
    return linked(len(lines), one, other[one, side]), pitch

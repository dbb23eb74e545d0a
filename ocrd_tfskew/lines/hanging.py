"""Years, numbers and names that hang beside a text, in its size and on its rows."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE, SAME_AXIS, WORD

_BELOW = (-0.22, 0.15)  # line heights from the row's centre; that of digits and capitals lies higher
_SIZES, _SMALLEST_FIGURE = (0.8, 1.35), 0.55  # of the text's height; Arabic digits are lower than its letters
_ON_ROWS = 0.8  # of the short lines; half of any may be so by chance


def hanging_beside(lines: Bundle, suspected: Array, text: Array, beside: Array, figure: float = WORD / 2) -> Array:
    """The suspected lines with text `beside` them, if they keep to its rows. Notes and a facing page have their own.

    What is shorter than `figure`, in line heights, may be much smaller than the text.
    """
    short = lines.lengths < np.minimum(FULL_LINE * lines.heights, lines.lengths[beside] / 2)
    parallel = apart(lines.angles, lines.angles[beside]) < SAME_AXIS
    hanging = suspected & short & parallel & (beside != NONE) & text[beside]
    size = lines.heights / lines.heights[beside]
    below = dot(lines.middles - lines.middles[beside], downward(lines.directions[beside])) / lines.heights[beside]
    least = np.where(lines.lengths < figure * lines.heights, _SMALLEST_FIGURE, _SIZES[0])
    on_row = hanging & (below > _BELOW[0]) & (below < _BELOW[1]) & (size > least) & (size < _SIZES[1])
    return np.asarray(hanging & (on_row.sum() >= max(FEWEST_ALIKE, _ON_ROWS * hanging.sum())))

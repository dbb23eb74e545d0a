"""Names for the kinds of array that are passed around, and a count over them. Private."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Points = Array  # shape (n, 2): x to the right, y down, pixel centres at whole numbers

NONE = -1  # in an array of numbers: no line, no area


def count_near(values: Array, others: Array, reach: float) -> Array:
    """For each value, how many of the `others` lie within `reach` of it."""
    others = np.sort(others)
    return np.asarray(np.searchsorted(others, values + reach) - np.searchsorted(others, values - reach))

"""Names for the kinds of array that are passed around. Private."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Points = Array  # shape (n, 2): x to the right, y down, pixel centres at whole numbers

NONE = -1  # in an array of numbers: no line, no area

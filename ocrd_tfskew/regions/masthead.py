"""The small boxes of prices and addresses round a newspaper's name. Each is read whole, at the head of the page."""

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE

_LEAST_NAME = 2.5  # times the height of the text
_DEPTH = 2.0  # of the name's heights, from its middle down to where the columns may begin
_MOST_TEXT = 0.1  # of the page's, in the masthead
_NEXT_ROW = 3.0  # line heights; a box may have a rule under its title


def in_ears(lines: Bundle, places: Points, text: Array, headings: Array) -> Array:
    """The lines in a masthead that have running text right over or under them, and lie within the page's columns."""
    ears, (x, y), reach = np.zeros(len(lines), bool), places.T, lines.lengths / 2
    if text.sum() < FEWEST_ALIKE or not headings.any():
        return ears
    name = np.where(headings, lines.heights * lines.lengths, 0).argmax()
    head = y < y[name] + _DEPTH * lines.heights[name]
    body, boxed = text & ~head, text & head
    if lines.heights[name] < _LEAST_NAME * np.median(lines.heights[text]) or not body.any():
        return ears
    if reach[boxed].sum() > _MOST_TEXT * reach[text].sum():
        return ears
    some = np.flatnonzero(head & (x > (x - reach)[body].min()) & (x < (x + reach)[body].max()))
    stacked = np.abs(x[boxed] - x[some, None]) < reach[boxed] + reach[some, None]
    ears[some] = (stacked & (np.abs(y[boxed] - y[some, None]) < _NEXT_ROW * lines.heights[boxed])).any(axis=1)
    return ears

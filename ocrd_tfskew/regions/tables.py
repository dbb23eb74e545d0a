"""The rows of tables of figures, and of lists with a figure to each entry. Both are read across and not down."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.angles import axes, median_angle
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, FULL_LINE, LONGEST_FIGURE, WORD
from ocrd_tfskew.lines.neighbours import Neighbours, find_neighbours

Links = tuple[Array, Array]  # pairs of lines that share a row
NO_LINKS: Links = np.zeros(0, int), np.zeros(0, int)
_BY_CHANCE = 0.4  # of the rows
# In line heights.
_FARTHEST_FIGURE = 48  # from its entry, as across a page of contents
_FARTHEST_ROW = 6  # the numbers beside every fifth verse are farther apart


def table_rows(
    lines: Bundle, eligible: Array, right_to_left: bool, labelled: Links = NO_LINKS, figures: Array | bool = False
) -> Array:
    """For each line, the number of its row or NONE.

    `labelled` pairs labels with the lines after them, and `figures` marks those that are too long to show as such.
    """
    links = np.hstack([NO_LINKS, *_links(lines, eligible, right_to_left, figures)])
    return linked_rows(len(lines), np.hstack([links, np.array(labelled)[:, ~np.isin(labelled[0], links)]]))


def linked_rows(count: int, links: Array) -> Array:
    """For each of so many lines, the number of the row that `links` (2, pair) make, or NONE if it is alone."""
    row = linked(count, *links)
    return np.where(np.bincount(row)[row] > 1, row, NONE)


def _links(lines: Bundle, eligible: Array, right_to_left: bool, figures: Array | bool) -> list[Links]:
    """The `eligible` lines run from left to right."""
    short, tiny = (eligible & (figures | (lines.lengths < most * lines.heights)) for most in (WORD, LONGEST_FIGURE))
    if short.sum() <= FEWEST_ALIKE:
        return []
    # A figure's own angle is too rough to find its entry across the page.
    ahead = axes(median_angle(lines.angles[eligible], lines.lengths[eligible] ** 2))[0]
    lines = lines.straightened(short, np.tile(ahead, (len(lines), 1)))
    neighbours = find_neighbours(lines, eligible, float(np.median(lines.heights[short])), _FARTHEST_FIGURE)
    cells = _links_in_tables(neighbours, eligible, short)
    return [cells, _links_to_entries(neighbours, tiny, right_to_left)]


def _links_in_tables(neighbours: Neighbours, eligible: Array, short: Array) -> Links:
    """Each cell and the next, in rows of several cells of which most are short."""
    above, below, before, after = np.where(neighbours.distance < FULL_LINE, neighbours.line, NONE).T
    cell = np.flatnonzero(eligible & (after != NONE) & (before[after] == np.arange(len(short))))
    row = linked(len(short), cell, after[cell])
    cells = np.bincount(row)
    tabular = (cells >= FEWEST_ALIKE) & (np.bincount(row, short) > cells / 2)
    # In an index, a few rows have only short entries by chance.
    upper = np.flatnonzero((below != NONE) & (cells[row] >= FEWEST_ALIKE) & (cells[row[below]] >= FEWEST_ALIKE))
    block = linked(len(cells), row[upper], row[below[upper]])
    tabular &= (np.bincount(block, tabular) > _BY_CHANCE * np.bincount(block))[block]
    tabular &= tabular.sum() >= FEWEST_ALIKE
    # A row of headings, or one with empty cells, stands on a clearer row.
    held = sum((other != NONE) & tabular[row[other]] for other in (above, below))
    cell = cell[(tabular | (np.bincount(row, held) >= cells))[row[cell]]]
    return cell, after[cell]


def _links_to_entries(neighbours: Neighbours, tiny: Array, right_to_left: bool) -> Links:
    """Each figure in a column of them, and the line that is read before it, or else after it."""
    _, below, *beside = neighbours.line.T
    upper = np.flatnonzero(tiny & (below != NONE) & tiny[below] & (neighbours.distance[:, 1] < _FARTHEST_ROW))
    column = linked(len(tiny), upper, below[upper])
    figures = np.bincount(column)
    first, second = beside[::-1] if right_to_left else beside
    follows = np.bincount(column, first != NONE) > figures / 2
    entry = np.where(follows[column], first, second)
    chosen = np.flatnonzero(
        (figures > FEWEST_ALIKE)[column] & (entry != NONE) & ~_among_words(column, neighbours, tiny)
    )
    return chosen, entry[chosen]


def _among_words(column: Array, neighbours: Neighbours, tiny: Array) -> Array:
    """Whether longer lines go on with a line's column as closely as its own rows do, as in a glossary."""
    other, distance = neighbours.line[:, :2], neighbours.distance[:, :2]
    own = (other != NONE) & tiny[other] & (distance < _FARTHEST_ROW)
    pitch = np.bincount(column, (distance * own).sum(axis=1)) / np.maximum(np.bincount(column, own.sum(axis=1)), 1)
    close = (other != NONE) & ~tiny[other] & (distance < 1.15 * pitch[column, None])
    return (np.bincount(column, close.sum(axis=1)) > np.bincount(column) / 4)[column]  # a few may be joined figures

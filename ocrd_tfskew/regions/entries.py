"""The number, year or speaker that hangs before a printed paragraph, and is read with its first line."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array, count_near
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, FULL_LINE, LETTER, THREE_FIGURES
from ocrd_tfskew.labels import MARGINALIA, PARAGRAPH
from ocrd_tfskew.lines.hanging import hanging_beside
from ocrd_tfskew.lines.neighbours import Neighbours, find_neighbours
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.tables import NO_LINKS, Links

_OPENING = 0.7  # of the labels; a paragraph may end with a full line
_SET_OFF = 1.15  # times the usual distance between rows
_SAME_COLUMN = 2.5  # times that distance


def labelled_entries(lines: Bundle, printed: Array, text: Array, right_to_left: bool) -> Links:
    """Each label and its line. A note, or the number of a verse, does not wait for a new paragraph."""
    full = printed & text & (lines.lengths > FULL_LINE * lines.heights)
    if not full.any() or np.sum(lines.lengths < FULL_LINE * lines.heights) < FEWEST_ALIKE:
        return NO_LINKS
    around = find_neighbours(lines, np.ones(len(lines), bool), float(np.median(lines.heights[full])))
    after, pitch = around.line[:, 2 if right_to_left else 3], np.median(around.distance[full, :2].min(axis=1))
    hanging = hanging_beside(lines, ~full, printed & text, after)
    label = np.flatnonzero(_in_own_column(hanging, around, _SAME_COLUMN * pitch))
    entry = after[label]
    above, ends = around.line[entry, 0], lines.points[lines.first if right_to_left else lines.last]
    longer = dot(ends[entry] - ends[above], lines.directions[entry]) / lines.heights[entry] * (-1) ** right_to_left
    opens = (longer > 2 * LETTER) | (around.distance[entry, 0] > _SET_OFF * pitch)
    # Entries of one line are ragged. A justified column only happens to stand beside a list.
    opens |= np.isin(above, entry) & (np.abs(longer) > BODY)
    return (label, entry) if len(label) >= FEWEST_ALIKE and opens.mean() > _OPENING else NO_LINKS


def lone_labels(role: Array, rows: Rows, right_to_left: bool) -> Array:
    """Pairs (2, pair). The judge may part one number of a list from its line; no note stands inside the margin."""
    text = rows.full_text(role)
    if text.sum() < FEWEST_ALIKE:
        return np.array(NO_LINKS)
    before = rows.insets(text)[int(right_to_left)]
    notes, entries = rows.having(role, MARGINALIA), np.flatnonzero(rows.having(role, PARAGRAPH))
    some = np.flatnonzero(notes & (rows.lengths < THREE_FIGURES) & (before > -BODY) & (before < THREE_FIGURES))
    some = some[count_near(rows.y[some], rows.y[notes], THREE_FIGURES) == 1]
    gaps = before[entries] - (before + rows.lengths)[some, None]
    label, entry = np.nonzero(
        (np.abs(rows.y[entries] - rows.y[some, None]) < BODY) & (gaps > -BODY) & (gaps < THREE_FIGURES)
    )
    return np.array([some[label], entries[entry]])


def _in_own_column(hanging: Array, around: Neighbours, reach: float) -> Array:
    """Without the short lines of a text or an index, which have other lines over or under them."""
    other = around.line[:, :2]
    near = (other != NONE) & (around.distance[:, :2] < reach)
    one, side = np.nonzero(near & hanging[:, None] & hanging[other])
    column = linked(len(hanging), one, other[one, side])
    strangers = np.bincount(column, (near & ~hanging[other]).sum(axis=1))
    return np.asarray(hanging & (strangers * FEWEST_ALIKE < np.bincount(column))[column])

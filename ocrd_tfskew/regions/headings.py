"""Printed headings that start at the margin. The judge learnt headings from old books, which centre them."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, LETTER, NEARLY_ALL, THREE_FIGURES, WORD
from ocrd_tfskew.labels import HEADING, PARAGRAPH
from ocrd_tfskew.lines.neighbours import find_neighbours
from ocrd_tfskew.lines.rows import Rows
from ocrd_tfskew.regions.type_face import TypeFace

# Ratios to the text's stroke, height and step from row to row.
_LARGE, _SMALLEST = 1.2, 0.92
_BOLD, _SET_OFF = (1.2, 1.6), (1.25, 1.1)  # the bolder, the less space it takes
_NEXT_HEADING = 1.4  # a closer row goes on with the heading
_CLOSEST = 0.3  # of the rows; among lists and formulas, few have the text's step
_MOST_ROWS = 3  # more are a paragraph in bold type


def section_headings(role: Array, lines: Bundle, rows: Rows, face: TypeFace, right_to_left: bool) -> Array:
    """A few rows in bold or large type, with a space over them and text under them."""
    text = rows.full_text(role)
    if text.sum() < FEWEST_ALIKE:
        return np.zeros(len(role), bool)
    # A page may have two kinds of text, such as Arabic and Latin. The heavier one fills its rows too.
    wide = text & (rows.lengths > NEARLY_ALL * np.quantile(rows.lengths[text], 0.9))
    weight, size = (v / max(np.median(v[text]), np.median(v[wide])) for v in (face.stroke_widths, rows.heights))
    marked = (size > _SMALLEST) & ((weight > _BOLD[0]) | ((size > _LARGE) & (weight > 1)))
    if not (marked := marked & rows.having(role, PARAGRAPH, HEADING)).any():
        return marked
    above, below = find_neighbours(lines, np.ones(len(role), bool), rows.unit).line.T[:2]
    pitch = rows.pitch(rows.having(role, PARAGRAPH), _CLOSEST) * np.maximum((size + size[above]) / 2, 1)
    space = np.where(marked & marked[above], _NEXT_HEADING, np.interp(weight, _BOLD, _SET_OFF))
    set_off = (above == NONE) | (rows.y - rows.y[above] > space * pitch)
    goes_on = marked & marked[above] & ~set_off
    run = linked(len(role), np.flatnonzero(goes_on), above[goes_on])
    # Old books set the first line of a paragraph in large type, and that one is full.
    short = rows.lengths < NEARLY_ALL * np.maximum(rows.lengths[below], np.median(rows.lengths[text]))
    short &= np.abs(rows.lengths - rows.lengths[below]) > 2 * LETTER
    closing = (below != NONE) & ~goes_on[below] & (short | set_off[below])
    closing &= _placed_over(below, rows, text, right_to_left)
    opens, closes, worded = (np.bincount(run, flags) > 0 for flags in (set_off, closing, rows.lengths > THREE_FIGURES))
    return np.asarray(marked & (opens & closes & worded & (np.bincount(run) <= _MOST_ROWS))[run])


def _placed_over(below: Array, rows: Rows, text: Array, right_to_left: bool) -> Array:
    """At the margin of the page, or centred or flush over more than a cell of a table."""
    indents = rows.insets(text)[int(right_to_left)]
    shift = np.minimum(np.abs(rows.x - rows.x[below]), np.abs(indents - indents[below]))
    return np.asarray((np.abs(indents) < LETTER) | ((shift < WORD) & (rows.lengths[below] > 1.5 * WORD)))

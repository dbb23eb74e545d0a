"""Gaps between printed columns that are so narrow, or so short, that the judge takes them for word spaces."""

import numpy as np
import scipy

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.line_raster import LineRaster
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, LETTER, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink
from ocrd_tfskew.lines.bands import LETTER_BODIES
from ocrd_tfskew.lines.cells import between_cells
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import between_cuts, in_parts
from ocrd_tfskew.lines.spaces import Spaces, in_next_rows, is_typed, rows_of_type, spaces_of

_FAR = 30  # line heights
_RAGGED = 0.35  # line heights by which the edge of justified type varies
_NARROWEST_COLUMN = 11  # line heights; the cells of a list are narrower
_JUSTIFIED = 0.5  # of the rows; the others begin or end a paragraph
_SHARES = np.array([1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4])  # of a row, before the gap between equal columns
# The wider a gap, in line heights, the fewer rows show that it is no chance.
_WIDTHS, _ROWS = (0.5, 1.0, 1.4), (5.5, 3.5, 2)
_UNEQUAL = 0.5  # of a row; any space in justified text parts it into unequal columns


def with_columns_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """Lines are cut where the spaces of several rows have the same edges, and part them into columns or cells."""
    lines, some = rows_of_type(judged, or_typed=True)
    rows = lines.only(some)
    if not np.any(rows.lengths > WORD * rows.heights):
        return judged
    spaces, typed = spaces_of(rows, ink), is_typed(judged)
    cut = between_cells(spaces, rows, typed) | (not typed and _in_gutters(spaces, rows, ink))
    if not (cut := cut & spaces.within).any():
        return judged
    return in_parts(judged, lines, *between_cuts(lines, some[spaces.before[cut]], spaces.along[cut]))


def _in_gutters(spaces: Spaces, lines: Bundle, ink: Ink) -> Array:
    if not len(spaces.before):
        return np.zeros(0, bool)
    heights, ahead = lines.heights[spaces.before], lines.directions[spaces.before]
    widths = dot(spaces.edges[:, 1] - spaces.edges[:, 0], ahead) / heights
    column = _under_each_other(spaces.edges, ahead, heights)
    sides = spaces.sides(lines) / heights
    rows, wide = np.bincount(column), sides.min(axis=0) > _NARROWEST_COLUMN
    every = np.arange(len(rows))
    usual = np.array([scipy.ndimage.median(side * heights, column, every) for side in sides])
    flush = wide & (np.abs(sides - usual[:, column] / heights).max(axis=0) < BODY)
    flush &= ~np.isin(spaces.before, spaces.before[~wide & (rows[column] > 2 * FEWEST_ALIKE)])  # a repeated entry
    narrowest = np.asarray(scipy.ndimage.minimum(widths, column, every))[column]
    equal = wide & _part_equally(sides, widths)
    # A gap after a third of a line is one of two.
    gaps = np.bincount(spaces.before, equal & spaces.within & (rows[column] > 1), len(lines))
    equal &= ~spaces.within | (np.abs(sides[0] - sides[1]) < 2 * LETTER) | (gaps[spaces.before] > 1)
    justified = np.zeros(len(rows), bool)
    for fitting, weights in ((equal, 1 / _rows_needed(widths)), (flush, _UNEQUAL / _rows_needed(narrowest))):
        # Where the entries of a list begin alike, a few are by chance as long as each other, or twice that beginning.
        justified |= (np.bincount(column, fitting * weights) >= 1) & (np.bincount(column, fitting) > _JUSTIFIED * rows)
    for number in np.flatnonzero(justified & (np.bincount(column, ~spaces.within) == 0)):
        own = np.flatnonzero(column == number)
        justified[number] = not _is_river(spaces.edges[own], ahead[own[0]], heights[own[0]], ink)
    return np.asarray((justified[column] | _closes_channel(spaces, lines, wide)) & (sides.min(axis=0) > WORD))


def _is_river(edges: Points, ahead: Points, height: float, ink: Ink) -> bool:
    """Word spaces that line up by chance: the text goes on across them in the very next rows, over and under them."""
    middles, down = edges.mean(axis=1), downward(ahead)
    middles = middles[np.argsort(middles @ down)]
    step = (middles[-1] - middles[0]) / (len(middles) - 1)
    reach = np.min((edges[:, 1] - edges[:, 0]) @ ahead) / 2 - STEP * height
    box = np.linspace(-reach, reach, 5)[:, None, None] * ahead + LETTER_BODIES[:, None] * height * down
    beyond = np.array([middles[0] - step, middles[-1] + step])
    return bool(np.all(sampled(ink.darkness, beyond[:, None, None] + box, 0).max(axis=(1, 2)) > INK_THRESHOLD))


def _rows_needed(widths: Array) -> Array:
    return np.asarray(np.interp(widths, _WIDTHS, _ROWS))


def _closes_channel(spaces: Spaces, lines: Bundle, wide: Array) -> Array:
    """The spaces in lone lines that run across a gap, the edges of which several rows near them show."""
    within, open_ = (np.flatnonzero(wide & way) for way in (spaces.within, ~spaces.within))
    closing, height = np.zeros(len(wide), bool), float(np.median(lines.heights))
    if not len(within) or len(open_) < FEWEST_ALIKE:
        return closing
    middles, ahead = spaces.edges.mean(axis=1), lines.directions[spaces.before] / height
    near = kd_tree(middles[within]).sparse_distance_matrix(
        kd_tree(middles[open_]), _FAR * height, output_type="ndarray"
    )
    a, b = within[near["i"]], open_[near["j"]]
    aligned = np.abs(dot(spaces.edges[b] - spaces.edges[a], ahead[a, None])).max(axis=1, initial=0) < CORE
    a, b = a[aligned], b[aligned]
    if len(a):
        raster, way = LineRaster(lines, np.ones(len(lines), bool), height), middles[b] - middles[a]
        met = raster.first_met(spaces.before[a], middles[a, None], way[:, None], np.linspace(0, 1, 4 * _FAR))[0]
        closing[a] = np.bincount(a, met == NONE)[a] >= FEWEST_ALIKE
    return closing


def _under_each_other(edges: Points, ahead: Points, heights: Array) -> Array:
    """For each space, a number that it shares with those that have the same edges in the rows next to it."""
    a, b, shifts = in_next_rows(edges, ahead, heights)
    nearer, further = np.sort(shifts, axis=1).T
    # An indent or the end of a paragraph widens the gap.
    aligned = (nearer < CORE) & ((further < _RAGGED) | (further > LETTER))
    return linked(len(edges), a[aligned], b[aligned])


def _part_equally(sides: Array, widths: Array) -> Array:
    """Whether gaps of these widths, with so much before and after them (2, gap), lie between equal columns."""
    left, right = sides + widths
    misses = np.abs((left + right)[:, None] - left[:, None] / _SHARES).min(axis=1)
    return np.asarray(misses < LETTER)

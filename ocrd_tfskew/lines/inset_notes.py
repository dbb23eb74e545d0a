"""Notes in smaller type that a printer let into the rows of the text, or set hard against them."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.graphs import linked
from ocrd_tfskew.geometry.measures import BODY, CORE, FULL_LINE, LETTER, STEP
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import MARGINALIA, PARAGRAPH, ROLES
from ocrd_tfskew.lines.bands import band_of_ink
from ocrd_tfskew.lines.judging.judge import JudgedLines
from ocrd_tfskew.lines.parting import in_parts
from ocrd_tfskew.lines.spaces import Spaces, in_next_rows, rows_of_type, spaces_of

_SIZES = 0.5, 0.9  # of the text's small letters; less is a dash or dots
_OUT_OF_STEP = 0.18  # line heights that closer rows gain on those of the text
_NEXT_ROW = 2.6  # line heights
_ACROSS = np.linspace(-0.6, 0.6, 25)


@dataclass(frozen=True, eq=False)
class _Notes:
    space: Array  # the one that parts each from its row of text
    size: Array  # of its type, against that of the text


def with_inset_notes_parted(judged: JudgedLines, ink: Ink) -> JudgedLines:
    """Where two or more rows of text keep to one edge, smaller type in closer rows beyond that edge is a note."""
    spaces = None
    for way in (-1, 1):  # from the text to the note
        lines, some = rows_of_type(judged)
        rows = lines.only(some)
        text = (judged.roles[some].argmax(axis=1) == ROLES.index(PARAGRAPH)) & (rows.lengths > FULL_LINE * rows.heights)
        if not text.any():
            break
        spaces = spaces or spaces_of(rows, ink)
        if notes := _notes(spaces, rows, text, ink, way):
            numbered = replace(spaces, before=some[spaces.before], after=some[spaces.after])
            judged, spaces = _parted(judged, lines, numbered, notes, way), None
    return judged


def _notes(spaces: Spaces, rows: Bundle, text: Array, ink: Ink, way: int) -> _Notes | None:
    inner, outer = (spaces.before, spaces.after)[::way]
    heights, ahead, edges = rows.heights[inner], rows.directions[inner], spaces.edges[:, ::way]
    long, short = spaces.sides(rows)[::way] / heights
    some = np.flatnonzero(text[inner] & (long > FULL_LINE) & (short > 2 * LETTER) & (short < FULL_LINE))
    if not len(some):
        return None
    a, b, shifts = in_next_rows(edges[some, :1], ahead[some], heights[some])
    block = linked(len(some), a[shifts[:, 0] < BODY], b[shifts[:, 0] < BODY])
    stacked = np.bincount(block)[block] > 1
    if not stacked.any():
        return None
    some, block = some[stacked], np.unique(block[stacked], return_inverse=True)[1]
    (start, stop), after, step = spaces.along[some].T, spaces.after[some], STEP * heights[some]
    sides = rows.spans(spaces.before[some], 0 * start, start, step), rows.spans(after, stop, rows.lengths[after], step)
    beside, notes = sides[::way]
    sizes = _small_letters(notes, ink) / _small_letters(beside, ink)
    small = (sizes > _SIZES[0]) & (sizes < _SIZES[1])
    unbent = beside.at(np.arange(len(some)), beside.lengths / 2 + way * (beside.lengths / 2 - 2 * heights[some]))[0]
    drops = dot(notes.middles - unbent, downward(ahead[some])) / heights[some]
    lowest, highest = scipy.ndimage.extrema(drops, np.where(small, block, -1), np.arange(block.max() + 1))[:2]
    fits = (highest - lowest > _OUT_OF_STEP) & (np.bincount(block, small) >= np.bincount(block) / 2)
    found = np.flatnonzero(fits[block] & (small | ~spaces.within[some]))
    # Other spaces of these rows may line up too.
    widths = np.minimum(spaces.widths[some] / heights[some], 2 * LETTER)
    found = found[np.argsort(-np.bincount(block, small * widths / sizes)[block[found]])]
    found = found[np.unique(outer[some[found]], return_index=True)[1]]
    return _Notes(some[found], sizes[found]) if len(found) else None


def _parted(judged: JudgedLines, lines: Bundle, spaces: Spaces, notes: _Notes, way: int) -> JudgedLines:
    (inner, outer), within = np.array([spaces.before, spaces.after])[::way, notes.space], spaces.within[notes.space]
    source = np.append(np.arange(len(lines)), outer[within])
    starts, stops, new = np.zeros(len(source)), lines.lengths[source], np.arange(len(lines), len(source))
    left, right = (outer[within], new)[::way]
    stops[left], starts[right] = spaces.along[notes.space[within]].T
    parts = in_parts(judged, lines, source, starts, stops)
    parts.lines.heights[new] *= notes.size[within]
    parts.roles[np.append(new, outer[~within])] = np.equal(ROLES, MARGINALIA)
    # Some rows of a note fall between those of the text, and so face none of them.
    offsets, ahead = parts.lines.middles[:, None] - spaces.edges[notes.space, (1 - way) // 2], lines.directions[inner]
    past, below = way * dot(offsets, ahead), np.abs(dot(offsets, downward(ahead))) / lines.heights[inner]
    reach = np.ptp(spaces.edges[notes.space], axis=1).max() + spaces.sides(lines)[(1 + way) // 2, notes.space].max()
    beside = (past > parts.lines.lengths[:, None] / 2) & (past < reach) & (below < _NEXT_ROW)
    parts.roles[beside.any(axis=1) & (parts.roles.argmax(axis=1) == ROLES.index(PARAGRAPH))] = np.equal(
        ROLES, MARGINALIA
    )
    return parts


def _small_letters(fine: Bundle, ink: Ink) -> Array:
    """Their height in pixels, for each line. Points are STEP apart."""
    band = band_of_ink(ink, fine, _ACROSS)
    inked = band > fine.highest_nearby(band.max(axis=0), round(LETTER / STEP)) / 2
    top, bottom = (
        fine.highest_nearby(np.max(inked * side[:, None] - ~inked, axis=0), round(CORE / STEP))
        for side in (-_ACROSS, _ACROSS)
    )
    return fine.heights * [_lower_middle(extents[extents > CORE / 2]) for extents in fine.split(top + bottom)]


def _lower_middle(values: Array) -> float:
    """Without the thin strokes, and without the tall letters."""
    return float(np.sort(values)[len(values) // 8 : len(values) // 2 + 1].mean()) if len(values) else 1.0

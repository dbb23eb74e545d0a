"""Notes in smaller type that a printer let into the rows of the text, or set hard against them."""

from dataclasses import dataclass, replace

import numpy as np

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
    (long, short), (text_end, note_start) = spaces.sides(rows)[::way], spaces.along.T[::way]
    fits = (long > FULL_LINE * heights) & (short > 2 * LETTER * heights) & (short < FULL_LINE * heights)
    if not len(some := np.flatnonzero(text[inner] & fits)):
        return None
    a, b, shifts = in_next_rows(edges[some, :1], ahead[some], heights[some])
    block = linked(len(some), a[shifts[:, 0] < BODY], b[shifts[:, 0] < BODY])
    unbent, middles = rows.at(inner, text_end - 2 * way * heights)[0], rows.at(outer, note_start + way * short / 2)[0]
    drops = dot(middles - unbent, downward(ahead)) / heights
    uneven = _out_of_step(drops[some], block)
    if not uneven.any():
        return None
    some, block = some[uneven], block[uneven]

    def letters(line: Array, edge: Array, length: Array) -> Array:
        start, stop = np.sort([edge, edge + length], axis=0)[:, some]
        return _small_letters(rows.spans(line[some], start, stop, STEP * heights[some]), ink)

    sizes = letters(outer, note_start, way * short) / letters(inner, text_end, -way * long)
    small = (sizes > _SIZES[0]) & (sizes < _SIZES[1])
    fits = np.isin(block, block[small][_out_of_step(drops[some][small], block[small])])
    fits &= (np.bincount(block, small) >= np.bincount(block) / 2)[block]
    found = np.flatnonzero(fits & (small | ~spaces.within[some]))
    # Other spaces of these rows may line up too.
    widths = np.minimum(spaces.widths[some] / heights[some], 2 * LETTER)
    found = found[np.argsort(-np.bincount(block, small * widths / sizes)[block[found]])]
    found = found[np.unique(outer[some[found]], return_index=True)[1]]
    return _Notes(some[found], sizes[found]) if len(found) else None


def _out_of_step(drops: Array, block: Array) -> Array:
    """The rows of the blocks in which some lie further below their text than others."""
    lowest = np.full(block.max(initial=0) + 1, -np.inf)
    np.maximum.at(lowest, block, drops)
    return np.isin(block, block[lowest[block] - drops > _OUT_OF_STEP])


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

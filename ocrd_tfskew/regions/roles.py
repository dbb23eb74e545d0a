"""Each line's role: the judge's likeliest, unless the line's place among the running text rules that out."""

import numpy as np

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import (
    BODY,
    CORE,
    FEWEST_ALIKE,
    FULL_LINE,
    NEARLY_ALL,
    SAME_AXIS,
    THREE_FIGURES,
    WORD,
)
from ocrd_tfskew.labels import (
    CATCH_WORD,
    FOOTNOTE,
    FURNITURE,
    GLOSSES,
    HEADER,
    HEADING,
    INTERLINEAR,
    MARGINALIA,
    PAGE_NUMBER,
    PARAGRAPH,
    ROLES,
    SIGNATURE_MARK,
)
from ocrd_tfskew.lines.neighbours import find_neighbours
from ocrd_tfskew.regions.lists import with_lists_whole
from ocrd_tfskew.regions.masthead import in_ears

GLOSS_COLUMNS = [ROLES.index(role) for role in GLOSSES]
_FURNITURE_COLUMNS = [ROLES.index(role) for role in FURNITURE]
_FOOT_COLUMNS = [ROLES.index(role) for role in (MARGINALIA, FOOTNOTE, PAGE_NUMBER, CATCH_WORD, SIGNATURE_MARK)]
_NEXT_ROW = 2.0  # line heights
_SAME_SIZE = 1.15  # a ratio of heights
_BY_HAND = 2  # times as uneven as type is; a line that is not full gets no such allowance
_SMALL_CAPITALS = 0.75  # of the text's height; a printed gloss is smaller
_FULL_SIZE = 0.9  # of the text's height and spacing; most footnotes stay below in one of them


def decide_roles(
    chances: Array, lines: Bundle, page_angle: float, printed: Array, right_to_left: bool = False
) -> tuple[Array, Array]:
    """Each line's number in ROLES, and the probability of each role's PAGE type; both kinds of gloss have one type."""
    places = lines.middles @ axes(page_angle).T  # across and down the upright page
    by_type = chances.copy()
    by_type[:, GLOSS_COLUMNS] = chances[:, GLOSS_COLUMNS].sum(axis=1, keepdims=True)
    role = by_type.argmax(axis=1)
    note = role == ROLES.index(MARGINALIA)
    between = note & (chances[:, ROLES.index(INTERLINEAR)] > by_type.max(axis=1) / 2)
    level = apart(lines.angles, page_angle) < SAME_AXIS
    level_note = note & ~between & level
    role[_under_heading(lines, places, role)] = ROLES.index(PARAGRAPH)
    role[_between_rows(lines, role == ROLES.index(PARAGRAPH), level_note, _SAME_SIZE)] = ROLES.index(MARGINALIA)
    role[between | _between_rows(lines, level_note, role == ROLES.index(PARAGRAPH))] = ROLES.index(INTERLINEAR)
    text, furniture = role == ROLES.index(PARAGRAPH), np.isin(role, _FURNITURE_COLUMNS)
    role[_amid_text(lines, places, text, furniture)] = ROLES.index(HEADING)  # as a chapter's number is
    set_in = level_note & printed & (role == ROLES.index(MARGINALIA))
    small_print = (role == ROLES.index(FOOTNOTE)) | _alone_in_row(lines, places, text, set_in)
    role[_amid_text(lines, places, text, small_print)] = ROLES.index(PARAGRAPH)
    # The end of a verse that is turned over, or the name of a speaker.
    inserted = printed & level & (role == ROLES.index(INTERLINEAR))
    role[_in_size_of_rows(lines, _alone_in_row(lines, places, text, inserted), text & printed)] = ROLES.index(PARAGRAPH)
    role[_running_on(lines, role == ROLES.index(PARAGRAPH), role == ROLES.index(FOOTNOTE))] = ROLES.index(PARAGRAPH)
    text = role == ROLES.index(PARAGRAPH)
    high = places[:, 1] < places[text, 1].min(initial=np.inf)
    aside = (role == ROLES.index(MARGINALIA)) | (printed & (role == ROLES.index(PAGE_NUMBER)))
    at_head = level & ((role == ROLES.index(HEADER)) | (high & aside))
    at_foot = level & np.isin(role, _FOOT_COLUMNS) & ~at_head
    role[_in_step_with_text(lines, text, at_head, at_foot, printed, right_to_left)] = ROLES.index(PARAGRAPH)
    for suspected, right in ((level_note, PARAGRAPH), (role == ROLES.index(HEADER), HEADING)):
        ears = in_ears(lines, places, role == ROLES.index(PARAGRAPH), role == ROLES.index(HEADING))
        role[suspected & ears] = ROLES.index(right)
    role[printed & _beside_page_number(lines, places, role)] = ROLES.index(HEADER)
    return with_lists_whole(role, lines, page_angle, right_to_left), by_type


def as_in_typescript(role: Array, lines: Bundle, page_angle: float) -> Array:
    """A typist sets a date, a greeting or a title in the place of a running head, and numbers a true one."""
    depth, number = lines.middles @ axes(page_angle)[1], role == ROLES.index(PAGE_NUMBER)
    inner = np.minimum(depth - depth.min(), depth.max() - depth) > _NEXT_ROW * lines.heights
    worded = number & inner & (lines.lengths > WORD * lines.heights)
    numbered = (np.abs(depth[:, None] - depth[number & ~worded]) < lines.heights[:, None]).any(axis=1)
    text = np.where(lines.lengths > FULL_LINE * lines.heights, ROLES.index(PARAGRAPH), ROLES.index(HEADING))
    return np.where((worded | (role == ROLES.index(HEADER))) & ~numbered, text, role)


def _in_step_with_text(
    lines: Bundle, text: Array, at_head: Array, at_foot: Array, printed: Array, right_to_left: bool
) -> Array:
    """The first and last lines of a text: they have its size, margin and spacing, and no furniture beside them."""
    if not (at_head | at_foot).any() or not text.any():
        return np.zeros(len(lines), bool)
    everything, usual = np.ones(len(lines), bool), float(np.median(lines.heights[text]))
    above, under, *beside = find_neighbours(lines, everything, usual).line.T
    near, far = np.where(at_head, under, above), np.where(at_head, under[under], above[above])
    height, ahead, length = lines.heights[near], lines.directions[near], lines.lengths[near]
    starts = lines.points[lines.last if right_to_left else lines.first]
    inwards = np.array([dot(starts - starts[other], ahead) for other in (near, far)]) * (-1 if right_to_left else 1)
    indent = np.abs(inwards).min(axis=0)
    uneven = np.abs(dot(starts - 2 * starts[near] + starts[far], downward(ahead)))
    slack = height * np.where(~printed & (lines.lengths > NEARLY_ALL * length), _BY_HAND, 1)
    by_text = (near != NONE) & (far != NONE) & text[near] & text[far]
    alike = (lines.heights * _SAME_SIZE > height) & (indent < BODY * slack) & (uneven < CORE * slack)
    alone = np.all([(other == NONE) | text[other] for other in beside], axis=0)
    # A line runs over into the next only when it is full. A short one is a line of dialogue, or ends a paragraph.
    indented, ending = inwards.max(axis=0) > BODY * height, inwards[0] < -BODY * height
    short = (
        printed
        & (lines.heights < _SAME_SIZE * height)
        & (indented | (ending & (lines.lengths > THREE_FIGURES * height)))
    )
    first = at_head & (short | (lines.lengths > np.maximum(FULL_LINE * height, NEARLY_ALL * length)))
    last = at_foot & (length > np.minimum(FULL_LINE * height, lines.lengths + WORD * height))
    return np.asarray((first | last) & by_text & alike & alone)


def _beside_page_number(lines: Bundle, places: Points, role: Array) -> Array:
    """The headings that share the first row with the page number, and so are running heads."""
    depth, heading, reach = places[:, 1], role == ROLES.index(HEADING), BODY * lines.heights
    first = depth < depth[heading | (role == ROLES.index(PARAGRAPH))].min(initial=np.inf) + reach
    numbered = (np.abs(depth[:, None] - depth[role == ROLES.index(PAGE_NUMBER)]) < reach[:, None]).any(axis=1)
    return np.asarray(heading & first & numbered)


def _running_on(lines: Bundle, text: Array, notes: Array) -> Array:
    """The footnotes that go on from the text in its size and spacing, as the numbered entries of a catalogue do."""
    if not notes.any() or not text.any():
        return np.zeros(len(lines), bool)
    above = find_neighbours(lines, text | notes, float(np.median(lines.heights[text]))).line[:, 0]
    step, stacked = dot(lines.middles - lines.middles[above], downward(lines.directions[above])), above != NONE
    rows, reached = text & stacked, text
    if rows.any() and (notes := notes & stacked).sum() >= FEWEST_ALIKE:
        alike = all(np.median(v[notes]) > _FULL_SIZE * np.median(v[rows]) for v in (step, lines.heights))
        following = notes & alike & (step < _SAME_SIZE * np.median(step[rows]))
        while (more := following & reached[above] & ~reached).any():
            reached = reached | more
    return reached & ~text


def _under_heading(lines: Bundle, places: Points, role: Array) -> Array:
    """The footnotes that are the text of a heading, since hardly any other stands between it and them."""
    notes = np.flatnonzero(role == ROLES.index(FOOTNOTE))
    (x, y), reach = places.T, lines.lengths / 2
    over = (np.abs(x - x[notes, None]) < reach + reach[notes, None]) & (y < y[notes, None])
    heading = np.where(over & (role == ROLES.index(HEADING)), y, -np.inf).max(axis=1)
    text = np.sum(over & (role == ROLES.index(PARAGRAPH)) & (y > heading[:, None]), axis=1)
    return notes[np.isfinite(heading) & (text < FEWEST_ALIKE)]


def _between_rows(lines: Bundle, suspected: Array, rows: Array, times: float = np.inf) -> Array:
    """The suspected lines that have one of `rows` right over and under them, and are at most so many times as high."""
    if not suspected.any() or not rows.any():
        return np.zeros(len(lines), bool)
    other = find_neighbours(lines, rows, float(np.median(lines.heights[rows])), _NEXT_ROW).line[:, :2]
    flanked = (other != NONE) & (lines.heights[:, None] < times * lines.heights[other])
    return np.asarray(suspected & flanked.all(axis=1))


def _in_size_of_rows(lines: Bundle, suspected: Array, rows: Array) -> Array:
    usual = np.median(lines.heights[rows]) if rows.any() else np.inf
    return np.asarray(suspected & (lines.heights > _SMALL_CAPITALS * usual))


def _alone_in_row(lines: Bundle, places: Points, text: Array, suspected: Array) -> Array:
    """The suspected lines with no text beside them in their column, as a note has that is let into it."""
    x, reach, alone = places[text, 0], lines.lengths[text] / 2, np.zeros(len(lines), bool)
    for n in np.flatnonzero(suspected & text.any()):
        across, down = np.abs(places[text] - places[n]).T
        column = np.where(across < reach, down, np.inf).argmin()
        alone[n] = not np.any((np.abs(x - x[column]) < reach[column]) & (down < lines.heights[text]))
    return alone


def _amid_text(lines: Bundle, places: Points, text: Array, suspected: Array) -> Array:
    """The suspected lines that have text over and under them, and so are in no margin of the page."""
    some = np.flatnonzero(suspected)
    (x, y), reach = places.T, lines.lengths / 2
    in_column, depth = np.abs(x[text] - x[some, None]) < reach[text], y[text] - y[some, None]
    above, below = (np.sum(in_column & (sign * depth > 0), axis=1) for sign in (-1, 1))
    dated = np.sum(depth < -_NEXT_ROW * lines.heights[text], axis=1) > 1  # as a letter is over its greeting
    return some[((above >= FEWEST_ALIKE) | dated) & (below >= FEWEST_ALIKE)]

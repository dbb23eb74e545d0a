"""Reading order, of the lines in a zone and the zones on a page."""

from collections.abc import Callable

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, NEARLY_ALL, REACH, WORD
from ocrd_tfskew.labels import FOOTNOTE, GLOSSES, HEADER, HEADING, PAGE_NUMBER, PARAGRAPH, RUNNING_TEXT
from ocrd_tfskew.lines.rules import inked_share, side_by_side

_ODD_ONE_IN = 8  # lines of a paragraph
_SPARSE = 0.4  # of the depth of the columns


def order_lines(lines: Bundle, right_to_left: bool, one_row: bool) -> Array:
    """Top to bottom, measured from the longest line, so that it holds round a bend. A row goes cell by cell."""
    longest = int(lines.lengths.argmax())
    guide, height = lines.points[lines.owner == longest], lines.heights[longest]
    along, below = curves.curve_coordinates(guide, lines.points[lines.first + lines.counts // 2])
    downwards, row = np.argsort(below, kind="stable"), np.zeros(len(lines), int)
    row[downwards] = np.cumsum(np.diff(below[downwards], prepend=below.min()) > BODY * height)
    along = -along if right_to_left else along
    order = np.lexsort((along, row))
    if not one_row:
        return order
    reach = lines.lengths / 2 - np.minimum(BODY * height, lines.lengths / 3)
    cells = _split(np.column_stack([along - reach, below, along + reach, below]), order, axis=0)
    return np.concatenate([order[np.isin(order, cell)] for cell in cells])


def order_pages(
    lines: Bundle, zone: Array, roles: list[str], angle: float, right_to_left: bool, darkness: Array, pages: list[Array]
) -> list[int]:
    """The zones of one page after those of the other. `pages` are numbers of lines, from left to right."""
    order: list[int] = []
    for page in pages[::-1] if right_to_left else pages:
        numbers, own = np.unique(zone[page], return_inverse=True)
        within = order_zones(lines.only(page), own, [roles[n] for n in numbers], angle, right_to_left, darkness)
        order += numbers[within].tolist()
    return list(dict.fromkeys(order))  # a note may reach over the spine


def order_zones(
    lines: Bundle, zone: Array, roles: list[str], angle: float, right_to_left: bool, darkness: Array
) -> list[int]:
    """The head of the page, the running text and its insets, footnotes, glosses, and the foot; each by columns."""
    frame = axes(angle) * [[-1 if right_to_left else 1], [1]]
    boxes, height = _boxes(lines, zone, np.equal(roles, PARAGRAPH), frame), float(np.median(lines.heights))

    def is_ruled(left: float, top: float, right: float, bottom: float) -> bool:
        if bottom - top < 0.8 * height:
            return False
        x, y = np.meshgrid(np.arange(left, right, CORE * height), np.arange(top, bottom, 1.5), indexing="ij")
        grid = np.stack([x, y], axis=-1) @ frame
        return bool(inked_share(darkness, grid) > NEARLY_ALL) and not side_by_side(darkness, grid, WORD * height)

    middle = (boxes[:, 1].min() + boxes[:, 3].max()) / 2
    parts = np.array([_part_of_page(role, box[1] < middle) for role, box in zip(roles, boxes, strict=True)])
    parts = parts + _insets(boxes, np.array(roles), height) / 2
    abreast = _abreast(lines, zone, np.isin(roles, RUNNING_TEXT), frame)
    narrow = np.equal(roles, PARAGRAPH) & (boxes[:, 2] - boxes[:, 0] < FULL_LINE * height)
    groups = (np.flatnonzero(parts == part) for part in np.unique(parts))
    return [n for numbers in groups for n in _by_cuts(boxes, numbers, abreast, narrow, is_ruled)]


def _abreast(lines: Bundle, zone: Array, running: Array, frame: Array) -> Array:
    """The zones that can make a column, unlike a stage direction that has its row to itself."""
    depth, some = lines.middles @ frame[1], np.flatnonzero(running[zone])
    some = some[np.argsort(depth[some])]
    close = (np.diff(depth[some]) < REACH * lines.heights[some[1:]]) & (np.diff(zone[some]) != 0)
    return np.asarray(~running | np.isin(np.arange(len(running)), zone[np.append(some[:-1][close], some[1:][close])]))


def _boxes(lines: Bundle, zone: Array, running: Array, frame: Array) -> Array:
    """Left, top, right and bottom of each zone. The odd line that runs into the next column does not widen its own."""
    points, counts = lines.points @ frame.T, np.bincount(zone)
    inset = np.column_stack([np.minimum(BODY * lines.heights, lines.lengths / 3), -0.3 * lines.heights])
    ranks = (np.cumsum(counts) - counts)[:, None] + np.outer(running * counts // _ODD_ONE_IN, (1, 0))

    def least(values: Array) -> Array:
        return np.column_stack([values[np.lexsort((values[:, n], zone))[ranks[:, n]], n] for n in range(2)])

    low, high = least(lines.lowest(points) + inset), -least(inset - lines.highest(points))
    return np.hstack([low, np.maximum(high, low)])


def _insets(boxes: Array, roles: Array, height: float) -> Array:
    """The headings round which several columns flow, as round a quotation in large type. No cut would part these."""
    headings, text, inset = roles == HEADING, boxes[roles == PARAGRAPH], np.zeros(len(boxes), bool)
    left, top, right, bottom = boxes[headings].T[..., None]
    shared = np.minimum(right, text[:, 2]) - np.maximum(left, text[:, 0])
    beside = np.minimum(bottom, text[:, 3]) - np.maximum(top, text[:, 1])
    rows = FEWEST_ALIKE * height
    flows = (shared > WORD * height) & (beside > rows)
    inset[headings] = (flows.sum(axis=1) > 1) & (flows & (text[:, 1] < top - rows)).any(axis=1)
    return inset


def _part_of_page(role: str, high: bool) -> int:
    if role in (HEADER, PAGE_NUMBER) and high:
        return 0
    return 1 if role in RUNNING_TEXT else 2 if role == FOOTNOTE else 3 if role in GLOSSES else 4


def _by_cuts(
    boxes: Array, numbers: Array, abreast: Array, narrow: Array, is_ruled: Callable[[float, float, float, float], bool]
) -> list[int]:
    """Cut at rules across the columns; else take columns where a gap runs all the way down; else take off the top."""
    order, pending = [], [numbers]
    while pending:
        numbers = pending.pop()
        if len(numbers) < 2:
            order += numbers.tolist()
            continue
        strips, rows = _split(boxes, numbers, axis=0), _split(boxes, numbers, axis=1)
        columns = _with_labels(boxes, strips, narrow) if min(len(rows), len(strips)) > 1 else strips
        downwards, ends = np.concatenate(rows), np.cumsum([len(row) for row in rows])
        if sum(abreast[column].any() for column in columns) > 1 and len(rows) < len(numbers):
            left, right = boxes[numbers, 0].min(), boxes[numbers, 2].max()
            gaps = zip(rows, rows[1:], ends, strict=False)
            ruled = [end for a, b, end in gaps if is_ruled(left, boxes[a, 3].max(), right, boxes[b, 1].min())]
            pending += (np.split(downwards, ruled) if ruled else columns)[::-1]
        elif len(columns) < len(strips):
            pending += rows[::-1]
        elif len(rows) > 1:
            pending += np.split(downwards, ends[_band_ends(boxes, rows)])[::-1]
        else:
            pending += _at_least_crossed(boxes, numbers)[::-1]
    return order


def _with_labels(boxes: Array, columns: list[Array], narrow: Array) -> list[Array]:
    """A column of a few narrow cells, such as the numbers or dates of a register, belongs to the next."""
    depth = np.ptp(boxes[np.concatenate(columns)][:, 1::2])
    filled = [sum(np.ptp(boxes[row][:, 1::2]) for row in _split(boxes, column, axis=1)) for column in columns]
    ends = [
        sum(map(len, columns[: n + 1]))
        for n, column in enumerate(columns)
        if not narrow[column].all() or filled[n] > _SPARSE * depth
    ]
    return np.split(np.concatenate(columns), ends[:-1])


def _band_ends(boxes: Array, rows: list[Array]) -> list[int]:
    """Rows that together form columns stay together, down to the next that spans them."""
    ends, band = [], rows[0]
    for number, row in enumerate(rows[1:]):
        both = np.concatenate([band, row])
        if len(_split(boxes, band, 0)) > 1 and len(_split(boxes, both, 0)) > 1 and len(both) < sum(map(len, rows)):
            band = both
        else:
            ends.append(number)
            band = row
    return ends


def _at_least_crossed(boxes: Array, numbers: Array) -> list[Array]:
    """Where no gap runs through, the first zone is the highest of those with no zone before it in its rows."""
    left, top, right, bottom = boxes[numbers].T
    middle_x, middle_y = (left + right) / 2, (top + bottom) / 2
    stacked = (left[:, None] < right) & (left < right[:, None])
    before = np.where(stacked, middle_y[:, None] > middle_y, (middle_x[:, None] > middle_x) & (top < bottom[:, None]))
    waiting, order = before.sum(axis=1), []
    for _ in numbers:
        order.append(int(np.lexsort((left, waiting))[0]))
        waiting -= before[:, order[-1]]
        waiting[order[-1]] = 2 * len(numbers)
    return list(numbers[order, None])


def _split(boxes: Array, numbers: Array, axis: int) -> list[Array]:
    numbers = numbers[np.argsort(boxes[numbers, axis], kind="stable")]
    reached = np.maximum.accumulate(boxes[numbers, axis + 2])
    return np.split(numbers, np.flatnonzero(boxes[numbers[1:], axis] > reached[:-1]) + 1)

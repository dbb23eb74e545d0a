"""One judged line as two, each with a role of its own, and two as one."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import Gaps, joined, longest_parts
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.labels import ROLES
from ocrd_tfskew.lines.judging.judge import JudgedLines

Cut = tuple[tuple[float, float], tuple[str, str]]  # the sizes and roles of two parts, as `parted` takes them


def parted(judged: JudgedLines, number: int, sizes: tuple[float, float], roles: tuple[str, str]) -> JudgedLines:
    """The parts come last in the count. Their `sizes` are in line heights, from left to right on the upright page."""
    lines = judged.lines
    way = -1 if apart(lines.angles[number], judged.page.angle) > 90 else 1
    height, length = lines.heights[number], lines.lengths[number]
    first, second = np.multiply(sizes[::way], height)
    others, twice = np.delete(np.arange(len(lines)), number), np.full(2, number)
    parts = lines.spans(twice, np.array([0, length - second]), np.array([first, length]), height / 2)
    chances: Array = np.vstack([judged.roles[others], [np.equal(ROLES, role) for role in roles[::way]]])
    return replace(
        judged.only(np.append(others, twice)), lines=Bundle.together([lines.only(others), parts]), roles=chances
    )


def parted_at(judged: JudgedLines, cuts: Mapping[int, Cut]) -> JudgedLines:
    """With a cut for each of some lines, by their numbers. The parts of the first line come last of all."""
    # From the last, since a line that is parted leaves its place in the count.
    for number in sorted(cuts, reverse=True):
        judged = parted(judged, number, *cuts[number])
    return judged


def rejoined(judged: JudgedLines, lines: Bundle, gaps: Gaps, odds: Array) -> JudgedLines:
    """With `lines` for its own, joined where `odds` are above 0. The longest part gives the direction and readings."""
    whole, new_line = joined(lines, gaps, odds)
    source = longest_parts(judged.lines, new_line)
    return replace(judged.only(source), lines=whole.reversed(apart(whole.angles, lines.angles[source]) > 90))


def in_parts(judged: JudgedLines, lines: Bundle, source: Array, starts: Array, stops: Array) -> JudgedLines:
    """The parts of `lines`, which are its own but may run the other way, between so many pixels along each `source`."""
    parts = lines.spans(source, starts, stops, lines.heights[source] / 2)
    return replace(judged.only(source), lines=parts.reversed(apart(lines.angles, judged.lines.angles)[source] > 90))


def between_cuts(lines: Bundle, line: Array, along: Array) -> tuple[Array, Array, Array]:
    """The line, start and stop of each piece, in order, that is left without the stretches `along` each `line`."""
    source = np.append(np.arange(len(lines)), line)
    starts, stops = np.append(np.zeros(len(lines)), along[:, 1]), np.append(lines.lengths, along[:, 0])
    return np.sort(source), starts[np.lexsort((starts, source))], stops[np.lexsort((stops, source))]

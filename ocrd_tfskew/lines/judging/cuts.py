"""Cutting lines wherever they may end, so that the judge gets to decide."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import cut_out
from ocrd_tfskew.finders.maps import END, FAINTEST
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.geometry.bundle import Bundle, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, FEWEST_ALIKE, FULL_LINE, LETTER, OVERHANG, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.bands import blank_places, letter_band

_SIGN_OF_AN_END = 0.02  # probability; inside a line the finder gives less
_OTHER_HAND = 1.45  # a ratio of heights; capitals and small letters seem to differ by less


def cut_at_spaces(proposal: Proposal, ink: Ink) -> Proposal:
    fine = proposal.lines.resampled(STEP)
    band = letter_band(ink, fine)
    # The finder carries a row on across an indent or a wide space. A piece there would hide how wide that is.
    inked = fine.highest(band) > FAINTEST
    proposal = proposal.with_lines(proposal.lines.only(inked), np.flatnonzero(inked))
    fine, band = fine.only(inked), band[inked[fine.owner]]
    if not len(fine):
        return proposal
    blank = blank_places(fine, band)
    run = np.cumsum(~blank | (np.diff(fine.owner, prepend=-1) > 0))
    widths = np.bincount(run, blank)
    spaces = np.flatnonzero(widths)
    middle = (np.bincount(run, blank * np.arange(len(run)))[spaces] / widths[spaces]).astype(int)
    line = fine.owner[middle]
    from_tip = np.minimum(fine.along[middle], fine.lengths[line] - fine.along[middle]) / fine.heights[line]
    ending = proposal.map_values(END, line, fine.points[middle]) > _SIGN_OF_AN_END if proposal.maps else True
    # A wide space may part columns, a word space may if the finder sees an end, and any may where other lines end.
    width = widths[spaces] * STEP
    cut = (width > LETTER) | (width >= BODY) & ending & (from_tip > 1)
    near = np.flatnonzero(~cut & (from_tip > np.where(width > CORE, BODY, OVERHANG)) & (from_tip < FULL_LINE))
    cut[near] = _ends_in_a_row(fine, middle[near]) > FEWEST_ALIKE
    words = np.flatnonzero(~cut & (width > CORE) & (from_tip > OVERHANG))
    cut[words] = _other_size(proposal, fine, middle[words])
    cut[cut] = (width[cut] > CORE) | _widest_nearby(fine, middle[cut], width[cut])
    return proposal.with_lines(*cut_out(fine, blank & np.isin(run, spaces[cut])))


def _other_size(proposal: Proposal, lines: Bundle, points: Array) -> Array:
    """Whether the writing has another size after each of these points than before it, as where a note begins."""
    line = lines.owner[points]
    offsets = np.outer([-1, 1], np.linspace(LETTER, WORD, 6)) * lines.heights[line, None, None]
    along = np.clip(lines.along[points, None, None] + offsets, 0, lines.lengths[line, None, None])
    before, after = proposal.log_heights(line, lines.at(line[:, None, None], along)[0]).mean(axis=2).T
    return np.abs(after - before) > np.log(_OTHER_HAND)


def _widest_nearby(lines: Bundle, points: Array, widths: Array) -> Array:
    """Of spaces so close together that only a letter would be left between them, the widest."""
    close = (np.diff(points) * STEP < OVERHANG) & (np.diff(lines.owner[points]) == 0)
    widest = np.ones(len(points), bool)
    widest[1:] &= ~(close & (np.diff(widths) <= 0))
    widest[:-1] &= ~(close & (np.diff(widths) > 0))
    return widest


def _ends_in_a_row(lines: Bundle, points: Array) -> Array:
    """About how many long lines end straight above and below these points, as at the edge of a block of text."""
    long = lines.lengths > 6 * lines.heights
    if not long.any():
        return np.zeros(len(points))
    height = float(np.median(lines.heights[long]))
    cell, corner = height / 4, lines.points.min(axis=0) - height
    raster = np.zeros((np.ptp(lines.points, axis=0) / cell + 9).astype(int)[::-1], np.uint8)
    x, y = np.rint((lines.points[np.append(lines.first[long], lines.last[long])] - corner) / cell).astype(int).T
    raster[y, x] = 1
    down = (downward(lines.tangents[points]) * 4).astype(np.float32)
    grid = ((lines.points[points] - corner) / cell).astype(np.float32) + np.arange(-7, 7.1, 0.5, dtype=np.float32)[
        :, None, None
    ] * down
    return sampled(cv2.dilate(raster, np.ones((5, 5), np.uint8)), grid, 0).sum(axis=0) / 2.5

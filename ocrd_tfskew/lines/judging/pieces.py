"""From a finder's proposal to whole candidate lines: cut wherever they may end, and joined again by the judge."""

from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.joining import Gaps, facing_ends, joined, longest_parts
from ocrd_tfskew.finders.maps import END_INSET, LINE
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.finders.stacks import Stacks
from ocrd_tfskew.geometry.bundle import Bundle, doubled
from ocrd_tfskew.geometry.measures import BODY, LETTER, OVERHANG, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import SURE
from ocrd_tfskew.lines.judging.cuts import cut_at_spaces
from ocrd_tfskew.lines.judging.links import describe_gaps
from ocrd_tfskew.lines.judging.networks import Features, Network
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import probability

_ROUNDS = 3  # each lets a gap sway one more row
_CROSSWISE = 25  # line heights of distance that a right angle counts for
# Log odds, in print and by hand; the training pages have far more notes and channels than real ones.
_TOWARDS_JOINING = (1.1, 0.7)
_ACROSS_TYPED_SPACE = 2.0  # log odds; a typist parts columns by more than one space
_ACROSS_RIVER = 3.0  # log odds; in print, a narrow channel that lines close above and below is made of word spaces


@dataclass(frozen=True, eq=False)
class Pieces:
    proposal: Proposal
    gaps: Gaps
    features: Features  # of the gaps
    neighbours: Array  # (gap, 2): the next gap above and below


def cut_into_pieces(proposal: Proposal, ink: Ink, strip_model: ModelPath) -> Pieces:
    cut = _with_confidences(cut_at_spaces(proposal, ink).measured())
    cut = replace(cut, lines=_aligned(cut.lines, cut.level == 0, cut.figures))
    gaps = facing_ends(cut.lines, cut.level)
    return Pieces(cut, gaps, *(describe_gaps(cut, gaps, ink, strip_model) if len(gaps.ends) else ({}, gaps.ends)))


def link_pieces(pieces: Pieces, links: Network) -> tuple[Proposal, Array]:
    """Whole candidate lines, and for each how many of its joins and cuts are expected to be wrong."""
    odds = _odds_of_joining(pieces, links) if pieces.features else np.zeros(0)
    lines, new_line = joined(pieces.proposal.lines, pieces.gaps, odds)
    source = longest_parts(pieces.proposal.lines, new_line)
    wrong = np.repeat(probability(-np.abs(odds)), 2) / 2
    unsure = np.bincount(new_line[pieces.gaps.ends.ravel() // 2], wrong, len(lines))
    whole = _with_confidences(pieces.proposal.with_lines(lines, source))
    return replace(whole, lines=whole.lines.resampled(0.5, END_INSET)), unsure


def _odds_of_joining(pieces: Pieces, links: Network) -> Array:
    widths, neighbours = pieces.gaps.widths, pieces.neighbours
    typed_space = (pieces.features["page typewritten"] > 0.5) & (widths < OVERHANG)
    prior = np.interp(pieces.features["page handwritten"], (0, 1), _TOWARDS_JOINING) + _ACROSS_TYPED_SPACE * typed_space
    channel = (pieces.features["page handwritten"] < 0.5) & (widths < OVERHANG) & (neighbours != NONE).all(axis=1)
    prior += _ACROSS_RIVER * channel * pieces.features["least bridged"]
    odds = own = links(pieces.features, neighbours)[:, 0] + prior
    # Where either answer could be right, as between the halves of verses, a column of like gaps must get one.
    alike = (neighbours != NONE) & (np.abs(widths[neighbours] - widths[:, None]) < BODY)
    for _ in range(_ROUNDS):
        odds = own + (np.tanh(odds / 2)[neighbours] * alike).sum(axis=1)
    return odds


def _with_confidences(proposal: Proposal) -> Proposal:
    if not proposal.maps:
        return proposal
    lines = proposal.lines
    strengths = proposal.map_values(LINE, lines.owner, lines.points)
    return replace(proposal, lines=replace(lines, confidences=lines.mean(strengths)))


def _aligned(lines: Bundle, fine: Array, figures: Stacks) -> Bundle:
    """A lone letter or digit takes the direction of the nearest line that shows one, as do two if the finder is unsure.

    A line that runs its own way counts as nearer, as a row's label is for a figure under an upright head.
    """
    cell, sizes = figures.cell_under(lines), lines.lengths / lines.heights
    if (stacked := cell != NONE).any():
        lines = lines.straightened(stacked, figures.cells.directions[cell])
    shortest = np.where(lines.confidences > SURE, LETTER, WORD / 2)
    long = (((sizes > shortest) & (lines.confidences > 0.65) | stacked) & fine)[lines.owner]
    short = (sizes < np.where(lines.confidences > 0.5, LETTER, OVERHANG)) & ~stacked
    if not long.any() or not short.any():
        return lines
    ahead = np.zeros((len(lines), 2))
    weight = _CROSSWISE / 2 * np.median(lines.heights)
    known = np.hstack([lines.points[long], weight * doubled(lines.tangents[long])])
    asked = np.hstack([lines.middles[short], weight * doubled(lines.directions[short])])
    ahead[short] = lines.tangents[long][kd_tree(known).query(asked)[1]]
    return lines.straightened(short, ahead)

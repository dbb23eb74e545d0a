"""From a finder's proposal to judged lines."""

from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.joining import Gaps, facing_ends, joined, repeats
from ocrd_tfskew.finders.maps import END_INSET, LINE, probability
from ocrd_tfskew.finders.proposal import Blob, Proposal
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, LETTER, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import ROLES, WRITING
from ocrd_tfskew.lines.judging.candidates import describe
from ocrd_tfskew.lines.judging.cuts import cut_at_spaces
from ocrd_tfskew.lines.judging.links import describe_gaps
from ocrd_tfskew.lines.judging.networks import Network, load_judge
from ocrd_tfskew.lines.upright import Upright
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, Readings, read_lines

_TOWARDS_JOINING = 0.8  # log odds; taught to dread a hidden gloss, the judge would cut a long line's last word off
_REPEATED = 0.45  # the share of a line that may run on another, as where two cross or meet


@dataclass(frozen=True, eq=False)
class JudgedLines:
    """One row for each candidate, in the ink's pixels."""

    lines: Bundle  # a line's confidence is the probability that it is writing
    readings: Readings
    roles: Array  # the probability of each of ROLES
    finder_confidences: Array
    unsure_links: Array  # how many of its joins and cuts are expected to be wrong
    page: Upright
    initials: tuple[Blob, ...]

    @property
    def kept(self) -> Array:
        return self.lines.confidences >= WRITING

    def only(self, kept: Array) -> "JudgedLines":
        rows = {name: getattr(self, name)[kept] for name in ("roles", "finder_confidences", "unsure_links")}
        return replace(self, lines=self.lines.only(kept), readings=self.readings.only(kept), **rows)


def judge_lines(
    proposal: Proposal, ink: Ink, line_model: ModelPath, strip_model: ModelPath, expected: float = 0
) -> JudgedLines:
    """Where text does not show which way up it is, it follows `expected`."""
    judge = load_judge(line_model)
    candidates, unsure = link_pieces(proposal, ink, judge.links, strip_model)
    lines = candidates.lines
    readings = read_lines(ink.darkness, lines, strip_model, QUICK)
    if not len(lines):
        return JudgedLines(
            lines, readings, np.zeros((0, len(ROLES))), lines.confidences, unsure, Upright(expected, 0), ()
        )
    seen = describe(candidates, readings, ink, expected)
    odds = judge.lines(seen.features, seen.neighbours)
    writing, roles = probability(odds[:, 0]), np.exp(odds[:, 1:] - odds[:, 1:].max(axis=1, keepdims=True))
    # Large text is proposed at two scales, and the strokes of its letters may pass for small lines.
    kept = np.flatnonzero(writing >= WRITING)
    merit = (writing * lines.confidences) ** 4 * lines.lengths
    writing[kept[repeats(lines.only(kept), merit[kept]) > _REPEATED]] = 0
    roles = _in_agreement(roles / roles.sum(axis=1, keepdims=True), seen.block)
    return JudgedLines(
        replace(lines, confidences=writing), readings, roles, lines.confidences, unsure, seen.page, proposal.initials
    )


def likely_lines(proposal: Proposal, ink: Ink, line_model: ModelPath, strip_model: ModelPath) -> Bundle:
    """The lines that the finder itself believes in: enough to judge a page by, and quicker."""
    lines = link_pieces(proposal, ink, load_judge(line_model).links, strip_model)[0].lines
    return lines.only(lines.confidences > WRITING)


def link_pieces(proposal: Proposal, ink: Ink, links: Network, strip_model: ModelPath) -> tuple[Proposal, Array]:
    """Whole candidate lines, and for each how many of its joins and cuts are expected to be wrong."""
    pieces, gaps = pieces_and_gaps(proposal, ink)
    if not len(gaps.ends):
        return linked(pieces, gaps, np.zeros(0))
    features, neighbours = describe_gaps(pieces, gaps, ink, strip_model)
    odds = links(features, neighbours)[:, 0] + _TOWARDS_JOINING
    # Where either answer could be right, as between the halves of verses, a column of like gaps must get one.
    alike = (neighbours != NONE) & (np.abs(gaps.widths[neighbours] - gaps.widths[:, None]) < BODY)
    return linked(pieces, gaps, odds + (np.tanh(odds / 2)[neighbours] * alike).sum(axis=1))


def pieces_and_gaps(proposal: Proposal, ink: Ink) -> tuple[Proposal, Gaps]:
    pieces = _with_confidences(cut_at_spaces(proposal, ink).measured())
    pieces = replace(pieces, lines=_aligned(pieces.lines, pieces.level == 0))
    return pieces, facing_ends(pieces.lines, pieces.level)


def linked(pieces: Proposal, gaps: Gaps, odds: Array) -> tuple[Proposal, Array]:
    lines, new_line = joined(pieces.lines, gaps, odds)
    source = np.empty(len(lines), int)
    source[new_line] = np.arange(len(new_line))
    unsure = np.bincount(new_line[gaps.ends.ravel() // 2], np.repeat(probability(-np.abs(odds)), 2) / 2, len(lines))
    whole = _with_confidences(pieces.with_lines(lines, source))
    return replace(whole, lines=whole.lines.resampled(0.5, END_INSET)), unsure


def _in_agreement(roles: Array, block: Array) -> Array:
    """The judge favours rare roles, so an unsure line follows the others of its block."""
    others = np.column_stack([np.bincount(block, column) for column in roles.T])[block] - roles
    agreed = roles * (others / (others.sum(axis=1, keepdims=True) + 1) + 0.12)
    return agreed / agreed.sum(axis=1, keepdims=True)


def _with_confidences(proposal: Proposal) -> Proposal:
    if not proposal.maps:
        return proposal
    lines = proposal.lines
    strengths = proposal.map_values(LINE, lines.owner, lines.points)
    return replace(proposal, lines=replace(lines, confidences=lines.mean(strengths)))


def _aligned(lines: Bundle, fine: Array) -> Bundle:
    """A lone letter or digit takes the direction of the nearest long line."""
    sizes = lines.lengths / lines.heights
    long, short = ((sizes > WORD / 2) & (lines.confidences > 0.65) & fine)[lines.owner], sizes < LETTER
    if not long.any() or not short.any():
        return lines
    ahead = np.zeros((len(lines), 2))
    ahead[short] = lines.tangents[long][kd_tree(lines.points[long]).query(lines.middles[short])[1]]
    straight = lines.middles[lines.owner] + (lines.along - lines.lengths[lines.owner] / 2)[:, None] * ahead[lines.owner]
    return replace(lines, points=np.where(short[lines.owner, None], straight, lines.points))

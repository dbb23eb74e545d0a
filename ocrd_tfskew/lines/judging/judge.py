"""From a finder's proposal to judged lines."""

from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import repeats
from ocrd_tfskew.finders.maps import log_odds_of, probability
from ocrd_tfskew.finders.proposal import Blob, Proposal
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, SAME_AXIS, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import GLOSSES, POSSIBLE, ROLES, SURE, WRITING
from ocrd_tfskew.lines.judging.candidates import describe
from ocrd_tfskew.lines.judging.networks import load_judge
from ocrd_tfskew.lines.judging.pieces import cut_into_pieces, link_pieces
from ocrd_tfskew.lines.upright import SURE_ODDS, Upright, upright_evidence
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, Readings, read_in_mirror, read_lines

_REPEATED = 0.45  # the share of a line that may run on another, as where two cross or meet
_BETTER_IN_MIRROR = 0.3  # in the probability of text
_CLEAR_ALONE = 0.8  # by the finder and the strip model together
_WRITING_ODDS = log_odds_of(WRITING)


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
    candidates, unsure = link_pieces(cut_into_pieces(proposal, ink, strip_model), judge.links)
    lines = candidates.lines
    readings = read_lines(ink.darkness, lines, strip_model, QUICK)
    if not len(lines):
        return JudgedLines(
            lines, readings, np.zeros((0, len(ROLES))), lines.confidences, unsure, Upright(expected, 0), ()
        )
    seen = describe(candidates, readings, ink, strip_model, expected)
    odds = judge.lines(seen.features, seen.neighbours)
    writing = probability(odds[:, 0] + _lean_of_block(odds[:, 0], seen.block))
    if writing.max() < WRITING:  # what the judge took for the main text was stains, so it misjudged the rest
        writing[(writing > POSSIBLE) & (lines.confidences * readings.text > _CLEAR_ALONE)] = 0.5
    writing[_from_the_back(writing, lines, readings, ink, strip_model)] = 0
    # The grain of a dither runs askew, and is no text to the strip model.
    askew = apart(lines.angles, seen.page.angle, 180) > SAME_AXIS
    writing[askew & (writing < 0.5) & (readings.text < WRITING) & (lines.lengths > FULL_LINE * lines.heights)] = 0
    roles = np.exp(odds[:, 1:] - odds[:, 1:].max(axis=1, keepdims=True))
    # Large text is proposed at two scales, and the strokes of its letters may pass for small lines.
    kept = np.flatnonzero(writing >= WRITING)
    merit = writing**4 * lines.merits
    writing[kept[repeats(lines.only(kept), merit[kept]) > _REPEATED]] = 0
    # What stands upside down on its page is a note, unless the judge is sure of another role.
    inverted = -upright_evidence(lines, readings) * np.cos(np.radians(lines.angles - seen.page.angle))
    roles *= np.exp(np.outer(np.clip(inverted - 1, 0, SURE_ODDS), np.isin(ROLES, GLOSSES)))
    roles = _in_agreement(roles / roles.sum(axis=1, keepdims=True), seen.block)
    return JudgedLines(
        replace(lines, confidences=writing), readings, roles, lines.confidences, unsure, seen.page, proposal.initials
    )


def likely_lines(proposal: Proposal, ink: Ink, line_model: ModelPath, strip_model: ModelPath) -> Bundle:
    """The lines that the finder itself believes in: enough to judge a page by, and quicker."""
    lines = link_pieces(cut_into_pieces(proposal, ink, strip_model), load_judge(line_model).links)[0].lines
    return lines.only(lines.confidences > WRITING)


def _from_the_back(writing: Array, lines: Bundle, readings: Readings, ink: Ink, strip_model: ModelPath) -> Array:
    """The numbers of the unsure lines that read far better in a mirror."""
    unsure = (writing >= WRITING) & (writing < SURE) & (readings.text < SURE)
    suspects = np.flatnonzero(unsure & (lines.lengths > WORD * lines.heights))
    if not len(suspects):
        return suspects
    mirrored = read_in_mirror(ink.darkness, lines.only(suspects), strip_model, QUICK).text
    return suspects[mirrored > readings.text[suspects] + _BETTER_IN_MIRROR]


def _sum_of_others(values: Array, block: Array) -> Array:
    return np.bincount(block, values)[block] - values


def _lean_of_block(odds: Array, block: Array) -> Array:
    """Up to 1 in log odds, towards what the other lines of its block are: a note or a caption is kept or lost whole."""
    return _sum_of_others(np.tanh(odds - _WRITING_ODDS), block) / np.bincount(block)[block]


def _in_agreement(roles: Array, block: Array) -> Array:
    """The judge favours rare roles, so an unsure line follows the others of its block."""
    others = np.column_stack([_sum_of_others(column, block) for column in roles.T])
    agreed = roles * (others / (others.sum(axis=1, keepdims=True) + 1) + 0.12)
    return agreed / agreed.sum(axis=1, keepdims=True)

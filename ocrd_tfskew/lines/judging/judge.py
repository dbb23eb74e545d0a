"""From a finder's proposal to judged lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.proposal import Blob, Proposal
from ocrd_tfskew.finders.repeats import outdone
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FULL_LINE, OTHER_SIZE, SAME_AXIS, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import ARABIC, GLOSSES, PARAGRAPH, POSSIBLE, ROLES, RUNNING_TEXT, SCRIPT_CLASSES, SURE, WRITING
from ocrd_tfskew.lines.judging.candidates import FAINT, Candidates, describe, plainly_legible
from ocrd_tfskew.lines.judging.lengths import fit_for_length
from ocrd_tfskew.lines.judging.lone_letters import lone_letters
from ocrd_tfskew.lines.judging.mirror import BETTER_IN_MIRROR
from ocrd_tfskew.lines.judging.networks import Network, load_judge
from ocrd_tfskew.lines.judging.open_book import find_spine, pages_of
from ocrd_tfskew.lines.judging.outer_columns import cells_of_grid, hanging_labels
from ocrd_tfskew.lines.judging.pictures import captions, in_pictures
from ocrd_tfskew.lines.judging.pieces import cut_into_pieces, link_pieces
from ocrd_tfskew.lines.judging.staves import on_staves
from ocrd_tfskew.lines.judging.tears import with_tears_mended
from ocrd_tfskew.lines.judging.vowels import only_vowel_marks
from ocrd_tfskew.lines.upright import SURE_ODDS, Upright, upright_evidence
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import log_odds_of, probability
from ocrd_tfskew.strips.reading import Readings, read_lines

_WRITING_ODDS = log_odds_of(WRITING)
_HAZY, _CLEAR = 0.5, 0.7  # the finder's confidence
_CONCEIVABLE = 0.01  # the judge gives less to the lines of a facing page or a caption
_ON_PAPER = 0.13  # a library's caption lies on a ground that is more even than the text's, by this share
_BY_LINE = "roles", "finder_confidences", "unsure_links"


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
    texture: Array | None = None  # on `Ink.ground`: 1 where cloth, leather or wood has passed for lines
    spine: float | None = None  # of an open book: pixels across the upright scan
    torn: bool = False  # whether lines were joined across a tear

    @property
    def pages(self) -> list[Array]:
        """The numbers of the lines on each page of the scan, from left to right."""
        return pages_of(self.lines, self.spine, self.page.angle)

    @property
    def rightward(self) -> Bundle:
        """The lines, each running from left to right on the upright page."""
        return self.lines.reversed(apart(self.lines.angles, self.page.angle) > 90)

    @property
    def kept(self) -> Array:
        return self.lines.confidences >= WRITING

    @property
    def running(self) -> Array:
        """Whether each line is most likely running text."""
        return np.asarray(np.isin(ROLES, RUNNING_TEXT)[self.roles.argmax(axis=1)])

    @property
    def mostly_arabic(self) -> bool:
        lengths = self.lines.lengths
        return bool(self.readings.script[:, SCRIPT_CLASSES.index(ARABIC)] @ lengths > lengths.sum() / 2)

    @property
    def share_in_print(self) -> float:
        return 1 - float(np.average(self.readings.handwritten, weights=self.lines.lengths))

    @property
    def printed(self) -> Array:
        """Figures look much alike in type and by hand, so on a printed page only a sure line is handwritten."""
        hand, lengths = self.readings.handwritten, self.lines.lengths
        return np.asarray(hand < (SURE if hand @ lengths < lengths.sum() / 3 else 0.5))

    def only(self, kept: Array) -> "JudgedLines":
        rows = {name: getattr(self, name)[kept] for name in _BY_LINE}
        return replace(self, lines=self.lines.only(kept), readings=self.readings.only(kept), **rows)

    def with_lines_of(self, parts: Sequence["JudgedLines"]) -> "JudgedLines":
        rows: dict[str, Any] = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _BY_LINE}
        readings = Readings.together([part.readings for part in parts])
        return replace(self, lines=Bundle.together([part.lines for part in parts]), readings=readings, **rows)


def judge_lines(
    proposal: Proposal, ink: Ink, line_model: ModelPath, strip_model: ModelPath, expected: float = 0
) -> JudgedLines:
    """Where text does not show which way up it is, it follows `expected`."""
    judge = load_judge(line_model)
    linked, unsure = link_pieces(cut_into_pieces(proposal, ink, strip_model), judge.links)
    candidates, unsure = with_tears_mended(linked, unsure)
    lines = candidates.lines
    if not len(lines):
        unread = read_lines(ink.darkness, lines, strip_model)
        return JudgedLines(
            lines, unread, np.zeros((0, len(ROLES))), lines.confidences, unsure, Upright(expected, 0), ()
        )
    whole = _judged(candidates, unsure, judge.lines, ink, strip_model, expected)
    kept = whole.only(whole.kept)
    whole = replace(
        whole, spine=find_spine(kept.lines, kept.running, whole.page.angle, ink), torn=candidates is not linked
    )
    if whole.spine is None:
        return whole
    pages = [(candidates.with_lines(lines.only(own), own), unsure[own]) for own in whole.pages]
    return whole.with_lines_of([_judged(*page, judge.lines, ink, strip_model, whole.page.angle) for page in pages])


def _judged(
    candidates: Proposal, unsure: Array, network: Network, ink: Ink, strip_model: ModelPath, expected: float
) -> JudgedLines:
    lines, seen = candidates.lines, describe(candidates, ink, strip_model, expected)
    readings, odds = seen.readings, network(seen.features, seen.neighbours)
    writing = probability(odds[:, 0] + _lean_of_block(odds[:, 0], seen.block))
    writing = _checked_by_reading(writing, lines, seen)
    writing[on_staves(lines, readings.text, ink)] = 0
    if candidates.maps:  # only the line model knows how clear a line is
        writing[in_pictures(lines, writing, ink)] = WRITING / 2  # near enough to be shown as uncovered
        writing = np.maximum(writing, WRITING * captions(lines, seen))
    writing = np.where(seen.columns, 0, np.maximum(writing, seen.words_of_columns * SURE * readings.text))
    # The judge takes a narrow outer column for the stubs of a facing page, or for notes.
    cells = candidates.figures.in_tables(lines) | cells_of_grid(lines, writing, seen, ink)
    writing = np.maximum(writing, SURE * (cells | hanging_labels(lines, writing, seen, ink)))
    writing = np.maximum(writing, WRITING * lone_letters(lines, writing, seen))
    writing[only_vowel_marks(lines, writing >= WRITING, readings, ink.components)] = 0
    roles = np.exp(odds[:, 1:] - odds[:, 1:].max(axis=1, keepdims=True))
    roles[cells, ROLES.index(PARAGRAPH)] += 1
    # Large text is proposed at two scales, and the strokes of its letters may pass for small lines.
    kept = np.flatnonzero(writing >= WRITING)
    merit = writing**4 * lines.merits
    plain = (readings.text > SURE) & (lines.confidences > SURE) & (lines.lengths > WORD * lines.heights)
    writing[kept[outdone(lines.only(kept), merit[kept], plain[kept])]] = 0
    # What stands upside down on its page is a note, unless the judge is sure of another role.
    inverted = -upright_evidence(lines, readings) * np.cos(np.radians(lines.angles - seen.page.angle))
    roles *= np.exp(np.outer(np.clip(inverted - 1, 0, SURE_ODDS), np.isin(ROLES, GLOSSES)))
    roles = fit_for_length(roles / roles.sum(axis=1, keepdims=True), lines, writing >= WRITING, seen.page.angle)
    roles = _in_agreement(roles, seen.block)
    return JudgedLines(
        replace(lines, confidences=writing), readings, roles, lines.confidences, unsure, seen.page, candidates.initials
    )


def likely_lines(proposal: Proposal, ink: Ink, line_model: ModelPath, strip_model: ModelPath) -> Bundle:
    """The lines that the finder itself believes in: enough to judge a page by, and quicker."""
    lines = link_pieces(cut_into_pieces(proposal, ink, strip_model), load_judge(line_model).links)[0].lines
    return lines.only(lines.confidences > WRITING)


def _checked_by_reading(writing: Array, lines: Bundle, seen: Candidates) -> Array:
    """Of a long unsure line, the strip model can tell whether it is show-through, grain, or writing after all."""
    long, faint = lines.lengths > FULL_LINE * lines.heights, np.exp(seen.features["darkness"]) < FAINT
    worded = lines.lengths > WORD * lines.heights
    askew = apart(lines.angles, seen.page.angle, 180) > SAME_AXIS  # so it is no stub of the facing page
    in_mirror, confidence, text = (
        (seen.features[name] + seen.features[f"block's {name}"]) / 2  # steadier than a line's own
        for name in ("better in a mirror", "confidence", "text")
    )
    backwards = in_mirror > BETTER_IN_MIRROR
    mirrored = faint & backwards & (writing < SURE)
    hazy = (confidence < _HAZY) & (seen.readings.text < SURE)
    streak = (askew & (seen.readings.text < WRITING) | hazy) & (writing < 0.5)
    plain = plainly_legible(lines, seen) & (writing > _CONCEIVABLE) & (seen.features["on made-up ground"] < _ON_PAPER)
    note = askew & ~faint & (plain | long & (seen.readings.text > SURE) & (writing > POSSIBLE))
    # A blur hides its letters from the strip model, and the judge then takes it for show-through.
    of_block = (np.bincount(seen.block, writing) / np.bincount(seen.block))[seen.block]
    blurred = ~askew & ~backwards & (confidence > _CLEAR) & (np.maximum(writing, of_block) > _CONCEIVABLE)
    blurred &= ~faint | (text > _WRITING_ODDS)
    # The edge of a tinted panel passes for a line of small writing.
    small = lines.heights < seen.body.height / OTHER_SIZE
    blurred &= ~small
    rim = small & faint & worded & (seen.readings.text < WRITING) & (writing < 0.5)
    kept = np.maximum(writing, WRITING)
    return np.select([long & (mirrored | streak) | rim, note | long & blurred], [0, kept], writing)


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

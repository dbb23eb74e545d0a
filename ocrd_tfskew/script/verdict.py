"""From the votes of single lines to the script of lines, regions and pages."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, NO_TEXT, PRINTED, SCRIPT_CLASSES

_STRANGER = 0.06  # the prior for a line to differ from all others on its page
_LABEL_CONFIDENCE = 0.5
_SECOND_SCRIPT_CONFIDENCE, _SECOND_SCRIPT_SIZE = 0.85, 4
_TEXT = np.array(SCRIPT_CLASSES) != NO_TEXT


@dataclass(frozen=True)
class Script:
    """What a line, a zone or a page is written in."""

    script: str | None = None  # "Arab" or "Latn"; None for any other script, for no text, and when unsure
    production: str | None = None  # "printed" or "handwritten"; None whenever `script` is
    confidence: float = 0.0  # 0 to 1, in `script`
    secondary: str | None = None  # the other of the two scripts, if some line is clearly in it


@dataclass(frozen=True, eq=False)
class Vote:
    script: Array  # the probability of each of SCRIPT_CLASSES
    handwritten: float  # probability
    size: float  # the line's length in line heights

    @property
    def weight(self) -> float:
        return self.size * float(self.script[_TEXT].sum()) + 1e-9


def in_context(votes: Sequence[Vote]) -> list[Vote]:
    """Each vote given the others on its page, which settles a short or doubtful line and leaves a clear one."""
    if not votes:
        return []
    page = _pooled(votes)
    prior, hand = page.script + _STRANGER, (page.handwritten + _STRANGER) / (1 + 2 * _STRANGER)
    settled = []
    for vote in votes:
        odds = vote.script * prior * _TEXT + 1e-9 * _TEXT
        script = np.where(_TEXT, odds / odds.sum() * vote.script[_TEXT].sum(), vote.script)
        handwritten = vote.handwritten * hand / (vote.handwritten * hand + (1 - vote.handwritten) * (1 - hand))
        settled.append(Vote(script, handwritten, vote.size))
    return settled


def verdict(votes: Sequence[Vote]) -> Script:
    """The script of one line, or of several together."""
    votes = [vote for vote in votes if SCRIPT_CLASSES[vote.script.argmax()] != NO_TEXT]
    if not votes:
        return Script()
    shares = _pooled(votes).script
    best = int(shares.argmax())
    if SCRIPT_CLASSES[best] not in (ARABIC, LATIN):
        return Script()
    other = SCRIPT_CLASSES.index(LATIN if SCRIPT_CLASSES[best] == ARABIC else ARABIC)
    second = [v for v in votes if v.script[other] > _SECOND_SCRIPT_CONFIDENCE and v.size > _SECOND_SCRIPT_SIZE]
    # Lines that are clearly in the second script cast no doubt on the first.
    first = _pooled([vote for vote in votes if vote not in second])
    if first.script[best] < _LABEL_CONFIDENCE:
        return Script()
    production = HANDWRITTEN if first.handwritten > 0.5 else PRINTED
    return Script(
        SCRIPT_CLASSES[best], production, float(first.script[best]), SCRIPT_CLASSES[other] if second else None
    )


def _pooled(votes: Sequence[Vote]) -> Vote:
    weights = [vote.weight for vote in votes]
    script = np.average([vote.script for vote in votes], axis=0, weights=weights)
    return Vote(script, float(np.average([vote.handwritten for vote in votes], weights=weights)), sum(weights))

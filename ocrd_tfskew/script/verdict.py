"""From the votes of single lines to the script of lines, regions and pages."""

from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.measures import WORD
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, NO_TEXT, PRINTED, SCRIPT_CLASSES, SURE

_STRANGER = 0.04  # the prior for a line to differ from all others on its page
_NO_TEXT = SCRIPT_CLASSES.index(NO_TEXT)
_LABELLED = (ARABIC, LATIN)  # the first two classes


@dataclass(frozen=True)
class Script:
    """What a line, a zone or a page is written in."""

    script: str | None = None  # "Arab" or "Latn"; None for any other script, for no text, and when unsure
    production: str | None = None  # "printed" or "handwritten"; None whenever `script` is
    confidence: float = 0.0  # 0 to 1, in `script`
    secondary: str | None = None  # the other of the two scripts, if some line is clearly in it
    typewritten: bool = False  # whether "printed" text comes from a typewriter


@dataclass(frozen=True, eq=False)
class Votes:
    """One row for each line."""

    script: Array  # the probability of each of SCRIPT_CLASSES
    handwritten: Array  # probability
    typewritten: Array  # probability
    sizes: Array  # the line's length in line heights

    @property
    def weights(self) -> Array:
        return self.sizes * (1 - self.script[:, _NO_TEXT]) + 1e-9

    def only(self, kept: Array) -> "Votes":
        return Votes(*(values[kept] for values in vars(self).values()))

    def as_writing(self) -> "Votes":
        """For lines that are known to be writing, however faint."""
        script = self.script * (np.arange(len(SCRIPT_CLASSES)) != _NO_TEXT) + 1e-9
        return replace(self, script=script / script.sum(axis=1, keepdims=True), sizes=self.weights + self.sizes / 10)


def in_context(votes: Votes) -> Votes:
    """Each vote given the others on its page, which settles a short or doubtful line and leaves a clear one."""
    if not len(votes.sizes):
        return votes

    def settled(chances: Array) -> Array:
        odds = (chances + 1e-9) * (np.average(chances, axis=0, weights=votes.weights) + _STRANGER)
        return odds / odds.sum(axis=1, keepdims=True)

    none = votes.script[:, _NO_TEXT:]
    hand, typed = (settled(np.column_stack([p, 1 - p]))[:, 0] for p in (votes.handwritten, votes.typewritten))
    return Votes(np.hstack([settled(votes.script[:, :_NO_TEXT]) * (1 - none), none]), hand, typed, votes.sizes)


def verdict(votes: Votes) -> Script:
    """The script of several lines together."""
    return verdicts(votes, np.zeros(len(votes.sizes), int), 1)[0]


def verdicts(votes: Votes, group: Array, count: int) -> list[Script]:
    """The script of each of `count` groups of lines."""

    def pooled(values: Array, weights: Array) -> Array:
        return np.bincount(group, values * weights, count) / (np.bincount(group, weights, count) + 1e-12)

    rows, weights = np.arange(len(group)), votes.weights * (votes.script.argmax(axis=1) != _NO_TEXT)
    best = np.argmax([pooled(chances, weights) for chances in votes.script.T], axis=0)
    other = (best == 0) * 1
    # One line names a second script for its whole page, so it must be clear.
    second = (votes.script[rows, other[group]] > SURE) & (votes.sizes > WORD)
    # Lines that are clearly in the second script cast no doubt on the first.
    first = (
        pooled(v, weights * ~second) for v in (votes.script[rows, best[group]], votes.handwritten, votes.typewritten)
    )
    table = zip(best.tolist(), np.bincount(group, second, count).tolist(), *(v.tolist() for v in first), strict=True)
    return [
        Script(
            _LABELLED[n],
            HANDWRITTEN if hand > 0.5 else PRINTED,
            sure,
            _LABELLED[1 - n] if mixed else None,
            hand <= 0.5 < typed,
        )
        if n < len(_LABELLED) and sure >= 0.5
        else Script()
        for n, mixed, sure, hand, typed in table
    ]

"""The classes of script, production and role, and a line whose truth is known. Private."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.centre_line import CentreLine

ARABIC = "Arab"
LATIN = "Latn"
OTHER_SCRIPT = "other"
NO_TEXT = "none"
SCRIPT_CLASSES = (ARABIC, LATIN, OTHER_SCRIPT, NO_TEXT)
PRINTED = "printed"
HANDWRITTEN = "handwritten"
TYPEWRITTEN = "typewritten"
# What a line is on its page. All but INTERLINEAR are PAGE's region types.
PARAGRAPH = "paragraph"
HEADING = "heading"
MARGINALIA = "marginalia"
INTERLINEAR = "interlinear"
FOOTNOTE = "footnote"
HEADER = "header"
PAGE_NUMBER = "page-number"
CATCH_WORD = "catch-word"
SIGNATURE_MARK = "signature-mark"
DROP_CAPITAL = "drop-capital"
ROLES = (PARAGRAPH, HEADING, MARGINALIA, INTERLINEAR, FOOTNOTE, HEADER, PAGE_NUMBER, CATCH_WORD, SIGNATURE_MARK)
GLOSSES = (MARGINALIA, INTERLINEAR)
RUNNING_TEXT = (PARAGRAPH, HEADING)
FURNITURE = HEADER, PAGE_NUMBER, CATCH_WORD, SIGNATURE_MARK
BRIEF_ROLES = (PAGE_NUMBER, CATCH_WORD)  # never a full line, as a signature mark with the book's title can be

# Probabilities.
POSSIBLE = 0.13  # from which something is put before the judge, or shown to the user
WRITING = 0.35  # from which something counts as writing; a lost line costs more than a false one
SURE = 0.9  # from which one piece of evidence may overrule what is expected


@dataclass(frozen=True, eq=False)
class LabelledLine:
    centre: CentreLine
    baseline: Points | None = None
    script: str | None = None
    production: str | None = None
    upright: bool = True  # whether `centre` is known to run from left to right
    text: str = ""
    role: str | None = None  # one of ROLES, or DROP_CAPITAL
    vertical: bool = False  # upright letters under each other, as in Japanese; `centre` then runs downwards

    def moved(self, move: Callable[[Points], Points], factor: float = 1.0) -> "LabelledLine":
        """The line with its points mapped by `move`, which scales lengths by `factor`."""
        centre = CentreLine(move(self.centre.points), self.centre.height * factor)
        return replace(self, centre=centre, baseline=None if self.baseline is None else move(self.baseline))

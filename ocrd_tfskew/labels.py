"""The script and production classes, and a line whose truth is known. Private."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.centre_line import CentreLine

ARABIC, LATIN, OTHER_SCRIPT, NO_TEXT = "Arab", "Latn", "other", "none"
SCRIPT_CLASSES = (ARABIC, LATIN, OTHER_SCRIPT, NO_TEXT)
PRINTED, HANDWRITTEN = "printed", "handwritten"
PRODUCTIONS = (PRINTED, HANDWRITTEN)


@dataclass(frozen=True, eq=False)
class LabelledLine:
    centre: CentreLine
    baseline: Points | None = None
    script: str | None = None
    production: str | None = None
    upright: bool = True  # whether `centre` is known to run from left to right
    text: str = ""

    def moved(self, move: Callable[[Points], Points], factor: float = 1.0) -> "LabelledLine":
        """The line with its points mapped by `move`, which scales lengths by `factor`."""
        centre = CentreLine(move(self.centre.points), self.centre.height * factor)
        return replace(self, centre=centre, baseline=None if self.baseline is None else move(self.baseline))

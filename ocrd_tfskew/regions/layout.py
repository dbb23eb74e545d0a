"""The result of segmenting a page. All points are (x, y) in the pixels of the input."""

from dataclasses import dataclass, field

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.geometry.measures import SOME_TEXT
from ocrd_tfskew.labels import PARAGRAPH
from ocrd_tfskew.regions.block_counting import BlockCount
from ocrd_tfskew.script.verdict import Script

_FAR_SHORT = 0.6  # of the expected length; block counting is too rough to tell a smaller loss


@dataclass(frozen=True, eq=False)
class Line:
    """One line of text."""

    polygon: Points  # whole pixels; valid, and inside its zone
    baseline: Points  # whole pixels; from left to right in the upright text, whatever the script
    height: float  # pixels; about 0.7 of the usual distance between lines of this size
    confidence: float  # 0 to 1, that it is writing
    script: Script


@dataclass(frozen=True, eq=False)
class Zone:
    """Neighbouring lines of one direction and one type."""

    polygon: Points  # whole pixels; valid, and inside the image
    orientation: float  # degrees clockwise that make its text upright, in (-180, 180]
    upright_confidence: float  # 0 to 1, that it is not upside down at that orientation
    lines: tuple[Line, ...]  # in reading order
    blocks: BlockCount
    script: Script
    # PAGE's: paragraph, heading, marginalia, footnote, header, page-number, catch-word, signature-mark, drop-capital
    type: str = PARAGRAPH
    type_confidence: float = 0.0  # 0 to 1
    interlinear: bool = False  # whether marginalia stand between the lines of the main text


@dataclass(frozen=True, eq=False)
class Layout:
    """The zones of a page."""

    zones: tuple[Zone, ...] = ()  # in reading order
    script: Script = field(default_factory=Script)
    found_length: float = 0.0  # pixels of line that were found
    expected_length: float = 0.0  # pixels of line that block counting predicts from the ink
    uncovered: tuple[Points, ...] = ()  # outlines of what looks like writing and is in no line
    rejected: tuple[Points, ...] = ()  # centre lines that were proposed and judged to be no writing
    risk: float = 0.0  # 0 to 1, that the page needs correcting
    doubts: tuple[str, ...] = ()  # why, if the risk is high

    @property
    def lines(self) -> tuple[Line, ...]:
        """All lines, in reading order."""
        return tuple(line for zone in self.zones for line in zone.lines)

    @property
    def falls_short(self) -> bool:
        """Whether much of the ink that looks like writing is in no line."""
        height = min((line.height for line in self.lines), default=0)
        missing = self.expected_length - self.found_length
        return self.found_length < _FAR_SHORT * self.expected_length and missing > SOME_TEXT * height

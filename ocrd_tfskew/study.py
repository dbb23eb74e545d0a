"""One image under analysis. Each step is done once, however many questions need it. Private."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.choices import chosen
from ocrd_tfskew.finders.learned import find_by_model, find_roughly
from ocrd_tfskew.finders.paving.finder import find_by_paving
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import Ink, extract_ink
from ocrd_tfskew.lines.areas import OUTSIDE, cut_by_areas
from ocrd_tfskew.lines.facing import without_facing_page
from ocrd_tfskew.lines.gutters import cut_at_gutters
from ocrd_tfskew.lines.outlined import centre_of_outline
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.orientation import Orientation, find_orientation
from ocrd_tfskew.regions.builder import build_layout
from ocrd_tfskew.regions.layout import Layout
from ocrd_tfskew.script.gabor import vote_by_gabor
from ocrd_tfskew.script.learned import vote_by_model
from ocrd_tfskew.script.verdict import Vote
from ocrd_tfskew.skew.scores import METHODS
from ocrd_tfskew.skew.search import Peak, sweep
from ocrd_tfskew.strips.reading import Reading, read_lines

FINDERS: dict[str, Callable[["Study"], list[CentreLine]]] = {
    "learned": lambda study: study.lines,
    "paving": lambda study: find_by_paving(study.ink),
}
CLASSIFIERS: dict[str, Callable[["Study", Sequence[CentreLine], ModelPath], list[Vote]]] = {
    "learned": lambda study, lines, _: vote_by_model(study.ink.darkness, lines, study.strip_model),
    "gabor": lambda study, lines, references: vote_by_gabor(study.ink.darkness, lines, references),
}
# The less sure the finder is of a line, the surer the strip model must be that it holds text.
_FINDER_SURE, _LEAST_TEXT = (0.5, 0.75), (0.95, 0.7)


class Study:
    """Shapes and outlines that go in, and results that come out, are in the pixels of the image."""

    def __init__(self, image: Array, line_model: ModelPath = None, strip_model: ModelPath = None) -> None:
        self.ink: Ink = extract_ink(image)
        self.line_model: ModelPath = line_model
        self.strip_model: ModelPath = strip_model
        self._page_peak: Peak | None = None

    @cached_property
    def rough_lines(self) -> list[CentreLine]:
        return find_roughly(self.ink, self.line_model)

    @cached_property
    def lines(self) -> list[CentreLine]:
        return find_by_model(self.ink, self.rough_lines, self.line_model)

    def orientation(self, method: str, area: BaseGeometry | None = None, expected: float = 0) -> Orientation:
        score = chosen(METHODS, method, "method")
        found, peak = find_orientation(self.ink, self.lines_in(area), score, self.strip_model, expected)
        self._page_peak = self._page_peak if area else peak
        return found

    def peak(self, method: str, angle: float) -> Peak | None:
        """The energy over angle that decided the page's orientation, or else that of all its writing about `angle`."""
        if self._page_peak or not len(self.ink.letter_points):
            return self._page_peak
        return sweep(self.ink.letter_points, self.ink.text_height, METHODS[method], about=angle)

    def layout(self, finder: str, areas: Sequence[BaseGeometry] = (), expected: float = 0) -> tuple[Layout, list[int]]:
        """The page's layout, and for each zone the number of the area that it lies in, or OUTSIDE."""
        lines = without_facing_page(chosen(FINDERS, finder, "finder")(self), self.ink.darkness)
        lines, numbers = cut_by_areas(lines, [self._in_ink(area) for area in areas])
        read = self._read(lines, numbers)
        return build_layout(self.ink, [r[0] for r in read], [r[1] for r in read], [r[2] for r in read], expected)

    def _read(
        self, lines: list[CentreLine], areas: list[int], cut: bool = True
    ) -> list[tuple[CentreLine, Reading, int]]:
        """The lines that hold text, each with its reading and its area."""
        kept = []
        for line, reading, area in zip(
            lines, read_lines(self.ink.darkness, lines, self.strip_model), areas, strict=True
        ):
            # Handwriting is left whole: its word spaces can line up, and editors take a verse for one line.
            pieces = cut_at_gutters(line, self.ink.darkness) if cut and reading.handwritten < 0.5 else [line]
            if len(pieces) > 1:
                kept += self._read(pieces, [area] * len(pieces), cut=False)
            elif reading.text > np.interp(line.confidence, _FINDER_SURE, _LEAST_TEXT):
                kept.append((line, reading, area))
        return kept

    def votes(self, method: str, lines: Sequence[CentreLine], references: ModelPath = None) -> list[Vote]:
        return chosen(CLASSIFIERS, method, "method")(self, lines, references)

    def lines_in(self, area: BaseGeometry | None) -> list[CentreLine]:
        """Lines to judge an area by. For the whole page the rough ones are enough."""
        if area is None:
            return self.rough_lines
        lines, numbers = cut_by_areas(self.lines, [self._in_ink(area)])
        return [line for line, number in zip(lines, numbers, strict=True) if number != OUTSIDE]

    def given_line(self, polygon: Points, baseline: Points | None) -> CentreLine | None:
        return centre_of_outline(self.ink, polygon, baseline)

    def _in_ink(self, area: BaseGeometry) -> BaseGeometry:
        return shapely.transform(area, lambda points: self.ink.from_input(np.asarray(points)))

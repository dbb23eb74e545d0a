"""One image under analysis. Each step is done once, however many questions need it. Private."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.arrays import NONE, Array, Points
from ocrd_tfskew.choices import chosen
from ocrd_tfskew.finders.crossing import find_crossing
from ocrd_tfskew.finders.figures import stacked_figures, with_figures
from ocrd_tfskew.finders.learned import propose_by_model, propose_roughly
from ocrd_tfskew.finders.maps import LineMaps
from ocrd_tfskew.finders.pale import visible_ink
from ocrd_tfskew.finders.paving.finder import propose_by_paving
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.finders.stacks import Stacks
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.areas import cut_by_areas
from ocrd_tfskew.lines.dashes import with_dashes
from ocrd_tfskew.lines.furniture import with_furniture_parted
from ocrd_tfskew.lines.gutters import with_columns_parted
from ocrd_tfskew.lines.inset_notes import with_inset_notes_parted
from ocrd_tfskew.lines.judging.judge import JudgedLines, judge_lines, likely_lines
from ocrd_tfskew.lines.judging.networks import load_judge
from ocrd_tfskew.lines.judging.textures import without_textures
from ocrd_tfskew.lines.kashidas import with_kashidas
from ocrd_tfskew.lines.levelling import with_words_levelled
from ocrd_tfskew.lines.line_numbers import with_line_numbers_parted
from ocrd_tfskew.lines.outlined import centre_of_outline
from ocrd_tfskew.lines.rubrics import with_rubrics_parted
from ocrd_tfskew.lines.ruled_cells import with_ruled_cells_parted
from ocrd_tfskew.lines.side_notes import with_side_notes_parted
from ocrd_tfskew.lines.slanting import with_slanting_lines_parted
from ocrd_tfskew.lines.titles import with_titles_whole
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.orientation import Orientation, find_orientation, would_tilt_level_text
from ocrd_tfskew.regions.builder import PlacedLayout, build_layout
from ocrd_tfskew.regions.crossed import with_second_text
from ocrd_tfskew.regions.doubts import with_doubts
from ocrd_tfskew.script.gabor import vote_by_gabor
from ocrd_tfskew.script.learned import vote_by_model
from ocrd_tfskew.script.verdict import Votes
from ocrd_tfskew.skew.scores import DEFAULT_METHOD, METHODS
from ocrd_tfskew.skew.search import Peak, sweep

FINDERS: dict[str, Callable[["Study"], Proposal]] = {
    "learned": lambda study: propose_by_model(
        study.ink, study.rough_maps, study.figures, study.line_model, study.strip_model
    ),
    "paving": lambda study: propose_by_paving(study.ink),
}
CLASSIFIERS: dict[str, Callable[["Study", Bundle, ModelPath], Votes]] = {
    "learned": lambda study, lines, _: vote_by_model(study.ink.darkness, lines, study.strip_model),
    "gabor": lambda study, lines, references: vote_by_gabor(study.ink.darkness, lines, references),
}
DIRECTIONS = {"auto": None, "left-to-right": False, "right-to-left": True}


class Study:
    """Shapes and outlines that go in, and results that come out, are in the pixels of the image."""

    def __init__(
        self,
        image: Array | Ink,
        line_model: ModelPath = None,
        strip_model: ModelPath = None,
        colours: Array | None = None,
    ) -> None:
        """`colours` is the scan, where `image` is only made from it."""
        if isinstance(image, Ink):
            seen = image, look_roughly(image, line_model)
        else:
            seen = visible_ink(image, line_model, strip_model)
        self.ink: Ink = seen[0]
        self.figures: Stacks = stacked_figures(*seen, strip_model)
        self.rough_maps: LineMaps = with_figures(seen[1], self.figures)
        self.colours: Array | None = colours if colours is not None or isinstance(image, Ink) else np.asarray(image)
        self.line_model: ModelPath = line_model
        self.strip_model: ModelPath = strip_model
        self._page_peak: Peak | None = None
        self._judged: dict[tuple[str, float], JudgedLines] = {}

    @cached_property
    def rough_lines(self) -> Bundle:
        proposal, _ = self._without_textures(propose_roughly(self.rough_maps, self.figures))
        return likely_lines(proposal, self.ink, self.line_model, self.strip_model)

    @cached_property
    def lines(self) -> Bundle:
        judged = self.judged("learned")
        return judged.lines.only(judged.kept)

    def judged(self, finder: str, expected: float = 0) -> JudgedLines:
        if (finder, expected) not in self._judged:
            proposal, texture = self._without_textures(chosen(FINDERS, finder, "finder")(self))
            judged = judge_lines(proposal, self.ink, self.line_model, self.strip_model, expected)
            self._judged[finder, expected] = replace(judged, texture=texture)
        return self._judged[finder, expected]

    def orientation(self, method: str, area: BaseGeometry | None = None, expected: float = 0) -> Orientation:
        score = chosen(METHODS, method, "method")
        lines = self.lines_in(area)
        # At the rough look, columns of figures and stacks of notes can pass for lines.
        if area is None and would_tilt_level_text(lines, expected):
            lines = self.lines
        found, peak = find_orientation(self.ink, lines, score, self.strip_model, expected)
        self._page_peak = self._page_peak if area else peak
        return found

    def peak(self, method: str, angle: float) -> Peak | None:
        """The energy over angle that decided the page's orientation, or else that of all its writing about `angle`."""
        if self._page_peak or not len(self.ink.letter_points):
            return self._page_peak
        return sweep(self.ink.letter_points, self.ink.text_height, METHODS[method], about=angle)

    def layout(
        self,
        finder: str,
        areas: Sequence[BaseGeometry] = (),
        expected: float = 0,
        directions: Mapping[int, str] | None = None,
    ) -> PlacedLayout:
        """`directions` are those of reading, by the number of an area, or NONE for the rest of the page."""
        right_to_left = {n: chosen(DIRECTIONS, name, "direction") for n, name in (directions or {}).items()}
        judged = self.judged(finder, expected)
        models = self.line_model, self.strip_model
        if not (crossing := find_crossing(self.ink, judged.lines.only(judged.kept), judged.page.angle, *models)):
            return self._layout(finder, areas, expected, right_to_left)
        first, second = (
            Study(ink, *models, self.colours)._layout(finder, areas, angle, right_to_left)
            for ink, angle in ((crossing.first, expected), (crossing.second, crossing.angle))
        )
        return with_second_text(first, second, crossing.angle)

    def _layout(
        self, finder: str, areas: Sequence[BaseGeometry], expected: float, right_to_left: Mapping[int, bool | None]
    ) -> PlacedLayout:
        judged = self.judged(finder, expected)
        kept = with_words_levelled(judged.only(judged.kept), lambda lines: self._exact_angle(lines, expected))
        kept = with_dashes(with_kashidas(kept, self.ink), self.ink.components)
        kept = with_ruled_cells_parted(with_slanting_lines_parted(kept, self.ink), self.ink)
        kept = with_titles_whole(with_columns_parted(kept, self.ink), self.ink)
        kept = with_furniture_parted(kept, self.ink, right_to_left.get(NONE))
        kept = with_side_notes_parted(with_inset_notes_parted(kept, self.ink), self.ink, right_to_left.get(NONE))
        kept = with_line_numbers_parted(kept, self.ink)
        kept = kept if self.colours is None else with_rubrics_parted(kept, self.ink, self.colours)
        cut = cut_by_areas(kept.lines, [self._in_ink(area) for area in areas])
        placed = build_layout(self.ink, replace(kept.only(cut.source), lines=cut.lines), cut.area, right_to_left)
        doubts = load_judge(self.line_model).doubts
        return replace(placed, layout=with_doubts(placed.layout, self.ink, judged, placed.owned, doubts))

    def votes(self, method: str, lines: Bundle, references: ModelPath = None) -> Votes:
        return chosen(CLASSIFIERS, method, "method")(self, lines, references)

    def lines_in(self, area: BaseGeometry | None) -> Bundle:
        """Lines to judge an area by. For the whole page the rough ones are enough."""
        if area is None:
            return self.rough_lines
        cut = cut_by_areas(self.lines, [self._in_ink(area)])
        return cut.lines.only(cut.area != NONE)

    def centre_of(self, polygon: Points, baseline: Points | None) -> CentreLine | None:
        return centre_of_outline(self.ink, polygon, baseline)

    def _exact_angle(self, lines: Bundle, expected: float) -> float | None:
        found, peak = find_orientation(self.ink, lines, METHODS[DEFAULT_METHOD], self.strip_model, expected)
        return None if peak is None else found.angle

    def _without_textures(self, proposal: Proposal) -> tuple[Proposal, Array | None]:
        return without_textures(proposal, self.ink, self.colours, self.strip_model)

    def _in_ink(self, area: BaseGeometry) -> BaseGeometry:
        return shapely.transform(area, lambda points: self.ink.from_input(np.asarray(points)))

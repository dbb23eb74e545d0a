"""The judge's links and lines, from nothing or from an earlier judge."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import torch

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.lines.judging.networks import Judge, Network
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.training.cache import all_cached, cached
from ocrd_tfskew.training.judge.lessons import Case, cases_of, line_lessons, link_lessons
from ocrd_tfskew.training.judge.perceptrons import LOOSE, Lesson, fitted, untrained, with_all_features
from ocrd_tfskew.training.judge.rehearsal import load_rehearsal
from ocrd_tfskew.training.judge.views import Views

_WIDTHS = {"links": 64, "lines": 72}
_WAY = {"links": 0.5, "lines": 0.75}  # from the weights that a run starts with to those that it ends with
_RATE = 4e-3
_RESUMING_RATE = 1.5e-3
_ADAPTING_RATE = 1e-3
_STYLES = ("Arabic", "handwritten", "typewritten")
_MOST_EMPHASIS = 5  # times; a few odd pages or lines must not outweigh the rest
_CHUNK = 50  # views whose maps are in memory together
_DRAFT_SHARE = 0.08  # of the views and steps, for the links that join the candidates of the line lessons


@dataclass(frozen=True, eq=False)
class Course:
    links: list[Lesson]
    lines: list[Lesson]


def fit_judge(
    views: Views, line_model: ModelPath, strip_model: ModelPath, steps: int, folder: Path, start: Judge | None = None
) -> Judge:
    """Its doubts never arise. Lessons and networks are kept in `folder`, so that a stopped run goes on."""
    torch.set_num_threads(1)  # a helper that is forked after torch has used several would hang
    course = _course_of(views, line_model, strip_model, steps, folder, start)
    earlier = vars(start) if start else {}
    lessons = {"lines": [*map(_weighted_by_size, course.lines)], "links": _evened(course.links)}
    fits = {
        folder / f"{part}-{steps}.pickle": partial(_fitted, taught, _WIDTHS[part], steps, earlier.get(part))
        for part, taught in lessons.items()
    }
    lines, links = all_cached(fits, "fitting", "network")
    if start:
        links = _part_way(with_all_features(start.links, course.links), links, _WAY["links"])
        lines = _part_way(with_all_features(start.lines, course.lines), lines, _WAY["lines"])
    return Judge(links, lines, Network(("links",), np.zeros(1), np.ones(1), (np.array([[[0.0], [-9.0]]]),)))


def _course_of(
    views: Views, line_model: ModelPath, strip_model: ModelPath, steps: int, folder: Path, start: Judge | None
) -> Course:
    chunks = [range(first, min(first + _CHUNK, len(views))) for first in range(0, len(views), _CHUNK)]

    def gaps_in(chunk: range) -> list[Lesson]:
        return link_lessons(cases_of(views, chunk, line_model, strip_model))

    def drafted() -> Network:
        some = chunks[: round(_DRAFT_SHARE * len(chunks)) + 1]
        parts = all_cached({folder / f"gaps-{n.start}.pickle": partial(gaps_in, n) for n in some}, "drafting", "batch")
        return _fitted([gap for part in parts for gap in part], _WIDTHS["links"], round(2 * _DRAFT_SHARE * steps) + 1)

    def taught(chunk: range) -> Course:
        cases = cases_of(views, chunk, line_model, strip_model)
        return Course(link_lessons(cases), line_lessons(cases, draft, strip_model))

    draft = start.links if start else cached(folder / "draft.pickle", drafted)
    parts = all_cached({folder / f"{n.start}.pickle": partial(taught, n) for n in chunks}, "lessons", "batch")
    return Course([n for part in parts for n in part.links], [n for part in parts for n in part.lines])


def adapt_judge(start: Judge, cases: list[Case], strip_model: ModelPath, steps: int) -> Judge:
    """Links and lines as these cases teach them, and elsewhere as they were."""
    links = fitted(start.links, link_lessons(cases), steps, _ADAPTING_RATE, load_rehearsal("links"))
    lines = fitted(start.lines, line_lessons(cases, links, strip_model), steps, _ADAPTING_RATE, load_rehearsal("lines"))
    return replace(start, links=links, lines=lines)


def _part_way(start: Network, end: Network, share: float) -> Network:
    """A further run tips as many close calls the wrong way as the right one; a mean errs less on unseen books."""
    return replace(end, layers=tuple(a + share * (b - a) for a, b in zip(start.layers, end.layers, strict=True)))


def _evened(gaps: list[Lesson]) -> list[Lesson]:
    """Pages in a rare kind of writing, such as Arabic type, come several times; each kind has its own spaces."""
    kinds = [tuple(page.features[f"page {name}"][0] > 0.5 for name in _STYLES) for page in gaps]
    counts = Counter(kinds)
    repeats = {kind: round((max(counts.values()) / count) ** 0.5) for kind, count in counts.items()}
    return [page for page, kind in zip(gaps, kinds, strict=True) for _ in range(min(repeats[kind], _MOST_EMPHASIS))]


def _weighted_by_size(lines: Lesson) -> Lesson:
    """A page has one headline for dozens of lines, and the judge would else stay unsure of it."""
    return replace(lines, weights=lines.weights * np.exp(lines.features["height"]).clip(1, _MOST_EMPHASIS))


def _fitted(lessons: list[Lesson], width: int, steps: int, start: Network | None = None) -> Network:
    if not lessons:
        raise InputError("ground truth", "too few lines to learn from")
    if start:
        return fitted(with_all_features(start, lessons), lessons, steps, _RESUMING_RATE, restraint=LOOSE)
    return fitted(untrained(lessons, width, 2), lessons, steps, _RATE, restraint=LOOSE)

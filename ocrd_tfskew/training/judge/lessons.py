"""What the judge learns from: its features on views of pages, with the right answers."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.lines.judging.candidates import describe
from ocrd_tfskew.lines.judging.networks import Network
from ocrd_tfskew.lines.judging.pieces import Pieces, cut_into_pieces, link_pieces
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.study import FINDERS, Study
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.judge.perceptrons import Lesson
from ocrd_tfskew.training.judge.views import Views

_PAVING_ONE_IN = 6
_FORMAT_1_ONE_IN = 10  # pages that are shown as a line model without a gloss map would
_GLOSS_FEATURES = ("gloss", "block's gloss")
_USUAL_PAGE = 60  # lines; each line of a fuller page counts for less


@dataclass(frozen=True, eq=False)
class Case:
    number: int  # of its view
    ink: Ink
    pieces: Pieces
    answers: Answers


def cases_of(
    views: Views, numbers: Iterable[int], line_model: ModelPath, strip_model: ModelPath, threads: int = 1
) -> list[Case]:
    def proposed(number: int) -> list[Case]:
        page = views[number]
        study, answers = Study(page.ink, line_model), Answers(page)
        proposals = (FINDERS[finder](study) for finder in (["learned"] if number % _PAVING_ONE_IN else FINDERS))
        cut = (cut_into_pieces(found, page.ink, strip_model) for found in proposals if len(found.lines))
        return [Case(number, page.ink, pieces, answers) for pieces in cut]

    pool = ThreadPoolExecutor(threads)
    try:
        return [case for cases in pool.map(proposed, numbers) for case in cases]
    finally:
        pool.shutdown(cancel_futures=True)


def link_lessons(cases: list[Case]) -> list[Lesson]:
    def lesson(pieces: Pieces, answers: Answers) -> Lesson:
        truth = answers.links(pieces.proposal.lines, pieces.gaps)
        return Lesson(pieces.features, truth, _weights(len(truth)), pieces.neighbours)

    return [lesson(case.pieces, case.answers) for case in cases if case.pieces.features]


def line_lessons(cases: list[Case], links: Network, strip_model: ModelPath) -> list[Lesson]:
    lessons = []
    for case in cases:
        candidates, rng = link_pieces(case.pieces, links)[0], np.random.default_rng(case.number)
        if len(candidates.lines):
            seen = describe(candidates, case.ink, strip_model)
            writing, roles = case.answers.lines(candidates.lines)
            hidden = ("knows glosses", "initial", *_GLOSS_FEATURES) * (case.number % _FORMAT_1_ONE_IN == 1)
            features = {name: values * (name not in hidden) for name, values in seen.features.items()}
            # The line model is surer of the glosses on pages that it has learnt than it will be on others.
            trust = rng.random() if rng.random() < 0.35 else 1
            features |= {name: features[name] * trust for name in _GLOSS_FEATURES}
            lessons.append(Lesson(features, writing, _weights(len(writing)), seen.neighbours, roles))
    return lessons


def _weights(count: int) -> Array:
    return np.full(count, min((_USUAL_PAGE / count) ** 0.5, 1))

"""The judge's three parts, one after another: links, lines, and doubts."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import scipy
from tqdm import tqdm

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.lines.judging.candidates import describe
from ocrd_tfskew.lines.judging.judge import link_pieces, pieces_and_gaps
from ocrd_tfskew.lines.judging.links import describe_gaps
from ocrd_tfskew.lines.judging.networks import Judge, Network
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.regions.builder import build_layout
from ocrd_tfskew.regions.doubts import doubt_features, find_uncovered
from ocrd_tfskew.strips.reading import QUICK, read_lines
from ocrd_tfskew.study import FINDERS, Study
from ocrd_tfskew.threads import usable_cores
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.judge.perceptrons import Lesson, fitted, untrained
from ocrd_tfskew.training.pages import TrainingPage

_PAVING_ONE_IN = 6
_FORMAT_1_ONE_IN = 10  # pages that are shown as a line model without a gloss map would
_GLOSS_FEATURES = ("gloss", "block's gloss")
_USUAL_PAGE = 60  # lines; each line of a fuller page counts for less
_GOOD_PAGE = 0.05  # 1 - F
_FALSE_ALARMS = 0.07  # of the good pages


@dataclass(frozen=True, eq=False)
class Case:
    page: TrainingPage
    proposal: Proposal
    answers: Answers


def cases_of(pages: Iterable[TrainingPage], line_model: ModelPath) -> list[Case]:
    def proposed(number: int, page: TrainingPage) -> list[Case]:
        study, answers = Study(page.ink, line_model), Answers(page)
        finders = FINDERS if number % _PAVING_ONE_IN == 0 else ["learned"]
        return [Case(page, found, answers) for finder in finders if len((found := FINDERS[finder](study)).lines)]

    pool, pages = ThreadPoolExecutor(usable_cores()), list(pages)
    try:
        done = tqdm(pool.map(proposed, range(len(pages)), pages), "proposing", len(pages), unit="page")
        return [case for cases in done for case in cases]
    finally:
        pool.shutdown(cancel_futures=True)


def link_lessons(cases: list[Case], strip_model: ModelPath) -> list[Lesson]:
    lessons = []
    for case in tqdm(cases, "links", unit="page"):
        pieces, gaps = pieces_and_gaps(case.proposal, case.page.ink)
        if len(gaps.ends):
            (features, neighbours), truth = (
                describe_gaps(pieces, gaps, case.page.ink, strip_model),
                case.answers.links(pieces.lines, gaps),
            )
            lessons.append(Lesson(features, truth, _weights(len(truth)), neighbours))
    return lessons


def line_lessons(cases: list[Case], links: Network, strip_model: ModelPath) -> list[Lesson]:
    lessons, rng = [], np.random.default_rng(0)
    for number, case in enumerate(tqdm(cases, "lines", unit="page")):
        ink = case.page.ink
        candidates = link_pieces(case.proposal, ink, links, strip_model)[0]
        if len(candidates.lines):
            seen = describe(candidates, read_lines(ink.darkness, candidates.lines, strip_model, QUICK), ink)
            writing, roles = case.answers.lines(candidates.lines)
            hidden = ("knows glosses", "initial", *_GLOSS_FEATURES) * (number % _FORMAT_1_ONE_IN == 1)
            features = {name: values * (name not in hidden) for name, values in seen.features.items()}
            # The line model is surer of the glosses on pages that it has learnt than it will be on others.
            trust = rng.random() if rng.random() < 0.35 else 1
            features |= {name: features[name] * trust for name in _GLOSS_FEATURES}
            lessons.append(Lesson(features, writing, _weights(len(writing)), seen.neighbours, roles))
    return lessons


def fit_judge(
    cases: list[Case], strip_model: ModelPath, steps: int, start: Judge | None = None, rate: float = 4e-3
) -> Judge:
    """Links and lines, from nothing or from `start`. The doubts stay those of `start`, or else never arise."""
    gaps = link_lessons(cases, strip_model)
    if not gaps and start is None:
        raise InputError("ground truth", "too few lines to learn from")
    links = fitted(start.links if start else untrained(gaps, 48, 2), gaps, steps, rate)
    candidates = line_lessons(cases, links, strip_model)
    lines = fitted(start.lines if start else untrained(candidates, 56, 2), candidates, steps, rate)
    carefree = Network(("links",), np.zeros(1), np.ones(1), (np.array([[[0.0], [-9.0]]]),))
    return Judge(links, lines, start.doubts if start else carefree)


def fit_doubts(pages: Iterable[TrainingPage], line_model: ModelPath, strip_model: ModelPath) -> Network:
    """A weighted sum that follows a page's error, with its threshold just above nearly all good pages.

    The pages must be ones that neither the line model nor the judge has seen.
    """
    rows, errors = [], []
    for page in tqdm(pages, "doubts", unit="page"):
        judged = Study(page.ink, line_model, strip_model).judged("learned")
        if page.lines and judged.kept.any():
            kept = judged.only(judged.kept)
            owned = build_layout(page.ink, kept, np.zeros(len(kept.lines), int)).owned
            rows.append(doubt_features(judged, find_uncovered(page.ink, judged, owned)))
            errors.append(Answers(page).error(kept.lines))
    table, (wrong, lost) = np.array([np.concatenate(list(row.values())) for row in rows]), np.transpose(errors)
    mean, spread = table.mean(axis=0), table.std(axis=0) + 1e-3
    inputs, harm = (table - mean) / spread, np.sqrt(np.minimum(np.maximum(wrong, 2 * lost), 0.3))
    ridge = np.sqrt(len(rows) / 4) * np.eye(len(mean))
    weights = scipy.optimize.nnls(np.vstack([inputs, ridge]), np.append(harm - harm.mean(), 0 * mean))[0]
    # So few pages go wrong that a measure may seem useless by chance, so each keeps a share.
    weights += weights.mean() / 3 + 1e-9
    weights *= 2 / ((inputs @ weights).std() + 1e-9)
    good = (wrong <= max(_GOOD_PAGE, wrong.min())) & (lost <= lost[wrong.argmin()])
    threshold = np.quantile((inputs @ weights)[good], 1 - _FALSE_ALARMS)
    return Network(tuple(rows[0]), mean, spread, (np.append(weights, -threshold)[None, :, None],))


def _weights(count: int) -> Array:
    return np.full(count, min((_USUAL_PAGE / count) ** 0.5, 1))

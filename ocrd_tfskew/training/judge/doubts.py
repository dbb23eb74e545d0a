"""Fitting the risk that a page went wrong."""

import numpy as np
from tqdm import tqdm

from ocrd_tfskew.lines.judging.networks import Network
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.regions.builder import build_layout
from ocrd_tfskew.regions.doubts import doubt_features, find_uncovered
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.judge.views import Views, spoilt

_GOOD_PAGE = 0.05  # 1 - F
_FALSE_ALARMS = 0.08  # of the pages whose centre lines are good; real ones are doubted more often than rendered ones
_SPOILT_ONE_IN = 4  # ground truth is made of pages that can be read well


def fit_doubts(views: Views, line_model: ModelPath, strip_model: ModelPath) -> Network:
    """The sum of the standardised measures, with its threshold just above nearly all good pages.

    The pages must be ones that neither the line model nor the judge has seen.
    """
    rows, errors, as_scanned = [], [], []
    for number in tqdm(range(len(views)), "doubts", unit="page"):
        sound = (number + 1) % _SPOILT_ONE_IN > 0
        page = views[number] if sound else spoilt(np.random.default_rng(number), views[number])
        judged = Study(page.ink, line_model, strip_model).judged("learned")
        if page.lines and judged.kept.any():
            kept = judged.only(judged.kept)
            owned = build_layout(page.ink, kept, np.zeros(len(kept.lines), int)).owned
            rows.append(doubt_features(page.ink, judged, find_uncovered(page.ink, judged, owned)))
            errors.append(Answers(page).error(kept.lines))
            as_scanned.append(sound)
    table, (wrong, lost) = np.array([np.concatenate(list(row.values())) for row in rows]), np.transpose(errors)
    mean, spread = table.mean(axis=0), table.std(axis=0) + 1e-3
    inputs = (table - mean) / spread
    # So few real pages go wrong that fitted weights rank them worse than equal ones.
    weights = np.full(len(mean), 2 / (inputs.sum(axis=1).std() + 1e-9))
    best = np.where(as_scanned, wrong, np.inf).argmin()
    good = (wrong <= max(_GOOD_PAGE, wrong[best])) & (lost <= lost[best]) & np.equal(as_scanned, as_scanned[best])
    threshold = np.quantile((inputs @ weights)[good], 1 - _FALSE_ALARMS)
    return Network(tuple(rows[0]), mean, spread, (np.append(weights, -threshold)[None, :, None],))

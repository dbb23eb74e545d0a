"""Fitting the risk that a page went wrong."""

import numpy as np
import scipy
from tqdm import tqdm

from ocrd_tfskew.lines.judging.networks import Network
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.regions.builder import build_layout
from ocrd_tfskew.regions.doubts import doubt_features, find_uncovered
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.judge.views import Views, spoilt

_GOOD_PAGE, _RUINED_PAGE = 0.05, 0.3  # 1 - F
_FALSE_ALARMS = 0.1  # of the pages whose centre lines are good; fewer of those whose outlines are too
_SPOILT_ONE_IN = 4  # ground truth is made of pages that can be read well


def fit_doubts(views: Views, line_model: ModelPath, strip_model: ModelPath) -> Network:
    """A weighted sum that follows a page's error, with its threshold just above nearly all good pages.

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
    inputs, harm = (table - mean) / spread, np.maximum(wrong, 2 * lost).clip(_GOOD_PAGE, _RUINED_PAGE)
    ridge = np.sqrt(len(rows) / 4) * np.eye(len(mean))
    weights = scipy.optimize.nnls(np.vstack([inputs, ridge]), np.append(harm - harm.mean(), 0 * mean))[0]
    # So few pages go wrong that a measure may seem useless by chance, so each keeps a share.
    weights += weights.mean() / 2 + 1e-9
    weights *= 2 / ((inputs @ weights).std() + 1e-9)
    best = np.where(as_scanned, wrong, np.inf).argmin()
    good = (wrong <= max(_GOOD_PAGE, wrong[best])) & (lost <= lost[best]) & np.equal(as_scanned, as_scanned[best])
    threshold = np.quantile((inputs @ weights)[good], 1 - _FALSE_ALARMS)
    return Network(tuple(rows[0]), mean, spread, (np.append(weights, -threshold)[None, :, None],))

"""What the papers' methods learn: Gabor reference vectors, and the two classes of line spacing."""

import json

import numpy as np
from tqdm import tqdm

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.nearest import NearestLines
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.lines.upright import main_text
from ocrd_tfskew.regions.block_counting import count_blocks
from ocrd_tfskew.script.gabor import CLASSES, References, gabor_features, text_block
from ocrd_tfskew.training.pages import PageSet, TrainingPage

_REFERENCES_PER_CLASS = 700
_SHORTEST_REFERENCE = 6  # line heights


def fit_gabor(sets: list[PageSet]) -> References:
    """The same number of lines of each class, spread evenly over its pages."""
    rng, features, classes = np.random.default_rng(0), [], []
    for number, kind in enumerate(tqdm(CLASSES, "reference vectors", unit="class")):
        candidates = [
            (turn, n, page.darkness, line.centre)
            for n, page in enumerate(page for pages in sets for page in pages.pages)
            for turn, line in zip(rng.permutation(len(page.lines)), page.lines, strict=True)
            if (line.script, line.production) == kind and line.centre.length > _SHORTEST_REFERENCE * line.centre.height
        ]
        for *_, darkness, centre in sorted(candidates, key=lambda entry: entry[:2])[:_REFERENCES_PER_CLASS]:
            if (block := text_block(darkness, centre)) is not None:
                features.append(gabor_features(block))
                classes.append(number)
    if not features:
        raise InputError("ground truth", "no line has a script and a production; give --script and --production")
    return References(np.array(features), np.array(classes, np.uint8))


def fit_spacing(sets: list[PageSet]) -> str:
    """JSON with the centre and covariance of (D, log(H0/H)) for tightly and for widely spaced text."""
    features = np.array([_spacing_features(page) for pages in sets for page in pages.pages if len(page.lines) > 4])
    if len(features) < 6:
        raise InputError("ground truth", "too few pages with five lines or more")
    centres, covariances = fuzzy_c_means(features)
    wide, tight = np.argsort(centres[:, 0])
    classes = {
        name: {"centre": centres[n].round(4).tolist(), "covariance": covariances[n].round(5).tolist()}
        for name, n in (("tight", tight), ("wide", wide))
    }
    return json.dumps(classes, indent=1) + "\n"


def fuzzy_c_means(points: Array) -> tuple[Array, Array]:
    """Two clusters with fuzziness 2, each with a Mahalanobis distance of unit volume (Gustafson and Kessel)."""
    upper = points[:, 0] > np.median(points[:, 0])
    membership = np.where([~upper, upper], 0.9, 0.1)
    for _ in range(100):
        centres = membership**2 @ points / (membership**2).sum(axis=1, keepdims=True)
        covariances = np.array(
            [np.cov(points.T, aweights=weights**2, bias=True) + 1e-4 * np.eye(2) for weights in membership]
        )
        shapes = np.linalg.inv(covariances) * np.sqrt(np.linalg.det(covariances))[:, None, None]
        offsets = points - centres[:, None]
        nearness = 1 / (np.einsum("cni,cij,cnj->cn", offsets, shapes, offsets) + 1e-12)
        membership = nearness / nearness.sum(axis=0)
    return centres, covariances


def _spacing_features(page: TrainingPage) -> tuple[float, float]:
    lines = Bundle.of([line.centre for line in page.lines])
    angle = main_text(lines).axis
    points = ink_points(page.darkness > INK_THRESHOLD)
    places = NearestLines(lines, page.darkness.shape).locate(points)
    level = apart(lines.angles, angle, 180) < 7
    own = level[places.line] & (np.abs(places.below) < 1) & (places.beyond == 0)
    count = count_blocks(points[own], angle, float(np.median(lines.heights)))
    return count.d, float(np.log(count.h0 / count.h))

"""Candidate lines with the page in view: their own evidence, and how they stand to the main text."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.joining import repeats
from ocrd_tfskew.finders.maps import END, GLOSS, INITIAL, LINE
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.geometry.angles import apart, axes, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.line_raster import NONE
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.labels import ARABIC, SCRIPT_CLASSES
from ocrd_tfskew.lines.judging.cuts import STEP, band_of_ink
from ocrd_tfskew.lines.judging.networks import Features
from ocrd_tfskew.lines.neighbours import SIDES, Neighbours, find_neighbours
from ocrd_tfskew.lines.upright import Upright, main_text, page_upright, upright_evidence
from ocrd_tfskew.strips.reading import Readings

_PLAUSIBLE = 0.3  # a candidate below this does not hide the line behind it
_PATTERN_STEPS = 96


@dataclass(frozen=True, eq=False)
class Candidates:
    features: Features
    neighbours: Array  # (line, side)
    page: Upright


@dataclass(frozen=True, eq=False)
class _Page:
    weights: Array  # how much each line counts as main text
    amounts: Array  # how much text each line surely is
    height: float
    frame: Array  # rows: the directions in which the main text is read, and down

    def usual(self, values: Array, share: float = 0.5) -> float:
        return weighted_quantile(values, self.weights, share)


def describe(proposal: Proposal, readings: Readings, ink: Ink, expected: float = 0) -> Candidates:
    given = proposal.lines
    plausibility = given.confidences * (0.3 + 0.7 * readings.text)
    main, evidence = main_text(replace(given, confidences=plausibility)), upright_evidence(given, readings)
    upright = page_upright(main, given, evidence * readings.text, expected)
    scripts = np.average(readings.script, axis=0, weights=main.weights)
    mirrored = SCRIPT_CLASSES[scripts[:-1].argmax()] == ARABIC
    frame = axes(upright.angle) * [[-1 if mirrored else 1], [1]]
    page = _Page(main.weights, plausibility**2 * given.lengths, weighted_quantile(given.heights, main.weights), frame)
    backwards = apart(given.angles, upright.angle) > 90
    lines = given.reversed(backwards)
    neighbours = find_neighbours(lines, plausibility > _PLAUSIBLE, page.height)
    if mirrored:
        neighbours = Neighbours(neighbours.line[:, [0, 1, 3, 2]], neighbours.distance[:, [0, 1, 3, 2]])
    turn, sizes = apart(lines.angles, upright.angle, 180), lines.lengths / lines.heights
    features = {
        "text": np.log((readings.text + 0.003) / (1.003 - readings.text)),
        "page's text": np.full(len(lines), 1 - scripts[-1]),
        "handwritten": readings.handwritten,
        "page handwritten": np.full(len(lines), np.average(readings.handwritten, weights=main.weights)),
        "page's script": readings.script[:, :-1] @ scripts[:-1],
        "upright": np.clip(readings.upright, -5, 5) * np.where(backwards, -1, 1),
        "size": np.log(sizes + 0.2),
        "height": np.log(lines.heights / page.height),
        "near height": np.clip(np.log(lines.heights / page.height), -0.3, 0.3),
        "length": np.log(lines.lengths / page.usual(lines.lengths) + 0.01),
        "page's size": np.full(len(lines), np.log(page.usual(sizes) + 1)),
        "turn": np.arcsinh(turn / 3),
        "crooked": np.sqrt(np.abs(1 - lines.mean(dot(lines.tangents, lines.directions[lines.owner])))),
        "repeats": repeats(lines, plausibility * lines.lengths),
    }
    features |= _finder_features(proposal, page) | _ink_features(lines, ink, page) | _edge_features(lines, ink, page)
    return Candidates(features | _place_features(lines, neighbours, page), neighbours.line, upright)


def _finder_features(proposal: Proposal, page: _Page) -> dict[str, Array]:
    lines, count = proposal.lines, len(proposal.lines)
    ridge, end, gloss, initial = (
        proposal.map_values(n, lines.owner, lines.points) for n in (LINE, END, GLOSS, INITIAL)
    )
    return {
        "has maps": np.full(count, bool(proposal.maps)),
        "knows glosses": np.full(count, bool(proposal.maps) and proposal.maps[0].knows_glosses),
        "coarse": proposal.level > 0,
        "confidence": lines.confidences,
        "page's confidence": np.full(count, page.usual(lines.confidences)),
        "strongest": lines.highest(ridge),
        "sure share": lines.mean(ridge > 0.8),
        "ends": (end[lines.first] + end[lines.last]) / 2,
        "gloss": lines.mean(gloss),
        "initial": lines.mean(initial),
    }


def _ink_features(lines: Bundle, ink: Ink, page: _Page) -> dict[str, Array]:
    fine = lines.resampled(STEP)
    band = band_of_ink(ink, fine, np.array([-0.75, -0.3, -0.1, 0.1, 0.3, 0.75])) / np.float32(FULL_INK)
    core, profile = band[1:-1], band[1:-1].mean(axis=0)
    density = fine.mean(profile) + 0.003
    darkness = fine.mean((core**3).mean(axis=0)) / (fine.mean((core**2).mean(axis=0)) + 1e-4) + 0.02
    own = {
        "density": np.log(density),
        "darkness": np.log(darkness),
        "sharpness": np.log(
            fine.mean(np.abs(np.diff(core, axis=1, append=core[:, -1:])).mean(axis=0)) / density + 0.02
        ),
    }
    tips, ahead = lines.at(np.arange(len(lines)), np.array([[0], [1]]) * lines.lengths)
    steps = (ahead * lines.heights[:, None] * [[[-1]], [[1]]])[:, :, None] * np.arange(0.4, 2, 0.1)[:, None]
    past = sampled(ink.darkness, tips[:, :, None] + steps, 0)
    features = own | {f"relative {name}": values - page.usual(values) for name, values in own.items()}
    return features | {
        "ink outside": np.log(fine.mean(band[[0, -1]].mean(axis=0)) / density + 0.03),
        "ink past the ends": np.log(past.mean(axis=(0, 2)) / FULL_INK / density + 0.03),
        "filled": fine.mean(core.max(axis=0) > 0.4 * darkness[fine.owner]),
        "pattern": _pattern(fine, profile),
    }


def _pattern(lines: Bundle, profile: Array) -> Array:
    """How exactly the ink repeats, as on a ruler or a border."""
    rows = profile[np.minimum(lines.first[:, None] + np.arange(_PATTERN_STEPS), lines.last[:, None])]
    likeness = np.fft.irfft(np.abs(np.fft.rfft(rows - rows.mean(axis=1, keepdims=True), 2 * _PATTERN_STEPS)) ** 2)
    past_dip = np.maximum.accumulate(likeness[:, : _PATTERN_STEPS // 2] < 0, axis=1)
    peak = (likeness[:, : _PATTERN_STEPS // 2] * past_dip).max(axis=1) / (likeness[:, 0] + 1e-6)
    return peak * (lines.counts > _PATTERN_STEPS / 2)


def _edge_features(lines: Bundle, ink: Ink, page: _Page) -> dict[str, Array]:
    """The facing page lies beyond a gutter and runs off the scan; a chart or a label lies on other ground."""
    scale = np.divide(ink.ground.shape, ink.darkness.shape)[::-1]

    def ground_at(points: Array) -> Array:
        return sampled(ink.ground, (points + 0.5) * scale - 0.5).astype(np.float32)

    own = lines.mean(ground_at(lines.points)) + 10
    centre = np.average(lines.middles, axis=0, weights=page.weights)
    outward = np.sign(dot(lines.middles - centre, lines.directions))[:, None] * lines.directions
    first, last = lines.points[lines.first], lines.points[lines.last]
    swapped = (dot(last - first, outward) < 0)[:, None]
    outer, inner = np.where(swapped, first, last), np.where(swapped, last, first)
    steps = np.arange(0.25, 8, 0.25)[:, None] * outward[:, None] * page.height
    # The fill round a turned scan is even, as no paper is.
    even = cv2.morphologyEx(ink.ground, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) == 0
    past, within = outer[:, None] + steps, inner[:, None] - steps
    off_image = ((past < 0) | (past > ink.darkness.shape[::-1])).any(axis=2)
    off_paper = off_image | ((sampled(even.view(np.uint8), (past + 0.5) * scale - 0.5) > 0) & (even.mean() < 0.65))
    cut_off = off_paper[:, :6].any(axis=1) & (lines.lengths < 0.4 * page.usual(lines.lengths))
    side = dot(outward, page.frame[0]) > 0
    rows = np.arange(-2, 3)[:, None, None, None] * page.frame[1] * page.height
    barrier = np.sort(
        sampled(
            ink.darkness, inner[:, None] - np.linspace(0.3, 6, 58)[:, None] * outward[:, None] * page.height + rows, 0
        ),
        axis=0,
    )[1]
    rim = outer[:, None] + np.linspace(-0.4, 0.4, 9)[:, None] * page.frame[1] * lines.heights[:, None, None]
    at_edge = sampled(ink.darkness, rim + outward[:, None] * page.height)
    rows_of_text = np.sum(page.amounts > 0.5 * page.usual(page.amounts))
    border = np.minimum(lines.middles, ink.darkness.shape[::-1] - lines.middles).min(axis=1)
    return {
        "ground": np.log(own / page.usual(own)),
        "off the paper": off_paper.mean(axis=1),
        "room to the edge": np.log(np.append(off_paper, off_paper[:, :1] | True, axis=1).argmax(axis=1) + 1),
        "ink at the edge": np.sqrt(at_edge.max(axis=1) / FULL_INK) * off_paper[:, :4].any(axis=1),
        "share cut off": np.minimum(np.bincount(side, cut_off * lines.confidences, 2)[side * 1] / rows_of_text, 1.2),
        "cut off": cut_off,
        "others cut off": np.log1p(np.bincount(side, cut_off * lines.confidences, 2)[side * 1]),
        "shade outside": np.log((ground_at(past).min(axis=1) + 10) / own),
        "shade inside": np.log((ground_at(within).min(axis=1) + 10) / own),
        "light inside": np.log((ground_at(within).max(axis=1) + 10) / own),
        "gutter": np.sqrt(barrier.max(axis=1) / FULL_INK),
        "border": np.arcsinh(np.clip(border / page.height, 0, 8)),
    }


def _place_features(lines: Bundle, neighbours: Neighbours, page: _Page) -> dict[str, Array]:
    x, y = (lines.points @ page.frame.T / page.height).T
    start, stop, row = lines.lowest(x), lines.highest(x), lines.mean(y)
    # Outer columns count as much as inner ones, unlike in `page.weights`.
    like_main = (page.weights > 0) & (lines.lengths > 0.6 * page.usual(lines.lengths))
    body = page.amounts * like_main * np.exp(-((np.log(lines.heights / page.height) / 0.15) ** 2)) + 1e-9
    left, right = weighted_quantile(start, body, 0.08), weighted_quantile(stop, body, 0.92)
    first, last = (np.rint(ends - start.min()).astype(int) for ends in (start, stop))
    cover = np.cumsum(np.bincount(first, body, last.max() + 2) - np.bincount(last + 1, body, last.max() + 2))
    width = max(right - left, 3)
    full = (page.weights > 0) & (page.amounts >= 0.5 * page.usual(page.amounts))
    order = np.argsort(row)
    before = np.append(0, np.cumsum(page.amounts[order])) / page.usual(page.amounts)
    pitch = page.usual(neighbours.distance[:, :2].min(axis=1))
    features = {
        "in a column": np.sqrt(np.abs(cover[(first + last) // 2] / cover.max())),
        "from the left": np.arcsinh(start - left),
        "to the right": np.arcsinh(right - stop),
        "outside": np.arcsinh(np.maximum(left - stop, start - right)),
        "across": np.clip(((start + stop) / 2 - left) / width, -0.5, 1.5),
        "off centre": np.arcsinh(np.abs(start + stop - left - right) / 2),
        "share of the width": np.minimum((stop - start) / width, 1.3),
        "from the top": np.arcsinh(row - row[full].min()),
        "to the bottom": np.arcsinh(row[full].max() - row),
        "text above": np.arcsinh(3 * before[np.searchsorted(row[order], row - 0.6)]),
        "text below": np.arcsinh(3 * (before[-1] - before[np.searchsorted(row[order], row + 0.6)])),
        "pitch": np.full(len(lines), np.log(pitch)),
    }
    for side, other, distance in zip(SIDES, neighbours.line.T, neighbours.distance.T, strict=True):
        between = {
            "found": np.ones(len(lines)),
            "distance": np.log(distance / pitch) if side in SIDES[:2] else np.log(distance),
            "height": np.clip(np.log(lines.heights[other] / lines.heights), -0.8, 0.8),
            "length": np.arcsinh(np.log(lines.lengths[other] / lines.lengths)),
            "turn": np.arcsinh(apart(lines.angles[other], lines.angles, 180) / 5),
        }
        if side in SIDES[:2]:
            between |= {"start": np.arcsinh(start[other] - start), "stop": np.arcsinh(stop[other] - stop)}
        features |= {f"{side}: {name}": values * (other != NONE) for name, values in between.items()}
    return features

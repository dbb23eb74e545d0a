"""What speaks for and against joining two pieces of line."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.finders.joining import WIDEST_GAP, Gaps
from ocrd_tfskew.finders.maps import END, GLOSS, INITIAL, LINE
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.ridges import kd_tree
from ocrd_tfskew.geometry.angles import weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import CORE
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.lines.bands import band_of_ink
from ocrd_tfskew.lines.judging.appendages import appendage_features
from ocrd_tfskew.lines.judging.leaders import dots_in_row
from ocrd_tfskew.lines.judging.networks import Features
from ocrd_tfskew.lines.judging.strays import stray_features
from ocrd_tfskew.lines.judging.tips import dots_at_tips, shade_of_tips
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.odds import bounded_odds
from ocrd_tfskew.strips.reading import read_lines

_SLACK = 0.005
_REACHES = (1.8, 3.5, 6.0, 10.0)  # line heights above and below a gap: the next row, and those beyond


def describe_gaps(proposal: Proposal, gaps: Gaps, ink: Ink, strip_model: ModelPath) -> tuple[Features, Array]:
    """Each gap's features, and the next gap above and below it: gaps in a row down the page mostly go one way."""
    shades = shade_of_tips(gaps, ink)
    features, count = dict(_own_features(proposal, gaps, ink, shades)), len(gaps.ends)
    pairs = kd_tree(gaps.middles).query_pairs(_REACHES[-1] * float(np.median(gaps.heights)), output_type="ndarray")
    a, b = np.vstack([pairs, pairs[:, ::-1]]).T
    offset = (gaps.middles[b] - gaps.middles[a]) / gaps.heights[a, None]
    along, below = dot(offset, gaps.ahead[a]), dot(offset, downward(gaps.ahead[a]))
    in_a_row = (np.abs(along) < (gaps.widths[a] + gaps.widths[b]) / 2 + 0.3) & (np.abs(below) > 0.7)
    order = np.flatnonzero(in_a_row)[np.argsort(-np.abs(below[in_a_row]))]
    a, b, neighbours = a[order], b[order], np.full((count, 2), NONE)
    neighbours[a, (below[order] > 0) * 1] = b  # the nearest is written last
    others = np.bincount(a, minlength=count)
    for name in ("most end across", "least ridge across", "width", "least size"):
        features[f"row's {name}"] = (features[name] + np.bincount(a, features[name][b], count)) / (others + 1)
    # Editors take a handwritten verse for one line and a printed one for two, and a typewriter's spaces are wide.
    lines = proposal.lines
    longest = lines.best(4)
    style = read_lines(ink.darkness, longest, strip_model, 64)
    reading = (np.tanh(style.upright / 2) * (1 - 2 * style.script[:, 0])) @ longest.directions / len(longest)
    features |= appendage_features(lines, gaps, shades, reading) | stray_features(lines, gaps, shades, ink, strip_model)
    page = {"handwritten": style.handwritten, "typewritten": style.typewritten, "Arabic": style.script[:, 0]}
    features |= {f"page {name}": np.full(count, chances.mean()) for name, chances in page.items()}
    return features | {"gaps in a row": np.log1p(others)}, neighbours


def _own_features(proposal: Proposal, gaps: Gaps, ink: Ink, shades: Array) -> Features:
    """None of them changes if the two ends, or up and down, are swapped."""
    lines, pair = proposal.lines, gaps.ends // 2
    weights = lines.lengths * lines.confidences**2
    usual_length, usual_height = (
        weighted_quantile(v, weights, q) for v, q in ((lines.lengths, 0.7), (lines.heights, 0.5))
    )
    inward = (
        gaps.tips[:, :, None]
        - np.arange(0, 1.6, 0.3)[:, None] * (gaps.outward * gaps.heights[:, None, None])[:, :, None]
    )
    ridge, end, gloss, initial = (proposal.map_values(n, pair[:, 0], inward) for n in (LINE, END, GLOSS, INITIAL))
    ridge_across, end_across = (proposal.map_values(n, pair[:, 0], gaps.across(7)) for n in (LINE, END))
    nearest = np.full(2 * len(lines), WIDEST_GAP)
    np.minimum.at(nearest, gaps.ends, gaps.widths[:, None])
    features = {
        "has maps": np.full(len(pair), bool(proposal.maps)),
        "width": np.arcsinh(2 * gaps.widths),
        "sidestep": gaps.sidesteps,
        "turn": np.sqrt(np.arccos(np.clip(-dot(gaps.outward[:, 0], gaps.outward[:, 1]), -1, 1))),
        "bend": np.sqrt(np.arccos(np.minimum(np.abs(dot(*lines.directions[pair.T])), 1))),
        "height ratio": np.abs(np.log(lines.heights[pair[:, 0]] / lines.heights[pair[:, 1]])),
        "height": np.log(gaps.heights / usual_height),
        "joint length": np.log(lines.lengths[pair].sum(axis=1) / usual_length),
        "ridge across": ridge_across.mean(axis=1),
        "least ridge across": bounded_odds(ridge_across.min(axis=1), _SLACK),
        "most end across": bounded_odds(end_across.max(axis=1), _SLACK),
        "crossed": _crossed(gaps, lines),
        "rivals": np.bincount(gaps.ends.ravel())[gaps.ends].sum(axis=1),
        "nearer rival": gaps.widths - nearest[gaps.ends].mean(axis=1),
    }
    features |= {
        "shade ratio": np.abs(np.log(shades[:, 0] / shades[:, 1])),
        "page's width": np.full(len(pair), np.arcsinh(2 * np.median(gaps.widths))),
        "page's pieces": np.full(len(pair), np.log(usual_length / usual_height)),
    }
    both = {
        "next width": np.arcsinh(2 * nearest[gaps.ends ^ 1]),
        "size": np.log(lines.lengths[pair] / lines.heights[pair] + 0.3),
        "length": np.log(lines.lengths[pair] / usual_length + 0.01),
        "ridge": ridge.mean(axis=2),
        "end": bounded_odds(end[..., :3].max(axis=2), _SLACK),
        "gloss": gloss.mean(axis=2),
        "initial": initial.mean(axis=2),
        "density": _densities(lines, ink)[pair],
        "confidence": lines.confidences[pair],
        "shade": np.log(shades / FULL_INK),
        "dotted": dots_at_tips(gaps, ink),
        "dots in the row": dots_in_row(lines, gaps, ink),
        "escorted": _escorted(gaps, lines),
    }
    for name, values in (both | _ink_round(gaps, ink) | _lines_round(gaps, lines, usual_height)).items():
        features |= {f"least {name}": values.min(axis=1), f"most {name}": values.max(axis=1)}
    return features


def _crossed(gaps: Gaps, lines: Bundle) -> Array:
    """How surely a line of another direction runs through each gap, and so hides the one that it crosses."""
    distance, point = kd_tree(lines.points).query(gaps.middles, k=[*range(1, min(7, len(lines.points)))])
    across = (np.abs(dot(lines.tangents[point], gaps.ahead[:, None])) < 0.8) & (distance < gaps.heights[:, None])
    return (across * lines.confidences[lines.owner[point]]).max(axis=1)


def _escorted(gaps: Gaps, lines: Bundle) -> Array:
    """For both sides: how surely one other line runs beside both pieces, even round a corner."""
    line, last = np.divmod(gaps.ends, 2)
    inset = np.minimum(2 * lines.heights[line], lines.lengths[line])
    points, ahead = lines.at(line, np.where(last, lines.lengths[line] - inset, inset))
    down = downward(ahead) * ((2 * last - 1) * (1, -1) * gaps.heights[:, None])[..., None]
    probes = points[:, None] + np.array([-1.6, 1.6])[:, None, None] * down[:, None]
    distance, point = kd_tree(lines.points).query(probes)
    one, other = np.moveaxis(lines.owner[point], 2, 0)
    return (one == other) * (distance.max(axis=2) < gaps.heights[:, None]) * lines.confidences[one]


def _densities(lines: Bundle, ink: Ink) -> Array:
    """How much ink each piece has, against the usual. Dots that lead to a figure have little, and an initial much."""
    fine = lines.resampled(CORE)
    density = np.log(fine.mean(band_of_ink(ink, fine, np.linspace(-0.4, 0.4, 5)).mean(axis=0)) + 2)
    return density - weighted_quantile(density, lines.merits + 1e-9)


def _ink_round(gaps: Gaps, ink: Ink) -> dict[str, Array]:
    """For both sides: whether a blank channel or a rule goes on through the neighbouring rows."""
    along = np.linspace(-1, 1, 17) * (np.maximum(gaps.widths, 0) / 2 + 0.6)[:, None]
    rows = np.arange(0.125, 6, 0.25)
    patch = sampled(ink.darkness, gaps.around(along, np.concatenate([-rows, rows])), 0).reshape(-1, 2, len(rows), 17)
    patch = np.minimum(patch / np.float32(FULL_INK), 1)
    own = patch[:, :, :2].max(axis=(1, 2))
    wider = np.maximum(patch[..., 1:], patch[..., :-1])
    features = {
        "ink beside": np.column_stack([own[:, :3].mean(axis=1), own[:, -3:].mean(axis=1)]),
        "ink within": own[:, 5:12],
    }
    for count in (8, 24):
        features[f"channel {count}"] = np.sqrt(wider[:, :, :count, 2:-2].mean(axis=2).min(axis=2))
        features[f"rule {count}"] = np.minimum(wider[:, :, :count], 0.3).mean(axis=2).max(axis=2)
    return features


def _lines_round(gaps: Gaps, lines: Bundle, height: float) -> dict[str, Array]:
    """For both sides: whether other lines pass the gap, or end there too."""
    cell = height / 3
    corner = lines.points.min(axis=0) - 4 * cell
    shape = (np.ptp(lines.points, axis=0) / cell + 9).astype(int)[::-1]
    inner = lines.resampled(0.25)
    rasters = []
    for points, line, size in ((inner.points, inner.owner, 2), (lines.tips, np.arange(len(lines)).repeat(2), 4)):
        raster, (x, y) = np.zeros(shape, np.float32), np.rint((points - corner) / cell).astype(int).T
        raster[y, x] = lines.confidences[line]
        rasters.append(cv2.dilate(raster, np.ones((size, size), np.uint8)))
    rows = np.arange(0.9, _REACHES[-1], 0.3)
    sides = np.maximum(gaps.widths, 0)[:, None] / 2 * (-1, 0, 1)
    grid = (gaps.around(sides, np.concatenate([-rows, rows])) - corner) / cell
    passing, ending = (sampled(raster, grid, 0).reshape(-1, 2, len(rows), 3) for raster in rasters)
    spanning = passing.min(axis=3)
    starts = np.searchsorted(rows, (0, *_REACHES[:-1]))
    # Beside a note, there are no lines above and below it, as there are beside a line's last word.
    flanks = (
        gaps.around((np.maximum(gaps.widths, 0)[:, None] / 2 + 1.5) * (-1, 1), np.concatenate([-rows, rows])) - corner
    ) / cell
    features = {
        "flanked": sampled(rasters[0], flanks, 0).mean(axis=1),
        "ends in a row": ending.max(axis=3).mean(axis=2),
        "bridged": spanning.max(axis=2),
    }
    for name, values in (
        ("passing", spanning),
        ("beside", passing.max(axis=3)),
        ("ending", ending.max(axis=3)),
    ):
        highest = np.maximum.reduceat(values, starts, axis=2)
        features |= {f"{name} {reach}": highest[..., n] for n, reach in enumerate(_REACHES)}
    return features

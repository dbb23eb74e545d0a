"""Candidate lines with the page in view: their own evidence, and how they stand to the main text."""

from dataclasses import dataclass, replace

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import END, GLOSS, INITIAL, LINE
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.finders.repeats import repeats
from ocrd_tfskew.geometry.angles import apart, axes, weighted_quantile
from ocrd_tfskew.geometry.bundle import Bundle, dot
from ocrd_tfskew.geometry.measures import NEARLY_ALL, OVERHANG, STEP, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import FULL_INK, Ink
from ocrd_tfskew.labels import ARABIC, POSSIBLE, SCRIPT_CLASSES, SURE, WRITING
from ocrd_tfskew.lines.bands import band_of_ink
from ocrd_tfskew.lines.judging.body import Body
from ocrd_tfskew.lines.judging.edges import edge_features
from ocrd_tfskew.lines.judging.insertions import inserted, looking_past
from ocrd_tfskew.lines.judging.mirror import BETTER_IN_MIRROR, as_of_this_side, reread, restoring_gains
from ocrd_tfskew.lines.judging.networks import Features
from ocrd_tfskew.lines.judging.odd_lines import with_odd_lines_read_on
from ocrd_tfskew.lines.judging.places import block_features, find_blocks, place_features
from ocrd_tfskew.lines.judging.signs import cell_features, pattern, stroke_features, symmetry
from ocrd_tfskew.lines.judging.word_columns import word_columns
from ocrd_tfskew.lines.neighbours import SIDES, Neighbours, find_neighbours
from ocrd_tfskew.lines.rules import ruled_share
from ocrd_tfskew.lines.upright import MainText, Upright, main_text, page_upright, upright_evidence
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, Readings, read_lines

_MADE_OF_LINES = 0.25  # of a line's length; rows that cross it leave gaps between them
FAINT = 0.4  # of full ink


@dataclass(frozen=True, eq=False)
class Candidates:
    features: Features
    neighbours: Array  # (line, side)
    block: Array  # the number of each line's block
    page: Upright
    readings: Readings
    body: Body
    columns: Array  # of single words, that pass for a line
    words_of_columns: Array


def plainly_legible(lines: Bundle, seen: Candidates) -> Array:
    """The lines longer than a word that both models are sure of."""
    clear = np.minimum(lines.confidences, seen.readings.legibility) > NEARLY_ALL
    return np.asarray(clear & (lines.lengths > WORD * lines.heights))


def describe(proposal: Proposal, ink: Ink, strip_model: ModelPath, expected: float = 0) -> Candidates:
    unturned = proposal.lines
    readings = read_lines(ink.darkness, unturned, strip_model, QUICK)
    columns, words = word_columns(unturned, proposal.level > 0, readings.text)
    plausibility = unturned.confidences * (0.3 + 0.7 * readings.text) * ~columns
    main, evidence = _main_text(proposal, plausibility), upright_evidence(unturned, readings)
    upright = page_upright(main, unturned, evidence * readings.text, expected)
    readings = with_odd_lines_read_on(readings, unturned, upright.angle, ink, strip_model)
    scripts = np.average(readings.script, axis=0, weights=main.weights)
    mirrored = SCRIPT_CLASSES[scripts[:-1].argmax()] == ARABIC
    frame = axes(upright.angle) * [[-1 if mirrored else 1], [1]]
    page = Body(
        main.weights, plausibility**2 * unturned.lengths, weighted_quantile(unturned.heights, main.weights), frame
    )
    backwards = apart(unturned.angles, upright.angle) > 90
    lines = unturned.reversed(backwards)
    neighbours = find_neighbours(lines, plausibility > WRITING, page.height)
    insertions = inserted(lines, neighbours, page.height)
    neighbours = looking_past(insertions, neighbours)
    if mirrored:
        neighbours = Neighbours(neighbours.line[:, [0, 1, 3, 2]], neighbours.distance[:, [0, 1, 3, 2]])
    turn, sizes = apart(lines.angles, upright.angle, 180), lines.lengths / lines.heights
    features = {
        "text": readings.text_odds,
        "page's text": np.full(len(lines), 1 - scripts[-1]),
        "handwritten": readings.handwritten,
        "page handwritten": np.full(len(lines), np.average(readings.handwritten, weights=main.weights)),
        "upright": np.clip(readings.upright, -5, 5) * np.where(backwards, -1, 1),
        "size": np.log(sizes + 0.2),
        "height": np.log(lines.heights / page.height),
        "near height": np.clip(np.log(lines.heights / page.height), -0.3, 0.3),
        "length": np.log(lines.lengths / page.usual(lines.lengths) + 0.01),
        "page's size": np.full(len(lines), np.log(page.usual(sizes) + 1)),
        "turn": np.arcsinh(turn / 3),
        "crooked": np.sqrt(np.abs(1 - lines.mean(dot(lines.tangents, lines.directions[lines.owner])))),
        "repeats": repeats(lines, plausibility * lines.lengths),
        "inserted": insertions,
    }
    features |= _finder_features(proposal, page) | _ink_features(lines, ink, page) | edge_features(lines, ink, page)
    features |= place_features(lines, neighbours, page) | cell_features(lines, ink, page)
    features |= _read_again(unturned, readings, np.exp(features["darkness"]), ink, strip_model)
    features |= as_of_this_side(features, lines, ink)
    features |= _page_features(features, lines)
    for side, sign in enumerate((-1, 1)):
        depth = np.minimum(neighbours.distance[:, side] * page.height, 3 * lines.heights)
        features[f"{SIDES[side]}: rule"] = ruled_share(ink.darkness, lines, sign * depth)
    blocks = find_blocks(lines, neighbours)
    features |= block_features(features, blocks, page)
    return Candidates(features, neighbours.line, blocks.number, upright, readings, page, columns, words)


def _read_again(lines: Bundle, first: Readings, darkness: Array, ink: Ink, strip_model: ModelPath) -> Features:
    faint, restored = darkness < FAINT, first.text_odds
    gains = np.where(faint, restoring_gains(darkness), 1)
    restored[faint] = reread(lines.only(faint), gains[faint], ink, strip_model, mirrored=False)
    legible = (lines.confidences > POSSIBLE) & (lines.lengths > OVERHANG * lines.heights)
    doubtful, in_mirror = legible & (faint | (first.text < SURE)), restored.copy()
    in_mirror[doubtful] = reread(lines.only(doubtful), gains[doubtful], ink, strip_model, mirrored=True)
    return {"restored text": restored, "better in a mirror": in_mirror - restored}


def _page_features(features: Features, lines: Bundle) -> Features:
    """A faint line is likelier writing where nothing shows through the leaf, and a lone mark on clean paper."""
    backwards = lines.lengths * (features["better in a mirror"] > BETTER_IN_MIRROR)
    specks = (features["text"] < 0) & (lines.lengths < WORD * lines.heights)
    page = {
        "page's show-through": np.sqrt(backwards.sum() / lines.lengths.sum()),
        "page's specks": np.log1p(specks.sum()),
    }
    return {name: np.full(len(lines), value) for name, value in page.items()}


def _main_text(proposal: Proposal, plausibility: Array) -> MainText:
    """Seen from afar, a column of short words is one large line down the page. Its words count instead."""
    lines, coarse = proposal.lines, proposal.level > 0
    if (coarse & (plausibility > POSSIBLE)).any():
        made_of_lines = coarse & (repeats(lines, plausibility * np.where(coarse, NEARLY_ALL, 1)) > _MADE_OF_LINES)
        plausibility = np.where(made_of_lines, POSSIBLE * plausibility, plausibility)
    return main_text(replace(lines, confidences=plausibility))


def _finder_features(proposal: Proposal, page: Body) -> dict[str, Array]:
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


def _ink_features(lines: Bundle, ink: Ink, page: Body) -> dict[str, Array]:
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
    features |= stroke_features(fine, ink)
    return features | {
        "ink outside": np.log(fine.mean(band[[0, -1]].mean(axis=0)) / density + 0.03),
        "ink past the ends": np.log(past.mean(axis=(0, 2)) / FULL_INK / density + 0.03),
        "capitals": np.log(fine.mean(core[[0, -1]].mean(axis=0)) / density + 0.1),
        "filled": fine.mean(core.max(axis=0) > 0.4 * darkness[fine.owner]),
        "pattern": pattern(fine, profile),
        "symmetry": symmetry(fine, core),
    }

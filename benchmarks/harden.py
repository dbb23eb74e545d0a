"""Teach a model to answer on a damaged sample as it does on the sound one, and to keep its answers on all else.

Its judge then still fits.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import COS, GLOSS, LINE, MAP_COUNT
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.labels import SCRIPT_CLASSES
from ocrd_tfskew.models.loader import open_model, run_model
from ocrd_tfskew.strips.reading import DROP, OUTPUT_COUNT, ROWS_PER_HEIGHT
from ocrd_tfskew.threads import use_one_thread
from ocrd_tfskew.training.command import with_clutter_labelled
from ocrd_tfskew.training.line_samples import LineSampler
from ocrd_tfskew.training.pages import PageSet, read_folder, render_pages
from ocrd_tfskew.training.recipes import RECIPES
from ocrd_tfskew.training.self_labels import with_found_lines
from ocrd_tfskew.training.strip_samples import StripSampler
from ocrd_tfskew.training.trainer import Sampler, train
from ocrd_tfskew.training.wear import crumbled, leaning, shaken, specks, spread, striped, unfocused
from ocrd_tfskew.training.weights import store_with

RENDERED_PAGES, RENDERED_WEIGHT, CLUTTERED_PAGES = 400, 8, 250
BLANK, WRITTEN = 0.1, 0.12  # shares of the crops: specks alone, and specks round writing
SPECKLED_WEIGHT = 0.02  # against a crop without specks; five times as much costs lines on clean pages
HARMS = (*[leaning] * 7, *[shaken] * 3, *[unfocused] * 2, spread, crumbled, striped)
HARMED, GHOSTS, MIRRORED = 0.6, 0.25, 0.12  # shares of the strips; a ghost shows through from the back
HARMED_WEIGHT, TEXT_WEIGHT = 0.7, 20
DROP_WEIGHT = 20  # the baseline is in line heights, and the other outputs are log odds
CLASSES = len(SCRIPT_CLASSES)


def crop_sampler(sets: list[PageSet], start: Path, cache: Path) -> Sampler:
    crops = LineSampler(sets)

    def sample(rng: Generator) -> tuple[Array, Array]:
        ink, kind = crops(rng)[0][0], rng.random()
        if kind < BLANK:
            ink = np.zeros_like(ink)
        maps, weight = run_model("lines", start, ink), 1.0
        if kind < BLANK + WRITTEN:
            weight = SPECKLED_WEIGHT
            strength = 1 if kind < BLANK else min(rng.uniform(0.4, 1.2), 1)
            ink = np.maximum(ink, specks(rng, ink.shape) * np.float32(strength / FULL_INK))
        return ink[None], np.concatenate([maps, np.full_like(maps[:1], weight)])

    return sample


def strip_sampler(sets: list[PageSet], start: Path, cache: Path) -> Sampler:
    sets = [replace(s, pages=[with_found_lines(page, None) for page in s.pages]) for s in sets]
    strips = StripSampler(with_clutter_labelled(sets, CLUTTERED_PAGES, None, start, cache), GHOSTS)

    def sample(rng: Generator) -> tuple[Array, Array]:
        ink, labels = strips(rng)
        # Doubtful lines are read in a mirror too.
        ink = np.ascontiguousarray(ink[0, :: -1 if rng.random() < MIRRORED else 1])
        columns, weights = run_model("strips", start, ink), labels[-1:]
        if rng.random() < HARMED:
            darkness = HARMS[rng.integers(len(HARMS))](rng, cv2.convertScaleAbs(ink, alpha=FULL_INK), ROWS_PER_HEIGHT)
            ink, weights = darkness / np.float32(FULL_INK), weights * HARMED_WEIGHT
        return ink[None], np.concatenate([columns, weights])

    return sample


def divergence(odds: Tensor, wanted: Tensor) -> Tensor:
    """Unlike the usual loss, it is flat where the two agree."""
    entropy, chances = functional.binary_cross_entropy_with_logits, torch.sigmoid(wanted)
    return entropy(odds, chances, reduction="none") - entropy(wanted, chances, reduction="none")


def departure_of_maps(maps: Tensor, targets: Tensor) -> Tensor:
    """From the start model's maps, which a weight follows."""
    wanted, weight = targets[:, :MAP_COUNT], targets[:, MAP_COUNT]
    apart = divergence(maps, wanted)
    shape = functional.smooth_l1_loss(maps[:, COS:GLOSS], wanted[:, COS:GLOSS], reduction="none").sum(dim=1)
    errors = apart[:, :COS].sum(dim=1) + 0.5 * apart[:, GLOSS:].sum(dim=1) + torch.sigmoid(wanted[:, LINE]) * shape
    return 100 * (errors * weight).mean()


def departure_of_columns(columns: Tensor, targets: Tensor) -> Tensor:
    """Likewise. The log odds of a line's columns are averaged, so they must hold even where they are sure."""
    wanted, weight = targets[:, :OUTPUT_COUNT], targets[:, OUTPUT_COUNT]
    scale = torch.where(torch.arange(OUTPUT_COUNT) == DROP, DROP_WEIGHT, 1)[:, None]
    off = (columns - wanted) * scale
    off = torch.cat([off[:, :CLASSES] - off[:, :CLASSES].mean(dim=1, keepdim=True), off[:, CLASSES:]], dim=1)
    errors = functional.smooth_l1_loss(off, torch.zeros_like(off), reduction="none", beta=0.5).sum(dim=1)
    # Letters show only together whether they are mirrored, and no answer decides more.
    errors = errors + TEXT_WEIGHT * divergence(text_odds(columns, weight), text_odds(wanted, weight))[:, None]
    return (errors * weight).mean()


def text_odds(columns: Tensor, weight: Tensor) -> Tensor:
    """The log odds that a whole strip is text."""
    means = (columns[:, :CLASSES] * weight[:, None]).sum(dim=2) / (weight.sum(dim=1, keepdim=True) + 1e-3)
    return means[:, :-1].logsumexp(dim=1) - means[:, -1]


COURSES = {"lines": (crop_sampler, departure_of_maps), "strips": (strip_sampler, departure_of_columns)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=COURSES)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--start", type=Path, required=True)
    parser.add_argument("--output", "-o", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--steps", type=int, default=4000)
    parser.add_argument("--rate", type=float, default=1e-4)
    args = parser.parse_args()
    use_one_thread()
    cache, (sampler, loss) = args.work / "cache", COURSES[args.model]
    sets = [PageSet(read_folder(folder, cache)) for folder in args.folders]
    sets.append(PageSet(render_pages(RENDERED_PAGES, cache), RENDERED_WEIGHT))
    recipe = replace(RECIPES[args.model][0], loss=loss, steps=args.steps, rate=args.rate)
    train(recipe, sampler(sets, args.start, cache), args.output, args.work / f"{args.output.stem}.pt", args.start)
    store_with(args.output, args.output, open_model(args.model, args.start).get_modelmeta().custom_metadata_map)


if __name__ == "__main__":
    main()

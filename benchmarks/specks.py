"""Teach a line model that specks are no writing. It keeps its own maps on all else, so that its judge still fits."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.maps import COS, GLOSS, LINE, MAP_COUNT
from ocrd_tfskew.ink.extract import FULL_INK
from ocrd_tfskew.lines.judging.networks import JUDGE_KEY, load_judge
from ocrd_tfskew.models.loader import run_model
from ocrd_tfskew.threads import use_one_thread
from ocrd_tfskew.training.line_samples import LineSampler
from ocrd_tfskew.training.pages import PageSet, read_folder, render_pages
from ocrd_tfskew.training.recipes import RECIPES
from ocrd_tfskew.training.trainer import train
from ocrd_tfskew.training.wear import specks
from ocrd_tfskew.training.weights import store_with

BLANK, WRITTEN = 0.1, 0.12  # shares of the crops: specks alone, and specks round writing
SPECKLED_WEIGHT = 0.02  # against a crop without specks; five times as much costs lines on clean pages
RENDERED_PAGES, RENDERED_WEIGHT = 400, 8


def departure(maps: Tensor, targets: Tensor) -> Tensor:
    """From the start model's maps, which a weight follows. Unlike the usual loss, it is flat where the two agree."""
    wanted, weight = targets[:, :MAP_COUNT], targets[:, MAP_COUNT]
    chances = torch.sigmoid(wanted)
    entropy = functional.binary_cross_entropy_with_logits
    divergence = entropy(maps, chances, reduction="none") - entropy(wanted, chances, reduction="none")
    shape = functional.smooth_l1_loss(maps[:, COS:GLOSS], wanted[:, COS:GLOSS], reduction="none").sum(dim=1)
    errors = divergence[:, :COS].sum(dim=1) + 0.5 * divergence[:, GLOSS:].sum(dim=1) + chances[:, LINE] * shape
    return 100 * (errors * weight).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--start", type=Path, required=True)
    parser.add_argument("--output", "-o", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--steps", type=int, default=4000)
    parser.add_argument("--rate", type=float, default=1e-4)
    args = parser.parse_args()
    use_one_thread()
    sets = [PageSet(read_folder(folder, args.work / "cache")) for folder in args.folders]
    crops = LineSampler([*sets, PageSet(render_pages(RENDERED_PAGES, args.work / "cache"), RENDERED_WEIGHT)])

    def sample(rng: Generator) -> tuple[Array, Array]:
        ink, kind = crops(rng)[0][0], rng.random()
        if kind < BLANK:
            ink = np.zeros_like(ink)
        maps, weight = run_model("lines", args.start, ink), 1.0
        if kind < BLANK + WRITTEN:
            weight = SPECKLED_WEIGHT
            strength = 1 if kind < BLANK else min(rng.uniform(0.4, 1.2), 1)
            ink = np.maximum(ink, specks(rng, ink.shape) * np.float32(strength / FULL_INK))
        return ink[None], np.concatenate([maps, np.full_like(maps[:1], weight)])

    recipe = replace(RECIPES["lines"][0], loss=departure, steps=args.steps, rate=args.rate)
    train(recipe, sample, args.output, args.work / f"{args.output.stem}.pt", args.start)
    store_with(args.output, args.output, {JUDGE_KEY: load_judge(args.start).encoded()})


if __name__ == "__main__":
    main()

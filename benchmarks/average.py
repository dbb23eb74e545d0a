"""A line model whose weights lie between those of two that stem from one, with the judge of the second."""

import argparse
from pathlib import Path

from ocrd_tfskew.lines.judging.networks import JUDGE_KEY, load_judge
from ocrd_tfskew.training.networks import LineNet
from ocrd_tfskew.training.weights import between, export, store_with

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("first", "second", "output"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--share", type=float, default=0.5, help="of the way from the first to the second")
    args = parser.parse_args()
    export(between(LineNet, args.first, args.second, args.share), "lines", args.output)
    store_with(args.output, args.output, {JUDGE_KEY: load_judge(args.second).encoded()})

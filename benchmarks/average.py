"""The mean of the weights of two line models that stem from one, with the judge of the second."""

import argparse
from pathlib import Path

from ocrd_tfskew.lines.judging.networks import JUDGE_KEY, load_judge
from ocrd_tfskew.training.networks import LineNet
from ocrd_tfskew.training.weights import between, export, store_with

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("first", "second", "output"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()
    export(between(LineNet, args.first, args.second, 0.5), "lines", args.output)
    store_with(args.output, args.output, {JUDGE_KEY: load_judge(args.second).encoded()})

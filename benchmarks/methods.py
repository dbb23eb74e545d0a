"""The skew papers' table on our pages: each method alone, without any model, as `estimate_skew` runs it."""

import argparse
import importlib
import sys
import time
from pathlib import Path

import numpy as np
from PIL import Image

from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.skew.scores import METHODS
from ocrd_tfskew.skew.search import SKEW_HEIGHT, find_skew
from ocrd_tfskew.threads import use_one_thread

SETS = "arabic-hand,latin-hand,latin-print"  # those whose skew is known


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scorers", type=Path, required=True, help="the folder with skew.py")
    parser.add_argument("--corpus", type=Path, required=True)
    parser.add_argument("--sets", default=SETS)
    parser.add_argument("--limit", type=int, help="at most this many pages of each set")
    parser.add_argument("--angles", type=int, default=2, help="turns for each page, within 44 degrees")
    args = parser.parse_args()
    sys.path.insert(0, str(args.scorers))
    scorer = importlib.import_module("skew")
    use_one_thread()
    sets, pages = scorer.corpus(args), []
    errors: dict[str, list[float]] = {name: [] for name in METHODS}
    seconds = dict.fromkeys(METHODS, 0.0)
    for page in (page for group in sets.values() for page in group):
        pages.append(page)
        for angle in scorer.angles(page, args.angles, 44):
            image = np.asarray(scorer.turned(Image.open(page.image).convert("L"), angle))
            start = time.perf_counter()
            ink = extract_ink(image, SKEW_HEIGHT)
            points, preparing = ink.letter_points, time.perf_counter() - start
            for name, score in METHODS.items():
                start = time.perf_counter()
                errors[name].append(find_skew(points, ink.text_height, score).angle - angle)
                seconds[name] += time.perf_counter() - start + preparing
    print(f"| method | {' | '.join(sets)} | all | gross | s/page |\n{'|---' * (len(sets) + 4)}|")
    groups = np.array([page.group for page in pages])
    for name in METHODS:
        own = np.reshape(errors[name], (len(pages), -1))
        rows = [scorer.figures(members, own[groups == group]) for group, members in sets.items()] + [
            scorer.figures(pages, own)
        ]
        cells = [f"{100 * row['within0.5']:.1f}" for row in rows] + [f"{100 * rows[-1]['gross']:.1f}"]
        print(f"| {name} | {' | '.join(cells)} | {seconds[name] / own.size:.3f} |")


if __name__ == "__main__":
    main()

"""Adapt to five pages of a book that the shipped models never saw; score its other pages, and the other sets."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

from natsort import natsorted

# For each book: its set, and the pattern of its pages' names.
BOOKS = {
    "newspaper": ("newspaper", "*"),
    "arabic-letters": ("arabic-letters", "*"),
    "kurrent": ("letters", "*1666-1667*"),
}
CORRECTED = 5


def linked(truths: list[Path], folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for truth in truths:
        for file in (truth, truth.with_name(json.loads(truth.read_bytes())["image"])):
            if not (folder / file.name).exists():
                (folder / file.name).symlink_to(file.resolve())
    return folder


def scores(args: argparse.Namespace, corpus: Path, model: Path | None, *options: str) -> dict[str, float]:
    run, figures = (
        "ocrd-tfskew-segment-lines" + (f" -P line_model {model.resolve()}" if model else ""),
        args.dir / "F.json",
    )
    command = [sys.executable, args.scorers / "lines.py", "--corpus", corpus, "--run", run, "--json", figures, *options]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return {name: row["F"] for name, row in json.loads(figures.read_text()).items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--scorers", type=Path, required=True)
    parser.add_argument("--library", type=Path, required=True)
    parser.add_argument("--others", type=Path, required=True, help="the sets on which the adapted model must hold")
    parser.add_argument("--books", nargs="+", choices=BOOKS, default=list(BOOKS))
    parser.add_argument("--limit", default="100", help="at most this many pages of each of the other sets")
    args = parser.parse_args()
    args.dir.mkdir(parents=True, exist_ok=True)
    shipped = scores(args, args.others, None, "--limit", args.limit)
    print(
        "| Book | Other pages | Minutes | 1 - F before | 1 - F after | Largest fall of F elsewhere |\n"
        + "|---" * 6
        + "|"
    )
    for book in args.books:
        name, pattern = BOOKS[book]
        truths, model = natsorted((args.library / name).glob(f"{pattern}.json")), args.dir / f"{book}.onnx"
        corrected = [truths[n * len(truths) // CORRECTED] for n in range(CORRECTED)]
        rest = linked([truth for truth in truths if truth not in corrected], args.dir / book / "rest" / name).parent
        start = time.perf_counter()
        adapt = ["tfskew", "adapt", linked(corrected, args.dir / book / "corrected"), "-o", model]
        subprocess.run(adapt, check=True, stdout=sys.stderr)
        minutes = (time.perf_counter() - start) / 60
        before, after = (1 - scores(args, rest, tried)[name] for tried in (None, model))
        adapted = scores(args, args.others, model, "--limit", args.limit)
        fall, worst = max((shipped[other] - adapted[other], other) for other in shipped if other != name)
        cells = len(truths) - CORRECTED, f"{minutes:.1f}", f"{before:.3f}", f"{after:.3f}", f"{fall:.3f} ({worst})"
        print(f"| {book} | {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()

"""Accuracy, time and peak memory of ocrd_tfskew and its peers: the same pages, one thread, one run."""

import argparse
import json
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from workspaces import STEPS, corpus_images, make_workspace, quietly

HERE = Path(__file__).resolve().parent
TIMED_SETS = ("glosses", "arabic-hand", "latin-hand", "fraktur", "newspaper", "tables", "typescript")


@dataclass(frozen=True)
class Result:
    sets: dict[str, dict[str, float]]
    seconds: float  # for each page
    megabytes: float


class Bench:
    def __init__(self, args: argparse.Namespace, scratch: Path) -> None:
        self.args, self.scratch, self.peers = args, scratch, args.peers.resolve() / "bin"

    def adapted(self, tool: str) -> list[object]:
        python = sys.executable if tool in ("tfskew", "segment_lines") else self.peers / "python"
        return [python, HERE / "adapter.py", tool, self.scratch / "times"]

    def score(self, scorer: str, command: list[object], *options: str, on_array: bool = False) -> Result:
        """Time is that of the whole process, start-up included; or, `on_array`, of the call alone."""
        runs, times, figures = (self.scratch / name for name in ("runs", "times", "figures"))
        for log in (runs, times):
            log.write_text("")
        run = shlex.join(map(str, [sys.executable, HERE / "measured.py", runs, *command]))
        limit = ["--limit", str(self.args.limit)] if self.args.limit else []
        scoring = [
            sys.executable,
            self.args.scorers / scorer,
            "--corpus",
            self.args.corpus,
            "--run",
            run,
            "--json",
            figures,
        ]
        subprocess.run([*scoring, *limit, *options], check=True, stdout=subprocess.DEVNULL)
        sets, measured = json.loads(figures.read_text()), [json.loads(line) for line in runs.read_text().splitlines()]
        pages = sum(
            row.get("cases") or len(corpus_images(self.args.corpus, self.args.limit, name))
            for name, row in sets.items()
        )
        seconds = sum(map(float, times.read_text().split())) if on_array else sum(run["seconds"] for run in measured)
        return Result(sets, seconds / pages, max(run["megabytes"] for run in measured))

    def lines(self) -> None:
        tesseract = [self.peers / "ocrd-tesserocr-segment", "-P", "find_tables", "false"]
        tools = {
            "ocrd-tfskew-segment-lines": ["ocrd-tfskew-segment-lines"],
            "RapidOCR": self.adapted("rapidocr"),
            "kraken": self.adapted("kraken"),
            "ocrd-tesserocr-segment": tesseract,
        }
        show("Lines", ["F", "lost"], {name: self.score("lines.py", command) for name, command in tools.items()})

    def detectors(self) -> None:
        for name in TIMED_SETS:
            tools = ("segment_lines", "rapidocr")
            results = {
                tool: self.score("lines.py", self.adapted(tool), "--sets", name, on_array=True) for tool in tools
            }
            show(f"Lines on an array: {name}", ["F", "lost"], results)

    def skew(self) -> None:
        options = "--reach", "44", "--angles", str(self.args.angles)
        tools = ("tfskew", "jdeskew", "deskew")
        results = {tool: self.score("skew.py", self.adapted(tool), *options, on_array=True) for tool in tools}
        show("Skew within 45 degrees, on an array", ["within0.5", "gross"], results)

    def circle(self) -> None:
        tesseract = [self.peers / "ocrd-tesserocr-deskew", "-P", "operation_level", "page"]
        tools = {"ocrd-tfskew-deskew": ["ocrd-tfskew-deskew"], "ocrd-tesserocr-deskew": tesseract}
        results = {
            name: self.score("skew.py", command, "--angles", str(self.args.angles)) for name, command in tools.items()
        }
        show("Full circle, as a processor", ["upright", "gross"], results)

    def together(self) -> None:
        images = corpus_images(self.args.corpus, self.args.limit)
        folder = make_workspace(self.scratch / "together", images)
        apart = [quietly(f"ocrd-tfskew-{s}", "-I", f"G{n}", "-O", f"G{n + 1}", cwd=folder) for n, s in enumerate(STEPS)]
        joint = quietly("tfskew", "scans", "-o", "out", cwd=folder)
        total = {"seconds": sum(run["seconds"] for run in apart), "megabytes": max(run["megabytes"] for run in apart)}
        runs = {"tfskew": joint, "the three processors": total} | {
            f"- {s}": run for s, run in zip(STEPS, apart, strict=True)
        }
        results = {name: Result({}, run["seconds"] / len(images), run["megabytes"]) for name, run in runs.items()}
        show(f"All three steps on {len(images)} pages", [], results)

    def start(self) -> None:
        Image.new("L", (100, 100), 255).save(self.scratch / "blank.png")
        folder = make_workspace(self.scratch / "start", [self.scratch / "blank.png"])
        blank_page = ["-I", "G0", "-O", "G1", "--overwrite"]
        commands = [[name, *blank_page] for name in ("ocrd-dummy", *(f"ocrd-tfskew-{step}" for step in STEPS))]
        commands.append(["tfskew", "--help"])
        rounds = [[quietly(*command, cwd=folder)["seconds"] for command in commands] for _ in range(5)]
        print("\n## Start-up: one blank page, median of 5\n\n| | seconds |\n|---|---|")
        for command, seconds in zip(commands, zip(*rounds, strict=True), strict=True):
            print(f"| {command[0]} | {statistics.median(seconds):.2f} |", flush=True)


def show(title: str, columns: list[str], results: dict[str, Result]) -> None:
    """Ratios are to the first row."""
    ours = next(iter(results.values()))
    sets = [f"{name} {' / '.join(columns)}" for name in ours.sets]
    print(f"\n## {title}\n\n| | {' | '.join([*sets, 's/page', 'ratio', 'MB', 'ratio'])} |\n{'|---' * (len(sets) + 5)}|")
    for name, result in results.items():
        cells = [
            " / ".join("-" if row[c] is None else f"{row[c]:.3f}" for c in columns) for row in result.sets.values()
        ]
        cells += [f"{result.seconds:.3f}", f"{result.seconds / ours.seconds:.2f}"]
        cells += [f"{result.megabytes:.0f}", f"{result.megabytes / ours.megabytes:.2f}"]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parts = ["lines", "detectors", "skew", "circle", "together", "start"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scorers", type=Path, required=True, help="the folder with lines.py and skew.py")
    parser.add_argument("--corpus", type=Path, required=True)
    parser.add_argument("--peers", type=Path, required=True, help="the peers' virtual environment")
    parser.add_argument("--limit", type=int, help="at most this many pages of each set")
    parser.add_argument("--angles", type=int, default=2, help="turns for each page")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for part in args.only:
            getattr(Bench(args, Path(scratch)), part)()


if __name__ == "__main__":
    main()

"""The report's front page."""

import json
from pathlib import Path
from typing import Any

from ocrd_tfskew.files import write_whole
from ocrd_tfskew.page.doubts import UNSURE_SCRIPT
from ocrd_tfskew.regions.doubts import DOUBTFUL, NO_LINES

_ASSETS = Path(__file__).with_name("assets")


def write_index(folder: Path, title: str, summaries: list[dict[str, Any]], failures: list[tuple[str, str]]) -> Path:
    """The pages go in with the doubtful ones first: those without lines, then by their risk and their other doubts."""
    numbered = [summary | {"number": number} for number, summary in enumerate(summaries, 1)]
    data = {"title": title, "pages": sorted(numbered, key=_rank), "failures": failures}
    write_whole(folder / "data.js", f"const REPORT = {json.dumps(data)};\n".encode())
    for asset in _ASSETS.iterdir():
        write_whole(folder / asset.name, asset.read_bytes())
    return folder / "index.html"


def _rank(summary: dict[str, Any]) -> tuple[float, ...]:
    if not summary["doubts"]:
        return (3,)
    confidences = [value for name, value in summary.items() if name.endswith("_confidence") and value is not None]
    group = 0 if NO_LINES in summary["doubts"] else 2 if summary["doubts"] == [UNSURE_SCRIPT] else 1
    return group, -max(summary.get("risk") or 0, DOUBTFUL), -len(summary["doubts"]), min(confidences, default=1)

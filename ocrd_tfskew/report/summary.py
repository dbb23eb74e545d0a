"""One row of facts about a page, and the reasons to doubt them."""

from collections import Counter
from typing import Any

import numpy as np

from ocrd_tfskew.page import notes
from ocrd_tfskew.page.doubts import doubts_of
from ocrd_tfskew.page.tree import Segment, orientation, outline, regions, text_lines


def summarise(page: Segment, page_id: str, source: str) -> dict[str, Any]:
    lines = text_lines(page)
    return {
        "source": source,
        "page_id": page_id,
        "width": page.imageWidth,
        "height": page.imageHeight,
        "orientation": None if page.orientation is None else orientation(page),
        "orientation_confidence": notes.read_number(page, notes.DESKEW, "confidence"),
        "upright_confidence": notes.read_number(page, notes.DESKEW, "upright"),
        "regions": len(regions(page, "Text")),
        "lines": len(lines),
        "script": script_code(page.primaryScript),
        "secondary_script": script_code(page.secondaryScript),
        "production": _main_production(lines or regions(page, "Text")),
        "script_confidence": notes.read_number(page, notes.SCRIPT, "confidence"),
        "doubts": doubts_of(page),
        "risk": notes.read_number(page, notes.DOUBTS, "risk"),
    }


def _main_production(segments: list[Segment]) -> str | None:
    """That of the most text: neither a printed caption nor many short notes speak for a page."""
    amounts: Counter[str | None] = Counter()
    for segment in segments:
        if len(points := outline(segment)):
            amounts[segment.production] += round(np.hypot(*np.ptp(points, axis=0)))
    return amounts.most_common(1)[0][0] if amounts else None


def script_code(value: str | None) -> str | None:
    return value.split(" - ")[0] if value else None


def upgraded(summary: dict[str, Any]) -> dict[str, Any]:
    """Format 1 counted a blank page as doubtful, and knew no risk."""
    return {"risk": None} | summary | {"doubts": [doubt for doubt in summary["doubts"] if doubt != "no text found"]}

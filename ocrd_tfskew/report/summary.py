"""One row of facts about a page, and the reasons to doubt them."""

from collections import Counter
from typing import Any

from ocrd_tfskew.page import notes
from ocrd_tfskew.page.doubts import doubts_of
from ocrd_tfskew.page.tree import Segment, orientation, regions, text_lines


def summarise(page: Segment, page_id: str, source: str) -> dict[str, Any]:
    lines = text_lines(page)
    productions = Counter(node.production for node in lines or regions(page, "Text") if node.production)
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
        "production": productions.most_common(1)[0][0] if productions else None,
        "script_confidence": notes.read_number(page, notes.SCRIPT, "confidence"),
        "doubts": doubts_of(page),
        "risk": notes.read_number(page, notes.DOUBTS, "risk"),
    }


def script_code(value: str | None) -> str | None:
    return value.split(" - ")[0] if value else None


def upgraded(summary: dict[str, Any]) -> dict[str, Any]:
    """Format 1 counted a blank page as doubtful, and knew no risk."""
    return {"risk": None} | summary | {"doubts": [doubt for doubt in summary["doubts"] if doubt != "no text found"]}

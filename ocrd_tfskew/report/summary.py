"""One row of facts about a page, and the reasons to doubt them."""

from collections import Counter
from typing import Any

from ocrd_tfskew.lines.upright import SURE_UPRIGHT
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.tree import Segment, orientation, regions, text_lines

_WEAK_PEAK = 0.45
_SURE_SCRIPT = 0.8


def summarise(page: Segment, page_id: str, source: str) -> dict[str, Any]:
    lines = text_lines(page)
    productions = Counter(node.production for node in lines or regions(page, "Text") if node.production)
    summary = {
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
    }
    return summary | {"doubts": _doubts(page, summary)}


def script_code(value: str | None) -> str | None:
    return value.split(" - ")[0] if value else None


def _doubts(page: Segment, summary: dict[str, Any]) -> list[str]:
    """A step that has not run on the page raises no doubt."""
    peak, upright, script = (summary[f"{name}_confidence"] for name in ("orientation", "upright", "script"))
    if not summary["lines"] and (peak == 0 or notes.read_note(page, notes.LINES)):
        return ["no text found"]
    reasons = {
        "weak skew peak": peak is not None and peak < _WEAK_PEAK,
        "unsure which way is up": upright is not None and upright < SURE_UPRIGHT,
        "line length short of what block counting predicts": notes.read_note(page, notes.LINES).get("short") == "true",
        "unsure script": script is not None and script < _SURE_SCRIPT,
    }
    return [reason for reason, holds in reasons.items() if holds]

"""The reasons to doubt a page, as its PAGE file holds them."""

import re
from collections.abc import Sequence

import numpy as np

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.labels import SURE
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.tree import Segment, points_text, text_lines
from ocrd_tfskew.regions.layout import Layout

UNSURE_SCRIPT = "unsure script"
_WEAK_PEAK = 0.45
_SURE_SCRIPT = 0.8
_MOST_OUTLINES = 100


def record_doubts(page: Segment, layout: Layout) -> None:
    largest = sorted(layout.uncovered, key=lambda outline: -np.ptp(outline, axis=0).prod())[:_MOST_OUTLINES]
    outlines = " | ".join(points_text(outline.clip(0, (page.imageWidth, page.imageHeight))) for outline in largest)
    values = {"reasons": ", ".join(layout.doubts), "uncovered": outlines}
    notes.write_note(page, notes.DOUBTS, risk=layout.risk, **{key: text for key, text in values.items() if text})


def uncovered_outlines(page: Segment) -> Sequence[Points]:
    parts = notes.read_note(page, notes.DOUBTS).get("uncovered", "").split("|")
    return [np.array(pairs, int) for part in parts if len(pairs := re.findall(r"(\d+),(\d+)", part)) > 2]


def doubts_of(page: Segment) -> list[str]:
    """A step that has not run on the page raises no doubt, and nor does a blank page."""
    stored = notes.read_note(page, notes.DOUBTS)
    found = [reason for reason in stored.get("reasons", "").split(", ") if reason]
    peak, upright = (notes.read_number(page, notes.DESKEW, key) for key in ("confidence", "upright"))
    script, lines = notes.read_number(page, notes.SCRIPT, "confidence"), notes.read_note(page, notes.LINES)
    if not text_lines(page) and (peak == 0 or lines):
        return found
    reasons = {
        "weak skew peak": peak is not None and peak < _WEAK_PEAK,
        "unsure which way is up": upright is not None and upright < SURE,
        # All that pages of format 1 know of their lines.
        "line length short of what block counting predicts": not stored and lines.get("short") == "true",
        UNSURE_SCRIPT: script is not None and script < _SURE_SCRIPT,
    }
    return found + [reason for reason, holds in reasons.items() if holds]

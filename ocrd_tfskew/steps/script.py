"""The script identification step on a PAGE tree."""

from collections.abc import Mapping
from typing import Any

from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, PRINTED
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import Segment, descendants, outline, points_of, regions, text_lines
from ocrd_tfskew.script.verdict import Script, Vote, in_context, verdict
from ocrd_tfskew.steps.log import PageLog

_SCRIPTS = {ARABIC: "Arab - Arabic", LATIN: "Latn - Latin"}
_PRODUCTIONS = {PRINTED: "printed", HANDWRITTEN: "handwritten-cursive"}


def identify(scan: Scan, parameter: Mapping[str, Any], log: PageLog) -> list[DerivedImage]:
    page = scan.page
    segments = {"": page} | {node.id: node for node in regions(page, "Text") + text_lines(page)}
    # Right after our own segmentation, the strip model has already read every line.
    already_read = parameter["method"] == "learned" and segments.keys() <= scan.scripts.keys()
    scripts = scan.scripts if already_read else _read(scan, parameter, segments)
    for name, node in segments.items():
        found = scripts[name] if scripts[name].confidence >= parameter["min_confidence"] else Script()
        _label(node, found, parameter["overwrite"])
    if scripts[""].script is None:
        log.warning("the page has no text that is clearly Arabic or Latin; left unlabelled")
    return []


def _read(scan: Scan, parameter: Mapping[str, Any], segments: dict[str, Segment]) -> dict[str, Script]:
    """Lines vote for themselves and for all that holds them. Where none are given, we find some."""
    study, page = scan.study, scan.page
    voters = [
        (line.id, centre)
        for line in text_lines(page)
        if len(outline(line)) > 2
        and (centre := study.given_line(outline(line), points_of(line.Baseline) if line.Baseline is not None else None))
    ]
    for region in regions(page, "Text"):
        if not text_lines(region) and not regions(region, "Text"):
            voters += [(region.id, centre) for centre in study.lines_in(repaired(outline(region)))]
    if not regions(page, "Text"):
        voters = [("", centre) for centre in study.lines_in(None)]
    votes = in_context(
        study.votes(parameter["method"], [centre for _, centre in voters], parameter["gabor_references"])
    )
    cast: dict[str, list[Vote]] = {}
    for (name, _), vote in zip(voters, votes, strict=True):
        cast.setdefault(name, []).append(vote)
    return {
        name: verdict(
            [vote for key in (name, *(child.id for child in descendants(node))) for vote in cast.get(key, ())]
        )
        for name, node in segments.items()
    }


def _label(segment: Segment, found: Script, overwrite: bool) -> None:
    values = {"primaryScript": _SCRIPTS.get(found.script or ""), "secondaryScript": _SCRIPTS.get(found.secondary or "")}
    if hasattr(segment, "production"):
        values["production"] = _PRODUCTIONS.get(found.production or "")
    if not overwrite and segment.primaryScript not in (None, values["primaryScript"]):
        return  # someone else's label stands, and ours would not fit with it
    for name, value in values.items():
        if overwrite or getattr(segment, name) is None:
            setattr(segment, name, value)
    if overwrite or not notes.read_note(segment, notes.SCRIPT):
        notes.write_note(segment, notes.SCRIPT, confidence=found.confidence)

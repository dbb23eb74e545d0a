"""The script identification step on a PAGE tree."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, PRINTED, TYPEWRITTEN
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.stored_lines import SCRIPT_FAMILIES
from ocrd_tfskew.page.tree import Segment, descendants, lineage, outline, points_of, regions, text_lines
from ocrd_tfskew.script.verdict import Script, in_context, verdicts
from ocrd_tfskew.steps.log import PageLog

_SCRIPTS = {ARABIC: "Arab - Arabic", LATIN: "Latn - Latin"}
_PRODUCTIONS = {PRINTED: "printed", HANDWRITTEN: "handwritten-cursive"}


def identify(scan: Scan, parameter: Mapping[str, Any], log: PageLog) -> list[DerivedImage]:
    page = scan.page
    segments = {"": page} | {node.id: node for node in regions(page, "Text") + text_lines(page)}
    # Right after our own segmentation, the strip model has already read every line.
    already_read = parameter["method"] == "learned" and segments.keys() <= scan.scripts.keys()
    scripts = scan.scripts if already_read else _read(scan, parameter, segments)
    for name, node in reversed(segments.items()):  # children first, so that they inherit nothing of this run
        found = scripts[name] if scripts[name].confidence >= parameter["min_confidence"] else Script()
        _label(node, found, parameter["overwrite"])
    if scripts[""].script is None:
        log.warning("the page has no text that is clearly Arabic or Latin; left unlabelled")
    return []


def _read(scan: Scan, parameter: Mapping[str, Any], segments: dict[str, Segment]) -> dict[str, Script]:
    """Lines vote for themselves and for all that holds them. Where none are given, we find some."""
    study, page = scan.study, scan.page
    centres = {
        line.id: study.centre_of(outline(line), points_of(line.Baseline) if line.Baseline is not None else None)
        for line in text_lines(page)
        if len(outline(line)) > 2
    }
    voters = {name: Bundle.of([centre]) for name, centre in centres.items() if centre}
    for region in regions(page, "Text"):
        if not text_lines(region) and not regions(region, "Text"):
            voters[region.id] = study.lines_in(repaired(outline(region)))
    if not regions(page, "Text"):
        voters = {"": study.lines_in(None)}
    lines = Bundle.together(list(voters.values()))
    votes = in_context(study.votes(parameter["method"], lines, parameter["gabor_references"]))
    numbers = iter(range(len(lines)))
    cast = {name: list(islice(numbers, len(own))) for name, own in voters.items()}
    ballots = [
        (vote, number)
        for number, (name, node) in enumerate(segments.items())
        for key in (name, *(child.id for child in descendants(node)))
        for vote in cast.get(key, ())
    ]
    vote, group = np.array(ballots, int).reshape(-1, 2).T
    return dict(zip(segments, verdicts(votes.only(vote), group, len(segments)), strict=True))


def _inherited(segment: Segment, name: str) -> str | None:
    return next((value for node in list(lineage(segment))[1:] if (value := getattr(node, name, None))), None)


def _label(segment: Segment, found: Script, overwrite: bool) -> None:
    values = {"primaryScript": _SCRIPTS.get(found.script or ""), "secondaryScript": _SCRIPTS.get(found.secondary or "")}
    if hasattr(segment, "production"):
        values["production"] = TYPEWRITTEN if found.typewritten else _PRODUCTIONS.get(found.production or "")
    if not overwrite and segment.primaryScript not in (None, values["primaryScript"]):
        return  # someone else's label stands, and ours would not fit with it
    script, production = _inherited(segment, "primaryScript"), _inherited(segment, "production")
    # An inherited label that says more than ours can, such as Fraktur, stands too.
    if not overwrite and script and script not in _SCRIPTS.values() and SCRIPT_FAMILIES.get(script[:4]) == found.script:
        del values["primaryScript"]
    if not overwrite and production not in (None, *_PRODUCTIONS.values(), values.get("production")):
        values.pop("production", None)
    for name, value in values.items():
        if overwrite or getattr(segment, name) is None:
            setattr(segment, name, value)
    if overwrite or not notes.read_note(segment, notes.SCRIPT):
        notes.write_note(segment, notes.SCRIPT, confidence=found.confidence)

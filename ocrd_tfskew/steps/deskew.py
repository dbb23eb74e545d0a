"""The deskewing step on a PAGE tree."""

from collections.abc import Mapping
from typing import Any

from ocrd_tfskew.geometry.polygons import repaired
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.derived import DerivedImage, turn_segment
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import orientation, outline, regions
from ocrd_tfskew.steps.log import PageLog


def deskew(scan: Scan, parameter: Mapping[str, Any], log: PageLog) -> list[DerivedImage]:
    on_page, images = parameter["operation_level"] == "page", []
    segments = [scan.page] if on_page else regions(scan.page, "Text", "Table")
    if not segments:
        log.warning("no text or table regions to deskew")
    for segment in segments:
        name = "the page" if on_page else f"region {segment.id}"
        area = None if on_page else repaired(outline(segment))
        found = scan.study.orientation(parameter["method"], area, orientation(segment))
        notes.write_note(
            segment,
            notes.DESKEW,
            method=parameter["method"],
            confidence=found.confidence,
            upright=found.upright_confidence,
        )
        if not found.confidence:
            log.warning("no text found in %s; left unrotated", name)
        elif found.confidence < parameter["min_confidence"]:
            log.warning("confidence %.2f for %s is below min_confidence; left unrotated", found.confidence, name)
        else:
            if not found.sure_upright:
                log.warning("too little evidence to tell up from down in %s; not flipped", name)
            log.info("orientation of %s is %.1f degrees", name, found.angle)
            images += turn_segment(segment, found.angle, scan, parameter["derived_images"])
    return images

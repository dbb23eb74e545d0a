"""ALTO 4.2 that is valid, and that eScriptorium and kraken both read."""

import logging
from pathlib import PurePath

from lxml import etree
from ocrd_models.ocrd_page import PcGtsType, parseString, to_xml

from ocrd_tfskew.labels import INTERLINEAR
from ocrd_tfskew.page.notes import role_of
from ocrd_tfskew.page.tree import points_of, regions, text_lines


def write_alto(document: PcGtsType) -> bytes:
    """By OCR-D's converter, with the baselines and types that it leaves out."""
    from ocrd_page_to_alto.convert import OcrdPageAltoConverter  # here, as it is slow to import

    document = _flattened(parseString(to_xml(document).encode(), silence=True))
    quiet = logging.getLogger("tfskew.alto")
    quiet.setLevel(logging.ERROR)  # it warns of every line that has no text yet
    converter = OcrdPageAltoConverter(pcgts=document, check_words=False, region_order="reading-order", logger=quiet)
    alto, page = etree.fromstring(str(converter.convert()).encode()), document.Page
    nodes = {node.get("ID"): node for node in alto.iter("{*}TextLine", "{*}TextBlock")}
    for line in text_lines(page):
        if len(points := points_of(line.Baseline)) and line.id in nodes:
            nodes[line.id].set("BASELINE", " ".join(f"{x:.0f} {y:.0f}" for x, y in points))
    for region in regions(page, "Text"):
        if region.type_ and region.id in nodes:
            nodes[region.id].set("TAGREFS", _tag(alto, "block", region.type_))
        for line in region.TextLine if role_of(region) == INTERLINEAR else ():
            nodes[line.id].set("TAGREFS", _tag(alto, "line", INTERLINEAR))
    for polygon in alto.iter("{*}Polygon"):
        polygon.set("POINTS", polygon.get("POINTS").replace(",", " "))  # eScriptorium splits at spaces only
    for name in alto.iter("{*}fileName"):
        name.text = PurePath(page.imageFilename).name  # eScriptorium matches it with the uploaded file's name
    for date in alto.iter("{*}processingDateTime"):
        date.getparent().insert(0, date)
    return bytes(etree.tostring(alto, xml_declaration=True, encoding="UTF-8"))


def _flattened(document: PcGtsType) -> PcGtsType:
    """The converter reads no text region inside another."""
    for region in regions(document.Page, "Text"):
        document.Page.TextRegion += region.TextRegion
        region.TextRegion = []
    return document


def _tag(alto: etree._Element, kind: str, label: str) -> str:
    """The ID of a tag in the form that eScriptorium shows as the type of a block or line."""
    tags, name = alto.find("{*}Tags"), f"{kind}-type-{label}"
    if all(tag.get("ID") != name for tag in tags):
        other = etree.QName(etree.QName(alto).namespace, "OtherTag")
        etree.SubElement(tags, other, ID=name, LABEL=label, DESCRIPTION=f"{kind} type {label}")
    return name

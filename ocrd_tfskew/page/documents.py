"""PAGE files of any schema version in, and new ones for images."""

from datetime import datetime
from pathlib import Path

from lxml import etree
from ocrd_models.constants import NAMESPACES
from ocrd_models.ocrd_page import MetadataType, PageType, PcGtsType, parseString
from ocrd_models.ocrd_page_generateds import GDSParseError

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.page.stored_lines import parse_xml
from ocrd_tfskew.page.tree import descendants, points_of

_PAGE = f"{{{NAMESPACES['page']}}}"
# Before 2016, scripts had names and no codes.
_SCRIPT_CODES = {
    "Arabic": "Arab - Arabic",
    "Bengali": "Beng - Bengali",
    "Chinese-simplified": "Hans - Han (Simplified variant)",
    "Chinese-traditional": "Hant - Han (Traditional variant)",
    "Cyrillic": "Cyrl - Cyrillic",
    "Ethiopic": "Ethi - Ethiopic",
    "Devangari": "Deva - Devanagari (Nagari)",
    "Greek": "Grek - Greek",
    "Gujarati": "Gujr - Gujarati",
    "Gurmukhi": "Guru - Gurmukhi",
    "Hebrew": "Hebr - Hebrew",
    "Latin": "Latn - Latin",
    "Thai": "Thai - Thai",
}
_STYLE_ATTRIBUTES = ("textColour", "bgColour", "reverseVideo", "fontSize", "kerning")


def new_document(image_name: str, width: int, height: int) -> PcGtsType:
    now = datetime.now().replace(microsecond=0)
    metadata = MetadataType(Creator="ocrd_tfskew", Created=now, LastChange=now)
    return PcGtsType(Metadata=metadata, Page=PageType(imageFilename=image_name, imageWidth=width, imageHeight=height))


def read_document(path: Path) -> PcGtsType:
    old = parse_xml(path)
    if etree.QName(old).localname != "PcGts" or old.find("{*}Page") is None:
        raise InputError(path, "not a PAGE-XML file")
    try:
        document = parseString(etree.tostring(_upgraded(old)), silence=True, print_warnings=False)
        for segment in descendants(document.Page):
            points_of(segment.Coords), points_of(getattr(segment, "Baseline", None))
    except (GDSParseError, ValueError, etree.XMLSyntaxError) as error:
        raise InputError(path, f"not valid PAGE-XML ({error})") from error
    if not (document.Page.imageFilename and document.Page.imageWidth and document.Page.imageHeight):
        raise InputError(path, "not valid PAGE-XML (the image's name or size is missing)")
    document.Metadata = document.Metadata or new_document("", 0, 0).Metadata
    return document


def _upgraded(old: etree._Element) -> etree._Element:
    """The same content in the current schema, under the prefix that OCR-D writes."""
    root = etree.Element(f"{_PAGE}PcGts", {k: v for k, v in old.items() if k == "pcGtsId"}, {"pc": NAMESPACES["page"]})
    root.extend(old)
    for node in list(root.iter(etree.Element)):
        node.tag = _PAGE + etree.QName(node).localname
        for name in ("primaryScript", "secondaryScript"):
            if (script := node.get(name, "")) in _SCRIPT_CODES:
                node.set(name, _SCRIPT_CODES[script])
    for coords in list(root.iter(f"{_PAGE}Coords", f"{_PAGE}Baseline")):
        if len(coords) and not coords.get("points"):
            coords.set(
                "points", " ".join(f"{point.get('x')},{point.get('y')}" for point in coords.iter(f"{_PAGE}Point"))
            )
            del coords[:]
    for region in list(root.iter(f"{_PAGE}TextRegion")):
        if style := {name: value for name in _STYLE_ATTRIBUTES if (value := region.get(name))}:
            etree.SubElement(region, f"{_PAGE}TextStyle", style)
    for frame in list(root.iter(f"{_PAGE}FrameRegion")):
        frame.tag = f"{_PAGE}GraphicRegion"
        frame.set("type", "frame")
    etree.cleanup_namespaces(root, top_nsmap={"pc": NAMESPACES["page"]})
    return root

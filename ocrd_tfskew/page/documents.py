"""PAGE files of any schema version in, and new ones for images."""

from collections import Counter
from datetime import datetime
from pathlib import Path

from lxml import etree
from ocrd_models.ocrd_page import MetadataType, PageType, PcGtsType, parseString, to_xml
from ocrd_models.ocrd_page_generateds import GDSParseError

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.page.dialects import upgraded
from ocrd_tfskew.page.tree import descendants, points_of
from ocrd_tfskew.page.xml import local_name, parse_xml

_REFORMATTED = ("Created", "LastChange")


def new_document(image_name: str, width: int, height: int) -> PcGtsType:
    now = datetime.now().replace(microsecond=0)
    metadata = MetadataType(Creator="ocrd_tfskew", Created=now, LastChange=now)
    return PcGtsType(Metadata=metadata, Page=PageType(imageFilename=image_name, imageWidth=width, imageHeight=height))


def read_document(path: Path) -> PcGtsType:
    old = parse_xml(path)
    if local_name(old) != "PcGts" or old.find("{*}Page") is None:
        raise InputError(path, "not a PAGE-XML file")
    try:
        root = upgraded(old)
        document = parseString(etree.tostring(root), silence=True, print_warnings=False)
        for segment in descendants(document.Page):
            points_of(segment.Coords), points_of(getattr(segment, "Baseline", None))
    except (GDSParseError, ValueError, etree.XMLSyntaxError) as error:
        raise InputError(path, f"not valid PAGE-XML ({error})") from error
    if not (document.Page.imageFilename and document.Page.imageWidth and document.Page.imageHeight):
        raise InputError(path, "not valid PAGE-XML (the image's name or size is missing)")
    document.Metadata = document.Metadata or new_document("", 0, 0).Metadata
    _check_nothing_is_lost(path, root, etree.fromstring(to_xml(document).encode()))
    return document


def _check_nothing_is_lost(path: Path, held: etree._Element, read: etree._Element) -> None:
    """OCR-D's parser passes over what it does not know without a word."""
    contents = {node: _content(node) for node in held.iter(etree.Element)}
    lost = Counter(contents.values()) - Counter(map(_content, read.iter(etree.Element)))
    for node, (name, identifier, text) in contents.items():
        if (name, identifier, text) in lost:
            what = f"<{name}>" + f" {identifier}" * bool(identifier) + f" with the text {text[:40]!r}" * bool(text)
            where = f" in line {node.sourceline}" if node.sourceline else ""
            raise InputError(path, f"{what}{where} is not PAGE-XML at that place, and would be lost")


def _content(node: etree._Element) -> tuple[str, str, str]:
    text = "".join([node.text or "", *(child.tail or "" for child in node)])
    return local_name(node), node.get("id", ""), "" if local_name(node) in _REFORMATTED else " ".join(text.split())

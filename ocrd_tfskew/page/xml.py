"""Parsing any XML file."""

from pathlib import Path

from lxml import etree

from ocrd_tfskew.errors import InputError


def parse_xml(path: Path) -> etree._Element:
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(path.read_bytes(), parser)
    except (OSError, etree.XMLSyntaxError) as error:
        raise InputError(path, f"not readable as XML ({error})") from error


def local_name(node: etree._Element) -> str:
    return str(etree.QName(node).localname)

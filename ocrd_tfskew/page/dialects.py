"""Older versions of PAGE, and what Transkribus and eScriptorium add or omit, as PAGE 2019."""

from collections.abc import Mapping
from itertools import count

import numpy as np
import shapely
from lxml import etree
from ocrd_models.constants import NAMESPACES

from ocrd_tfskew.page.xml import local_name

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
_CELL_ROLE = {"row": "rowIndex", "col": "columnIndex", "rowSpan": "rowSpan", "colSpan": "colSpan"}
_REGION_ATTRIBUTES = ("id", "custom", "comments", "orientation", "readingDirection", "primaryLanguage", "primaryScript")


def upgraded(old: etree._Element) -> etree._Element:
    """The same content in the current schema, under the prefix that OCR-D writes."""
    root = etree.Element(f"{_PAGE}PcGts", {k: v for k, v in old.items() if k == "pcGtsId"}, {"pc": NAMESPACES["page"]})
    root.extend(old)
    for node in list(root.iter(etree.Element)):
        node.tag = _PAGE + local_name(node)
    for step in (_from_2010, _from_2013, _from_transkribus, _outline_regions, _drop_empty_groups):
        step(root)
    etree.cleanup_namespaces(root, top_nsmap={"pc": NAMESPACES["page"]})
    return root


def _all(root: etree._Element, *names: str) -> list[etree._Element]:
    return list(root.iter(*(_PAGE + name for name in names)))


def _from_2010(root: etree._Element) -> None:
    for coords in _all(root, "Coords", "Baseline"):
        if points := _all(coords, "Point"):
            coords.set("points", coords.get("points") or " ".join(f"{p.get('x')},{p.get('y')}" for p in points))
            etree.strip_elements(coords, f"{_PAGE}Point")
    for region in _all(root, "TextRegion"):
        if style := {name: value for name in _STYLE_ATTRIBUTES if (value := region.get(name))}:
            _child(region, "TextStyle").attrib.update(style)
    for frame in _all(root, "FrameRegion"):
        frame.tag = f"{_PAGE}GraphicRegion"
        frame.set("type", "frame")


def _from_2013(root: etree._Element) -> None:
    for node in root.iter(etree.Element):
        for name in ("primaryScript", "secondaryScript", "script"):
            if (script := node.get(name, "")) in _SCRIPT_CODES:
                node.set(name, _SCRIPT_CODES[script])
    taken = {node.get("id") for node in root.iter(etree.Element)}
    free = (name for number in count(1) if (name := f"relation{number:04}") not in taken)
    for relation in _all(root, "Relation"):
        relation.set("id", relation.get("id") or next(free))
        for end, name in zip(_all(relation, "RegionRef"), ("SourceRegionRef", "TargetRegionRef"), strict=False):
            end.tag = _PAGE + name


def _from_transkribus(root: etree._Element) -> None:
    for cell in _all(root, "TableCell"):
        cell.tag = f"{_PAGE}TextRegion"
        place = {new: cell.attrib.pop(old) for old, new in _CELL_ROLE.items() if old in cell.attrib}
        if place.keys() >= {"rowIndex", "columnIndex"}:
            etree.SubElement(_child(cell, "Roles"), f"{_PAGE}TableCellRole", place)
        _keep(cell, {name: cell.attrib.pop(name) for name in list(cell.attrib) if name not in _REGION_ATTRIBUTES})
    for about in _all(root, "TranskribusMetadata"):
        about.attrib.update(
            {
                f"property{n}": "{key}={value}".format_map({"key": "", "value": ""} | dict(p.attrib))
                for n, p in enumerate(_all(about, "Property"))
            }
        )
        _keep(about.getparent(), {f"Transkribus.{name}": value for name, value in about.items()})
        about.getparent().remove(about)
    for extra in _all(root, "CornerPts", "Property"):
        name, value = extra.get("key", local_name(extra)), extra.get("value", extra.text or "")
        _keep(extra.getparent(), {name: value})
        extra.getparent().remove(extra)


def _keep(node: etree._Element, values: Mapping[str, str]) -> None:
    """In the place that PAGE has for what it does not know."""
    for name, value in values.items():
        etree.SubElement(_child(node, "UserDefined"), f"{_PAGE}UserAttribute", name=name, value=value)


def _child(node: etree._Element, name: str) -> etree._Element:
    found = node.find(_PAGE + name)
    return etree.SubElement(node, _PAGE + name) if found is None else found


def _outline_regions(root: etree._Element) -> None:
    """eScriptorium gathers stray lines in a region that has no outline. It stands for the hull of those lines."""
    for region in reversed(_all(root, "TextRegion", "TableRegion")):
        coords = _child(region, "Coords")
        if len(set(coords.get("points", "").split())) > 1:
            continue
        inner = " ".join(node.get("points", "") for node in _all(region, "Coords", "Baseline") if node is not coords)
        points = np.array(inner.replace(",", " ").split(), float).reshape(-1, 2)
        hull = shapely.MultiPoint(points).convex_hull
        corners = shapely.get_coordinates(hull if hull.area else hull.buffer(1).envelope)[:-1].clip(0).round()
        coords.set("points", " ".join(f"{x:.0f},{y:.0f}" for x, y in corners) or "0,0 0,0")


def _drop_empty_groups(root: etree._Element) -> None:
    """They hold nothing, and are not valid."""
    for group in reversed(_all(root, "ReadingOrder", "OrderedGroup", "UnorderedGroup", "Relations")):
        if not len(group):
            group.getparent().remove(group)

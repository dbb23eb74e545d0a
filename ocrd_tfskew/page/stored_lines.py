"""Lines as other programs stored them, in PAGE-XML of any version or in ALTO."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import shapely
from lxml import etree

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.geometry.curves import normals
from ocrd_tfskew.labels import ARABIC, DROP_CAPITAL, HANDWRITTEN, LATIN, OTHER_SCRIPT, PRINTED, TYPEWRITTEN
from ocrd_tfskew.page.locating import find_page_image
from ocrd_tfskew.page.types import role_named
from ocrd_tfskew.page.xml import local_name, parse_xml

SCRIPT_FAMILIES = {"Arab": ARABIC, "Aran": ARABIC, "Latn": LATIN, "Latf": LATIN, "Latg": LATIN, "Lati": LATIN}
_PRODUCTIONS = {
    "printed": PRINTED,
    "typewritten": TYPEWRITTEN,
    "handwritten-cursive": HANDWRITTEN,
    "handwritten-printscript": HANDWRITTEN,
    "medieval-manuscript": HANDWRITTEN,
}
_BAND = (-0.65, 0.25)  # of the distance to the next baseline: the outline of a line that has none


@dataclass(frozen=True, eq=False)
class StoredLine:
    polygon: Points
    baseline: Points | None
    script: str | None = None
    production: str | None = None
    role: str | None = None

    def moved(self, move: Callable[[Points], Points]) -> "StoredLine":
        return replace(
            self, polygon=move(self.polygon), baseline=None if self.baseline is None else move(self.baseline)
        )


@dataclass(frozen=True, eq=False)
class StoredPage:
    path: Path
    image_name: str
    size: tuple[float, float]  # 0 where the file does not say
    lines: list[StoredLine]
    initials: list[Points] = field(default_factory=list)  # outlines of drop capitals
    custom: str = ""

    def find_image(self) -> Path:
        return find_page_image(self.image_name, self.path)


def read_stored_page(path: Path) -> StoredPage | None:
    """The lines of a PAGE or ALTO file, or None for any other XML."""
    root = parse_xml(path)
    try:
        if (page := root.find("{*}Page")) is not None:
            return _read_page(path, page)
        return _read_alto(path, root) if local_name(root) == "alto" else None
    except ValueError as error:
        raise InputError(path, f"unusable coordinates ({error})") from error


def with_outlines(lines: list[StoredLine], page_height: float) -> list[StoredLine]:
    """A line with only a baseline gets a band round it, and one with neither is left out."""
    paths = [shapely.LineString(line.baseline) for line in lines if line.baseline is not None]
    pitch = 0.0
    if any(not _has_area(line.polygon) for line in lines):
        middles = shapely.line_interpolate_point(paths, 0.5, normalized=True)
        gaps = np.sort(shapely.distance(np.reshape(middles, (-1, 1)), paths), axis=1)
        pitch = float(np.median(gaps[:, 1])) if len(paths) > 1 else (page_height or 2000) / 40

    def band(baseline: Points) -> Points:
        above, below = (baseline + normals(baseline) * share * pitch for share in _BAND)
        return np.vstack([above, below[::-1]])

    return [
        line if _has_area(line.polygon) or line.baseline is None else replace(line, polygon=band(line.baseline))
        for line in lines
        if _has_area(line.polygon) or line.baseline is not None
    ]


def _has_area(polygon: Points) -> bool:
    return len(polygon) > 2 and bool(np.ptp(polygon, axis=0).all())


def _read_page(path: Path, page: etree._Element) -> StoredPage:
    size = float(page.get("imageWidth", 0)), float(page.get("imageHeight", 0))
    lines = with_outlines([_page_line(line) for line in page.iter("{*}TextLine")], size[1])
    capitals = [region for region in page.iter("{*}TextRegion") if _page_role(region, "") == DROP_CAPITAL]
    initials = [points for region in capitals if _has_area(points := _page_points(region.find("{*}Coords")))]
    return StoredPage(path, page.get("imageFilename", ""), size, lines, initials, page.get("custom", ""))


def _page_line(line: etree._Element) -> StoredLine:
    def inherited(name: str) -> str:
        return next((value for node in (line, *line.iterancestors()) if (value := node.get(name))), "")

    baseline, script = _page_points(line.find("{*}Baseline")), inherited("primaryScript")[:4]
    text = line.findtext("{*}TextEquiv/{*}Unicode") or ""
    return StoredLine(
        _page_points(line.find("{*}Coords")),
        baseline if len(baseline) > 1 else None,
        SCRIPT_FAMILIES.get(script, OTHER_SCRIPT) if script else None,
        _PRODUCTIONS.get(inherited("production")),
        _page_role(line, text) or _page_role(line.getparent(), text),
    )


def _page_role(node: etree._Element, text: str) -> str | None:
    """Editors keep a user's choice in @custom, whatever @type says."""
    custom = node.get("custom", "")
    chosen = re.search(r"structure\s*\{[^}]*?type:([^;}]*)", custom)
    name = "interlinear" if "interlinear:true" in custom and node.get("type") == "marginalia" else node.get("type")
    return role_named(chosen and chosen[1], text) or role_named(name, text)


def _page_points(node: etree._Element | None) -> Points:
    if node is None:
        return _points("")
    # Until 2013, PAGE had one element for each point.
    return _points(node.get("points") or " ".join(f"{p.get('x')},{p.get('y')}" for p in node.iter("{*}Point")))


def _read_alto(path: Path, root: etree._Element) -> StoredPage:
    if (unit := (root.findtext(".//{*}MeasurementUnit") or "pixel").strip()) != "pixel":
        raise ValueError(f"coordinates are in {unit}, not in pixels")
    tags = {tag.get("ID"): tag.get("LABEL") for tag in root.iterfind("{*}Tags/{*}*")}

    def role(node: etree._Element) -> str | None:
        text = " ".join(word.get("CONTENT", "") for word in node.iter("{*}String"))
        names = [tags.get(tag) for n in (node, node.getparent()) for tag in n.get("TAGREFS", "").split()]
        return next((found for name in names if (found := role_named(name, text))), None)

    sheet = next(root.iter("{*}Page"), root)
    size = float(sheet.get("WIDTH", 0)), float(sheet.get("HEIGHT", 0))
    lines = [StoredLine(_alto_outline(n), _alto_baseline(n), role=role(n)) for n in root.iter("{*}TextLine")]
    initials = [_alto_outline(block) for block in root.iter("{*}TextBlock") if role(block) == DROP_CAPITAL]
    name = (root.findtext(".//{*}fileName") or "").strip()
    return StoredPage(path, name, size, with_outlines(lines, size[1]), [*filter(_has_area, initials)])


def _alto_outline(node: etree._Element) -> Points:
    shape = node.find("{*}Shape/{*}Polygon")
    if shape is not None and len(polygon := _points(shape.get("POINTS", ""))) > 2:
        return polygon
    x, y, width, height = (float(node.get(name) or 0) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    baseline = _alto_baseline(node)
    # eScriptorium gives a line without an outline the box of its baseline.
    if baseline is not None and height <= np.ptp(baseline[:, 1]) + 1:
        return _points("")
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])


def _alto_baseline(node: etree._Element) -> Points | None:
    text, x, width = node.get("BASELINE", "").strip(), float(node.get("HPOS") or 0), float(node.get("WIDTH") or 0)
    # Until ALTO 4.2, a baseline was a single height.
    baseline = _points(f"{x} {text} {x + width} {text}" if re.fullmatch(r"[\d.]+", text) else text)
    return baseline if len(baseline) > 1 else None


def _points(text: str) -> Points:
    return np.array(re.sub(r"[,()]", " ", text).split(), dtype=float).reshape(-1, 2)

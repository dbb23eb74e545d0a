"""Lines as other programs stored them, in PAGE-XML of any version or in ALTO."""

import re
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

import numpy as np
from lxml import etree

from ocrd_tfskew.arrays import Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, OTHER_SCRIPT, PRINTED

_SCRIPTS = {"Arab": ARABIC, "Aran": ARABIC, "Latn": LATIN, "Latf": LATIN, "Latg": LATIN, "Lati": LATIN}
_PRODUCTIONS = {
    "printed": PRINTED,
    "typewritten": PRINTED,
    "handwritten-cursive": HANDWRITTEN,
    "handwritten-printscript": HANDWRITTEN,
    "medieval-manuscript": HANDWRITTEN,
}


@dataclass(frozen=True, eq=False)
class StoredLine:
    polygon: Points
    baseline: Points | None
    script: str | None = None
    production: str | None = None
    role: str | None = None


@dataclass(frozen=True, eq=False)
class StoredPage:
    path: Path
    image_name: str
    size: tuple[float, float]  # 0 where the file does not say
    lines: list[StoredLine]

    def find_image(self) -> Path:
        """The page's image: as named, from the file's folder or the one above, or beside it with the same stem."""
        folder, name = self.path.parent, PureWindowsPath(self.image_name)
        named = [base / path for path in (name.as_posix(), name.name) for base in (folder, folder.parent)]
        beside = [path for path in sorted(folder.iterdir()) if path.stem == self.path.stem and path != self.path]
        for path in named + [path for path in beside if path.suffix.lower() not in (".txt", ".json", ".xml")]:
            if path.is_file():
                return path
        raise InputError(self.path, f"its image '{self.image_name}' was not found")


def parse_xml(path: Path) -> etree._Element:
    try:
        return etree.fromstring(path.read_bytes(), etree.XMLParser(resolve_entities=False))
    except (OSError, etree.XMLSyntaxError) as error:
        raise InputError(path, f"not readable as XML ({error})") from error


def read_stored_page(path: Path) -> StoredPage | None:
    """The lines of a PAGE or ALTO file, or None for any other XML."""
    root = parse_xml(path)
    try:
        if (page := root.find("{*}Page")) is not None:
            size = float(page.get("imageWidth", 0)), float(page.get("imageHeight", 0))
            lines = [_page_line(line) for line in page.iter("{*}TextLine")]
            return StoredPage(
                path, page.get("imageFilename", ""), size, [line for line in lines if len(line.polygon) > 2]
            )
        if etree.QName(root).localname == "alto":
            if (unit := (root.findtext(".//{*}MeasurementUnit") or "pixel").strip()) != "pixel":
                raise ValueError(f"coordinates are in {unit}, not in pixels")
            name = (root.findtext(".//{*}fileName") or "").strip()
            sheet = next(root.iter("{*}Page"), root)
            size = float(sheet.get("WIDTH", 0)), float(sheet.get("HEIGHT", 0))
            return StoredPage(path, name, size, [_alto_line(line) for line in root.iter("{*}TextLine")])
    except ValueError as error:
        raise InputError(path, f"unusable coordinates ({error})") from error
    return None


def _page_line(line: etree._Element) -> StoredLine:
    def inherited(name: str) -> str:
        return next((value for node in (line, *line.iterancestors()) if (value := node.get(name))), "")

    baseline, script = _page_points(line.find("{*}Baseline")), inherited("primaryScript")[:4]
    return StoredLine(
        _page_points(line.find("{*}Coords")),
        baseline if len(baseline) > 1 else None,
        _SCRIPTS.get(script, OTHER_SCRIPT) if script else None,
        _PRODUCTIONS.get(inherited("production")),
    )


def _page_points(node: etree._Element | None) -> Points:
    if node is None:
        return _points("")
    # Until 2013, PAGE had one element for each point.
    return _points(node.get("points") or " ".join(f"{p.get('x')},{p.get('y')}" for p in node.iter("{*}Point")))


def _alto_line(line: etree._Element) -> StoredLine:
    shape = line.find("{*}Shape/{*}Polygon")
    x, y, width, height = (float(line.get(name, 0)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    box = np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
    polygon = box if shape is None else _points(shape.get("POINTS", ""))
    text = line.get("BASELINE", "").strip()
    # Until ALTO 4.2, a baseline was a single height.
    baseline = _points(f"{x} {text} {x + width} {text}" if re.fullmatch(r"[\d.]+", text) else text)
    return StoredLine(polygon if len(polygon) > 2 else box, baseline if len(baseline) > 1 else None)


def _points(text: str) -> Points:
    return np.array(re.sub(r"[,()]", " ", text).split(), dtype=float).reshape(-1, 2)

"""Walking a PAGE tree: its regions, their outlines, and their orientation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from ocrd_models.ocrd_page import PageType

from ocrd_tfskew.arrays import Points

Segment = Any  # a Page, region, line, word or glyph; the generated classes share no base

PICTURE_KINDS = ("Image", "LineDrawing", "Graphic", "Chart", "Map", "Chem", "Music", "Noise")
REGION_KINDS = ("Text", "Table", "Separator", "Maths", "Advert", "Unknown", "Custom", *PICTURE_KINDS)


def children(segment: Segment) -> list[Segment]:
    names = [f"{kind}Region" for kind in REGION_KINDS] + ["TextLine", "Word", "Glyph"]
    return [child for name in names for child in getattr(segment, name, None) or ()]


def descendants(segment: Segment) -> Iterator[Segment]:
    for child in children(segment):
        yield child
        yield from descendants(child)


def regions(segment: Segment, *kinds: str) -> list[Segment]:
    """All regions of these kinds below a segment, at any depth."""
    names = {f"{kind}RegionType" for kind in kinds}
    return [node for node in descendants(segment) if type(node).__name__ in names]


def text_lines(segment: Segment) -> list[Segment]:
    return [node for node in descendants(segment) if type(node).__name__ == "TextLineType"]


def lineage(segment: Segment) -> Iterator[Segment]:
    """The segment, its parent, and so on up to the page."""
    yield segment
    if not isinstance(segment, PageType):
        yield from lineage(segment.parent_object_)


def orientation(segment: Segment) -> float:
    """The segment's own, or else the one that it inherits."""
    angles = (getattr(node, "orientation", None) for node in lineage(segment))
    return next((float(angle) for angle in angles if angle is not None and np.isfinite(angle)), 0.0)


def points_of(element: Any) -> Points:
    """The points of a Coords or Baseline; none if it is missing."""
    text = getattr(element, "points", None) or ""
    return np.array(text.replace(",", " ").split(), dtype=float).reshape(-1, 2)


def points_text(points: Points) -> str:
    return " ".join(f"{x},{y}" for x, y in points.tolist())


def outline(segment: Segment, cropped: bool = True) -> Points:
    """The polygon of a segment. That of a page is its Border, if it has one and is to be `cropped`."""
    if not isinstance(segment, PageType):
        return points_of(segment.Coords)
    if cropped and segment.Border is not None and len(border := points_of(segment.Border.Coords)) > 2:
        return border
    return np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float) * (segment.imageWidth, segment.imageHeight)

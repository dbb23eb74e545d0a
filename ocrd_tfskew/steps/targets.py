"""Which given regions are to get lines, and clearing them when asked to."""

from dataclasses import dataclass

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.geometry.polygons import clipped, largest_part, repaired
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.reading_order import forget_regions
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import PICTURE_KINDS, Segment, descendants, outline, points_text, regions, text_lines
from ocrd_tfskew.steps.log import PageLog


@dataclass(frozen=True, eq=False)
class Area:
    claim: BaseGeometry  # lines here go to no other region
    region: Segment | None = None  # if it is waiting for lines
    outline: Polygon | None = None  # of that region


def remove_text_regions(page: Segment) -> None:
    """Remove the page's own text regions. Tables keep their cells."""
    forget_regions(page, {node.id for region in page.TextRegion for node in (region, *descendants(region))})
    page.TextRegion = []


def remove_lines(page: Segment) -> None:
    """Remove all lines, and the regions that we added to given ones to hold some of theirs."""
    gone = {node.id for line in text_lines(page) for node in (line, *descendants(line))}
    for parent in (page, *regions(page, "Text", "Table")):
        ours = {n.id for n in parent.TextRegion if notes.read_note(n, notes.BLOCKS).keys() & {"nested", "beside"}}
        parent.TextRegion = [child for child in parent.TextRegion if child.id not in ours]
        gone |= ours
    for region in regions(page, "Text"):
        region.TextLine = []
    forget_regions(page, gone)


def given_areas(scan: Scan, log: PageLog) -> list[Area]:
    areas = []
    for region in regions(scan.page, "Text", "Table"):
        # Its cells, nested regions and pictures claim their own areas.
        inner = shapely.union_all([repaired(outline(child)) for child in regions(region, "Text", *PICTURE_KINDS)])
        if text_lines(region) or regions(region, "Text"):
            areas.append(Area(repaired(outline(region)) - inner))
        elif shape := _usable_shape(region, scan, log):
            areas.append(Area(shape - inner, region, shape))
    pictures = [picture for picture in regions(scan.page, *PICTURE_KINDS) if not regions(picture, "Text")]
    text = shapely.union_all([area.claim for area in areas])
    return areas + [Area(repaired(outline(picture)) - text) for picture in pictures]


def _usable_shape(region: Segment, scan: Scan, log: PageLog) -> Polygon | None:
    points = outline(region)
    if len(points) > 2 and (shape := Polygon(points)).is_valid and scan.image_area.covers(shape):
        return shape
    whole = repaired(points)
    # Corners in the wrong order make a bow tie, and its hull is what was meant.
    meant = largest_part(whole) if largest_part(whole).area > 0.95 * whole.area else whole.convex_hull
    mended = clipped(shapely.get_coordinates(meant), scan.image_area) if whole.area else None
    if mended is None:
        log.warning("region %s has no area on the page; skipped", region.id)
        return None
    log.warning("region %s crosses itself or leaves the page; its outline was repaired", region.id)
    if Polygon(mended).bounds != shapely.MultiPoint(points).bounds:
        region.AlternativeImage = []  # they were cut to the old box
    region.Coords.points = points_text(mended)
    return Polygon(mended)

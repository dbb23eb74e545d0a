"""AlternativeImages: making ours, and keeping those of others true when an angle changes."""

from dataclasses import dataclass
from itertools import takewhile

import cv2
import numpy as np
from ocrd_models.ocrd_page import AlternativeImageType, PageType

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.images.encoding import png
from ocrd_tfskew.images.pixels import read_pixels
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.frames import TURNS, Frame, frame_of, off_the_diagonal, reframed, turn_features
from ocrd_tfskew.page.scan import Scan, blanked_outside
from ocrd_tfskew.page.tree import Segment, descendants, lineage, orientation, outline, points_of
from ocrd_tfskew.strips.line_image import line_image

_GEOMETRIC = TURNS | {"cropped"}


@dataclass(frozen=True, eq=False)
class DerivedImage:
    pixels: Array
    suffix: str  # of its file's ID
    element: AlternativeImageType  # whose file name is set when it is saved

    def png(self, dpi: float | None) -> bytes:
        return png(self.pixels, dpi, bilevel="binarized" in _features(self.element) and self.pixels.ndim == 2)


@dataclass(frozen=True, eq=False)
class Source:
    """The most refined picture that covers a segment."""

    pixels: Array
    frame: Frame
    refinements: list[str]  # such as binarized


def turn_segment(segment: Segment, angle: float, scan: Scan, with_image: bool = True) -> list[DerivedImage]:
    """Set the orientation and attach the upright image.

    Images that the new angle makes stale are removed, the children's too. One that is more than a crop and a
    turn, such as a binarisation, is carried over into the new frame.
    """
    around = [orientation(node) for node in list(lineage(segment))[1:]]
    within = [orientation(node) for node in descendants(segment) if getattr(node, "orientation", None) is not None]
    angle = off_the_diagonal(angle, around + within)
    changed = apart(angle, orientation(segment)) > 1e-3
    has_image = any("deskewed" in _features(image) for image in segment.AlternativeImage)
    stale = {id(node): _stale(node, segment, angle) if changed else [] for node in (segment, *descendants(segment))}
    redone = [
        (node, best_source(node, scan))
        for node in (segment, *descendants(segment))
        if any({*_refinements(image)} - {"dewarped"} for image in stale[id(node)])
        or (node is segment and with_image and (changed or not has_image))
        if not _is_cell(node)
    ]
    for node in (segment, *descendants(segment)):
        node.AlternativeImage = [
            image for image in node.AlternativeImage if not any(image is s for s in stale[id(node)])
        ]
    segment.orientation = angle  # not the setter, which drops images by rules of its own
    return [_upright_image(node, source) for node, source in redone]


def straightened_lines(region: Segment, scan: Scan) -> list[DerivedImage]:
    """Attach its straightened image to each of the region's lines that has a baseline and no such image."""
    lines = [line for line in region.TextLine if not any("dewarped" in _features(i) for i in line.AlternativeImage)]
    lines = [line for line in lines if has_geometry(line, scan)]
    if not lines:
        return []
    source, images = best_source(region, scan), []
    for line in lines:
        polygon, baseline = source.frame.map(outline(line)), source.frame.map(points_of(line.Baseline))
        pixels = line_image(source.pixels, polygon, baseline)
        images.append(_attach(line, pixels, [*source.refinements, "dewarped"], "IMG-DEWARP"))
        notes.write_note(line, notes.STRAIGHTENED, along="baseline")
    return images


def has_geometry(line: Segment, scan: Scan) -> bool:
    """Whether a line has a polygon on the page and a baseline to unroll it along."""
    polygon = outline(line)
    on_page = len(polygon) > 2 and np.all(polygon.min(axis=0) < np.subtract(scan.pixels.shape[1::-1], 1))
    return bool(on_page and len(np.unique(points_of(line.Baseline), axis=0)) > 1)


def tidy_features(page: PageType) -> None:
    """Some processors leave an empty feature, which would make our output fail validation too."""
    for image in (image for node in (page, *descendants(page)) for image in node.AlternativeImage):
        image.comments = ",".join(_features(image)) or None


def best_source(segment: Segment, scan: Scan) -> Source:
    for node in lineage(segment):
        images = [
            image for image in node.AlternativeImage if _refinements(image) and "dewarped" not in _features(image)
        ]
        # The most refined; of those, one that has not been resampled; of those, the latest.
        for image in sorted(images, key=lambda i: (len(_refinements(i)), "deskewed" not in _features(i)))[::-1]:
            pixels, frame = read_pixels(scan.locate(image.filename)), frame_of(node, _features(image))
            if np.abs(np.subtract(pixels.shape[1::-1], frame.size)).max() <= 3:
                return Source(pixels, frame, _refinements(image))
    return Source(scan.pixels, frame_of(scan.page, ()), [])


def _upright_image(segment: Segment, source: Source) -> DerivedImage:
    is_page, turns = isinstance(segment, PageType), turn_features(segment) if hasattr(segment, "orientation") else []
    frame = frame_of(segment, turns)
    pixels = reframed(source.pixels, source.frame, frame)
    if not is_page or segment.Border is not None:
        pixels = blanked_outside(pixels, frame.map(outline(segment)))
    return _attach(segment, pixels, source.refinements + turns, "IMG-DESKEW")


def _attach(segment: Segment, pixels: Array, features: list[str], suffix: str) -> DerivedImage:
    if "binarized" in features:
        pixels = cv2.threshold(pixels, 127, 255, cv2.THRESH_BINARY)[1]
    element = AlternativeImageType(comments=",".join(features))
    segment.AlternativeImage.append(element)
    return DerivedImage(pixels, suffix if isinstance(segment, PageType) else f"{segment.id}.{suffix}", element)


def _is_cell(segment: Segment) -> bool:
    """Some processors cut a cell from its table's image and some from the page's, so no image of it suits both."""
    return not isinstance(segment, PageType) and type(segment.parent_object_).__name__ == "TableRegionType"


def _stale(segment: Segment, turned: Segment, angle: float) -> list[AlternativeImageType]:
    images = segment.AlternativeImage
    if segment is turned:
        return [image for image in images if TURNS.intersection(_features(image))]
    between = takewhile(lambda node: node is not turned, lineage(segment))
    follows = all(getattr(node, "orientation", None) is None for node in between)
    # A dewarped line is level at any angle, but only ours, which follows the baseline, stays the right way up.
    dewarped = [image for image in images if "dewarped" in _features(image)]
    if follows and apart(angle, orientation(turned)) > 45:
        dewarped = dewarped[: bool(notes.read_note(segment, notes.STRAIGHTENED))]
    return [image for image in images if not any(image is kept for kept in dewarped)]


def _features(image: AlternativeImageType) -> list[str]:
    return [feature.strip() for feature in (image.comments or "").split(",") if feature.strip()]


def _refinements(image: AlternativeImageType) -> list[str]:
    return [feature for feature in _features(image) if feature not in _GEOMETRIC]

"""A source's page as the image that the workspace holds."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.images.encoding import jpeg, png
from ocrd_tfskew.images.frames import Frame, check_size, upright
from ocrd_tfskew.images.pdf import is_pdf, render_pdf_page
from ocrd_tfskew.images.pixels import read_frame
from ocrd_tfskew.workspace.sources import Source

_COPIED = {"JPEG": ".jpg", "PNG": ".png", "TIFF": ".tif"}
_LINKED = _COPIED | {"WEBP": ".webp", "JPEG2000": ".jp2"}  # OCR-D reads these too, though not all its peers do
_SQUARE = 1.02  # the ratio of a pixel's sides that is left alone
_ODDEST_PIXEL = 4.5  # a greater ratio is a mistake in the header


@dataclass(frozen=True, eq=False)
class Imported:
    pixels: Array
    content: bytes | None  # of an image file with these pixels; None if the source itself is one
    suffix: str
    dpi: float | None
    exif: int  # the orientation that was applied


def import_page(source: Source, lean: bool = False) -> Imported:
    """An ordinary image file is kept byte for byte. Any other gets square pixels and is turned as it is shown."""
    read = render_pdf_page if is_pdf(source.path) else read_frame
    frame, kept = read(source.path, source.frame, source.name), _LINKED if lean else _COPIED
    pixels = _squared(frame, source.name)
    if pixels is frame.pixels and frame.exif == 1 and frame.format in kept:
        return Imported(pixels, None, kept[frame.format], frame.dpi, 1)
    pixels = upright(pixels, frame.exif)
    if lean and not frame.bilevel:
        return Imported(pixels, jpeg(pixels, frame.dpi), ".jpg", frame.dpi, frame.exif)
    return Imported(pixels, png(pixels, frame.dpi, frame.bilevel), ".png", frame.dpi, frame.exif)


def _squared(frame: Frame, name: str) -> Array:
    stretch = max(frame.density) / np.array(frame.density)
    if not _SQUARE < stretch.max() < _ODDEST_PIXEL:
        return frame.pixels
    size = np.rint(frame.pixels.shape[1::-1] * stretch).astype(int).tolist()
    check_size(name, *size)
    return cv2.resize(frame.pixels, size, interpolation=cv2.INTER_NEAREST if frame.bilevel else cv2.INTER_CUBIC)

"""From the paths that a user names to single pages, in natural order."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from natsort import natsorted, ns
from PIL import ExifTags, Image

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.encoding import png
from ocrd_tfskew.images.pdf import count_pdf_pages, is_pdf, render_pdf_page
from ocrd_tfskew.images.pixels import dpi_of, is_deep_colour, opened, pixels_of
from ocrd_tfskew.workspace.folders import is_ours

_SUFFIXES = {".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".jpf", ".bmp", ".gif",
             ".webp", ".avif", ".heic", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"}  # fmt: skip
_COPIED = {"JPEG": ".jpg", "PNG": ".png", "TIFF": ".tif"}
_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101
# For each EXIF orientation: quarter turns counter-clockwise, and then whether to mirror.
_EXIF_TURNS = {2: (0, True), 3: (2, False), 4: (2, True), 5: (3, True), 6: (3, False), 7: (1, True), 8: (1, False)}


@dataclass(frozen=True)
class Source:
    path: Path
    frame: int = 0
    number: int | None = None  # of the page, in a file that has several

    @property
    def name(self) -> str:
        return printable(str(self.path)) + (f", page {self.number}" if self.number else "")


@dataclass(frozen=True, eq=False)
class Imported:
    pixels: Array
    content: bytes  # of an image file that any OCR-D processor reads as these pixels
    suffix: str
    dpi: float | None


def printable(text: str) -> str:
    """Without the characters that file names allow and XML does not."""
    return re.sub("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def find_sources(paths: Sequence[Path], output: Path) -> tuple[list[Source], list[InputError]]:
    files: dict[Path, Path] = {}
    errors: list[InputError] = []
    for path in paths:
        found = list(_walk(path, errors)) if path.is_dir() else [path]
        if path.resolve().is_relative_to(output.resolve()):
            errors.append(InputError(path, "lies inside the output folder"))
        elif not found:
            errors.append(InputError(path, "the folder holds no images or PDFs"))
        else:
            files |= {file.resolve(): file for file in found}
    sources = []
    for file in natsorted(sorted(files.values()), alg=ns.PATH | ns.IGNORECASE):
        frames: list[int] = []
        try:
            for frame in _frames(file):
                frames.append(frame)  # noqa: PERF402 (the pages before a damaged one are kept)
        except InputError as error:
            errors.append(error)
        sources += [Source(file, frame, n if len(frames) > 1 else None) for n, frame in enumerate(frames, 1)]
    return sources, errors


def import_page(source: Source) -> Imported:
    """Decode a page. An ordinary image file is kept byte for byte; any other becomes a PNG, turned as it is shown."""
    if is_pdf(source.path):
        pixels, dpi = render_pdf_page(source.path, source.frame, source.name)
        return Imported(pixels, png(pixels, dpi), ".png", dpi)
    with opened(source.path, source.name) as image:
        image.seek(source.frame)
        plain = image.mode in ("1", "L", "RGB") and not image.has_transparency_data and not is_deep_colour(image)
        turned_tiff = image.format == "TIFF" and image.getexif().get(ExifTags.Base.Orientation) in _EXIF_TURNS
        pixels = pixels_of(image, source.name)
        # Pillow has turned a TIFF already.
        turn = None if image.format == "TIFF" else _EXIF_TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1))
        if (
            plain
            and not turn
            and not turned_tiff
            and image.format in _COPIED
            and not getattr(image, "is_animated", False)
        ):
            return Imported(pixels, source.path.read_bytes(), _COPIED[image.format], dpi_of(image))
    if turn:
        pixels = np.ascontiguousarray(np.rot90(pixels, turn[0])[:, :: -1 if turn[1] else 1])
    return Imported(pixels, png(pixels, dpi_of(image), bilevel=image.mode == "1"), ".png", dpi_of(image))


def _walk(folder: Path, errors: list[InputError]) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, onerror=lambda e: errors.append(InputError(e.filename, e.strerror))):
        folders[:] = [name for name in folders if not name.startswith(".") and not is_ours(Path(parent, name))]
        yield from (Path(parent, n) for n in names if not n.startswith(".") and Path(n).suffix.lower() in _SUFFIXES)


def _frames(path: Path) -> Iterator[int]:
    if is_pdf(path):
        yield from range(count_pdf_pages(path))
        return
    with opened(path) as image:
        yield 0
        while image.format == "TIFF" and _advance(image):
            if not image.getexif().get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
                yield image.tell()


def _advance(image: Image.Image) -> bool:
    try:
        image.seek(image.tell() + 1)
    except EOFError:
        return False
    return True

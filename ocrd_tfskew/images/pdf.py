"""The pages of a PDF as images, at the resolution of the scans in them."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.pixels import check_size

_DRAWN_PAGE_SCALE = 300 / 72
_SCAN_SHARE = 0.5  # of the page; a smaller image is an illustration


def is_pdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(1024)
    except OSError as error:
        raise InputError(path, error.strerror) from error
    return start.lstrip().startswith(b"%PDF") or (path.suffix.lower() == ".pdf" and b"%PDF" in start)


def count_pdf_pages(path: Path) -> int:
    with _document(path, str(path)) as document:
        return len(document)


def render_pdf_page(path: Path, index: int, name: str) -> tuple[Array, float]:
    """The pixels, and how many there are to the inch."""
    with _document(path, name) as document:
        page = document[index]
        scale = _scan_scale(page) or _DRAWN_PAGE_SCALE
        check_size(name, page.get_width() * scale, page.get_height() * scale)
        # A hair less, as the size is rounded up and one more pixel would resample the whole scan.
        pixels = np.array(page.render(scale * (1 - 1e-6), rev_byteorder=True).to_numpy()[..., :3])
    grey = np.array_equal(pixels[..., 0], pixels[..., 1]) and np.array_equal(pixels[..., 0], pixels[..., 2])
    return (np.ascontiguousarray(pixels[..., 0]) if grey else pixels), 72 * scale


def _scan_scale(page: Any) -> float:
    """Pixels per point of the finest image that covers most of the page, or 0."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    scales = [0.0]
    for image in page.get_objects([FPDF_PAGEOBJ_IMAGE]):
        left, bottom, right, top = image.get_bounds()
        if (area := (right - left) * (top - bottom)) > _SCAN_SHARE * page.get_width() * page.get_height():
            scales.append(float(np.sqrt(np.prod(image.get_px_size(), dtype=float) / area)))
    return max(scales)


@contextmanager
def _document(path: Path, name: str) -> Iterator[Any]:
    import pypdfium2  # here, as most runs have no PDF

    try:
        with path.open("rb") as file, closing(pypdfium2.PdfDocument(file)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        locked = any(word in str(error).lower() for word in ("password", "security"))
        raise InputError(
            name, "the PDF is encrypted and needs a password" if locked else f"the PDF is damaged: {error}"
        ) from error

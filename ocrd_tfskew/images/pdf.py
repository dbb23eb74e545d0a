"""The pages of a PDF as images, at the resolution of the scans in them."""

import logging
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.frames import Frame, check_size
from ocrd_tfskew.images.pixels import first_bytes

_DRAWN_PAGE_DPI = 300
_SCAN_SHARE = 0.5  # of the page; if images cover less, they illustrate a page that is drawn
_SMALLEST_SHARE = 0.01  # of the page, for all images that are at least so fine; less is a logo or a hairline
_DEEPEST_FORM = 15
_Size = tuple[int, int]


@dataclass(frozen=True)
class _Placed:
    scale: float  # pixels to the page's unit
    area: float  # in the page's units


def is_pdf(path: Path) -> bool:
    start = first_bytes(path)
    return start.lstrip().startswith(b"%PDF") or (path.suffix.lower() == ".pdf" and b"%PDF" in start)


def count_pdf_pages(path: Path) -> int:
    with _document(path, str(path)) as document:
        return len(document)


def render_pdf_page(path: Path, index: int, name: str) -> Frame:
    with _document(path, name) as document:
        document.init_forms()
        page, (unit, masks) = document[index], _unit_and_masks(path, path.stat().st_mtime_ns)[index]
        images = list(_images(page, None, np.eye(2), masks))
        scale = _finest_scale(images, page.get_width() * page.get_height(), _DRAWN_PAGE_DPI / 72 * unit)
        check_size(name, page.get_width() * scale, page.get_height() * scale)
        # A hair less, as the size is rounded up and one more pixel would resample the whole scan.
        pixels = np.array(page.render(scale * (1 - 1e-6), rev_byteorder=True).to_numpy()[..., :3])
    grey = np.array_equal(pixels[..., 0], pixels[..., 1]) and np.array_equal(pixels[..., 0], pixels[..., 2])
    bilevel = grey and bool(((pixels[..., 0] == 0) | (pixels[..., 0] == 255)).all())
    return Frame(
        np.ascontiguousarray(pixels[..., 0]) if grey else pixels, (72 * scale / unit,) * 2, True, bilevel=bilevel
    )


def _finest_scale(images: list[_Placed], page_area: float, drawn: float) -> float:
    images = sorted(images, key=lambda image: -image.scale)
    covered = np.cumsum([0, *(image.area for image in images)]) / page_area
    finest = next((image.scale for image, share in zip(images, covered[1:], strict=True) if share > _SMALLEST_SHARE), 0)
    return finest if covered[-1] > _SCAN_SHARE else max(finest, drawn)


def _images(page: Any, form: Any, outer: Array, masks: dict[_Size, _Size], depth: int = 0) -> Iterator[_Placed]:
    """The images and stencils on a page or in one of its forms, which `outer` scales."""
    from pypdfium2.raw import FPDF_PAGEOBJ_FORM, FPDF_PAGEOBJ_IMAGE

    for item in page.get_objects([FPDF_PAGEOBJ_FORM, FPDF_PAGEOBJ_IMAGE], max_depth=1, form=form):
        matrix = np.reshape(item.get_matrix().get()[:4], (2, 2)) @ outer
        if item.type == FPDF_PAGEOBJ_FORM:
            yield from _images(page, item, matrix, masks, depth + 1) if depth < _DEEPEST_FORM else ()
        elif area := abs(float(np.linalg.det(matrix))):
            size = item.get_px_size()
            low, high = np.sort(np.maximum(size, masks.get(size, size)) / np.hypot(*matrix.T))
            yield _Placed(float(high if high > 1.01 * low else np.sqrt(low * high)), area)


@lru_cache(maxsize=1)
def _unit_and_masks(path: Path, modified: int) -> "_PageFacts":
    return _PageFacts(path)


class _PageFacts:
    """What PDFium does not tell: a page's /UserUnit, and by the size of each image that of its mask."""

    def __init__(self, path: Path) -> None:
        import pypdf  # here, as most runs have no PDF

        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        self._facts: list[tuple[float, dict[_Size, _Size]]] = []
        # PDFium draws many a file that pypdf cannot parse.
        with (
            suppress(
                pypdf.errors.PyPdfError,
                pypdf.errors.DependencyError,
                LookupError,
                TypeError,
                ValueError,
                AttributeError,
            ),
            path.open("rb") as file,
        ):
            reader = pypdf.PdfReader(file)
            for page in reader.pages:
                self._facts.append((float(page.user_unit) or 1, dict(sorted(_masks(page, set())))))
                reader.resolved_objects.clear()  # or all scans would stay in memory

    def __getitem__(self, index: int) -> tuple[float, dict[_Size, _Size]]:
        return self._facts[index] if index < len(self._facts) else (1, {})


def _masks(holder: Any, seen: set[int]) -> Iterator[tuple[_Size, _Size]]:
    def entry(node: Any, key: str) -> Any:
        return node[key] if isinstance(node, dict) and key in node else {}  # get() would not resolve a reference

    def size(image: Any) -> _Size:
        return int(image["/Width"]), int(image["/Height"])

    for reference in entry(entry(holder, "/Resources"), "/XObject").values():
        if id(item := reference.get_object()) not in seen:
            seen.add(id(item))
            yield from _masks(item, seen)
            yield from (
                (size(item), size(item[key])) for key in ("/Mask", "/SMask") if entry(entry(item, key), "/Width")
            )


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

"""Image files to 8-bit arrays."""

import mmap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from pathlib import Path

import cv2
import numpy as np
from PIL import ExifTags, Image, UnidentifiedImageError

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.frames import EXIF_TURNS, Frame, check_size, on_white
from ocrd_tfskew.images.tiff import is_tiff, needs_tifffile, read_tiff, tiff_frames
from ocrd_tfskew.ink.grey import to_grey

_HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1")
_JPEG_2000_SIZE = b"\xff\x4f\xff\x51"  # the markers before the header that gives the depth
_HEADER_BYTES = 1024
_TAGS = ExifTags.Base


def page_frames(path: Path) -> Iterator[int]:
    """The numbers of the frames that are pages."""
    if is_tiff(first_bytes(path)):
        yield from tiff_frames(path, str(path))
    else:
        with _opened(path, str(path)):
            yield 0


def read_pixels(path: Path) -> Array:
    """The first page."""
    return read_frame(path).pixels


def read_frame(path: Path, frame: int | None = None, name: str | None = None) -> Frame:
    name, frame = name or str(path), next(page_frames(path)) if frame is None else frame
    if is_tiff(first_bytes(path)) and needs_tifffile(path, frame, name):
        return read_tiff(path, frame, name)
    with _opened(path, name) as image:
        image.seek(frame)
        check_size(name, *image.size)
        tiff, deep = image.format == "TIFF", _deep_colour(image, path)
        # Pillow turns a TIFF itself, and then forgets the tag.
        turned = image.getexif().get(_TAGS.Orientation, 1) if tiff else 1
        plain = image.mode in ("1", "L", "RGB") and not image.has_transparency_data and deep is None
        single = not getattr(image, "is_animated", False) and turned not in EXIF_TURNS
        pixels = _plain(image) if deep is None else deep
        (across, down), per_inch = _density(image)
        density = (down, across) if turned in (5, 6, 7, 8) else (across, down)
        exif = 1 if tiff else image.getexif().get(_TAGS.Orientation, 1)
        exif = exif if exif in EXIF_TURNS else 1
        return Frame(pixels, density, per_inch, exif, image.format if plain and single else None, image.mode == "1")


def first_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_HEADER_BYTES)
    except OSError as error:
        raise InputError(path, error.strerror) from error


@contextmanager
def _opened(path: Path, name: str) -> Iterator[Image.Image]:
    """An image file whose header passed the size limit. What goes wrong in the block is blamed on the file."""
    # Our own limit applies instead: Pillow's refuses scans that libraries really make.
    Image.MAX_IMAGE_PIXELS = None
    if not (start := first_bytes(path)):
        raise InputError(name, "the file is empty")
    if start[4:8] == b"ftyp" and start[8:12] in _HEIF_BRANDS:
        from pi_heif import register_heif_opener  # here, as few runs need it

        register_heif_opener()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")  # about metadata that we do not use
            # Given a name, Pillow maps the file into memory, which garbles a TIFF that has an orientation.
            with path.open("rb") as file, Image.open(file) as image:
                check_size(name, *image.size)
                yield image
    except InputError:
        raise
    except UnidentifiedImageError as error:
        raise InputError(name, "not an image in a known format, or its header is damaged") from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, RuntimeError) as error:  # by decoders
        raise InputError(name, getattr(error, "strerror", None) or f"the image is damaged ({error})") from error


def _deep_colour(image: Image.Image, path: Path) -> Array | None:
    """Pillow keeps the upper 8 bits of colour, which leaves next to nothing of 12 bits stored in 16."""
    if image.mode not in ("RGB", "RGBA", "LA") or image.format not in ("PNG", "JPEG2000", "PPM"):
        return None
    if image.format == "JPEG2000":
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            depth = content[(at := content.find(_JPEG_2000_SIZE) + 42) : at + 1]
        deep = bool(depth) and depth[0] & 0x7F >= 8
    else:
        deep = any(";16" in str(tile[3]) or "65535" in str(tile[3]) for tile in getattr(image, "tile", ()))
    values = cv2.imdecode(np.fromfile(path, np.uint8), cv2.IMREAD_UNCHANGED) if deep else None
    if values is None or values.ndim < 3:
        return None
    return on_white(values[..., [2, 1, 0, 3][: values.shape[2]]])


def _density(image: Image.Image) -> tuple[tuple[float, float], bool]:
    """Pixels across and down, and whether they are to the inch."""
    info = image.info
    if image.format in ("JPEG", "MPO") and info.get("jfif_unit") not in (1, 2):
        # Pillow makes up 72 DPI for EXIF data that give none.
        tags = image.getexif()
        unit = {2: 1, 3: 2.54}.get(tags.get(_TAGS.ResolutionUnit, 2))
        stated = [tags.get(tag) for tag in (_TAGS.XResolution, _TAGS.YResolution)]
        known = unit and all(isinstance(value, Real) for value in stated)
        info = {"dpi": [unit * float(v) for v in stated]} if known else {"aspect": info.get("jfif_density")}  # type: ignore[arg-type,operator]
    across, down = map(float, info.get("dpi") or info.get("aspect") or info.get("resolution") or (1, 1))
    return ((across, down), "dpi" in info) if across > 0 and down > 0 else ((1, 1), False)


def _plain(image: Image.Image) -> Array:
    if image.mode.startswith(("I", "F")):
        return to_grey(np.asarray(image))
    if image.has_transparency_data:
        colour = image.convert("RGBA")
        # An alpha channel that hides everything was never meant as one.
        if colour.getchannel("A").getbbox():
            colour = Image.alpha_composite(Image.new("RGBA", image.size, "white"), colour)
        return np.asarray(colour.convert("L" if image.mode in ("1", "L", "LA") else "RGB"))
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L"))
    return np.asarray(image if image.mode in ("L", "RGB") else image.convert("L" if image.mode == "1" else "RGB"))

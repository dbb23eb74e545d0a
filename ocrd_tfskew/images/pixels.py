"""Image files and Pillow images to 8-bit arrays."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, UnidentifiedImageError

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.ink.grey import to_eight_bit, to_grey

MAX_PIXELS = 400_000_000


def check_size(name: str | Path, width: float, height: float) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(
            name, f"{width:.0f} x {height:.0f} pixels is over the limit of {MAX_PIXELS // 10**6} megapixels"
        )


@contextmanager
def opened(path: Path, name: str | None = None) -> Iterator[Image.Image]:
    """An image file whose header passed the size limit. What goes wrong in the block is blamed on the file."""
    # Our own limit applies instead: Pillow's refuses scans that libraries really make.
    Image.MAX_IMAGE_PIXELS = None
    name = name or str(path)
    try:
        if not path.stat().st_size:
            raise InputError(name, "the file is empty")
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
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError) as error:  # all raised by decoders
        raise InputError(name, getattr(error, "strerror", None) or f"the image is damaged ({error})") from error


def read_pixels(path: Path) -> Array:
    with opened(path) as image:
        return pixels_of(image, str(path))


def pixels_of(image: Image.Image, name: str) -> Array:
    """The present frame as 8-bit grey or RGB, whatever its mode."""
    check_size(name, *image.size)
    if is_deep_colour(image):
        # Pillow keeps the upper 8 bits, which leaves next to nothing of 12 bits stored in 16.
        content = np.fromfile(image.fp.name, np.uint8)  # type: ignore[attr-defined]
        done, frames = cv2.imdecodemulti(content, cv2.IMREAD_UNCHANGED, range=(image.tell(), image.tell() + 1))
        if done:
            return to_eight_bit(frames[0][..., 2::-1])
    plain = _plain(image)
    return np.asarray(plain.convert("L") if plain.mode == "1" else plain)


def is_deep_colour(image: Image.Image) -> bool:
    """Whether a file that is not decoded yet holds RGB at 16 bits a channel."""
    return image.mode == "RGB" and any("RGB;16" in str(tile[3]) for tile in getattr(image, "tile", ()))


def dpi_of(image: Image.Image) -> float | None:
    """Only to pass it on to the files that we write; the analysis never asks."""
    dpi = float(image.info.get("dpi", (0,))[0])
    return dpi if 1 < dpi < 100_000 else None


def _plain(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        return Image.fromarray(to_grey(np.asarray(image)))
    if image.has_transparency_data:
        colour = image.convert("RGBA")
        # An alpha channel that hides everything was never meant as one.
        if colour.getchannel("A").getbbox():
            colour = Image.alpha_composite(Image.new("RGBA", image.size, "white"), colour)
        return colour.convert("L" if image.mode in ("1", "L", "LA") else "RGB")
    if image.mode == "LAB":
        return image.getchannel("L")
    return image if image.mode in ("1", "L", "RGB") else image.convert("RGB")

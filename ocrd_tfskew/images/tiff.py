"""The pages of a TIFF file, and those that Pillow cannot decode."""

import logging
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.frames import Frame, check_size, on_white, upright

_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SUB_IMAGE = 1_000_000  # the k-th sub-image of directory n is frame n + k * _SUB_IMAGE
_LARGEST_PREVIEW = 512  # pixels; for a preview that is not marked as one
_WHITE_IS_ZERO = 0
_GREY = 1
_RGB = 2
_CMYK = 5
_CENTIMETRE = 3


def is_tiff(start: bytes) -> bool:
    return start.startswith(_SIGNATURES)


def tiff_frames(path: Path, name: str) -> Iterator[int]:
    """The numbers of the frames that are pages. Those before a damaged one come before the error."""
    with _opened(path, name) as (file, complaints):
        images = {
            number + k * _SUB_IMAGE: image
            for number, page in enumerate(file.pages)
            for k, image in enumerate([page, *(page.pages or ())])
            if image.imagewidth and not image.is_mask
        }
        full = {n: image for n, image in images.items() if not (image.is_reduced or _is_small_copy(n, images))}
        yield from full or sorted(images, key=lambda n: images[n].imagewidth)[-1:]
        if not images or any("offset" in complaint or "corrupt" in complaint for complaint in complaints):
            raise InputError(name, "the image is damaged (a page's directory is missing)")


def needs_tifffile(path: Path, frame: int, name: str) -> bool:
    """Pillow cannot reach sub-images, and garbles or refuses colour of more than 8 bits."""
    with _opened(path, name) as (file, _):
        image = _image(file, frame)
        deep = image.bitspersample > 8 and image.samplesperpixel > 1
        return frame >= _SUB_IMAGE or (deep and image.photometric in (_WHITE_IS_ZERO, _GREY, _RGB, _CMYK))


def read_tiff(path: Path, frame: int, name: str) -> Frame:
    with _opened(path, name) as (file, _):
        image = _image(file, frame)
        check_size(name, image.imagewidth, image.imagelength)
        values = image.asarray(squeeze=False, maxworkers=1)[:, 0]  # plane, row, column, sample
        pixels = _plain(np.moveaxis(values, 0, 2).reshape(*values.shape[1:3], -1), image)
        dpi = np.multiply(image.resolution, 2.54 if image.resolutionunit == _CENTIMETRE else 1)
        turn = int(image.tags.valueof("Orientation", 1))
        return Frame(upright(pixels, turn), tuple(dpi[:: -1 if turn > 4 else 1].tolist()), image.resolutionunit > 1)


def _plain(values: Array, image: Any) -> Array:
    if image.colormap is not None:
        return on_white(image.colormap.T[values[..., 0] * 1])
    if image.photometric == _CMYK:
        return ((255 - on_white(values[..., :3])) * (1 - on_white(values[..., 3:4])[..., None] / 255)).astype(np.uint8)
    channels = (1 if image.photometric in (_WHITE_IS_ZERO, _GREY) else 3) + bool(set(image.extrasamples[:1]) - {0})
    pixels = on_white(values[..., :channels])
    return 255 - pixels if image.photometric == _WHITE_IS_ZERO else pixels


def _is_small_copy(number: int, images: dict[int, Any]) -> bool:
    own = images[number]
    others = (images.get(n) for n in (number - 1, number + 1, number + _SUB_IMAGE, number % _SUB_IMAGE))
    return max(own.imagewidth, own.imagelength) <= _LARGEST_PREVIEW and any(
        other.imagewidth >= 3 * own.imagewidth
        and abs(other.imagelength * own.imagewidth / other.imagewidth - own.imagelength) <= 2
        for other in others
        if other is not None
    )


def _image(file: Any, frame: int) -> Any:
    k, number = divmod(frame, _SUB_IMAGE)
    return file.pages[number].pages[k - 1] if k else file.pages[number]


@contextmanager
def _opened(path: Path, name: str) -> Iterator[tuple[Any, list[str]]]:
    """The file, and what tifffile would log about it."""
    import tifffile  # here, as it is slow to import

    complaints: list[str] = []

    def collect(record: logging.LogRecord) -> bool:
        complaints.extend([record.getMessage()] * ("TiffPages" in record.getMessage()))
        return False

    tifffile.logger().addFilter(collect)
    try:
        with tifffile.TiffFile(path) as file:
            yield file, complaints
    except InputError:
        raise
    except (OSError, ValueError, IndexError, KeyError, TypeError, RuntimeError, struct.error) as error:
        raise InputError(name, f"the image is damaged ({error})") from error
    finally:
        tifffile.logger().removeFilter(collect)

"""Any pixel format to 8-bit grey."""

from collections.abc import Callable

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.ink.screens import descreened
from ocrd_tfskew.ink.squares import without_squares

_RUBRIC_GAIN = 0.6  # of how much redder than its paper a pixel is; more brings out the colour noise of a JPEG
_CLEARLY_RED = 20  # grey levels of darkening; a stain has less
_CELLS = 500  # along the page
_DITHERED = 0.04  # the share of lone pixels; the hairlines of binarised type are fewer
_DARK_RED = 110  # grey; a darker red needs no help, and must stay apart from black letters on it or a black ground


def to_grey(image: Array) -> Array:
    """8-bit grey from a grey, RGB or RGBA array of any depth. Transparent pixels become paper."""
    return _grey_by(lambda colour: cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY), image)


def to_ink_grey(image: Array) -> Array:
    """As `to_grey`, but without dithering, halftones or squares, and with red ink darker, as it can be very pale."""
    return without_squares(descreened(_undithered(_grey_by(_with_red_darkened, image))))


def _undithered(grey: Array) -> Array:
    """A copier or a fax shows grey as single black and white pixels."""
    flips = np.abs(np.diff(grey[:: len(grey) // 100 + 1].astype(np.int16))) > 200
    lone = np.count_nonzero(flips[:, 1:] & flips[:, :-1])
    return cv2.GaussianBlur(grey, (0, 0), 1.1) if lone > _DITHERED * flips.size else grey


def _with_red_darkened(colour: Array) -> Array:
    grey = cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY)
    red, green = np.percentile(colour[::16, ::16, :2].reshape(-1, 2), 75, axis=0)
    balance = green / red if green < red else 1  # a green or blue ground may be the scanner bed, and not the paper
    redder = cv2.transform(colour, np.array([[balance, -1, 0]]) * _RUBRIC_GAIN)
    return np.maximum(cv2.subtract(grey, _strokes_of(redder)), np.minimum(grey, _DARK_RED))


def _strokes_of(redder: Array) -> Array:
    """What is red over more than a stroke's width is a highlighter or a panel. Darkened, it would hide its writing."""
    step = max(redder.shape) // _CELLS + 1
    broad = cv2.medianBlur(np.ascontiguousarray(redder[::step, ::step]), 7)
    broad = cv2.dilate(broad * (broad > _CLEARLY_RED), np.ones((3, 3), np.uint8))
    return cv2.subtract(redder, cv2.resize(broad, redder.shape[::-1])) if broad.any() else redder


def _grey_by(weigh: Callable[[Array], Array], image: Array) -> Array:
    image = np.asarray(image)
    if image.ndim not in (2, 3) or (image.ndim == 3 and not 1 <= image.shape[2] <= 4) or not image.size:
        raise ValueError(f"expected an image of shape (height, width) or (height, width, 1 to 4), got {image.shape}")
    if image.dtype.kind not in "buif":
        raise ValueError(f"expected an image of numbers, got {image.dtype}")
    if image.ndim == 2:
        return _eight_bit(image)
    channels = image.shape[2]
    colour = _eight_bit(image[..., :3] if channels >= 3 else image[..., 0])
    grey = weigh(colour) if channels >= 3 else colour
    return _on_paper(grey, _eight_bit(image[..., -1])) if channels in (2, 4) else grey


def to_eight_bit(image: Array) -> Array:
    """8-bit RGB if the image has colour and no transparency, else 8-bit grey."""
    image = np.asarray(image)
    return _eight_bit(image) if image.ndim == 3 and image.shape[2] == 3 else to_grey(image)


def colours_at(image: Array, points: Points) -> Array:
    """8-bit RGB (point, channel) from the nearest pixels of a colour image of any depth."""
    x, y = np.clip(np.rint(points).astype(np.intp), 0, np.subtract(image.shape[1::-1], 1)).T
    return _eight_bit(image[y, x, :3])


def resized(image: Array, factor: float) -> Array:
    """The image at another scale, averaged where it shrinks."""
    size = max(1, round(image.shape[1] * factor)), max(1, round(image.shape[0] * factor))
    # Halving and then interpolating is several times as fast as one pass of area averaging.
    while image.shape[1] >= 1.8 * size[0] and image.shape[0] >= 1.8 * size[1]:
        image = cv2.resize(
            image, ((image.shape[1] + 1) // 2, (image.shape[0] + 1) // 2), interpolation=cv2.INTER_LINEAR
        )
    return image if image.shape[1::-1] == size else cv2.resize(image, size, interpolation=cv2.INTER_LINEAR)


def scale_between(source: Array, target: Array) -> Array:
    """The exact (x, y) factors by which one image was resized to the other."""
    return np.divide(target.shape[1::-1], source.shape[1::-1])


def _eight_bit(values: Array) -> Array:
    if values.dtype == np.uint8:
        return np.ascontiguousarray(values)
    if values.dtype == bool:
        return values.astype(np.uint8) * 255
    values = np.nan_to_num(values.astype(np.float32), copy=False, posinf=0, neginf=0)
    # The depth in use, not the depth of the type: scanners store 10 or 12 bits in 16.
    bits = max(int(np.ceil(values.max())), 1).bit_length()
    values *= 255 / (2 ** (1 if bits == 1 else max(bits, 8)) - 1)
    return np.rint(values.clip(0, 255, out=values), out=values).astype(np.uint8)


def _on_paper(grey: Array, alpha: Array) -> Array:
    # An alpha channel that hides everything was never meant as one.
    if alpha.min() == 255 or alpha.max() == 0:
        return grey
    return cv2.bitwise_not(cv2.multiply(cv2.bitwise_not(grey), alpha, scale=1 / 255))

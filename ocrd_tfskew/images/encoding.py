"""8-bit grey and RGB arrays as the content of image files."""

import io
import math
import struct

import cv2
import numpy as np
from isal import isal_zlib
from PIL.PngImagePlugin import putchunk

from ocrd_tfskew.arrays import Array

_METRES_PER_INCH = 0.0254
_NO_FILTER = 0
_UP_FILTER = 2
_JFIF_DENSITY = 13  # where the unit and the two densities stand in the header
_BAND_BYTES = 2**20


def jpeg(pixels: Array, dpi: float | None = None, quality: int = 85) -> bytes:
    stored = cv2.cvtColor(pixels, cv2.COLOR_RGB2BGR) if pixels.ndim == 3 else pixels
    content = cv2.imencode(".jpg", stored, [cv2.IMWRITE_JPEG_QUALITY, quality])[1].tobytes()
    if not dpi or dpi >= 2**16:
        return content
    return content[:_JFIF_DENSITY] + struct.pack(">BHH", 1, round(dpi), round(dpi)) + content[_JFIF_DENSITY + 5 :]


def png(pixels: Array, dpi: float | None = None, bilevel: bool = False) -> bytes:
    """Pillow's and OpenCV's writers spend longer on a colour page than its whole analysis takes; ISA-L does not."""
    height, width = pixels.shape[:2]
    rows = np.packbits(pixels > 127, axis=1) if bilevel else pixels.reshape(height, -1)
    file, packer = io.BytesIO(), isal_zlib.compressobj(1)
    file.write(b"\x89PNG\r\n\x1a\n")
    putchunk(
        file, b"IHDR", struct.pack(">IIBBBBB", width, height, 1 if bilevel else 8, 2 * (pixels.ndim == 3), 0, 0, 0)
    )
    if dpi:
        putchunk(file, b"pHYs", struct.pack(">IIB", *[math.ceil(dpi / _METRES_PER_INCH)] * 2, 1))
    putchunk(file, b"IDAT", packer.compress(bytes([_NO_FILTER]) + rows[0].tobytes()))
    band = _BAND_BYTES // rows.shape[1] + 1
    for top in range(1, height, band):
        below = rows[top : top + band]
        filtered = np.full((len(below), rows.shape[1] + 1), _UP_FILTER, np.uint8)
        np.subtract(below, rows[top - 1 : top - 1 + len(below)], out=filtered[:, 1:])
        putchunk(file, b"IDAT", packer.compress(filtered.data.cast("B")))
    putchunk(file, b"IDAT", packer.flush())
    putchunk(file, b"IEND", b"")
    return file.getvalue()

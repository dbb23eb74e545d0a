"""One decoded page of an image file, and what every decoder does to it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.ink.grey import to_eight_bit, to_grey

MAX_PIXELS = 400_000_000
# For each EXIF orientation: quarter turns counter-clockwise, and then whether to mirror.
EXIF_TURNS = {2: (0, True), 3: (2, False), 4: (2, True), 5: (3, True), 6: (3, False), 7: (1, True), 8: (1, False)}


@dataclass(frozen=True, eq=False)
class Frame:
    pixels: Array  # 8-bit grey or RGB
    density: tuple[float, ...] = (1.0, 1.0)  # across and down
    per_inch: bool = False  # if not, the densities tell only the shape of a pixel
    exif: int = 1  # an orientation that is still to be applied
    format: str | None = None  # Pillow's name, if any reader gets these very pixels from the file
    bilevel: bool = False

    @property
    def dpi(self) -> float | None:
        """Only to pass it on to the files that we write; the analysis never asks."""
        return max(self.density) if self.per_inch and 1 < max(self.density) < 100_000 else None


def check_size(name: str | Path, width: float, height: float) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(
            name, f"{width:.0f} x {height:.0f} pixels is over the limit of {MAX_PIXELS // 10**6} megapixels"
        )


def on_white(values: Array) -> Array:
    """8-bit grey or RGB from 1 to 4 channels of any depth."""
    if values.shape[2] != 4:
        return to_eight_bit(values)
    colour, alpha = to_eight_bit(values[..., :3]), to_eight_bit(values[..., 3])
    return np.dstack([to_grey(np.dstack([colour[..., k], alpha])) for k in range(3)])


def upright(pixels: Array, exif: int) -> Array:
    """As a viewer shows stored pixels that have this orientation."""
    turns, mirrored = EXIF_TURNS.get(exif, (0, False))
    return np.ascontiguousarray(np.rot90(pixels, turns)[:, :: -1 if mirrored else 1])


def upright_points(points: Points, size: tuple[float, float], exif: int) -> Points:
    """The same for points on stored pixels of this width and height."""
    (turns, mirrored), (width, height) = EXIF_TURNS.get(exif, (0, False)), size
    for _ in range(turns):
        points, width, height = np.column_stack([points[:, 1], width - 1 - points[:, 0]]), height, width
    return np.column_stack([width - 1 - points[:, 0], points[:, 1]]) if mirrored else points

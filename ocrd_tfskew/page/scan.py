"""The original image of a page, decoded and analysed once for all steps."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np
import shapely
from ocrd_models.ocrd_page import PageType
from shapely.geometry.base import BaseGeometry

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.geometry.polygons import largest_part, repaired
from ocrd_tfskew.images.frames import Frame
from ocrd_tfskew.images.pixels import read_frame
from ocrd_tfskew.ink.grey import to_ink_grey
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.page.tree import outline
from ocrd_tfskew.script.verdict import Script
from ocrd_tfskew.study import Study


@dataclass(eq=False)
class Scan:
    """The analysis always reads the original, so no earlier step can shift its coordinates."""

    page: PageType
    locate: Callable[[str], Path]  # from a file name in the PAGE to the file
    line_model: ModelPath = None
    strip_model: ModelPath = None
    scripts: dict[str, Script] = field(default_factory=dict)  # by segment id, as read while segmenting; "" is the page

    @cached_property
    def frame(self) -> Frame:
        return read_frame(self.locate(self.page.imageFilename))

    @cached_property
    def pixels(self) -> Array:
        """8-bit grey or RGB."""
        pixels, stated = self.frame.pixels, (self.page.imageWidth, self.page.imageHeight)
        if np.abs(np.subtract(pixels.shape[1::-1], stated)).max() > 2:
            size, path = "{} x {}".format(*pixels.shape[1::-1]), self.locate(self.page.imageFilename)
            raise InputError(path, f"the image has {size} pixels, but its PAGE file says {stated[0]} x {stated[1]}")
        return pixels

    @cached_property
    def dpi(self) -> float | None:
        return self.frame.dpi

    @cached_property
    def image_area(self) -> BaseGeometry:
        return shapely.box(0, 0, self.page.imageWidth, self.page.imageHeight)

    @cached_property
    def page_area(self) -> BaseGeometry:
        """Inside the Border."""
        return largest_part(repaired(outline(self.page)) & self.image_area) or self.image_area

    @cached_property
    def study(self) -> Study:
        if self.page.Border is None:
            return Study(self.pixels, self.line_model, self.strip_model)
        grey = blanked_outside(to_ink_grey(self.pixels), shapely.get_coordinates(self.page_area))
        return Study(grey, self.line_model, self.strip_model, colours=self.pixels)


def paper_colour(pixels: Array, mask: Array | None = None) -> Array:
    step = max(int(np.sqrt(pixels.shape[0] * pixels.shape[1]) / 100), 1)
    few = pixels[::step, ::step]
    kept = np.ones(few.shape[:2], bool) if mask is None or not mask[::step, ::step].any() else mask[::step, ::step] > 0
    return np.percentile(few[kept], 50, axis=0, method="higher").astype(np.uint8)


def blanked_outside(pixels: Array, polygon: Points) -> Array:
    mask = cv2.fillPoly(np.zeros(pixels.shape[:2], np.uint8), [np.rint(polygon).astype(np.int32)], 1)
    blank = np.empty_like(pixels)
    blank[:] = paper_colour(pixels, mask)
    return cv2.copyTo(pixels, mask, blank)

"""From an image to its ink, at the scale that its text needs."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.darkness import stroke_darkness
from ocrd_tfskew.ink.grey import resized, scale_between, to_ink_grey
from ocrd_tfskew.ink.panels import with_broad_strokes, with_panels_inverted
from ocrd_tfskew.ink.text_size import TextMeasures, measure_text
from ocrd_tfskew.ink.washes import without_washes

FULL_INK = 200  # the darkness given to the page's usual ink; darker ink goes up to 255
INK_THRESHOLD = 80  # of that scale; most show-through is fainter
WORKING_HEIGHT = 24  # pixels of text height that keep dots and thin strokes apart
GROUND_STEP = 8  # pixels; light changes slowly
_WIDEST_STROKE = 1.25  # text heights; leaves room for a bold heading
_FAINTEST_USUAL_INK = 70  # so that what shows through a blank page is not stretched into ink
_ENLARGED_PIXELS = 8_000_000  # bounds the memory


@dataclass(frozen=True, eq=False)
class Ink:
    darkness: Array  # uint8; 0 is paper
    scale: Array  # (x, y): its pixels per pixel of the input
    text_height: float  # in its pixels
    ground: Array  # uint8, GROUND_STEP times smaller: the light of the paper, the scanner bed and shadows
    contrast: float = 0  # the share of the paper's light that the usual ink takes in the scan; 0 if not known

    @cached_property
    def components(self) -> Components:
        return Components.of(self.darkness > INK_THRESHOLD)

    @cached_property
    def letters(self) -> Array:
        """For each component, whether it has the size and shape of writing."""
        length, breadth, _ = self.components.ellipses
        height = self.text_height
        rule = (length > 4 * height) & (length > 12 * breadth)
        frame = (breadth > 4 * height) & (self.components.area < 0.06 * length * breadth)
        solid = self.components.stroke_widths > 0.7 * height
        return ~rule & ~frame & ~solid & (breadth < 8 * height) & ~self.dots

    @property
    def dots(self) -> Array:
        """For each component, whether it is too small for a letter."""
        return self.components.ellipses[0] <= 0.3 * self.text_height

    @cached_property
    def letter_points(self) -> Points:
        return self.components.points[self.letters[self.components.owner]]

    @property
    def even_ground(self) -> Array:
        """Where the ground is more even than any paper: the fill round a turned scan, or a library's caption band."""
        return cv2.morphologyEx(self.ground, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) == 0

    @cached_property
    def input_area(self) -> shapely.Polygon:
        return shapely.box(0, 0, *np.maximum(np.rint(self.darkness.shape[::-1] / self.scale) - 1, 1))

    def to_input(self, points: Points) -> Points:
        return curves.scaled(points, 1 / self.scale)

    def from_input(self, points: Points) -> Points:
        return curves.scaled(points, self.scale)

    def reduced(self, text_height: float) -> "Ink":
        """The same ink with its text at most this tall."""
        factor = text_height / self.text_height
        if factor >= 1:
            return self
        darkness = resized(self.darkness, factor)
        scale = self.scale * scale_between(self.darkness, darkness)
        return replace(self, darkness=darkness, scale=scale, text_height=text_height)


def largest_enlargement(image: Array) -> float:
    """Specks or a halftone can pass for tiny text, and must not blow the page up."""
    return float(np.clip(np.sqrt(_ENLARGED_PIXELS / image.size), 1, 2))


def extract_ink(image: Array, text_height: float = WORKING_HEIGHT) -> Ink:
    """The ink of an image, dark text or light, resized so that its text is about `text_height` pixels tall."""
    grey = to_ink_grey(image)
    return measured_ink(grey, measure_text(grey), text_height)


def measured_ink(grey: Array, seen: TextMeasures | None, text_height: float = WORKING_HEIGHT) -> Ink:
    """As `extract_ink`, with the text's measures given."""
    if seen is None:
        blank = np.zeros((1, 1), np.uint8)
        return Ink(blank, scale_between(grey, blank), text_height, blank)
    factor = min(text_height / seen.text_height, largest_enlargement(grey))
    working, height = resized(grey, factor), seen.text_height * factor
    working = with_panels_inverted(cv2.bitwise_not(working) if seen.negative else working, height)
    working = without_washes(working, height, seen.ink_darkness)
    darkness, _ = stroke_darkness(working, round(_WIDEST_STROKE * height) + 2)
    usual_ink = max(seen.ink_darkness, _FAINTEST_USUAL_INK)
    darkness = with_broad_strokes(darkness, working, height, usual_ink)
    if seen.pale:
        darkness = _evened(darkness, seen.ink_darkness)
    else:
        darkness = cv2.convertScaleAbs(darkness, alpha=FULL_INK / usual_ink)
    ground = cv2.dilate(resized(working, 1 / GROUND_STEP), np.ones((2, 2), np.uint8))
    return Ink(darkness, scale_between(grey, darkness), height, ground, seen.ink_darkness / 255)


def _evened(darkness: Array, pale_ink: float) -> Array:
    """Pale marks and dark ones alike at full ink. One gain for both would blot the dark letters with their own blur."""
    nearby = cv2.dilate(darkness, np.ones((5, 5), np.uint8))
    return cv2.divide(darkness, np.maximum(nearby, np.uint8(np.ceil(pale_ink))), scale=FULL_INK)

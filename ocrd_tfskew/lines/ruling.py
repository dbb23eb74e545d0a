"""The rules of a printed table, on the upright page."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import NEARLY_ALL, WORD
from ocrd_tfskew.ink.extract import INK_THRESHOLD, Ink

_MARGIN = 6  # line heights round the lines


@dataclass(frozen=True, eq=False)
class Ruling:
    """Straight runs of ink in one direction, each with a number from 1."""

    numbers: Array
    frame: Array
    corner: Array

    @staticmethod
    def of(ink: Ink, lines: Bundle, angle: float, across: bool) -> "Ruling":
        """Those among the lines that are longer than a word, and run across the page or else down it."""
        frame, height = axes(angle), float(np.median(lines.heights))
        places = lines.points @ frame.T
        corner, size = places.min(axis=0) - _MARGIN * height, np.ptp(places, axis=0) + 2 * _MARGIN * height
        inked = (ink.darkness > INK_THRESHOLD / 2).view(np.uint8)
        upright = cv2.warpAffine(inked, np.column_stack([frame, -corner]), size.astype(int), flags=cv2.INTER_LINEAR)
        if across:  # the feet of letters run together like a rule, above all in Arabic
            centres = lines.split(np.rint(places - corner).astype(np.int32))
            cv2.polylines(upright, centres, False, 0, max(int(NEARLY_ALL * height), 1))
        way = 1 if across else -1
        # Thickened first, as a rule is never quite level.
        thick = cv2.dilate(upright, np.ones((3, 1)[::way], np.uint8))
        runs = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, int(WORD * height) | 1)[::way], np.uint8))
        return Ruling(cv2.connectedComponents(runs)[1], frame, corner)

    def at(self, points: Points) -> Array:
        """The number of the rule at each point, or 0."""
        pixels = np.rint(points @ self.frame.T - self.corner).astype(int)
        inside = np.clip(pixels, 0, np.subtract(self.numbers.shape[::-1], 1))
        return np.asarray(self.numbers[inside[..., 1], inside[..., 0]] * (inside == pixels).all(axis=-1))

"""A picture of a page with its zones, lines and baselines drawn on it."""

import colorsys

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.curves import tangents
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.page.doubts import uncovered_outlines
from ocrd_tfskew.page.notes import role_of
from ocrd_tfskew.page.reading_order import in_reading_order
from ocrd_tfskew.page.tree import Segment, orientation, outline, points_of

UNCOVERED_COLOUR = (255, 0, 0)
_LONGEST_SIDE = 1600
_CROWDED = 25  # regions


def direction_colour(angle: float) -> tuple[int, ...]:
    """Blue for level text, and round the colour wheel from there, but for the reds that mark uncovered writing."""
    hue = 45 + (170 + 0.72 * angle) % 259.2
    return tuple(round(255 * part) for part in colorsys.hls_to_rgb(hue / 360, 0.38, 0.9))


def with_uncovered(picture: Array, page: Segment) -> Array:
    """A copy in colour, with the writing that no line covers marked."""
    canvas = picture.copy() if picture.ndim == 3 else cv2.cvtColor(picture, cv2.COLOR_GRAY2RGB)
    outlines, tint = (
        [np.rint(n * canvas.shape[1] / page.imageWidth).astype(np.int32) for n in uncovered_outlines(page)],
        canvas.copy(),
    )
    for polygon in outlines:
        cv2.fillPoly(tint, [polygon], UNCOVERED_COLOUR)
    return cv2.polylines(cv2.addWeighted(canvas, 0.55, tint, 0.45, 0), outlines, True, UNCOVERED_COLOUR)


def draw_overlay(preview: Array, page: Segment) -> Array:
    canvas = with_uncovered(resized(preview, min(_LONGEST_SIDE / max(preview.shape[:2]), 1)), page)
    scale, tint = canvas.shape[1] / page.imageWidth, canvas.copy()

    def pixels(points: Points) -> Array:
        return np.rint(points * scale).astype(np.int32)

    zones = [(region, direction_colour(orientation(region))) for region in in_reading_order(page)]
    for region, colour in zones:
        for n, line in enumerate(region.TextLine):
            cv2.fillPoly(
                tint, [pixels(outline(line))], colour if n % 2 else tuple((part + 200) // 2 for part in colour)
            )
    canvas = cv2.addWeighted(canvas, 0.72, tint, 0.28, 0)
    for number, (region, colour) in enumerate(zones, 1):
        border = pixels(outline(region))
        cv2.polylines(canvas, [border], True, colour, 1, cv2.LINE_AA)
        for baseline in (pixels(points_of(line.Baseline)) for line in region.TextLine):
            cv2.polylines(canvas, [baseline], False, colour, 1, cv2.LINE_AA)
            tail = np.rint(baseline[-1] - 9 * tangents(baseline.astype(float))[-1]).astype(int)
            cv2.arrowedLine(canvas, tail.tolist(), baseline[-1].tolist(), colour, 2, cv2.LINE_AA, tipLength=0.8)
        corner = np.maximum(border[border.sum(axis=1).argmin()], (0, 16))
        label, size = f"{number} {role_of(region) or ''}", 0.7 if len(zones) < _CROWDED else 0.4
        cv2.putText(
            canvas, label, corner.tolist(), cv2.FONT_HERSHEY_SIMPLEX, size, colour, round(3 * size), cv2.LINE_AA
        )
    return canvas

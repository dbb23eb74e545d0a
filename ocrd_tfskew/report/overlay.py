"""A picture of a page with its zones, lines and baselines drawn on it."""

import colorsys

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.curves import tangents
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.page.reading_order import in_reading_order
from ocrd_tfskew.page.tree import Segment, orientation, outline, points_of

_LONGEST_SIDE = 1600


def direction_colour(angle: float) -> tuple[int, ...]:
    """Blue for level text, and round the colour wheel from there."""
    return tuple(round(255 * part) for part in colorsys.hls_to_rgb((215 + angle) % 360 / 360, 0.42, 0.9))


def draw_overlay(preview: Array, page: Segment) -> Array:
    small = resized(preview, min(_LONGEST_SIDE / max(preview.shape[:2]), 1))
    canvas = small.copy() if small.ndim == 3 else cv2.cvtColor(small, cv2.COLOR_GRAY2RGB)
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
        cv2.putText(canvas, str(number), corner.tolist(), cv2.FONT_HERSHEY_SIMPLEX, 0.7, colour, 2, cv2.LINE_AA)
    return canvas

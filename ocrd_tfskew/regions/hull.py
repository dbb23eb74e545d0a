"""The polygon of a zone."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocrd_tfskew.arrays import Points


def outline_zone(polygons: Sequence[Points], height: float) -> Points:
    """One simple polygon round these, close enough not to cover the main text that a gloss runs round."""
    if len(polygons) == 1:
        return polygons[0]
    cell, border = height / 6, 20
    corners = np.concatenate(polygons)
    origin = corners.min(axis=0) - border * cell
    mask = np.zeros((np.ptp(corners, axis=0) / cell + 2 * border + 2).astype(int)[::-1], np.uint8)
    for polygon in polygons:
        cv2.fillPoly(mask, [np.rint((polygon - origin) / cell).astype(np.int32)], 1)
    mask = cv2.erode(cv2.dilate(mask, np.ones((27, 27), np.uint8)), np.ones((21, 21), np.uint8))
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    contour = contours[0] if len(contours) == 1 else cv2.convexHull(np.concatenate(contours))
    return cv2.approxPolyDP(contour, 1.4, closed=True).reshape(-1, 2) * cell + origin

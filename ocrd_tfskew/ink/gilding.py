"""Gold or colour between the lines of an illuminated page, whose writing stands in clouds of bare paper."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.ink.text_size import first_look_scale

_PAINTED = 0.82  # of the paper's light
_SAME_TONE = 1.08  # of the paint's
_CLOUD = 1 / 12  # of the shorter side of a scan: the tallest
_SPECK = 20  # pixels of area
_BAND, _RIM = 2.6, 1.0  # pen widths: the narrowest, and its dark contour
_SMALLEST = 25  # square pen widths; less may be a blotted letter
_ENCLOSED = 0.25  # of the strokes


@dataclass(frozen=True, eq=False)
class Gilding:
    without: Array  # the image with paper in its place
    alone: Array  # the image with paper in place of all else


def find_gilding(grey: Array) -> Gilding | None:
    """Bands far broader than the pen, if much of the page's writing lies between them."""
    small = resized(grey, first_look_scale(grey))
    cloud = np.ones((round(_CLOUD * min(small.shape)) | 1,) * 2, np.uint8)
    paper = cv2.dilate(cv2.blur(small, (3, 3)), cloud)
    dark = small < cv2.convertScaleAbs(paper, alpha=_PAINTED)
    painted = _bands(Components.of(dark))
    between = np.maximum(*(cv2.morphologyEx(painted, cv2.MORPH_CLOSE, way) for way in (cloud[:1], cloud[:, :1])))
    strokes = dark > painted
    if np.sum(strokes & between) <= _ENCLOSED * strokes.sum():
        return None
    # Beside a short line, the paint is so wide that it has passed for paper.
    dark |= paper < _SAME_TONE * np.median(small[(painted > 0) & dark])
    painted = _bands(Components.of(dark))
    bare = np.float32(~dark & (painted == 0))
    light, share = (cv2.blur(values * bare, cloud.shape) for values in (small, 1))
    blank = (light + 1e-3 * np.median(paper[strokes])) / (share + 1e-3)
    blank = cv2.resize(cv2.convertScaleAbs(blank), grey.shape[::-1])
    painted = cv2.resize(painted, grey.shape[::-1]) > 0
    return Gilding(np.where(painted, cv2.max(blank, grey), grey), np.where(painted, grey, blank))


def _bands(marks: Components) -> Array:
    """A mask of the broad parts of those marks that are mostly broad, with their rims."""
    widths = marks.stroke_widths[marks.area > _SPECK]
    pen, (x, y) = float(np.median(widths)) if len(widths) else 1.0, marks.points.T
    broad = cv2.morphologyEx(marks.mask.view(np.uint8), cv2.MORPH_OPEN, _disc(_BAND * pen))
    is_band = (marks.mean(broad[y, x]) > 0.5) & (marks.area > _SMALLEST * pen**2)
    whole = np.zeros_like(broad)
    whole[y, x] = is_band[marks.owner]
    return cv2.dilate(whole & cv2.dilate(broad, _disc(2 * _RIM * pen)), _disc(3))


def _disc(width: float) -> Array:
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (round(width) | 1,) * 2)

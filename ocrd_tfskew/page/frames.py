"""Where the pixels of a derived image lie on the original, by the rules of OCR-D core."""

from collections.abc import Collection
from dataclasses import dataclass

import cv2
import numpy as np
from ocrd_models.ocrd_page import PageType
from PIL import Image

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, axes, difference, rounded, wrapped
from ocrd_tfskew.page.scan import paper_colour
from ocrd_tfskew.page.tree import Segment, lineage, orientation, outline

TURNS = frozenset({"deskewed", "rotated-90", "rotated-180", "rotated-270"})
_OPENCV_SIDE = 32767
_NOT_WORTH_A_TURN = 0.5  # degrees


@dataclass(frozen=True, eq=False)
class Frame:
    matrix: Array  # 3 x 3, from the original's coordinates to this image's
    size: tuple[int, int]

    def map(self, points: Points) -> Points:
        return points @ self.matrix[:2, :2].T + self.matrix[:2, 2]


def turn_features(segment: Segment) -> list[str]:
    """The features of the segment's upright image. They tell its turn relative to what it is cut from."""
    quarter = _own_turn(segment)[0]
    cropped = isinstance(segment, PageType) and segment.Border is not None
    return ["cropped"] * cropped + [f"rotated-{quarter}"] * bool(quarter) + ["deskewed"]


def square_if_near(angle: float, parent: float) -> float:
    """The angle, or the parent's give or take quarter turns, if that is nearly the same.

    OCR-D core turns a region without interpolation, and a recogniser minds frayed type more than so slight a slope.
    """
    skew = float(difference(angle, parent, 90))
    return wrapped(round(angle - skew, 6)) + 0.0 if round(abs(skew), 6) <= _NOT_WORTH_A_TURN else angle


def off_the_diagonal(angle: float, others: Collection[float]) -> float:
    """The angle, moved by a tenth of a degree if it is 45 or 135 degrees from another.

    There, OCR-D core's rounding errors decide which quarter turn it takes, and can crash it.
    """
    tries = [angle, *(rounded(angle + step / 10) for n in range(1, 20) for step in (n, -n))]
    return next((tried for tried in tries if all(apart(tried - other, 45, 90) > 0.01 for other in others)), angle)


def frame_of(segment: Segment, features: Collection[str]) -> Frame:
    """The frame of an image of the segment that has these features: the bounding box of its turned outline."""
    quarter, skew = _own_turn(segment)
    turn = quarter * (f"rotated-{quarter}" in features) + skew * ("deskewed" in features)
    matrix = np.eye(3)
    matrix[:2, :2] = axes(_inherited(segment) - turn).round(12)
    corners = outline(segment, "cropped" in features) @ matrix[:2, :2].T
    matrix[:2, 2] = -corners.min(axis=0)
    width, height = np.maximum(np.rint(np.ptp(corners, axis=0)), 1).astype(int).tolist()
    return Frame(matrix, (width, height))


def reframed(pixels: Array, source: Frame, target: Frame) -> Array:
    """The picture moved from one frame to another, with paper where it has no pixels."""
    back = (source.matrix @ np.linalg.inv(target.matrix))[:2]
    paper = tuple(np.atleast_1d(paper_colour(pixels)).tolist())
    if max(*pixels.shape[:2], *target.size) >= _OPENCV_SIDE:
        affine, smooth = Image.Transform.AFFINE, Image.Resampling.BILINEAR
        return np.asarray(
            Image.fromarray(pixels).transform(target.size, affine, back.ravel().tolist(), smooth, fillcolor=paper)
        )
    back[:, 2] += back[:, :2] @ (0.5, 0.5) - 0.5  # OpenCV counts from the middle of a pixel
    return cv2.warpAffine(pixels, back, target.size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, borderValue=paper)


def _inherited(segment: Segment) -> float:
    if isinstance(segment, PageType):
        return 0.0
    # Processors cut nested regions from the page's image, but table cells from the table's.
    nested = type(segment.parent_object_).__name__ == type(segment).__name__ == "TextRegionType"
    return orientation(list(lineage(segment))[-1] if nested else segment.parent_object_)


def _own_turn(segment: Segment) -> tuple[int, float]:
    """Counter-clockwise: the nearest quarter turn, and the rest."""
    turn = 0.0 if getattr(segment, "orientation", None) is None else _inherited(segment) - orientation(segment)
    quarter = int((turn + 45) % 360 // 90 * 90)
    return quarter, wrapped(turn - quarter)

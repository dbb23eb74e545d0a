"""The rings round the names of a family tree or a diagram, and the branches between them."""

from dataclasses import dataclass

import cv2
import numpy as np
import shapely

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.ink.extract import Ink

_THIN = 8  # strokes across; the bowl of an initial is bolder
_OVAL = (0.71, 0.88)  # of the rectangle round it
_LARGEST_BOX = (8, 16)  # text heights; a larger one sets off an article
_DENTED = 0.75  # of its hull, where letters touch the ring
_WRITTEN = (0.015, 0.45)  # of the area in it
_LONE = 4.6  # text heights of edge in a square of that side; one stroke has up to 2.8, and letters have more
_FRINGE = np.ones((5, 5), np.uint8)  # of a stroke, too pale to count as ink


@dataclass(frozen=True, eq=False)
class Ring:
    hull: Array  # of its hole, as OpenCV's contour
    piece: int  # of the ink


def find_rings(ink: Ink) -> list[Ring]:
    """Those that have marks in them."""
    pieces, height = ink.components, ink.text_height
    thin = pieces.ellipses[1] > np.maximum(height, _THIN * pieces.stroke_widths)
    if not thin.any():
        return []
    outlines, family = cv2.findContours(_mask(pieces, thin), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    holes = [outlines[n] for n in np.flatnonzero(family[0, :, 3] != NONE) if cv2.contourArea(outlines[n]) > height**2]
    holes = [hole for hole in holes if _is_oval_or_box(hole, height)]
    owners = pieces.at(np.array([hole[0, 0] for hole in holes]).reshape(-1, 2)).tolist()
    rings = list(map(Ring, map(cv2.convexHull, holes), owners))
    tables = _with_shared_walls(rings, pieces)
    return [ring for ring in rings if ring.piece not in tables and _is_written_in(ring, pieces)]


def without_rings(ink: Ink, rings: list[Ring]) -> Array:
    """The darkness without them and their branches. Letters that touch either stay."""
    pieces = ink.components
    own = _mask(pieces, np.isin(np.arange(len(pieces.area)), [ring.piece for ring in rings]))
    rims, names = np.zeros((2, *own.shape), np.uint8)
    for ring in rings:
        width, spokes = pieces.stroke_widths[ring.piece], ring.hull - ring.hull.mean(axis=0)
        middle = ring.hull + spokes / np.linalg.norm(spokes, axis=2, keepdims=True) * width / 2
        cv2.polylines(rims, [np.rint(middle).astype(np.int32)], True, 1, round(width) + 3)
        cv2.fillConvexPoly(names, ring.hull, 1)
    names |= _near_letters(pieces.mask > (own & rims), pieces.mask > own, round(ink.text_height))
    strokes = own & (rims | (names == 0))
    return np.where(cv2.dilate(strokes, _FRINGE) > (pieces.mask > strokes), 0, ink.darkness)


def _mask(pieces: Components, chosen: Array) -> Array:
    mask = np.zeros(pieces.mask.shape, np.uint8)
    mask[tuple(pieces.points[chosen[pieces.owner]].T[::-1])] = 1
    return mask


def _is_oval_or_box(hole: Array, height: float) -> bool:
    hull = cv2.convexHull(hole)
    (narrow, wide), area = sorted(cv2.minAreaRect(hull)[1]), cv2.contourArea(hull)
    if narrow < height or cv2.contourArea(hole) < _DENTED * area:
        return False
    filled = area / (narrow * wide)
    small = narrow < _LARGEST_BOX[0] * height and wide < _LARGEST_BOX[1] * height
    return bool(filled > _OVAL[0] and (filled < _OVAL[1] or small))


def _with_shared_walls(rings: list[Ring], pieces: Components) -> set[int]:
    """The pieces that are tables. Rings may touch, but only at a point."""
    shapes = np.array([shapely.Polygon(ring.hull[:, 0]) for ring in rings], object)
    piece = np.array([ring.piece for ring in rings], int)
    wall = 2 * pieces.stroke_widths[piece] + 2
    a, b = shapely.STRtree(shapes).query(shapes, "dwithin", wall)
    boxes = shapely.area(shapes) > _OVAL[1] * shapely.area(shapely.oriented_envelope(shapes))
    return set(piece[a[boxes[a] & shapely.disjoint(shapes[a], shapes[b])]].tolist())


def _is_written_in(ring: Ring, pieces: Components) -> bool:
    x, y, width, height = cv2.boundingRect(ring.hull)
    inside = cv2.fillConvexPoly(np.zeros((height, width), np.uint8), ring.hull - (x, y), 1)
    marks = cv2.erode(inside, _FRINGE, borderValue=0) & pieces.mask[y : y + height, x : x + width]
    wide = min(width, height) > _THIN * pieces.stroke_widths[ring.piece]
    return bool(wide and _WRITTEN[0] < marks.sum() / inside.sum() < _WRITTEN[1])


def _near_letters(mask: Array, loose: Array, side: int) -> Array:
    """Where there are more edges than one or two strokes have. A fork of branches has no `loose` marks beside it."""
    edges = mask.view(np.uint8) - cv2.erode(mask.view(np.uint8), cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
    crowded = cv2.boxFilter(edges, cv2.CV_16U, (side, side), normalize=False) > _LONE * side
    square = np.ones((side // 2 | 1,) * 2, np.uint8)
    count, patches = cv2.connectedComponents(cv2.dilate(crowded.view(np.uint8), square))
    lettered = np.bincount(patches[cv2.dilate(loose.view(np.uint8), square) > 0], minlength=count) > 0
    lettered[0] = False
    return np.asarray(lettered.view(np.uint8)[patches])

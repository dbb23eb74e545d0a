"""The maps that the line model should give for a crop."""

from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.maps import END_INSET, MAP_COUNT, MAP_STRIDE, MODEL_HEIGHT
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine

SIZE = 256
MAP_SHAPE = (SIZE // MAP_STRIDE,) * 2
_MAP_Y, _MAP_X = np.indices(MAP_SHAPE, np.float32) * MAP_STRIDE + (MAP_STRIDE - 1) / 2
_RIDGE_HALF_WIDTH = 0.2  # line heights
# Pixels. Text outside the wider range is left to another scale; between the two, either answer is right.
_TAUGHT_HEIGHTS = (5.5, 44)
_ALLOWED_HEIGHTS = (4, 58)


@dataclass(frozen=True, eq=False)
class CropLine:
    centre: CentreLine
    gloss: float  # 1, 0, or NaN for unknown


@dataclass(frozen=True, eq=False)
class Crop:
    darkness: Array
    lines: list[CropLine]
    unsure: Array  # at map size: where ink may be a line that nobody labelled
    initials: Array  # at map size: 1 on a drop capital, 0 off one, NaN if the page does not say


def map_mask(outlines: list[Points]) -> Array:
    mask = np.zeros(MAP_SHAPE, np.uint8)
    for outline in outlines:
        cv2.fillPoly(mask, [np.rint(curves.scaled(outline, 1 / MAP_STRIDE)).astype(np.int32)], 1)
    return mask > 0


def targets_of(crop: Crop) -> Array:
    """One target for each map, then the weights of lines, of the gloss map and of the initial map."""
    targets = np.zeros((MAP_COUNT + 3, *MAP_SHAPE), np.float32)
    weight = targets[MAP_COUNT]
    weight[:] = ~crop.unsure
    targets[6] = np.nan_to_num(crop.initials)
    targets[-1] = np.where(np.isnan(crop.initials), 0.15, 1 + targets[6])
    samples = _line_samples([n for n in crop.lines if _ALLOWED_HEIGHTS[0] < n.centre.height < _ALLOWED_HEIGHTS[1]])
    if not len(samples):
        return targets
    x, y, dx, dy, height, to_end, length, gloss = _nearest(samples)
    offset_x, offset_y = _MAP_X - x, _MAP_Y - y
    across = np.abs(offset_y * dx - offset_x * dy)
    distance = np.sqrt(offset_x**2 + offset_y**2)
    beyond = (to_end < 3) * np.abs(offset_x * dx + offset_y * dy)
    half_width = np.maximum(_RIDGE_HALF_WIDTH * height, 1.8)
    targets[0] = np.clip(np.minimum((half_width - across) / 2 + 0.5, 1.5 - beyond / 2), 0, 1) * (distance < height)
    from_end = np.sqrt(np.maximum(to_end, beyond) ** 2 + across**2) / np.maximum(height, 10)
    targets[1] = np.clip(2 - 4 * from_end, 0, 1) * (distance < height)
    targets[2:6] = dx * dx - dy * dy, 2 * dx * dy, np.log(height / MODEL_HEIGHT), np.nan_to_num(gloss)
    # A score counts lines and not pixels, so ends and short lines weigh more.
    emphasis = 1 + 2 * (from_end < 1) + (length < 5 * height) + 2 * (length < 2 * height) * (from_end < 1)
    taught = (height > _TAUGHT_HEIGHTS[0]) & (height < _TAUGHT_HEIGHTS[1])
    weight[:] = np.where(distance < 0.9 * height, emphasis * taught, weight)
    targets[-2] = targets[0] * ~np.isnan(gloss) * taught
    return targets


def _line_samples(lines: list[CropLine]) -> Array:
    """Rows of x, y, direction (2), height, distance to the nearer end, length and gloss, for points in the crop."""
    rows = [np.zeros((0, 8))]
    for entry in lines:
        line = entry.centre
        inset = min(END_INSET * line.height, 0.3 * line.length)
        along = np.linspace(inset, line.length - inset, int(line.length / 1.5) + 2)
        row = np.empty((len(along), 8))
        row[:, :2] = points = curves.points_at(line.points, along)
        row[:, 2:4] = curves.tangents(points)
        row[:, 4:] = line.height, 0, line.length, entry.gloss
        row[:, 5] = np.minimum(along - along[0], along[-1] - along)
        rows.append(row)
    samples = np.concatenate(rows).astype(np.float32)
    return samples[np.maximum(*np.abs(samples[:, :2] - SIZE / 2).T) < SIZE / 2 + 14]


def _nearest(samples: Array) -> Array:
    """For each map pixel, the columns of the nearest sample."""
    margin, side = 8, SIZE // MAP_STRIDE
    index = np.full((side + 2 * margin, side + 2 * margin), -1)
    cells = np.rint((samples[:, :2] - (MAP_STRIDE - 1) / 2) / MAP_STRIDE).astype(int) + margin
    index[cells[:, 1], cells[:, 0]] = np.arange(len(samples))
    _, labels = cv2.distanceTransformWithLabels(
        (index < 0).view(np.uint8), cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
    )
    return np.take(samples[index[index >= 0]].T, labels[margin:-margin, margin:-margin] - 1, axis=1)

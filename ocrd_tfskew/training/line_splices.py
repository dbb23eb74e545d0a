"""New layouts from real ink: two crops side by side, and notes from one crop written into another."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.training.line_targets import MAP_SHAPE, SIZE, Crop, CropLine

_GRID = np.indices((SIZE, SIZE), np.float32)[::-1].transpose(1, 2, 0) - SIZE / 2
_TRIES = 12  # places for a note


def spliced(rng: Generator, first: Crop, second: Crop, angle: float, gap: float, ruled: bool = False) -> Crop:
    """One crop on each side of a straight cut across text of this orientation, and `gap` away from it."""
    normal, offset = axes(angle + rng.choice([0, 180]))[0], rng.normal(0, 35)
    distance = _GRID @ normal.astype(np.float32) - np.float32(offset)
    lines = []
    for crop, sign in ((first, 1), (second, -1)):
        for line in crop.lines:
            points, height = curves.resampled(line.centre.points, 3), line.centre.height
            kept = sign * ((points - SIZE / 2) @ normal - offset) > gap
            runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(kept)) + 1)
            long = [run for run in runs if kept[run[0]] and len(run) > 1 and (len(run) * 3 > height or kept.all())]
            lines += [replace(line, centre=CentreLine(points[run], height)) for run in long]
    darkness = first.darkness * (distance > gap) + second.darkness * (distance < -gap)
    if ruled:
        darkness = np.maximum(darkness, (np.clip(1.2 - np.abs(distance), 0, 1) * rng.uniform(70, 220)).astype(np.uint8))
    side = cv2.resize(distance, MAP_SHAPE) > 0
    return Crop(
        darkness, lines, np.where(side, first.unsure, second.unsure), np.where(side, first.initials, second.initials)
    )


def annotated(rng: Generator, crop: Crop, source: Crop) -> Crop:
    """The crop with a few words of `source` wherever there is room, even hard against its own lines."""
    darkness, lines, taken = crop.darkness.copy(), list(crop.lines), np.zeros((SIZE, SIZE), np.uint8)
    for line in lines:
        _draw(taken, line.centre, 0.75)
    for number in rng.integers(len(source.lines), size=rng.integers(2, 10)) if source.lines else ():
        note = _some_words(rng, source.lines[number].centre)
        if note is None or not (placed := _in_free_place(rng, note, lines, taken)):
            continue
        shift, band = np.rint(placed.points[0] - note.points[0]), _draw(np.zeros_like(taken), note, 1.15)
        ink = cv2.warpAffine(source.darkness * band, np.column_stack([np.eye(2), shift]), (SIZE, SIZE))
        if np.sum(ink > INK_THRESHOLD) < 0.06 * band.sum():  # a space between words
            continue
        np.maximum(darkness, ink, out=darkness)
        _draw(taken, placed, 0.75)
        lines.append(CropLine(placed, np.nan))
    return replace(crop, darkness=darkness, lines=lines)


def _some_words(rng: Generator, line: CentreLine) -> CentreLine | None:
    points = curves.resampled(line.points, line.height / 2)
    inside = np.flatnonzero(np.abs(points - SIZE / 2).max(axis=1) < SIZE / 2 - line.height)
    count = min(int(4 + rng.exponential(6)), len(inside))
    if count < 3:
        return None
    chosen = inside[rng.integers(len(inside) - count + 1) :][:count]
    return CentreLine(points[chosen], line.height) if np.ptp(chosen) < count else None


def _in_free_place(rng: Generator, note: CentreLine, lines: list[CropLine], taken: Array) -> CentreLine | None:
    # A note that went on from a line of its own size and direction would be a part of that line.
    alike = [
        line.centre.points
        for line in lines
        if apart(line.centre.angle, note.angle, 180) < 20 and line.centre.height < 1.4 * note.height
    ]
    tips = np.concatenate([np.zeros((0, 2)), *(points[[0, -1]] for points in alike)])
    across = curves.normals(note.points) * note.height * 0.38
    for shift in np.rint(rng.random((_TRIES, 2)) * SIZE - note.points.mean(axis=0)):
        points = note.points + shift
        x, y = np.clip(np.concatenate([points - across, points, points + across]), 0, SIZE - 1).astype(int).T
        if not taken[y, x].any() and not (np.hypot(*(tips[:, None] - points[[0, -1]]).T) < 3 * note.height).any():
            return CentreLine(points, note.height)
    return None


def _draw(mask: Array, line: CentreLine, width: float) -> Array:
    return cv2.fillPoly(mask, [np.rint(line.band(width)).astype(np.int32)], 1)

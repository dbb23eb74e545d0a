"""The polygons and baselines of lines."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.bundle import Bundle, dot, downward
from ocrd_tfskew.geometry.measures import BODY, CORE, FULL_LINE
from ocrd_tfskew.geometry.nearest import NearestLines, Places
from ocrd_tfskew.geometry.polygons import clipped, clipped_path
from ocrd_tfskew.ink.extract import Ink

# All in line heights.
_SLICE = 0.2  # between the corners of an outline, about a stroke and its gap
_BAND = 0.42  # kept on both sides where there is no ink, as some may be too faint to count
_PADDING = 0.04  # round the ink, and also how far the simplified polygon may stray
_PRINT_PADDING = 0.08  # recognisers misread type that is cropped closer; a hand leaves no such room between its lines
_MOST_PADDING = 0.5  # of a neighbour's; a headline would take in the small print under it
_PRINT_ROOM = 0.1  # more again where no other line is nearer; not at the ends, where they read signs into it
_SHORT_BAND = 0.75  # a lone handwritten word or figure tells its height badly and has faint tails
_CLEARANCE = 0.1  # between a band and the middle of the gap to the next line
_WOBBLE = 0.09  # a baseline stays straight unless the letters' feet leave it by more

_BAND_STEPS = 4  # by which a band gives way to a neighbour
_TOOTH = 2  # slices to either side; a narrower bulge of a band is dropped


@dataclass(frozen=True, eq=False)
class Outline:
    """On whole pixels of the input."""

    polygon: Points
    baseline: Points


def baselines(lines: Bundle, drops: Array) -> Bundle:
    """The stiffest curves that stay on the letters' feet, as any wobble would bend the straightened line.

    `drops` are in line heights, at evenly spread places along each line.
    """
    place = lines.along / lines.lengths[lines.owner] * (drops.shape[1] - 1)
    drop = np.interp(lines.owner * drops.shape[1] + place, np.arange(drops.size), drops.ravel())
    height = lines.heights[lines.owner]
    feet = replace(lines, points=lines.points + downward(lines.tangents) * (drop * height)[:, None]).smoothed(2)
    middle, ahead, points = feet.middles[feet.owner], feet.directions[feet.owner], feet.points
    straight = middle + dot(points - middle, ahead)[:, None] * ahead
    for stiffer in (*(feet.smoothed(sigma).points for sigma in (4, 12)), straight):
        off = np.abs(dot(stiffer - feet.points, downward(feet.tangents))) > _WOBBLE * height
        points = np.where((feet.mean(off) < 0.1)[feet.owner, None], stiffer, points)
    return replace(feet, points=points)


def outline_lines(
    ink: Ink, lines: Bundle, feet: Bundle, own_ink: Places, nearest: NearestLines, by_hand: Array
) -> list[Outline | None]:
    """Round each line's ink and its baseline. None for a line of which nothing lies on the image."""
    padding = np.where(by_hand, _PADDING, _PRINT_PADDING) * lines.heights + 0.5
    start, stop = np.array([np.zeros(len(lines)), lines.lengths], np.float32)
    np.minimum.at(start, own_ink.line, own_ink.along)
    np.maximum.at(stop, own_ink.line, own_ink.along)
    own, short = np.arange(len(lines)), by_hand & (lines.lengths < FULL_LINE / 2 * lines.heights)
    for tip, sign in ((start, -1), (stop, 1)):
        room = short & (nearest.locate(lines.at(own, tip + sign * 2 * _BAND * lines.heights)[0]).line == own)
        tip += sign * np.where(room, _BAND * lines.heights, _PADDING * lines.heights + 0.5)
    spine = lines.spans(own, start, stop, _SLICE * lines.heights)
    step = (stop - start) / (spine.counts - 1)
    slices = spine.first[own_ink.line] + ((own_ink.along - start[own_ink.line]) / step[own_ink.line]).astype(np.intp)
    down = downward(spine.tangents) * lines.heights[spine.owner, None]
    drop = dot(feet.points - lines.points, downward(lines.tangents)) / lines.heights[lines.owner]
    sides = []
    for sign in (-1, 1):
        reach = np.zeros(len(spine.points), np.float32)
        np.maximum.at(reach, slices, sign * own_ink.below)
        beside = nearest.locate(spine.points + sign * BODY * down).line
        margin = np.minimum(padding[spine.owner], _MOST_PADDING * lines.heights[beside]) / lines.heights[spine.owner]
        band = _free_band(spine, sign * down, np.where(short, _SHORT_BAND, _BAND)[spine.owner], nearest)
        least = lines.value_at(sign * drop, spine.owner, spine.along + start[spine.owner]) + 1.5 * margin
        reach = np.maximum(np.maximum(reach, np.roll(reach, 1)) + margin, band)
        roomy = nearest.locate(spine.points + sign * (reach[:, None] + _PRINT_ROOM) * down).line == spine.owner
        reach += _PRINT_ROOM * (roomy & ~by_hand[spine.owner])
        sides.append(spine.split(ink.to_input(spine.points + sign * np.maximum(reach, least)[:, None] * down)))
    tolerances = (_PADDING * lines.heights / ink.scale.mean()).tolist()
    polygons = [
        np.concatenate([curves.simplified(upper, tolerance), curves.simplified(lower, tolerance)[::-1]])
        for upper, lower, tolerance in zip(*sides, tolerances, strict=True)
    ]
    paths = list(map(curves.simplified, feet.split(ink.to_input(feet.points)), tolerances))
    return _on_whole_pixels(polygons, paths, ink.input_area)


def _free_band(spine: Bundle, outwards: Points, widest: Array, nearest: NearestLines) -> Array:
    """For each point, how much of the band on one side is nearer to its line than to any other."""
    step = (widest - CORE) / _BAND_STEPS
    probes = (spine.points + (CORE + n * step + _CLEARANCE)[:, None] * outwards for n in range(1, _BAND_STEPS + 1))
    taken = sum((nearest.locate(probe).line != spine.owner).astype(int) for probe in probes)
    # The border between two lines is jagged on its grid, and would give the outline teeth.
    free = spine.highest_nearby(_BAND_STEPS - spine.highest_nearby(np.asarray(taken), _TOOTH), _TOOTH)
    return CORE + free * step


def _on_whole_pixels(polygons: list[Points], paths: list[Points], image: shapely.Polygon) -> list[Outline | None]:
    rounded = [[np.rint(points).astype(int) for points in shapes] for shapes in (polygons, paths)]
    rings, strings = (
        make(np.concatenate(shapes), indices=np.repeat(np.arange(len(shapes)), [len(points) for points in shapes]))
        for make, shapes in zip((shapely.linearrings, shapely.linestrings), rounded, strict=True)
    )
    areas = shapely.polygons(rings)
    sound = shapely.is_valid(areas) & shapely.covers(image, shapely.envelope(areas)) & (shapely.length(strings) > 0)
    sound[sound] = shapely.covers(areas[sound], strings[sound])
    return [
        Outline(rounded[0][n], rounded[1][n]) if sound[n] else _repaired(polygons[n], paths[n], image)
        for n in range(len(polygons))
    ]


def _repaired(polygon: Points, path: Points, image: shapely.Polygon) -> Outline | None:
    if (inside := clipped(polygon, image)) is None:
        return None
    baseline = clipped_path(path, inside)
    # The edge of the scan may have cut the letters' feet off.
    if baseline is None:
        baseline = clipped_path(path - path.mean(axis=0) + inside.mean(axis=0), inside)
    return None if baseline is None else Outline(inside, baseline)

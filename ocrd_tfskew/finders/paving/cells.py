"""Cells of the paving, their directions, and the zones that they merge into."""

from dataclasses import dataclass

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.ink.components import tally
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, project
from ocrd_tfskew.skew.scores import METHODS

ANGLES = np.arange(-75.0, 91, 15)
_CROWDED = 0.7  # of the text height; crowded lines and small glosses lie closer together than letters are tall
LESSER_PEAK = 0.25  # the share of the strongest peak from which another, of a direction or a line, is no noise
_WINDOW = 0.85  # cell sizes from a cell's centre; the round window has no direction of its own
_MOST_POINTS = 500  # of a window; more only take longer


@dataclass(frozen=True, eq=False)
class Text:
    points: Points
    height: float
    cell_size: float

    @property
    def crowded_height(self) -> float:
        """For profiles."""
        return _CROWDED * self.height

    def energy(self, windows: list[Array]) -> Array:
        """The Wigner-Ville peak of each window of points, at each of ANGLES."""
        samples_per_pixel = SAMPLES_PER_HEIGHT / self.crowded_height
        strides = np.array([len(window) // _MOST_POINTS + 1 for window in windows])
        parts = [self.points[window[::stride]] for window, stride in zip(windows, strides, strict=True)]
        offsets = np.concatenate([part - part.mean(axis=0) for part in parts]) * samples_per_pixel
        number = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        length = 8 * int(2.6 * self.cell_size * samples_per_pixel / 8 + 1)
        peaks = [METHODS["wigner-ville"](project(offsets @ axes(angle)[1], number, length)) for angle in ANGLES]
        return np.column_stack(peaks) * strides[:, None]


@dataclass(frozen=True, eq=False)
class Cells:
    members: list[Array]  # numbers of points
    energy: Array  # (cell, angle)

    @property
    def angles(self) -> Array:
        return ANGLES[self.energy.argmax(axis=1)]


def pave(text: Text) -> list[Array]:
    column, row = (text.points // text.cell_size).astype(np.intp).T
    number = row * (column.max() + 1) + column
    order = np.argsort(number, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(number[order])) + 1)


def orient(members: list[Array], text: Text) -> Cells:
    tree = scipy.spatial.cKDTree(text.points)
    windows = tree.query_ball_point(_centres(members, text), _WINDOW * text.cell_size, return_sorted=True)
    return Cells(members, text.energy([np.array(w) if w else own for w, own in zip(windows, members, strict=True)]))


def split_mixed(cells: Cells, text: Text) -> Cells:
    """Cut each cell that holds two directions at the deepest valley of its profiles in those directions."""
    rivals = np.where(apart(cells.angles[:, None], ANGLES, 180) > 30, cells.energy, 0)
    kept, halves = [], []
    for number, (members, energy, rival) in enumerate(zip(cells.members, cells.energy, rivals, strict=True)):
        points = text.points[members]
        if rival.max() < LESSER_PEAK * energy.max() or np.ptp(points, axis=0).min() < 2 * text.height:
            kept.append(number)
            continue
        valleys = [_deepest_valley(points @ axes(ANGLES[e.argmax()])[1]) for e in (energy, rival)]
        above = min(valleys, key=lambda valley: valley[0])[1]
        halves += [half for half in (members[above], members[~above]) if len(half)]
    if not halves:
        return cells
    return Cells([cells.members[n] for n in kept] + halves, np.vstack([cells.energy[kept], text.energy(halves)]))


def _deepest_valley(depths: Array) -> tuple[int, Array]:
    """The ink in the emptiest band near the middle, and which points lie above it."""
    counts, edges = np.histogram(depths, 10)
    valley = 2 + int(counts[2:-2].argmin())
    return int(counts[valley]), depths < edges[valley + 1]


def merge_agreeing(cells: Cells, text: Text) -> tuple[Array, Array]:
    """The zone of each point, and the angle of each zone.

    Neighbours merge where the window of both keeps their direction. A cell that finds no partner follows the
    cells round it.
    """
    a, b = (
        scipy.spatial.cKDTree(_centres(cells.members, text)).query_pairs(1.5 * text.cell_size, output_type="ndarray").T
    )
    support = cells.energy.copy()
    np.add.at(support, a, cells.energy[b] / 4)
    np.add.at(support, b, cells.energy[a] / 4)
    angles = ANGLES[support.argmax(axis=1)]
    a, b = a[angles[a] == angles[b]], b[angles[a] == angles[b]]
    zones = scipy.cluster.hierarchy.DisjointSet(range(len(angles)))
    if len(a):
        joint = text.energy([np.concatenate([cells.members[m], cells.members[n]]) for m, n in zip(a, b, strict=True)])
        for m, n, angle in zip(a.tolist(), b.tolist(), ANGLES[joint.argmax(axis=1)], strict=True):
            if apart(angle, angles[m], 180) <= 15:
                zones.merge(m, n)
    zone_of, subsets = np.empty(len(text.points), int), sorted(map(sorted, zones.subsets()))
    for number, subset in enumerate(subsets):
        zone_of[np.concatenate([cells.members[n] for n in subset])] = number
    return zone_of, angles[[subset[0] for subset in subsets]]


def shift_borders(zone_of: Array, piece: Array) -> Array:
    """Move the zones' borders off the writing: each connected piece goes whole to the zone with most of it."""
    _, best, most = tally(piece, zone_of, int(piece.max()) + 1)
    # A piece that sprawls over several zones is lines that touch, and stays divided.
    return np.where((most > np.bincount(piece) / 2)[piece], best[piece], zone_of)


def _centres(members: list[Array], text: Text) -> Points:
    return np.array([text.points[cell].mean(axis=0) for cell in members])

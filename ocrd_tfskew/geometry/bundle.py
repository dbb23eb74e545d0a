"""Many centre lines in one set of arrays, so that a step works on all of a page's lines at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.centre_line import CentreLine


def counting(counts: Array) -> tuple[Array, Array]:
    """For runs of these lengths, each item's run and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.hypot(vectors[..., 0], vectors[..., 1]), 1e-9)[..., None]


def dot(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def downward(ahead: Array) -> Array:
    """The direction that is down in text that runs this way."""
    return ahead[..., ::-1] * (-1, 1)


def doubled(directions: Array) -> Array:
    """At twice their angle, so that a direction and its opposite are the same."""
    x, y = directions.T
    return np.column_stack([x * x - y * y, 2 * x * y])


@dataclass(frozen=True, eq=False)
class Bundle:
    points: Points  # of all lines, one after another
    counts: Array  # of each line's points; at least 2
    heights: Array
    confidences: Array

    @staticmethod
    def of(lines: Sequence[CentreLine]) -> "Bundle":
        points = np.concatenate([np.zeros((0, 2)), *(line.points for line in lines)])
        heights, confidences = np.reshape([(line.height, line.confidence) for line in lines], (-1, 2)).T
        return Bundle(points, np.array([len(line.points) for line in lines], int), heights, confidences)

    @staticmethod
    def together(bundles: Sequence["Bundle"]) -> "Bundle":
        columns = ((b.points, b.counts, b.heights, b.confidences) for b in (Bundle.of([]), *bundles))
        return Bundle(*map(np.concatenate, zip(*columns, strict=True)))

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[CentreLine]:
        return map(CentreLine, self.split(self.points), self.heights.tolist(), self.confidences.tolist())

    @cached_property
    def first(self) -> Array:
        """The index of each line's first point."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def last(self) -> Array:
        return np.cumsum(self.counts) - 1

    @cached_property
    def tips(self) -> Points:
        """The first and last points: line n has 2n and 2n + 1."""
        return self.points[np.column_stack([self.first, self.last]).ravel()]

    @cached_property
    def owner(self) -> Array:
        """The line of each point."""
        return np.repeat(np.arange(len(self)), self.counts)

    @cached_property
    def along(self) -> Array:
        """Each point's distance from the start of its line."""
        return self._travelled - self._travelled[self.first][self.owner]

    @cached_property
    def lengths(self) -> Array:
        return self.along[self.last]

    @cached_property
    def tangents(self) -> Points:
        index = np.arange(len(self.points))
        before, after = np.maximum(index - 1, self.first[self.owner]), np.minimum(index + 1, self.last[self.owner])
        return unit(self.points[after] - self.points[before])

    @cached_property
    def directions(self) -> Points:
        """Of the straight line that fits each line best."""
        steps = self.along - self.mean(self.along)[self.owner]
        return unit(self.mean(steps[:, None] * (self.points - self.middles[self.owner])))

    @cached_property
    def angles(self) -> Array:
        return np.degrees(np.arctan2(-self.directions[:, 1], self.directions[:, 0]))

    @cached_property
    def middles(self) -> Points:
        return self.mean(self.points)

    @property
    def merits(self) -> Array:
        """Length counts for little without confidence: the edges of a leaf give long but unsure lines."""
        return self.lengths * self.confidences**4

    def best(self, count: int) -> "Bundle":
        return self.only(np.argsort(-self.merits)[:count])

    def mean(self, values: Array) -> Array:
        """For each line, the mean of values given for each point."""
        return (np.add.reduceat(values.astype(float), self.first).T / self.counts).T

    def highest(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self.first)

    def highest_nearby(self, values: Array, reach: int) -> Array:
        """For each point, of the points of its line that are at most `reach` away from it in the count."""
        index = np.arange(len(values)) + reach * self.owner
        spaced = np.zeros(index[-1] + 1, values.dtype)
        spaced[index] = values
        return scipy.ndimage.maximum_filter1d(spaced, 2 * reach + 1, mode="constant")[index]

    def in_runs(self, marked: Array, reach: int) -> Array:
        """The marked points, but for runs shorter than 2 * `reach` + 1, or `reach` + 1 at a line's end."""
        return self.highest_nearby(~self.highest_nearby(~marked, reach), reach)

    def runs(self, marked: Array) -> tuple[Array, Array]:
        """The first and last point of each run of marked points within a line."""
        before, after = np.roll(marked, 1), np.roll(marked, -1)
        before[self.first] = after[self.last] = False
        return np.flatnonzero(marked & ~before), np.flatnonzero(marked & ~after)

    def lowest(self, values: Array) -> Array:
        return np.minimum.reduceat(values, self.first)

    def split(self, values: Array) -> list[Array]:
        return [values[start : start + count] for start, count in zip(self.first, self.counts, strict=True)]

    def value_at(self, values: Array, line: Array, distance: Array) -> Array:
        """Values given for each point, interpolated at a distance along a line."""
        if not len(self):
            return np.zeros(np.shape(distance), values.dtype)
        place = self._travelled[self.first][line] + np.clip(distance, 0, self.lengths[line])
        return np.interp(place, self._travelled, values)

    def at(self, line: Array, distance: Array) -> tuple[Points, Points]:
        """The point and the direction at a distance along a line, which goes straight on past its ends."""
        points, ahead = (self.value_at(v @ (1, 1j), line, distance) for v in (self.points, self.tangents))
        ahead /= np.maximum(np.abs(ahead), 1e-9)
        points += ahead * (distance - np.clip(distance, 0, self.lengths[line]))
        return points[..., None].view(float), ahead[..., None].view(float)

    def spans(self, line: Array, start: Array, stop: Array, step: Array | float) -> "Bundle":
        """New lines from parts of these, with points about `step` pixels apart."""
        counts = np.maximum(np.rint((stop - start) / step).astype(int), 1) + 1
        part, place = counting(counts)
        points = self.at(line[part], start[part] + place * ((stop - start) / (counts - 1))[part])[0]
        return Bundle(points, counts, self.heights[line], self.confidences[line])

    def resampled(self, step: float, margin: float = 0) -> "Bundle":
        """With points `step` apart, and longer by `margin` at both ends; both are in line heights."""
        reach = margin * self.heights
        return self.spans(np.arange(len(self)), -reach, self.lengths + reach, step * self.heights)

    def blurred(self, values: Array, sigma: float) -> Array:
        """Values given for each point, smoothed along each line with zeros beyond its ends."""
        if not len(self):
            return values
        index = np.arange(len(values)) + self.owner * int(3 * sigma + 2)
        spaced = np.zeros((index[-1] + 1, *values.shape[1:]))
        spaced[index] = values
        return curves.blurred(spaced, sigma)[index]

    def smoothed(self, sigma: float) -> "Bundle":
        """By local straight-line fits over about `sigma` points, which do not pull the ends inwards."""
        t = (np.arange(len(self.points)) - self.first[self.owner])[:, None].astype(float)
        sums = self.blurred(np.hstack([np.ones_like(t), t, t * t, self.points, t * self.points]), sigma)
        mean_t, mean_tt, mean_v, mean_tv = np.split(sums[:, 1:] / sums[:, :1], [1, 2, 4], axis=1)
        slope = (mean_tv - mean_t * mean_v) / (mean_tt - mean_t**2 + 1e-6)
        fitted = mean_v + slope * (t - mean_t)
        # The fits cut corners. What they take off a whole stretch is a bend, and no wobble.
        taken = self.blurred(np.hstack([np.ones_like(t), self.points - fitted]), 2 * sigma)
        return replace(self, points=fitted + taken[:, 1:] / taken[:, :1])

    def only(self, kept: Array) -> "Bundle":
        """The lines that a mask or an array of numbers picks."""
        run, place = counting(self.counts[kept])
        points = self.points[self.first[kept][run] + place]
        return Bundle(points, self.counts[kept], self.heights[kept], self.confidences[kept])

    def straightened(self, chosen: Array, ahead: Points) -> "Bundle":
        """The chosen lines run straight through their middles, each in its own direction in `ahead`."""
        straight = self.middles[self.owner] + (self.along - self.lengths[self.owner] / 2)[:, None] * ahead[self.owner]
        return replace(self, points=np.where(chosen[self.owner, None], straight, self.points))

    def reversed(self, backwards: Array) -> "Bundle":
        """With the lines of a mask running the other way."""
        index = np.arange(len(self.points))
        index = np.where(backwards[self.owner], (self.first + self.last)[self.owner] - index, index)
        return replace(self, points=self.points[index])

    def scaled(self, factor: Array | float) -> "Bundle":
        return replace(self, points=curves.scaled(self.points, factor), heights=self.heights * float(np.mean(factor)))

    @cached_property
    def _travelled(self) -> Array:
        """The way through all points, which rises even from one line to the next."""
        steps = np.hypot(*np.diff(self.points, axis=0, prepend=self.points[:1]).T) + 1e-6
        steps[self.first] = 1
        return np.cumsum(steps)

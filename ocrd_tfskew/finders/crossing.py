"""Two texts written across each other, as in a crossed letter. The line model follows only one in each place."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.finders.learned import propose_roughly
from ocrd_tfskew.finders.rough import look_roughly
from ocrd_tfskew.geometry.angles import apart, axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import FEWEST_ALIKE, REACH, SAME_AXIS, SOME_TEXT, WORD
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.ink.grey import resized
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.strips.reading import QUICK, read_lines

_CELLS = 4  # to a line height
_PITCHES = 0.9, 3.5  # line heights from row to row
_ASKEW = 20  # degrees from a right angle
_LEAST_SHARE = 0.15  # of the energy of the known rows
_LEAST_PEAK = 2.5  # times the usual energy of an angle
_SOFT_EDGE = 0.75, 1.1  # of the ink round about, from a gap to a row; a harder edge carves rows out of any text
_DARKER, _FAINTEST = 2, 1 / 3  # the ink of each text, against the gaps of both and against the other's
_MOST_AT_CROSSINGS = 1.1  # of the sum of both inks
_CLEAR = 0.7  # the finder's confidence, and the strip model's; columns of typed letters come near it


@dataclass(frozen=True, eq=False)
class Crossing:
    """Each text without the ink between its rows, which is the other's."""

    first: Ink
    second: Ink
    angle: float  # of the second, but for which way is up


def find_crossing(
    ink: Ink, lines: Bundle, angle: float, line_model: ModelPath, strip_model: ModelPath
) -> Crossing | None:
    """A text across those of the `lines` that run at `angle`."""
    rows = lines.only((apart(lines.angles, angle, 180) < SAME_AXIS) & (lines.lengths > WORD * lines.heights))
    if len(rows) < FEWEST_ALIKE:
        return None
    scale = _CELLS / float(np.median(rows.heights))
    darkness = resized(ink.darkness, scale).astype(np.float32)
    on_rows = _drawn(rows, scale, darkness.shape)
    block = cv2.erode(_closed(on_rows), _square(1))
    if (other := _angle_between_rows(darkness, block, on_rows, angle)) is None:
        return None
    on_others = _rows_at(other, darkness, 1 - 0.9 * on_rows)
    second = _weighted(ink, on_others)
    found = propose_roughly(look_roughly(second, line_model)).lines
    if not len(found := found.only((apart(found.angles, other, 180) < SAME_AXIS) & (found.confidences > _CLEAR))):
        return None
    found = found.only(found.mean(sampled(block, found.points * scale)) * found.lengths > WORD * found.heights)
    on_found = _drawn(found, scale, darkness.shape)
    if len(found) <= FEWEST_ALIKE or not _inked_between_rows(on_found, on_rows, block, darkness):
        return None
    if np.average(read_lines(second.darkness, found, strip_model, QUICK).text, weights=found.lengths) < _CLEAR:
        return None
    crossed = cv2.dilate(_closed(on_found), _square(2 * REACH))
    return Crossing(_weighted(ink, np.maximum(_rows_at(angle, darkness, 1.1 - on_others), 1 - crossed)), second, other)


def _inked_between_rows(on_others: Array, on_rows: Array, block: Array, darkness: Array) -> bool:
    """Whether each text goes on between the other's rows. Letters in a grid do not, nor does a text cut into strips."""
    near = cv2.dilate(on_others, _square(2 * REACH)) * block > 0
    part = (on_rows + 2 * on_others)[near].astype(int)
    blank, *alone, both = np.bincount(part, darkness[near], 4) / (np.bincount(part, minlength=4) + 1)
    adding_up = both - blank < _MOST_AT_CROSSINGS * (sum(alone) - 2 * blank)
    return bool(adding_up and min(alone) > max(_DARKER * blank, blank + _FAINTEST * max(alone)))


def _drawn(lines: Bundle, scale: float, shape: tuple[int, ...]) -> Array:
    paths = lines.split(np.rint(lines.points * scale - 0.5).astype(np.int32))
    thin = cv2.polylines(np.zeros(shape, np.float32), paths, False, 1)
    return cv2.dilate(thin, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))


def _square(heights: float) -> Array:
    return np.ones((round(heights * _CELLS) + 1,) * 2, np.uint8)


def _closed(on_rows: Array) -> Array:
    return cv2.morphologyEx(on_rows, cv2.MORPH_CLOSE, _square(_PITCHES[1]))


def _angle_between_rows(darkness: Array, block: Array, on_rows: Array, angle: float) -> float | None:
    """That of any stripes in the ink between the rows. Folds and rules make them too."""
    between = block * (1 - on_rows)
    if between.sum() < SOME_TEXT * _CELLS**2 / 2:
        return None
    hidden, known = (_energy_by_degree(darkness, mask, angle) for mask in (between, block))
    best = 90 - _ASKEW + int(hidden[90 - _ASKEW : 91 + _ASKEW].argmax())
    least = max(_LEAST_SHARE * known[np.r_[-3:4]].max(), _LEAST_PEAK * np.median(hidden[45:135]))
    return angle + best if hidden[best] > least else None


def _energy_by_degree(darkness: Array, mask: Array, angle: float) -> Array:
    """Of stripes with the pitch of rows, from `angle` on."""
    total, count = (cv2.GaussianBlur(values, (0, 0), 1.5 * _CELLS) for values in (darkness * mask, mask))
    power = np.abs(np.fft.rfft2((darkness - total / (count + 1e-3)) * mask / mask.sum())) ** 2
    down, right = np.meshgrid(np.fft.fftfreq(len(mask)), np.fft.rfftfreq(mask.shape[1]), indexing="ij")
    rate = np.hypot(right, down) * _CELLS
    band = (rate * _PITCHES[0] < 1) & (rate * _PITCHES[1] > 1)
    degree = np.rint(np.degrees(np.arctan2(right[band], down[band])) - angle).astype(int) % 180
    energy = np.bincount(degree, power[band], 180) / np.maximum(np.bincount(degree, minlength=180), 1)
    return np.asarray(sum(np.roll(energy, shift) for shift in range(-2, 3)))


def _rows_at(angle: float, darkness: Array, trust: Array) -> Array:
    """1 on the rows that run at an angle, and 0 between them."""
    offsets = np.indices((12 * _CELLS + 1,) * 2).T / _CELLS - 6
    along, below = np.moveaxis(offsets @ axes(angle).T, 2, 0)

    def mean(breadth: float) -> Array:
        kernel = np.exp(-((along / 2.5) ** 2 + (below / breadth) ** 2) / 2).astype(np.float32)
        return cv2.filter2D(darkness * trust, -1, kernel) / cv2.filter2D(trust, -1, kernel) + 2

    return np.asarray(np.interp(mean(0.2) / mean(REACH), _SOFT_EDGE, (0, 1)), np.float32)


def _weighted(ink: Ink, weights: Array) -> Ink:
    return replace(ink, darkness=(ink.darkness * cv2.resize(weights, ink.darkness.shape[::-1])).astype(np.uint8))

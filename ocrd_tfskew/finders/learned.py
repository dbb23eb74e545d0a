"""The learned line finder."""

from dataclasses import replace
from functools import partial

import cv2
import numpy as np
import scipy

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.finders.joining import Gap, joined, without_repeats
from ocrd_tfskew.finders.maps import MAP_STRIDE, LineMaps, predict_maps
from ocrd_tfskew.finders.ridges import follow_ridges
from ocrd_tfskew.geometry import curves
from ocrd_tfskew.geometry.angles import axes, weighted_quantile, wrapped
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.ink.grey import resized, scale_between
from ocrd_tfskew.lines.upright import main_text
from ocrd_tfskew.models.loader import ModelPath

END_INSET = 0.15  # line heights by which a ridge stops short, which leaves a gap between lines that meet end to end
# Text heights in the model's input, in pixels.
_ROUGH_HEIGHT, _ROUGH_RANGE = 10.0, (7.5, 28.0)
_USUAL_HEIGHT, _SMALL_HEIGHT, _LARGE_HEIGHT = 15.0, 14.5, 33.0
_LARGEST_ENLARGEMENT, _ENLARGED_PIXELS = 3.0, 9_000_000
_NEARLY_LEVEL = 10  # degrees
_LITTLE_TEXT = 20  # line heights
_SURE_END = 0.5
_BRIDGE_END = (0.4, 0.45, 0.6)  # how sure an end may be and still be passed, by the gap's flanks
_SPACE, _CROSSING = 0.9, 2.5  # line heights
_OTHER_DIRECTION = np.cos(np.radians(30))
_LONG_CONFIDENCE, _SHORT_CONFIDENCE = 0.62, 0.55
_ONE_LETTER, _LONG_LINE = 1.3, 4.0  # line heights


def find_roughly(ink: Ink, model: ModelPath = None) -> list[CentreLine]:
    """A quick look at low resolution: enough to learn the size and direction of the text."""
    factor = _ROUGH_HEIGHT / ink.text_height
    lines = _find_at(ink, factor, model)
    # A picture or a stain may have misled the survey about the size of the text.
    for correction in (0.4, 2.0):
        if _amounts(lines).sum() < _LITTLE_TEXT and ink.letters.any():
            lines = max(lines, _find_at(ink, correction * factor, model), key=lambda found: _amounts(found).sum())
    if lines and not _ROUGH_RANGE[0] < factor * (usual := _height_quantile(lines, 0.5)) < _ROUGH_RANGE[1]:
        return _find_at(ink, _SMALL_HEIGHT / usual, model) or lines
    return lines


def find_by_model(ink: Ink, rough: list[CentreLine], model: ModelPath = None) -> list[CentreLine]:
    """Find lines of any direction, at the scale that suits both the small and the large text among `rough`."""
    if not rough:
        return []
    small, usual, large = (_height_quantile(rough, share) for share in (0.1, 0.5, 0.9))
    factor = min(max(_USUAL_HEIGHT / usual, _SMALL_HEIGHT / small), _LARGE_HEIGHT / large)
    # The model parts lines best along the pixel grid, so a turned page is set straight for it.
    tilt = wrapped(main_text(rough)[0], 90)
    return _find_at(ink, factor, model, tilt if abs(tilt) > _NEARLY_LEVEL else 0)


def _amounts(lines: list[CentreLine]) -> Array:
    """How much text each line surely is, in line heights."""
    return np.array([line.length / line.height * line.confidence**4 + 1e-9 for line in lines])


def _height_quantile(lines: list[CentreLine], share: float) -> float:
    return weighted_quantile(np.array([line.height for line in lines]), _amounts(lines), share)


def _find_at(ink: Ink, factor: float, model: ModelPath, tilt: float = 0) -> list[CentreLine]:
    # Specks or a halftone can pass for tiny text, and must not blow the page up.
    largest = float(np.clip(np.sqrt(_ENLARGED_PIXELS / ink.darkness.size), 1, _LARGEST_ENLARGEMENT))
    darkness = resized(ink.darkness, min(factor, largest))
    to_ink = scale_between(darkness, ink.darkness)
    if not tilt:
        return [line.scaled(MAP_STRIDE * to_ink) for line in _trace(predict_maps(darkness, model))]
    corners = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * darkness.shape[::-1] @ axes(tilt).T
    origin, size = corners.min(axis=0), np.ptp(corners, axis=0).astype(int) + 1
    level = cv2.warpAffine(darkness, np.column_stack([axes(tilt), -origin]), size.tolist(), flags=cv2.INTER_CUBIC)
    lines = [line.scaled(MAP_STRIDE) for line in _trace(predict_maps(level, model))]
    return [replace(line, points=(line.points + origin) @ axes(tilt)).scaled(to_ink) for line in lines]


def _trace(maps: LineMaps) -> list[CentreLine]:
    pieces = [piece for line in follow_ridges(maps.ridge()) for piece in _cut_at_ends(line, maps)]
    if not pieces:
        return []
    text = scipy.spatial.cKDTree(np.concatenate([piece.points for piece in pieces]))
    directions = np.concatenate([curves.tangents(piece.points) for piece in pieces])
    lines = without_repeats(joined(without_repeats(pieces), partial(_runs_on, maps, text, directions)))
    return [
        CentreLine(curves.extended(line.points, *[END_INSET * line.height] * 2), line.height, line.confidence)
        for line in _aligned(lines)
        if line.confidence
        > np.interp(line.length / line.height, (_ONE_LETTER, _LONG_LINE), (_SHORT_CONFIDENCE, _LONG_CONFIDENCE))
    ]


def _aligned(lines: list[CentreLine]) -> list[CentreLine]:
    """A lone letter or digit shows no direction, so it takes that of the nearest long line, or else is level."""
    long = [line for line in lines if line.length > _LONG_LINE * line.height and line.confidence > _LONG_CONFIDENCE]
    points = np.concatenate([line.points for line in long]) if long else np.zeros((1, 2))
    directions = np.concatenate([curves.tangents(line.points) for line in long]) if long else np.array([[1.0, 0]])

    def aligned(line: CentreLine) -> CentreLine:
        middle = line.points.mean(axis=0)
        ahead = directions[np.hypot(*(points - middle).T).argmin()] * max(line.length, line.height / 3) / 2
        return CentreLine(np.array([middle - ahead, middle + ahead]), line.height, line.confidence)

    return [aligned(line) if line.length < (_ONE_LETTER - 2 * END_INSET) * line.height else line for line in lines]


def _cut_at_ends(line: CentreLine, maps: LineMaps) -> list[CentreLine]:
    """Part two lines that meet end to end."""
    ends = maps.at_end(line.points)
    inner = np.arange(3, len(ends) - 3)
    cuts = inner[(ends[inner] > _SURE_END) & (ends[inner] >= ends[inner - 1]) & (ends[inner] > ends[inner + 1])]
    if not len(cuts):
        return [line]
    parts = np.split(line.points, cuts)
    parts = [parts[0], *(part[1:] for part in parts[1:])]
    return [CentreLine(part, line.height, float(maps.on_line(part).mean())) for part in parts if len(part) > 1]


def _runs_on(maps: LineMaps, text: "scipy.spatial.cKDTree", directions: Points, gap: Gap) -> bool:
    width = np.hypot(*(gap.stop - gap.start)) / gap.height
    beside = directions[text.query_ball_point((gap.start + gap.stop) / 2, gap.height)]
    if width < _CROSSING and gap.seamless and np.any(np.abs(beside @ gap.ahead) < _OTHER_DIRECTION):
        return True  # both stop at a line that crosses theirs
    ends, level = maps.at_end(gap.points()), 2 if gap.seamless and width < _SPACE else gap.flanks(text)
    return bool((ends[:3].max() + ends[-3:].max()) / 2 < _BRIDGE_END[level])

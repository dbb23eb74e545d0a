"""Which part of a scan is the leaf. Writing on anything else is left out rightly, and is no doubt."""

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.measures import BODY, FEWEST_ALIKE, LETTER, OVERHANG, REACH
from ocrd_tfskew.geometry.sampling import sampled
from ocrd_tfskew.ink.extract import GROUND_STEP, Ink
from ocrd_tfskew.lines.judging.judge import JudgedLines

_DIMMEST_PAPER = 0.8  # of the light round the lines; a margin is seldom darker
_STRIP = 6  # times as long as wide
_STRAY_LINES = 0.05  # of the length of all lines
_MADE_UP, _REAL = 0.5, 0.2  # shares of a ground that are perfectly even
_GUTTER = 0.05  # the share of the light that is lost in it
_TILTS = np.tan(np.radians(np.arange(-8, 8.5)))  # of a gutter against the text
_SHOWN = 0.7  # the share of a gutter that must show
_PAST_TEXT = 0.6  # of the text's depth, up and down from its middle
_ROWS = 48  # in which a gutter is sought


def leaf_of(ink: Ink, judged: JudgedLines, loose: Points) -> Array:
    """On `Ink.ground`: 1 where it is about as light as round the lines, unlike the cloth or board under the leaf.

    `loose` are the middles of the letters that are in no line.
    """
    lines = judged.lines.only(judged.kept)
    light = cv2.erode(cv2.dilate(ink.ground, np.ones((3, 3), np.uint8)), np.ones((7, 7), np.uint8))
    usual = np.percentile(sampled(light, lines.points / GROUND_STEP), 10) if len(lines) else 0
    paper = (light >= _DIMMEST_PAPER * usual).view(np.uint8)
    if len(lines):
        paper = _without_labels(paper, lines, ink.even_ground)
        for angle in (judged.page.angle, judged.page.angle + 180):
            paper[_facing_page(ink, lines, loose, angle)] = 0
    return paper if judged.texture is None else paper & ~judged.texture


def _without_labels(paper: Array, lines: Bundle, even: Array) -> Array:
    """What lies apart from the leaf with hardly a line: the long strip of a ruler, or a library's caption band."""
    count, piece = cv2.connectedComponents(paper, connectivity=4)
    lined = np.bincount(piece[_cells(lines.points, piece)], minlength=count) > _STRAY_LINES * len(lines.points)
    evenness = np.bincount(piece.ravel(), even.ravel()) / np.bincount(piece.ravel()).clip(1)
    label = (evenness > _MADE_UP) & (evenness[lined].max(initial=0) < _REAL)
    for outline in cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (width, length), number = sorted(cv2.minAreaRect(outline)[1]), piece[outline[0, 0, 1], outline[0, 0, 0]]
        label[number] |= length > max(_STRIP * width, min(paper.shape) / 4)
    return paper * ~(label & ~lined)[piece]


def _facing_page(ink: Ink, lines: Bundle, loose: Points, angle: float) -> Array:
    """What lies past the text in this direction, beyond a straight shadow, if letters there run off the scan.

    Glosses run off a trimmed leaf too, but no shadow parts them from the text.
    """
    frame, height, nothing = axes(angle), float(np.median(lines.heights)), np.zeros(ink.ground.shape, bool)
    beyond = loose + LETTER * height * frame[0]
    cut = loose[((beyond < 0) | (beyond > ink.darkness.shape[::-1])).any(axis=1)] @ frame[0]
    x, y = frame @ lines.points.T
    edge = np.quantile(x, 1 - _STRAY_LINES)
    if np.sum(cut > edge) < FEWEST_ALIKE:
        return nothing
    middle, down = (y.min() + y.max()) / 2, np.linspace(-_PAST_TEXT, _PAST_TEXT, _ROWS) * np.ptp(y)
    across = np.arange(edge, np.median(cut[cut > edge]), GROUND_STEP / 2)
    seams = (across[:, None, None] + _TILTS[:, None] * down)[..., None] * frame[0] + (middle + down)[:, None] * frame[1]
    shade, by_lines, by_letters = (
        sampled(cells, seams / GROUND_STEP - 0.5, outside)
        for cells, outside in (
            (_shade(ink, frame, height), None),
            (_near(ink, lines.resampled(BODY).points, frame, height), 0),
            (_near(ink, loose, frame, height), 1),
        )
    )
    # Dense writing darkens the ground too, so a gutter must also show where there is none.
    dark, bare = (shade > _GUTTER) & (by_lines == 0), by_letters == 0
    shown = (dark.mean(axis=2) > _SHOWN) & (np.sum(dark & bare, axis=2) > _SHOWN * bare.sum(axis=2).clip(_ROWS / 4))
    if not shown.any():
        return nothing
    place, tilt = np.unravel_index(np.argmax(shown * np.median(shade, axis=2)), shown.shape)
    x, y = np.tensordot(frame, (np.indices(ink.ground.shape)[::-1] + 0.5) * GROUND_STEP, 1)
    return np.asarray(x > across[place] + _TILTS[tilt] * (y - middle))


def _shade(ink: Ink, frame: Array, height: float) -> Array:
    """The share of the light that the paper lacks against that beside it in the row."""
    paper = cv2.dilate(ink.ground, _stroke(frame[1], OVERHANG * height)).astype(np.float32) + 1  # between the rows
    shade = 1 - paper / cv2.dilate(paper, _stroke(frame[0], OVERHANG * height))
    return cv2.dilate(shade, np.ones((3, 3), np.uint8))


def _near(ink: Ink, writing: Points, frame: Array, height: float) -> Array:
    cells = np.zeros(ink.ground.shape, np.uint8)
    cells[_cells(writing, cells)] = 1
    return cv2.dilate(cv2.dilate(cells, _stroke(frame[1], REACH * height)), _stroke(frame[0], BODY * height))


def _cells(points: Points, ground: Array) -> tuple[Array, Array]:
    x, y = np.clip(points / GROUND_STEP, 0, np.subtract(ground.shape[::-1], 1)).astype(int).T
    return y, x


def _stroke(ahead: Array, reach: float) -> Array:
    """A kernel on `Ink.ground` that reaches so far both ways."""
    cells = int(np.ceil(reach / GROUND_STEP))
    kernel = np.zeros((2 * cells + 1, 2 * cells + 1), np.uint8)
    kernel[tuple(np.rint(cells + np.outer(ahead[::-1], np.arange(-cells, cells + 1))).astype(int))] = 1
    return kernel

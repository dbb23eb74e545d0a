"""The orientation of a page over the full circle: the skew of its main text, and which way up that is. Private."""

from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array, Points
from ocrd_tfskew.geometry.angles import apart, axes, difference, rounded, weighted_quantile, wrapped
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.curves import simplified
from ocrd_tfskew.geometry.measures import FULL_LINE, LONGEST_FIGURE, MOST_POINTS, SAME_AXIS, SOME_TEXT, WORD
from ocrd_tfskew.ink.extract import Ink
from ocrd_tfskew.labels import SURE, WRITING
from ocrd_tfskew.lines.upright import MainText, main_text, page_upright, upright_evidence
from ocrd_tfskew.models.loader import ModelPath
from ocrd_tfskew.skew.edges import angle_of_words, sharpest_angle
from ocrd_tfskew.skew.profiles import SAMPLES_PER_HEIGHT, about_own_middles, project
from ocrd_tfskew.skew.scores import Score
from ocrd_tfskew.skew.search import Peak, middle_of_peak, sweep
from ocrd_tfskew.strips.reading import QUICK, Readings, read_lines

_VOTING_LINES = 12  # more only take longer to say which way is up
_AS_SHARP = 0.996  # a page is not turned for a smaller gain than this
_SHARPER_IN_PRINT, _SHARPER_BY_HAND = 1.3, 2.0  # the lines of a hand differ, and a few may be sharp by chance
_LINES_AGREE = 2.0  # degrees; the profiles of real text lie no further from its lines
_LABELS_ERR = 4.0  # degrees by which a capital tilts a short word
_RIVAL_SHARE = 0.25  # of the main text; less level text may be a gloss that lies so by chance
_LEAST_TEXT, _LEAST_LEGIBILITY = 0.7, 0.1  # by the strip model, for a large turn
_PRECISION = 14  # degrees times line heights of text: a few words cannot show a small tilt


@dataclass(frozen=True)
class Orientation:
    """How a page or region is turned."""

    angle: float = 0.0  # degrees clockwise that make the text upright, in (-180, 180]
    confidence: float = 0.0  # 0 to 1, in the direction of the lines; 0 means no text, and then the angle is 0
    upright_confidence: float = 0.0  # 0 to 1, that the text is not upside down at that angle

    @property
    def sure_upright(self) -> bool:
        """Whether there was enough text to tell up from down. If not, the smaller turn was taken."""
        return self.upright_confidence >= SURE


def would_tilt_level_text(lines: Bundle, expected: float) -> bool:
    """Whether the main text seems to run another way than a good deal that is level with the scan."""
    if not len(lines):
        return False
    main = main_text(lines)
    cells = (apart(lines.angles, expected, 180) < SAME_AXIS) & (main.weights == 0)
    return bool(_rival_lines(lines, main, expected).any() or cells.sum() > np.count_nonzero(main.weights))


def find_orientation(
    ink: Ink, lines: Bundle, score: Score, strip_model: ModelPath = None, expected: float = 0
) -> tuple[Orientation, Peak | None]:
    """The lines say where the main text is and roughly how it runs; its profiles give the exact angle."""
    if not len(lines):
        return Orientation(), None
    main, unturned = main_text(lines), Orientation(rounded(expected), 0.01, 0.0)
    level = _rival_lines(lines, main, expected)
    if level.any() and _may_be_labels(lines.only(main.weights > 0), float(apart(main.axis, expected, 90))):
        lines = lines.only(level)
        main = main_text(lines)
    text = lines.only(main.weights > 0)
    sizes = text.lengths / text.heights
    if sizes.sum() < WORD:
        return unturned, None
    points, line = _ink_of(ink, text)
    if not len(points):
        return Orientation(), None
    height = weighted_quantile(text.heights, text.lengths)
    angle = middle_of_peak(points, height, score, main.axis)
    disputed = apart(angle, main.axis, 180) > _LINES_AGREE
    usual_size = float(np.median(sizes))
    gap = wrapped(_mean_angle(text, main.axis) - angle, 180)
    if disputed:  # short labels under each other can line up, by chance, at an angle that none of them has
        angle = max(angle + np.linspace(0, gap, 21), key=_sharpness_of(points, line, height))
    else:  # the profiles favour the darkest lines and the mean ignores their strength; together they err least
        angle += min(usual_size / WORD, 1) * gap / 2
    peak = sweep(points, height, score, about=angle)
    confidence = peak.prominence(angle) / (2 if disputed else 1)
    chosen = np.argsort(-main.weights, kind="stable")[: min(_VOTING_LINES, len(text))]
    voters = lines.only(chosen)
    readings = read_lines(ink.darkness, voters, strip_model, QUICK)
    # Faint lines show through from the back, unless one is clear.
    if np.median(readings.text) < WRITING and readings.text.max() < SURE:
        return Orientation(), None
    by_hand = np.average(readings.handwritten, weights=voters.lengths) > 0.5
    angle = sharpest_angle(points, line, height, angle, _SHARPER_BY_HAND if by_hand else _SHARPER_IN_PRINT)
    # Vertical lines run downwards on an upright page.
    quarter = 90 * (np.average(readings.vertical, weights=voters.lengths) > 0.5)
    if lone_words := weighted_quantile(sizes, sizes) < LONGEST_FIGURE:
        angle = angle_of_words(points, line, height, angle, expected - quarter)
    turn = apart(angle + quarter, expected, 180)
    if turn > SAME_AXIS and _hardly_reads(readings, voters):
        return unturned, None
    if turn < _PRECISION / sizes.sum():
        angle = expected - quarter
    elif not lone_words and usual_size < FULL_LINE and turn < _LABELS_ERR:
        sharpness = _sharpness_of(points, line, height)
        angle = expected - quarter if sharpness(expected - quarter) > _AS_SHARP * sharpness(angle) else angle
    evidence = upright_evidence(voters, readings) * readings.text
    upright = page_upright(MainText(angle, main.weights[chosen]), voters, evidence, expected - quarter)
    return Orientation(rounded(upright.angle + quarter), confidence, upright.confidence), peak


def _may_be_labels(text: Bundle, slant: float) -> bool:
    """A few words, or short slanting ones, are more often a banner, a stamp or a graph's than level text is chance."""
    sizes = text.lengths / text.heights
    return bool(sizes.sum() < SOME_TEXT or (slant > SAME_AXIS and np.average(sizes, weights=sizes) < FULL_LINE))


def _hardly_reads(readings: Readings, lines: Bundle) -> bool:
    """As the towers of a picture or the stems of music do. A blurred or foreign text still passes for text."""
    text, legibility = np.average([readings.text, readings.legibility], 1, lines.lengths)
    return bool(text < _LEAST_TEXT and legibility < _LEAST_LEGIBILITY)


def _rival_lines(lines: Bundle, main: MainText, expected: float) -> Array:
    """The level lines, if they weigh against a main text that is not level."""
    along, sizes = main.weights > 0, lines.lengths / lines.heights
    level = (apart(lines.angles, expected, 180) < _LINES_AGREE) & ~along & (sizes > WORD)
    amounts = lines.confidences**2 * sizes**2 / (sizes + WORD)
    return level & (amounts[level].sum() > _RIVAL_SHARE * amounts[along].sum())


def _mean_angle(lines: Bundle, axis: float) -> float:
    """Of the lines that run about along `axis`. It moves less than their median when one is found otherwise."""
    turns = difference(lines.angles, axis, 180)
    weights = lines.lengths * lines.confidences**2 * np.exp(-((turns / _LINES_AGREE) ** 2) / 2)
    return axis + float(np.average(turns, weights=weights + 1e-12))


def _ink_of(ink: Ink, lines: Bundle) -> tuple[Points, Array]:
    """The ink pixels of these lines, and the line of each. Leading dots would tilt a line, so dots are left out."""
    numbers: Array = np.zeros(ink.darkness.shape, np.uint16)
    for number, line in enumerate(lines, 1):
        path = simplified(line.points, line.height / 4).astype(np.int32)
        cv2.polylines(numbers, [path], False, number, round(1.8 * line.height))
    points = ink.components.points
    owner = numbers[points[:, 1], points[:, 0]].astype(np.intp) - 1
    letters = (owner >= 0) & ~ink.dots[ink.components.owner]
    own = letters if 2 * letters.sum() > np.sum(owner >= 0) else owner >= 0  # a matrix printer makes only dots
    return points[own], owner[own]


def _sharpness_of(points: Points, line: Array, height: float) -> Callable[[float], float]:
    """For an angle, how closely the ink of each line, taken on its own, gathers in its profile."""
    offsets, line = about_own_middles(points, line, height / 3, MOST_POINTS)
    return lambda angle: float(np.sum(project(offsets @ axes(angle)[1], line, 16 * SAMPLES_PER_HEIGHT) ** 2))

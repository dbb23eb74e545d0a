"""Pages for the tests, and checks of found lines against the drawn ones."""

import os

import numpy as np
import pytest
import shapely

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN, OTHER_SCRIPT
from ocrd_tfskew.rendering.blocks import Face, paragraph
from ocrd_tfskew.rendering.fonts import can_shape, find_fonts
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened
from ocrd_tfskew.training.pages import TrainingPage


def require(available, what):
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}; run 'make deps-test'")
    return available


def face(script=LATIN, size=30, font=None):
    font = font or {ARABIC: "Amiri-Regular.ttf", OTHER_SCRIPT: "DejaVuSerif.ttf"}.get(script)
    require(can_shape() or script == LATIN, "FriBiDi")
    return Face(require(find_fonts(font), font)[0] if font else None, size * (1.25 if script == ARABIC else 1), script)


def block(script=LATIN, lines=6, words=8, size=30, start=0, font=None, leading=1.6):
    texts = (ARABIC_LINES if script == ARABIC else LATIN_LINES) * 3
    return paragraph(shortened(texts[start : start + lines], words), face(script, size, font), leading)


def sheet_of(*placed, size=(1000, 1000)):
    """Each is (block, centre) or (block, centre, angle)."""
    sheet = Sheet(*size)
    for item in placed:
        assert sheet.place(*item)
    return sheet


def training_page(sheet, **known):
    ink = extract_ink(sheet.image())
    return TrainingPage(ink, [line.moved(ink.from_input, ink.scale.mean()) for line in sheet.lines], **known)


def drawn_lines(sheet, ink):
    return Bundle.of([line.moved(ink.from_input, ink.scale.mean()).centre for line in sheet.lines])


def simple(angle=0, script=LATIN):
    """Six lines in the middle of the page."""
    return sheet_of((block(script), (500, 500), angle))


def spaced_print(spacing, texts=None, font=None, lines=6):
    return sheet_of((paragraph(texts or shortened(LATIN_LINES[:lines], 8), face(font=font), spacing), (500, 500)))


def two_columns():
    return sheet_of(
        (block(lines=9, words=4), (260, 450)), (block(lines=9, words=4, start=3), (770, 450)), size=(1050, 1000)
    )


def round_patch(middle):
    """A mask with a soft rim, for a sheet of the usual size."""
    y, x = np.indices((1000, 1000))
    return np.clip(3.5 - np.hypot(x - middle[0], y - middle[1]) / 70, 0, 1)


def assert_angle(found, wanted, within=0.3, period=360):
    assert apart(found, wanted, period) <= within + 1e-9, f"{found} is not {wanted}"


def assert_lines(found, drawn, ordered=False):
    """Each drawn line has exactly one (polygon, baseline), which covers it and runs its way on its baseline."""
    assert len(found) == len(drawn)
    shapes, order = [shapely.Polygon(polygon) for polygon, _ in found], []
    for line in drawn:
        centre = shapely.LineString(line.centre.points)
        shares = [(shape & centre).length / centre.length for shape in shapes]
        order.append(int(np.argmax(shares)))
        assert max(shares) > 0.9, f"not covered: {line.text}"
        baseline = np.asarray(found[order[-1]][1])
        assert (baseline[-1] - baseline[0]) @ (line.baseline[-1] - line.baseline[0]) > 0, f"backwards: {line.text}"
        distances = shapely.distance(shapely.points(line.baseline), shapely.LineString(baseline))
        assert np.median(distances) < 0.25 * line.centre.height, f"off its baseline: {line.text}"
    assert (order if ordered else sorted(order)) == list(range(len(drawn)))


def shapes_of(layout):
    return [(line.polygon, line.baseline) for line in layout.lines]

"""A tear parts no lines, and the gap between columns is no tear."""

import cv2
import numpy as np
import pytest
from composing import justified_column, page_of
from drawing import block, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.finders.proposal import Proposal
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.lines.judging.tears import with_tears_mended
from ocrd_tfskew.regions.doubts import TORN, UNSURE_LINKS

ROWS = 16
Y, X = np.indices((1000, 1300), np.float32)


def page(script):
    return sheet_of((block(script, ROWS, words=None, size=28), (620, 500)), size=(1300, 1000)).image()


def torn(image, width, step, tone):
    past = X - (580 + 0.1 * Y + 25 * np.sin(Y / 70) + 5 * np.sin(Y / 9))
    parted = cv2.remap(
        image, X - width * np.float32(past > 0), Y + step * np.float32(past > 0), 1, borderMode=cv2.BORDER_REPLICATE
    )
    return np.where((past > 0) & (past < width), tone, parted).astype(np.uint8)


@pytest.mark.parametrize(
    ("script", "width", "step", "tone"), [(LATIN, 30, 8, 30), (LATIN, 20, -12, 250), (ARABIC, 40, 10, 230)]
)
def test_lines_go_on_across_a_tear(script, width, step, tone):
    layout = segment_lines(torn(page(script), width, step, tone))
    assert [(zone.type, len(zone.lines)) for zone in layout.zones] == [("paragraph", ROWS)]
    assert layout.doubts == (TORN,)


@pytest.mark.parametrize("shift", [0.1 * (Y - 500), 30 * np.sin(Y / 150)], ids=["sheared", "cockled"])
def test_columns_stay_apart_where_their_margins_lean_or_bend_with_the_gap(shift):
    columns = [justified_column(x, 0, ROWS, 400, x) for x in (0, 435)]
    image = page_of(*columns[0], *columns[1]).image()
    layout = segment_lines(cv2.remap(image, X - 100 + shift, Y - 200, 1, borderMode=cv2.BORDER_REPLICATE))
    assert [len(zone.lines) for zone in layout.zones] == [ROWS, ROWS]
    assert TORN not in layout.doubts


def halves(left, right, angle=0):
    """Rows at these heights on both sides of a crooked gap."""
    ends = [[(0, y), (385 + 30 * np.sin(y / 90), y)] for y in left]
    ends += [[(400 + 30 * np.sin(y / 90), y), (900, y)] for y in right]
    return Bundle.of([CentreLine(np.linspace(*pair, 9) @ axes(angle), 20, 1) for pair in ends])


def mended(lines):
    return with_tears_mended(Proposal(lines, np.zeros(len(lines), int)), np.zeros(len(lines)))[0].lines


@pytest.mark.parametrize("angle", [0, 37, 90, 200])
@pytest.mark.parametrize("step", [-13, 0, 13])
def test_halves_that_have_slipped_by_half_a_row_leave_no_row_over(step, angle):
    rows = np.arange(12) * 25.0
    lines = halves(rows, rows + step, angle)
    assert len(mended(lines.reversed(np.arange(24) % 3 == 0))) == 12


def test_a_gloss_that_hugs_a_crooked_margin_has_more_rows_than_the_text():
    assert len(mended(halves(np.arange(24) * 20.0, np.arange(12) * 40.0))) == 36


@pytest.mark.parametrize("place", [400, 800])
def test_lines_that_stay_cut_at_a_straight_crease_are_doubted(place):
    image = page(LATIN)
    image[:, place + 8 :] = np.roll(image, (-12, 8), (0, 1))[:, place + 8 :]
    image[:, place : place + 8] = image[0, 0]
    layout = segment_lines(image)
    assert len(layout.lines) == ROWS or UNSURE_LINKS in layout.doubts

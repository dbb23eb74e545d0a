"""Lines that fade out are pointed at; lines that merely end are not."""

import cv2
import numpy as np
import pytest
import shapely
from drawing import block, drawn_lines, round_patch, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.regions.doubts import DOUBTFUL, HARD_TO_READ
from ocrd_tfskew.regions.fading import find_fading


def under_glare(image, share):
    return image + share * (255.0 - image)


def in_black_shadow(image, share):
    return image * (share < 0.5)


def out_of_focus(image, share, blur=22):
    return image + share * (cv2.GaussianBlur(image * 1.0, (0, 0), blur) - image)


@pytest.mark.parametrize("spoil", [under_glare, out_of_focus, in_black_shadow])
@pytest.mark.parametrize(("script", "angle"), [(LATIN, 0), (ARABIC, 0), (LATIN, 60)])
def test_a_patch_that_swallows_the_ends_of_lines_is_doubted_and_shown(spoil, script, angle):
    image = sheet_of((block(script, lines=14), (500, 500), angle)).image()
    middle = 500 + 230 * axes(angle)[0]
    layout = segment_lines(spoil(image, round_patch(middle)).astype(np.uint8))
    assert HARD_TO_READ in layout.doubts
    assert layout.risk >= DOUBTFUL
    shown = shapely.union_all([shapely.Polygon(outline) for outline in layout.uncovered])
    assert shown.intersection(shapely.Point(middle).buffer(250)).area > 0.5 * shown.area > 0


@pytest.mark.parametrize("blur", [12, 15, 18])
@pytest.mark.parametrize(("script", "angle"), [(LATIN, 0), (LATIN, 50), (LATIN, 60), (ARABIC, 0)])
def test_lines_are_followed_to_the_end_of_a_blur_or_else_doubted(script, angle, blur):
    sheet = sheet_of((block(script, lines=14), (500, 500), angle))
    image = out_of_focus(sheet.image(), round_patch(500 + 230 * axes(angle)[0]), blur)
    layout = segment_lines(image.astype(np.uint8))
    drawn = shapely.MultiLineString([line.centre.points for line in sheet.lines])
    covered = drawn & shapely.union_all([shapely.Polygon(line.polygon) for line in layout.lines])
    assert covered.length > 0.95 * drawn.length or HARD_TO_READ in layout.doubts


def test_dashes_that_fill_the_lines_are_sharp_ends():
    sheet = sheet_of((block(lines=10, words=5), (450, 500)))
    image = sheet.image()
    for line in sheet.lines:
        x, y = line.centre.points[-1].astype(int).tolist()
        cv2.line(image, (x, y), (x + 90, y), int(image.min()), 3)
    ink = extract_ink(image)
    lines = drawn_lines(sheet, ink)
    filled = lines.spans(np.arange(10), np.zeros(10), lines.lengths + 60 * ink.scale.mean(), 10)
    assert find_fading(ink, filled).share == 0


def with_soft_starts(soft, missing):
    """The ink and the lines of a block, some of which begin out of focus and `missing` pixels late."""
    sheet = sheet_of((block(lines=14), (500, 500)))
    image, late = sheet.image(), missing * np.isin(np.arange(14), soft)
    for number in soft:
        x, y = sheet.lines[number].centre.points[0].astype(int)
        start = np.s_[y - 20 : y + 20, x - 20 : x + 50 + missing]
        image[start] = cv2.GaussianBlur(image, (0, 0), 5)[start]
    ink = extract_ink(image)
    lines = drawn_lines(sheet, ink)
    return ink, lines.spans(np.arange(14), late * ink.scale.mean(), lines.lengths, 10)


@pytest.mark.parametrize(("soft", "patches"), [((2, 3), 0), ((0, 6, 13), 0), ((2, 3, 4), 1)])
def test_only_several_soft_ends_together_make_a_patch(soft, patches):
    fading = find_fading(*with_soft_starts(soft, missing=80))
    assert (len(fading.patches), fading.share) == (patches, patches * 3 / 14)


@pytest.mark.parametrize("soft", [(2, 3, 4), range(14)])
def test_soft_letters_at_the_margin_hide_nothing(soft):
    fading = find_fading(*with_soft_starts(soft, missing=0))
    assert (fading.patches, fading.share) == ([], 0)


@pytest.mark.parametrize(("jutting", "fading"), [(1, False), (2, True)])
def test_one_line_that_juts_into_the_margin_does_not_show_where_it_is(jutting, fading):
    assert bool(find_fading(*with_soft_starts([*range(6), *range(6 + jutting, 14)], missing=80)).patches) == fading

"""Pencil and faded ink, alone or beside a black stamp."""

import cv2
import numpy as np
import pytest
from drawing import assert_angle, assert_lines, block, shapes_of, sheet_of

from ocrd_tfskew import analyse, segment_lines
from ocrd_tfskew.evaluation.scoring import compare
from ocrd_tfskew.finders.pale import visible_ink
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.page.stored_lines import StoredLine, StoredPage

STAMP = np.s_[:200]


def stamped(script=LATIN, angle=0):
    return sheet_of((block(lines=2, words=5, size=36, start=5), (500, 110)), (block(script, 11), (500, 600), angle))


def scan(coverage, contrast):
    """The writing takes this share of the paper's light, and the stamp nearly all."""
    strength = np.full((len(coverage), 1), contrast)
    strength[STAMP] = 0.9
    grain = np.random.default_rng(0).normal(0, 1, coverage.shape)
    return (220 * (1 - strength * coverage / 255) + grain).astype(np.uint8)


@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_a_page_of_very_pale_writing_is_not_blank(script):
    sheet = sheet_of((block(script, 11), (500, 600), 7))
    found = analyse(scan(sheet.coverage, 0.05))
    assert_lines(shapes_of(found.layout), sheet.lines, ordered=True)
    assert_angle(found.orientation.angle, 7)
    assert found.layout.script.script == script


@pytest.mark.parametrize(("script", "angle", "negative"), [(LATIN, 0, False), (ARABIC, 5, False), (LATIN, 0, True)])
def test_a_black_stamp_does_not_hide_pale_writing(script, angle, negative):
    sheet = stamped(script, angle)
    image = scan(sheet.coverage, 0.08)
    assert_lines(shapes_of(segment_lines(255 - image if negative else image)), sheet.lines)


@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_white_specks_do_not_make_a_negative_of_a_pale_page_with_a_short_stamp(script):
    sheet = sheet_of((block(lines=1, words=2, size=36, start=5), (500, 110)), (block(script, 11), (500, 600)))
    image = scan(sheet.coverage, 0.08)
    for x, y in np.random.default_rng(0).integers((20, 900), (980, 990), (60, 2)).tolist():
        cv2.circle(image, (x, y), 4, 255, -1)
    assert np.mean(visible_ink(image)[0].ground) > 128
    assert_lines(shapes_of(segment_lines(image)), sheet.lines)


@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_the_back_of_a_stamped_leaf_is_not_taken_for_pale_writing(script):
    sheet = stamped(script)
    coverage = cv2.GaussianBlur(sheet.coverage[:, ::-1], (0, 0), 0.8)
    coverage[STAMP] = sheet.coverage[STAMP]
    assert_lines(shapes_of(segment_lines(scan(coverage, 0.08))), sheet.lines[:2])


def test_pale_lines_count_in_an_evaluation():
    sheet = stamped()
    page = StoredPage("scan.png", "", (0, 0), [StoredLine(line.centre.band(), None) for line in sheet.lines])
    assert compare(scan(sheet.coverage, 0.08), page, page).figures()["F"] == 1

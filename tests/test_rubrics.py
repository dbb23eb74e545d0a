"""A rubric that fills out a line of a Latin manuscript is a line of its own."""

from dataclasses import replace

import numpy as np
import pytest
from drawing import block, sheet_of

from ocrd_tfskew.labels import ARABIC, LATIN, SCRIPT_CLASSES
from ocrd_tfskew.lines.rubrics import with_rubrics_parted
from ocrd_tfskew.study import Study

PAPER, BROWN, RED = np.array([(235, 220, 190), (60, 45, 30), (205, 70, 50)])


def page(red_from, red_to):
    """Six lines, with a part of the third in red. Also returns the row of that line."""
    sheet = sheet_of((block(), (500, 500)))
    ink, row = 1 - sheet.image() / sheet.image().max(), round(sheet.lines[2].centre.points[0, 1])
    colour = np.broadcast_to(BROWN, (*ink.shape, 3)).copy()
    colour[row - 20 : row + 20, red_from:red_to] = RED
    return np.rint(PAPER + ink[..., None] * (colour - PAPER)).astype(np.uint8), row


def parted(image, script=LATIN, handwritten=1.0, colours=None):
    """The ends of each line, taking the page to be in this script and production."""
    study = Study(image)
    judged = study.judged("learned")
    judged = judged.only(judged.kept)
    scripts = np.tile(np.equal(SCRIPT_CLASSES, script) * 1.0, (len(judged.lines), 1))
    readings = replace(judged.readings, script=scripts, handwritten=np.full(len(judged.lines), handwritten))
    lines = with_rubrics_parted(replace(judged, readings=readings), study.ink, image if colours is None else colours)
    return [study.ink.to_input(line.points[[0, -1]]) for line in lines.lines]


@pytest.mark.parametrize("turns", range(4))
def test_a_line_is_cut_where_its_rubric_begins(turns):
    image, row = page(560, 1000)
    ends = np.array(parted(np.ascontiguousarray(np.rot90(image, turns))))
    for _ in range(turns):
        ends = np.stack([999 - ends[..., 1], ends[..., 0]], axis=-1)
    text, rubric = sorted(np.sort(ends[np.abs(ends[:, 0, 1] - row) < 12, :, 0]).tolist())
    assert len(ends) == 7
    assert 530 < text[1] <= 565
    assert 555 <= rubric[0] < 590


@pytest.mark.parametrize("red", [(0, 400), (420, 520), (0, 1000), (0, 0)])
def test_red_words_at_the_start_or_in_the_middle_stay_in_their_line(red):
    assert len(parted(page(*red)[0])) == 6


@pytest.mark.parametrize("kind", [{"script": ARABIC}, {"handwritten": 0.0}])
def test_arabic_and_print_keep_their_red_words(kind):
    assert len(parted(page(560, 1000)[0], **kind)) == 6


def test_depth_and_transparency_do_not_hide_a_rubric():
    image = page(560, 1000)[0]
    assert len(parted(image, colours=np.dstack([image, np.full(image.shape[:2], 255)]).astype(np.uint16) * 257)) == 7


@pytest.mark.parametrize("tint", [(1, 0.7, 0.55), (0.95, 0.65, 0.6)])
def test_a_brown_stain_over_the_ends_of_the_lines_makes_no_rubrics(tint):
    image = (page(0, 0)[0] + PAPER) / 2  # in a pale ink, to which the stain adds much
    stain = np.clip((np.arange(1000) - 540) / 80, 0, 1)[:, None]
    assert len(parted(np.uint8(image * (1 + stain * np.subtract(tint, 1))))) == 6

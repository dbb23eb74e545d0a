"""The specks of a blank frame of microfilm are no tiny writing."""

import numpy as np
import pytest
from drawing import assert_lines, block, shapes_of, sheet_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.study import Study

SIZE = (1700, 2400)


def speckled(sheet, seed=1):
    return np.where(np.random.default_rng(seed).random(SIZE[::-1]) < 0.05, 0, sheet.image(255, 0)).astype(np.uint8)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_specks_of_a_blank_leaf_give_no_lines_and_few_candidates(seed):
    study = Study(speckled(sheet_of(size=SIZE), seed))
    assert len(study.judged("learned").lines) < 100
    assert not len(study.lines)


@pytest.mark.parametrize(("words", "size"), [(2, 30), (6, 30), (3, 60)])
def test_a_lone_line_among_specks_is_kept(words, size):
    sheet = sheet_of((block(lines=1, words=words, size=size), (850, 1500)), size=SIZE)
    assert_lines(shapes_of(segment_lines(speckled(sheet))), sheet.lines)

"""Slanting lines end at the rules between their columns."""

from dataclasses import replace

import numpy as np
import pytest
from composing import line, page_of, rule
from drawing import drawn_lines

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.lines.slanting import with_slanting_lines_parted
from ocrd_tfskew.rendering.blocks import turned
from ocrd_tfskew.study import Study


def lengths_after_parting(angle, gap, ruled=True, whole=True):
    """Of four rows that go on past a rule, if the judge has joined their halves or has run one onto the rule."""
    half, ahead = turned(line("where the road ends", 28), angle), np.array([1, -np.tan(np.radians(angle))])
    shift = (line("where the road ends", 28).width + gap) * np.cos(np.radians(angle)) * ahead
    halves = [(half, np.add((0, 70 * row), side * shift)) for row in range(4) for side in (0, 1)]
    sheet = page_of(*halves, *[(rule(2, 1100), ((half.width + shift[0]) / 2, -400))] * ruled)
    ink = Study(sheet.image()).ink
    drawn, judged = list(drawn_lines(sheet, ink)), Study(ink).judged("learned")
    rows = [
        replace(a, points=np.vstack([a.points, b.points if whole else 0.3 * a.points[-1] + 0.7 * b.points[0]]))
        for a, b in zip(drawn[::2], drawn[1::2], strict=True)
    ]
    judged = replace(judged.only(np.full(4, judged.lines.merits.argmax())), lines=Bundle.of(rows))
    return with_slanting_lines_parted(judged, ink).lines.lengths / Bundle.of(drawn).lengths[0]


@pytest.mark.parametrize("angle", [25, 45, -45])
def test_a_slanting_line_is_cut_at_a_rule(angle):
    assert lengths_after_parting(angle, 70) == pytest.approx([1] * 8, abs=0.03)


def test_a_slanting_line_does_not_end_on_the_rule():
    assert lengths_after_parting(35, 70, whole=False) == pytest.approx([1] * 4, abs=0.03)


def test_a_space_without_a_rule_cuts_nothing():
    assert len(lengths_after_parting(45, 70, ruled=False)) == 4

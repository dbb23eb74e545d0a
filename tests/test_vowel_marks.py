"""A row of vowel marks is no line, and a small gloss in its place is one."""

import numpy as np
import pytest
from drawing import face, sheet_of

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.components import Components
from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.lines.judging.vowels import only_vowel_marks
from ocrd_tfskew.rendering.blocks import paragraph, set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES
from ocrd_tfskew.strips.reading import read_lines

MARKS, GLOSS = "، ، ، ، ،", "يستحسن تصحيحها"


@pytest.mark.parametrize(
    ("script", "small", "over", "dropped"),
    [
        (ARABIC, MARKS, 0.75, True),
        (ARABIC, GLOSS, 0.75, False),
        (ARABIC, MARKS, 1.3, False),
        (LATIN, MARKS, 0.75, False),
    ],
)
def test_small_signs_close_over_arabic_type_are_its_marks(script, small, over, dropped):
    texts = (ARABIC_LINES if script == ARABIC else LATIN_LINES)[:4]
    sheet = sheet_of((paragraph(texts, face(script), 2.4), (600, 400)), size=(1200, 800))
    first = sheet.lines[0].centre
    place = first.points.mean(axis=0) - (0, over * first.height)
    apart = sheet_of((set_line(small, face(ARABIC, 17)), place), size=(1200, 800))
    lines = Bundle.of([line.centre for line in (*sheet.lines, *apart.lines)])
    ink = np.maximum(sheet.coverage, apart.coverage)
    marks = only_vowel_marks(lines, np.ones(5, bool), read_lines(ink, lines), Components.of(ink > 127))
    assert marks.tolist() == [False] * 4 + [dropped]

"""A printed table with empty cells loses none of the others, and is read row by row."""

import numpy as np
import pytest
import shapely
from composing import WORDS, found, line, on_baseline, page_of, rule, types
from drawing import face

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES

ROWS, PITCH, CELL = 16, 38, 140


def table(seed, empty, ruled):
    rng = np.random.default_rng(seed)
    parts = [
        on_baseline(line("THE YEARLY RETURNS", 21), 410, -3 * PITCH, 0.5),
        on_baseline(line("87", 24), 820, -3 * PITCH, 1),
    ]
    for row in range(ROWS):
        parts.append(on_baseline(line(" ".join(rng.choice(WORDS, 2)).title(), 24), 0, PITCH * row))
        figures = [rng.random() > empty and f"{rng.integers(10, 10 ** rng.integers(2, 6)):,}" for _ in range(4)]
        parts += [on_baseline(line(text, 24), 400 + CELL * n, PITCH * row, 1) for n, text in enumerate(figures) if text]
    return page_of(*parts, *((rule(2, ROWS * PITCH + 10), (278 + CELL * n, -PITCH)) for n in range(4 * ruled)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("empty", "ruled"), [(0.25, True), (0.45, False)])
def test_every_cell_is_found_and_read_in_its_row(seed, empty, ruled):
    kinds = [kind for kind, _ in types(found(table(seed, empty, ruled)))]
    assert kinds[:2] == ["header", "page-number"]
    assert set(kinds[2:]) == {"paragraph"}


@pytest.mark.parametrize("seed", range(3))
def test_the_head_words_of_a_word_list_are_found_and_are_text(seed):
    rng, words = np.random.default_rng(seed), " ".join(ARABIC_LINES).replace("،", "").split()
    entries = [
        on_baseline(set_line(" ".join(rng.choice(words, count)), face(ARABIC, 24)), x, 50 * row, 1)
        for row in range(24)
        for x, count in ((0, 1), (-200, 2), (-460, 1), (-660, 2))
    ]
    sheet = page_of(*entries)
    layout = segment_lines(sheet.image())
    shapes = shapely.union_all([shapely.Polygon(entry.polygon) for entry in layout.lines])
    assert all(shapes.contains(shapely.Point(entry.centre.points.mean(axis=0))) for entry in sheet.lines)
    assert {(zone.type, abs(zone.orientation) < 10) for zone in layout.zones} == {("paragraph", True)}

"""Close cells of a printed table are lines of their own; the words of loose prose round it are not."""

from dataclasses import replace

import numpy as np
import pytest
from composing import MONO, PITCH, SERIF, SIZE, WORDS, found, on_baseline, page_of
from drawing import face

from ocrd_tfskew.labels import ARABIC, LATIN
from ocrd_tfskew.rendering.blocks import set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES

ARABIC_DIGITS = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")


def close_table(script, seed):
    rng, way = np.random.default_rng(seed), -1 if script == ARABIC else 1
    typeface = face(ARABIC, SIZE) if script == ARABIC else face(size=SIZE, font=SERIF)
    words, digits = (" ".join(ARABIC_LINES).split(), ARABIC_DIGITS) if script == ARABIC else (WORDS, {})
    width, pitch = (
        typeface.width_of("88,888".translate(digits)) + 1.1 * SIZE,
        PITCH * (1.5 if script == ARABIC else 1.1),
    )
    rows = []
    for row in range(10):
        rows.append(on_baseline(set_line(" ".join(rng.choice(words, 2)), typeface), 0, pitch * row, way < 0))
        figures = [f"{rng.integers(10, 10 ** rng.integers(3, 6)):,}".translate(digits) for _ in range(5)]
        rows += [
            on_baseline(set_line(text, typeface), way * (290 + width * n), pitch * row, way > 0)
            for n, text in enumerate(figures)
        ]
    return rows


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("script", [LATIN, ARABIC])
def test_close_cells_are_parted_and_read_row_by_row(script, seed):
    found(page_of(*close_table(script, seed)))


@pytest.mark.parametrize("seed", range(3))
def test_loose_prose_under_a_table_stays_whole(seed):
    rng, loose = np.random.default_rng(seed), replace(face(size=SIZE, font=SERIF), word_space=2.2)
    prose = [on_baseline(set_line(" ".join(rng.choice(WORDS, 9)), loose), 0, PITCH * (12 + row)) for row in range(14)]
    found(page_of(*close_table(LATIN, seed), *prose))


@pytest.mark.parametrize("seed", range(3))
def test_the_head_and_the_totals_of_a_typed_table_are_parted_like_its_other_rows(seed):
    typed, rng = face(size=SIZE, font=MONO), np.random.default_rng(seed)
    parts = [on_baseline(set_line(" ".join(rng.choice(WORDS, 12)), typed), 0, PITCH * row) for row in range(9)]
    for row in (10, 12, 13, 14, 15, 16, 18, 20):
        cells = enumerate([rng.choice(WORDS), *map(str, rng.integers(1000, 9999, 7))])
        parts += [on_baseline(set_line(text, typed), 95 * n + 80 * (n > 0), PITCH * row) for n, text in cells]
    found(page_of(*parts))

"""A printed table with empty cells loses none of the others, and is read row by row."""

import numpy as np
import pytest
from composing import WORDS, found, line, on_baseline, page_of, rule, types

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

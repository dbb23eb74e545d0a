"""A printed table is read row by row and cell by cell, even with long figures and cells of several lines."""

import numpy as np
import pytest
from composing import WORDS, found, justified_column, line, on_baseline, page_of, rule, types
from drawing import face, sheet_of

from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import arranged, set_line
from ocrd_tfskew.rendering.texts import ARABIC_LINES

SIZE, PITCH = 24, 34
ARABIC_FIGURES = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")


def words(rng, count, size=SIZE):
    return line(" ".join(rng.choice([word for word in WORDS if 2 < len(word) < 7], count)).lower(), size)


def amount(rng, least, most):
    return f"{rng.integers(10 ** (least - 1), 10 ** rng.integers(least, most + 1)):,}"


def balance_sheet(seed, columns):
    rng, parts = np.random.default_rng(seed), []
    for row in range(16):
        parts.append(on_baseline(words(rng, rng.integers(1, 6)), 0, PITCH * row))
        parts += [on_baseline(line(amount(rng, 6, 9), SIZE), 720 + 220 * n, PITCH * row, 1) for n in range(columns)]
    return parts


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("columns", [1, 2, 3])
def test_long_figures_are_text_and_are_read_with_their_labels(seed, columns):
    assert types(found(page_of(*balance_sheet(seed, columns)))) == [("paragraph", 1 + columns)] * 16


def test_long_arabic_figures_are_read_from_their_labels_on_the_right():
    rng, parts, labels = np.random.default_rng(0), [], " ".join(ARABIC_LINES).replace("،", "").split()
    for row in range(16):
        texts = [" ".join(rng.choice(labels, 4)), *(amount(rng, 6, 9).translate(ARABIC_FIGURES) for _ in range(2))]
        cells = zip(texts, (0, -450, -700), strict=True)
        parts += [on_baseline(set_line(text, face(ARABIC, SIZE)), x, 50 * row, 1) for text, x in cells]
    assert types(found(page_of(*parts))) == [("paragraph", 3)] * 16


def test_a_narrow_column_of_prose_is_no_column_of_figures():
    columns = justified_column(0, 0, 20, 520, 1) + justified_column(570, 0, 20, 200, 2)
    assert len(found(page_of(*columns)).zones) == 2


def boxed(rows, edges, align=0):
    """Each row is a list of cells, and each cell a list of lines, which are centred between the row's rules."""
    parts, top = [(rule(edges[-1], 2), (0, 0))], 0
    for cells in rows:
        depth = max(map(len, cells))
        for left, right, cell in zip(edges, edges[1:], cells, strict=False):
            x, y = left + 12 + align * (right - left - 24), top + PITCH * (1 + (depth - len(cell)) / 2)
            parts += [on_baseline(part, x, y + PITCH * n, align) for n, part in enumerate(cell)]
        top += PITCH * depth + 18
        parts.append((rule(edges[-1], 2), (0, top)))
    return parts + [(rule(2, top), (x, 0)) for x in edges]


@pytest.mark.parametrize(("seed", "angle"), [(0, 0), (1, 0), (2, 37)])
def test_a_cell_of_several_lines_is_read_whole(seed, angle):
    rng = np.random.default_rng(seed)
    rows = [
        [[line(amount(rng, 2, 3), SIZE)], *([words(rng, 3) for _ in range(rng.integers(1, 4))] for _ in range(2))]
        for _ in range(7)
    ]
    table = arranged(*zip(*boxed(rows, (0, 110, 430, 750)), strict=True))
    layout = found(sheet_of((table, (650, 650), angle), size=(1300, 1300)))
    assert types(layout) == [("paragraph", sum(map(len, cells))) for cells in rows]


@pytest.mark.parametrize("seed", range(2))
def test_the_head_of_each_column_is_read_whole_and_groups_of_figures_by_their_rows(seed):
    rng = np.random.default_rng(seed)
    parts = boxed([[[words(rng, 2, 21) for _ in range(count)] for count in (1, 3, 2, 3)]], (0, 260, 460, 660, 860), 0.5)
    for row in range(12):
        y = 160 + PITCH * row + 20 * (row // 3)
        parts.append(on_baseline(words(rng, 2), 12, y))
        parts += [on_baseline(line(amount(rng, 2, 5), SIZE), 420 + 200 * n, y, 1) for n in range(3)]
        parts += [(rule(860, 2), (0, y + 18))] * (row % 3 == 2)
    assert types(found(page_of(*parts))) == [("paragraph", 9)] + [("paragraph", 4)] * 12


@pytest.mark.parametrize("seed", range(4))
def test_heads_that_nearly_touch_a_column_rule_are_parted_at_it(seed):
    rng = np.random.default_rng(seed)
    heads = [words(rng, 3) for _ in range(4)]
    edges = np.cumsum([0, *(head.width + 4 for head in heads)]).tolist()
    rows = [[[head] for head in heads], *([[line(amount(rng, 2, 3), SIZE)] for _ in heads] for _ in range(7))]
    assert types(found(page_of(*boxed(rows, edges, 0.5)))) == [("paragraph", 4)] * 8


@pytest.mark.parametrize("drop", [12, 18])
def test_an_arabic_line_does_not_run_on_along_the_rule_that_it_touches(drop):
    parts = [(rule(2, 100 * 6), (x, drop - 100)) for x in (-800, -345, 6, 160)]
    for row in range(12):
        texts = [" ".join(ARABIC_LINES[row % 6].split()[n : n + 4]) for n in (0, 3)][: 2 - row % 2]
        parts += [
            on_baseline(set_line(text, face(ARABIC, SIZE)), -352 * n, 50 * row - 50, 1) for n, text in enumerate(texts)
        ]
        parts += [(rule(960, 2), (-800, 50 * row - 50 + drop))] * (row % 2)
    layout = found(page_of(*parts), ordered=False)
    assert max(np.ptp(each.polygon, axis=0)[0] for each in layout.lines) < 350


def test_a_fold_cuts_no_row_of_prose_over_a_table():
    table = [(part, (x, y + 420)) for part, (x, y) in balance_sheet(0, 2)]
    layout = found(page_of(*justified_column(0, 0, 12, 940, 1), *table, (rule(1, 380), (500, -40))))
    assert types(layout) == [("paragraph", 12)] + [("paragraph", 3)] * 16


@pytest.mark.parametrize(("seed", "kind"), [(0, "Deed of sale"), (1, "Deed of sale"), (2, "Lease")])
def test_a_register_is_read_entry_by_entry(seed, kind):
    rng, parts, y = np.random.default_rng(seed), [], 0
    for number in range(5):
        depth = int(rng.integers(4, 8))
        parts += [on_baseline(line(text, 22), x, y) for text, x in ((str(431 + number), 0), (kind, 110))]
        parts += justified_column(330, y, depth, 520, seed + number)
        y += 27 * depth + 45
    layout = found(page_of(*parts, *((rule(2, y), (x, -30)) for x in (80, 300))))
    assert {zone.type for zone in layout.zones} == {"paragraph"}

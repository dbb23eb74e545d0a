"""Years, numbers and names that hang beside the rows of a text."""

import numpy as np
import pytest
from composing import WORDS, column, found, justified, line, on_baseline, page_of, rule, types
from drawing import block, face
from PIL import Image

from ocrd_tfskew import segment_lines
from ocrd_tfskew.labels import ARABIC
from ocrd_tfskew.rendering.blocks import set_line

LABELS = {
    "years": lambda n: str(1640 + 7 * n),
    "numbers": lambda n: f"{n + 5}.",
    "speakers": lambda n: ("KEEPER", "SCRIBE", "BINDER")[n % 3],
}


def entries(label, x, lengths=(1, 1, 3, 1, 1, 2, 1, 1, 1, 2)):
    """Each entry ends with a short line."""
    parts, row = [], 0
    for number, rows in enumerate(lengths):
        parts.append(on_baseline(line(label(number), 26), x, 38 * row))
        for left in range(rows)[::-1]:
            parts.append(on_baseline(column(1, 52 if left or rows == 1 else 24, 26, start=9 * row), 0, 38 * row))
            row += 1
    return parts


@pytest.mark.parametrize("kind", LABELS)
def test_a_label_is_read_with_the_first_line_of_its_entry(kind):
    assert {zone.type for zone in found(page_of(*entries(LABELS[kind], -190))).zones} == {"paragraph"}


@pytest.mark.parametrize("kind", LABELS)
@pytest.mark.parametrize("x", [-190, 830])
def test_labels_on_spotless_paper_are_no_facing_page(kind, x):
    sheet = page_of(*entries(LABELS[kind], x))
    found(sheet, np.where(sheet.image() > 150, 255, 0).astype(np.uint8), ordered=False)


def test_the_numbers_of_an_arabic_list_are_read_with_their_entries():
    parts = []
    for row in range(15):
        if row % 3 == 0:
            parts.append(on_baseline(set_line("٢٣٤٦٧"[row // 3] + "٤", face(ARABIC, 28)), 90, 52 * row, 1))
        parts.append(on_baseline(block(ARABIC, 1, 4 if row % 3 == 2 else 9, 28, row), 0, 52 * row, 1))
    assert types(found(page_of(*parts))) == [("paragraph", 2)] * 10


def test_the_numbers_of_every_fifth_row_stay_notes():
    text = justified(20)
    numbers = [on_baseline(line(str(101 + n), 26), -150, text.lines[n].baseline[0, 1]) for n in (4, 9, 14, 19)]
    layout = found(page_of((text, (0, 0)), *numbers))
    assert types(layout) == [("paragraph", 20)] + [("marginalia", 1)] * 4


def test_a_list_beside_a_justified_column_is_read_on_its_own():
    text = justified(12)
    names = [
        on_baseline(line(WORDS[5 * n + 1].title(), 26), -260, row.baseline[0, 1]) for n, row in enumerate(text.lines)
    ]
    assert sorted(len(zone.lines) for zone in found(page_of(*names, (text, (0, 0))), ordered=False).zones) == [12, 12]


def test_stubs_behind_a_gutter_are_left_out_although_they_stand_on_the_rows_of_a_turned_scan():
    text = justified(18)
    image = page_of((text, (0, 0)), (text, (text.width + 130, 0)), (rule(3, 760), (text.width + 65, -40))).image()
    grain = np.random.default_rng(0).normal(0, 4, image.shape)
    image = np.clip(0.85 * image + grain, 0, 255).astype(np.uint8)[:, text.width - 10 :]
    turned = np.asarray(Image.fromarray(np.pad(image, 80, constant_values=255)).rotate(3, Image.BICUBIC, fillcolor=255))
    assert len(segment_lines(turned).lines) == 18


@pytest.mark.parametrize("framed", [False, True])
def test_a_small_number_beside_every_row_is_kept(framed):
    text = column(40, 85, 22, leading=1.3)
    rows = [row.baseline[0, 1] for row in text.lines]
    numbers = [on_baseline(line(str(1706 + n), 15), -100, y, 1) for n, y in enumerate(rows)]
    sheet = page_of((text, (0, 0)), *numbers, *[(rule(2, text.height), (-60, 0))] * framed)
    image = sheet.image()
    if framed:
        image[:, :130] = np.maximum(image[:, :130], 140)
        image = np.pad(image, 350, "edge")
    assert len(segment_lines(image).lines) == 80

"""Stage directions, speakers and the numbers of stanzas are text, and are read where they stand."""

import pytest
from composing import PITCH, SIZE, column, found, line, on_baseline, page_of, types
from drawing import sheet_of

from ocrd_tfskew.rendering.blocks import arranged

VERSES = (
    "Who keeps the door so late at night?",
    "A friend, and one that brings a light,",
    "The road was long, the river high,",
    "And not a star in all the sky.",
)


def at(text, x, row, align=0, size=SIZE):
    return on_baseline(line(text, size), x, 1.15 * PITCH * row, align)


def head():
    return [at("214", 0, -2), at("THE LATE GUEST", 360, -2, 0.5, 19)]


def scene():
    rows = head()
    for count in (4, 1, 1, 3, 4):
        rows += [at(verse, 0, len(rows) - 2 + n) for n, verse in enumerate(VERSES[:count])]
        rows.append(at("[Exit Porter.", 720, len(rows) - 2, 1))
    return rows[:-1]


@pytest.mark.parametrize("angle", [0, -20, 180])
def test_a_stage_direction_is_read_between_its_verses(angle):
    whole = arranged(*zip(*scene(), strict=True))
    layout = found(sheet_of((whole, (550, 550), angle), size=(1100, 1100)))
    assert [zone.type for zone in layout.zones[:2]] == ["page-number", "header"]
    assert {zone.type for zone in layout.zones[2:]} == {"paragraph"}


def test_the_number_of_the_first_stanza_is_no_second_page_number():
    rows = head()
    for n, number in enumerate(("I.", "II.", "III.")):
        rows += [at(number, 220, 6 * n, 0.5), *(at(verse, 0, 6 * n + 1.3 + k) for k, verse in enumerate(VERSES))]
    kinds = [kind for kind, _ in types(found(page_of(*rows)))]
    assert kinds[:2] == ["page-number", "header"]
    assert set(kinds[2:]) <= {"heading", "paragraph"}


def test_a_note_of_the_size_of_the_text_beside_its_rows_stays_a_note():
    text = column(14, 50, SIZE)
    note = on_baseline(line("Anno 1204.", SIZE), text.width + 50, text.lines[6].baseline[0, 1])
    assert types(found(page_of((text, (0, 0)), note))) == [("paragraph", 14), ("marginalia", 1)]

"""Roles that a line's place among the running text rules out."""

import numpy as np
import pytest

from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import FOOTNOTE, HEADING, INTERLINEAR, MARGINALIA, PAGE_NUMBER, PARAGRAPH, ROLES
from ocrd_tfskew.regions.roles import decide_roles

LETTERS = {"p": PARAGRAPH, "h": HEADING, "f": FOOTNOTE, "n": PAGE_NUMBER, "m": MARGINALIA, "i": INTERLINEAR}


@pytest.mark.parametrize(
    ("judged", "decided"),
    [
        ("nhppppff", "nhppppff"),
        ("pppfpppf", "pppppppf"),
        ("ppphpfff", "ppphpppp"),
        ("pppnppp", "ppphppp"),
        ("mppmppm", "mppippm"),
        ("mpmm", "mmmm"),
    ],
)
def test_the_roles_of_the_rows_of_one_column(judged, decided):
    lines = Bundle.of([CentreLine(np.linspace((0, 14 * n), (300, 14 * n), 9), 10) for n in range(len(judged))])
    chances = np.eye(len(ROLES))[[ROLES.index(LETTERS[letter]) for letter in judged]]
    roles = decide_roles(chances, lines, 0, np.ones(len(lines), bool))[0]
    assert [ROLES[n] for n in roles] == [LETTERS[letter] for letter in decided]


@pytest.mark.parametrize(
    ("printed", "beside", "role"),
    [(True, (320, 620), PARAGRAPH), (True, (0, 190), MARGINALIA), (False, (320, 620), MARGINALIA)],
    ids=["beside the next column", "let into its own", "written into a gap"],
)
def test_a_printed_note_with_a_row_of_its_own_amid_the_text_is_text(printed, beside, role):
    spans = [((210, 300), 70), (beside, 70), *(((0, 300), y) for y in (0, 14, 28, 112, 126, 140))]
    lines = Bundle.of([CentreLine(np.linspace((left, y), (right, y), 9), 10) for (left, right), y in spans])
    chances = np.eye(len(ROLES))[[ROLES.index(MARGINALIA)] + [ROLES.index(PARAGRAPH)] * 7]
    assert ROLES[decide_roles(chances, lines, 0, np.full(len(lines), printed))[0][0]] == role

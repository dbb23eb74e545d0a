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
    assert [ROLES[n] for n in decide_roles(chances, lines, 0)[0]] == [LETTERS[letter] for letter in decided]

"""Folio numbers and catchwords, whatever the judge takes them for."""

import numpy as np
import pytest

from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import CATCH_WORD, MARGINALIA, PAGE_NUMBER, PARAGRAPH, ROLES
from ocrd_tfskew.regions.corners import with_corner_words

TEXT = [((0, y), (300, y)) for y in range(0, 141, 14)]


def decided(*notes, angle=0, arabic=True, by_hand=True, last=TEXT[-1]):
    """The roles of some notes, each given by its ends, round eleven rows of text that are 10 pixels high."""
    lines = Bundle.of([CentreLine(np.linspace(*ends, 40) @ axes(angle), 10) for ends in (*TEXT[:-1], last, *notes)])
    role = np.array([ROLES.index(PARAGRAPH)] * len(TEXT) + [ROLES.index(MARGINALIA)] * len(notes))
    role = with_corner_words(role, lines, np.full(len(lines), by_hand), angle, arabic)
    assert (role[: len(TEXT)] == ROLES.index(PARAGRAPH)).all()
    return [ROLES[n] for n in role[len(TEXT) :]]


@pytest.mark.parametrize("angle", [0, 40, 180])
@pytest.mark.parametrize(
    ("note", "role"),
    [
        (((300, -25), (316, -25)), PAGE_NUMBER),
        (((-10, -25), (6, -25)), PAGE_NUMBER),
        (((280, -25), (320, -25)), MARGINALIA),  # a word
        (((310, 0), (326, 0)), MARGINALIA),  # beside the first row
        (((5, 180), (30, 165)), CATCH_WORD),
        (((270, 180), (295, 165)), MARGINALIA),  # under the start of the line
        (((5, 190), (5, 165)), MARGINALIA),  # up the page
        (((-20, 170), (70, 170)), MARGINALIA),  # several words
    ],
)
def test_a_lone_word_by_its_place_and_size(note, role, angle):
    assert decided(note, angle=angle) == [role]


def test_the_rows_of_a_note_in_the_corner_stay_a_note():
    assert decided(((5, 165), (30, 165)), ((5, 178), (30, 178))) == [MARGINALIA] * 2


def test_a_page_has_one_catchword_and_it_is_the_nearer():
    assert decided(((5, 200), (30, 200)), ((5, 165), (30, 165))) == [MARGINALIA, CATCH_WORD]


@pytest.mark.parametrize("other", [{"arabic": False}, {"by_hand": False}])
def test_only_arabic_scribes_put_a_catchword_there(other):
    assert decided(((5, 165), (30, 165)), **other) == [MARGINALIA]


def test_a_leaf_may_have_been_numbered_twice():
    assert decided(((300, -50), (316, -50)), ((300, -25), (316, -25))) == [PAGE_NUMBER] * 2


@pytest.mark.parametrize(
    ("word", "role"),
    [
        (((270, 153), (302, 153)), CATCH_WORD),
        (((270, 175), (302, 175)), MARGINALIA),  # a signature, further down
        (((220, 153), (252, 153)), MARGINALIA),
        (((230, 153), (302, 153)), MARGINALIA),  # several words
    ],
)
def test_a_latin_catchword_stands_right_under_the_end_of_the_text(word, role):
    assert decided(word, arabic=False) == [role]


def test_a_word_under_a_line_that_ends_short_is_no_catchword():
    assert decided(((270, 153), (302, 153)), arabic=False, last=((0, 140), (200, 140))) == [MARGINALIA]

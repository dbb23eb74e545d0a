"""What training makes of ground truth that omits writing or takes in rules, and of fonts that lack a sign."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from composing import column, line, page_of
from drawing import block, face, sheet_of, training_page

from ocrd_tfskew.geometry.centre_line import fit_centre_line
from ocrd_tfskew.ink.components import Components, ink_points
from ocrd_tfskew.ink.extract import FULL_INK, INK_THRESHOLD, Ink, extract_ink
from ocrd_tfskew.labels import HEADER, INTERLINEAR, MARGINALIA, NO_TEXT, PAGE_NUMBER, PRINTED, ROLES
from ocrd_tfskew.page.stored_lines import StoredLine
from ocrd_tfskew.rendering.blocks import Block, cornered
from ocrd_tfskew.rendering.scanning import bitonal
from ocrd_tfskew.rendering.signs import headpiece
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.judge.capitals import with_capitals_set_off
from ocrd_tfskew.training.judge.furniture import with_furniture_closer
from ocrd_tfskew.training.judge.marks import left_blank, with_lone_letters
from ocrd_tfskew.training.judge.notes import with_insertions
from ocrd_tfskew.training.pages import TrainingPage
from ocrd_tfskew.training.self_labels import short_finds, with_false_lines, with_lines_centred, with_omissions_freed
from ocrd_tfskew.training.true_lines import true_lines
from ocrd_tfskew.training.wear import dithered


def test_a_page_number_that_the_truth_omits_is_not_taught_as_paper(tmp_path):
    sheet = sheet_of((block(lines=12), (500, 520)), (Block(line("147").coverage), (500, 180)))
    page = training_page(sheet)
    freed = with_omissions_freed(page, None, None, tmp_path)
    [outline] = freed.free
    assert shapely.contains_xy(shapely.Polygon(page.ink.to_input(outline)), 500, 180)
    assert freed.lines == page.lines


@pytest.mark.parametrize(("role", "freed"), [(PAGE_NUMBER, 1), (MARGINALIA, 0)])
def test_of_unsure_marks_on_a_printed_page_only_the_page_number_is_freed(role, freed, tmp_path, monkeypatch):
    page = training_page(sheet_of((block(lines=12), (500, 520)), (Block(line("147").coverage), (500, 180))))
    judged = Study(page.ink).judged("learned")
    unsure = replace(judged.lines, confidences=judged.lines.confidences / 2)
    roles = np.tile(np.equal(ROLES, role), (len(unsure), 1))
    monkeypatch.setattr(Study, "judged", lambda *_: replace(judged, lines=unsure, roles=roles))
    assert len(with_omissions_freed(replace(page, production=PRINTED), None, None, tmp_path).free) == freed


def test_an_ornament_of_a_printed_page_is_taught_as_no_text_and_an_omitted_page_number_is_not(tmp_path):
    rng = np.random.default_rng(0)
    flowers = [(headpiece(rng, 30), (500, y)) for y in (100, 820, 900)]
    sheet = sheet_of((block(lines=12), (500, 520)), (Block(line("147").coverage), (500, 180)), *flowers)
    page = training_page(sheet, production=PRINTED)
    labelled = with_false_lines(with_omissions_freed(page, None, None, tmp_path), None, None, tmp_path)
    rows = np.array([page.ink.to_input(n.centre.points)[:, 1].mean() for n in labelled.lines if n.script == NO_TEXT])
    assert len(rows)
    assert (np.abs(rows[:, None] - (100, 820, 900)).min(axis=1) < 30).all()


def page_with_margins():
    sheet = sheet_of((block(lines=12, words=5), (500, 500)))
    return training_page(sheet)


@pytest.mark.parametrize("seed", range(3))
def test_a_lone_letter_is_one_piece_of_ink_with_a_line_of_its_own(seed):
    page = page_with_margins()
    changed = with_lone_letters(np.random.default_rng(seed), page, 10)
    letters = changed.lines[len(page.lines) :]
    added = Components.of(changed.darkness - page.darkness > INK_THRESHOLD / 2)
    assert len(added.centres) == len(letters) > 2
    for letter in letters:
        assert shapely.contains_xy(shapely.Polygon(letter.centre.band()), *added.centres.T).sum() == 1


def test_only_the_short_true_lines_are_taught_as_the_finder_proposes_them(tmp_path):
    page = page_with_margins()
    changed = with_lone_letters(np.random.default_rng(0), page, 10)
    middles = np.array([n.centre.points.mean(axis=0) for n in changed.lines[len(page.lines) :]])
    finds = short_finds(changed, None, None, tmp_path)
    assert finds.partial  # or its long lines would be taught as no text
    assert len(finds.lines) > len(middles) / 2
    for find in finds.lines:
        assert np.linalg.norm(middles - find.centre.points.mean(axis=0), axis=1).min() < page.ink.text_height


@pytest.mark.parametrize("seed", range(3))
def test_inserted_words_are_glosses_that_lie_between_two_rows(seed):
    sheet = sheet_of(*((block(lines=1, start=n), (500, 200 + 64 * n)) for n in range(10)))
    page = training_page(sheet)
    rows = np.array([n.centre.points[:, 1].mean() for n in page.lines])
    words = with_insertions(np.random.default_rng(seed), page).lines[len(rows) :]
    assert {word.role for word in words} == {INTERLINEAR}
    for word in words:
        assert np.abs((rows[1:] + rows[:-1]) / 2 - word.centre.points[:, 1].mean()).min() < 0.1 * np.diff(rows).min()


def test_a_true_line_lies_on_its_word_although_its_outline_takes_in_a_heavier_rule():
    image = sheet_of((block(lines=12), (500, 520)), (line("Dates", 24), (500, 180))).image().copy()
    image[148:157, 100:900] = 20
    ink = extract_ink(image)
    [word] = true_lines(ink, [StoredLine(np.array([(440, 140), (560, 140), (560, 200), (440, 200)]), None)])
    assert abs(ink.to_input(word.centre.points)[:, 1].mean() - 180) < 4


def test_a_true_line_stays_on_its_ink_round_a_corner():
    gloss = block("Arab", lines=1, words=14)
    gloss = cornered(gloss, 90, gloss.width / 2, 200)
    fitted, drawn = fit_centre_line(ink_points(gloss.coverage > 128)), gloss.lines[0].centre
    assert shapely.distance(shapely.points(fitted.points), shapely.LineString(drawn.points)).max() < 0.16 * drawn.height


def test_a_leaf_left_blank_keeps_the_ink_of_its_page_number_and_no_other_line():
    sheet = sheet_of((block(lines=12), (500, 520)), (line("147"), (500, 180)))
    page = training_page(sheet)
    blank = left_blank(np.random.default_rng(0), page)
    assert [n.text for n in blank.lines] == ["147"]
    number, text = (page.darkness[part] > 0.8 * FULL_INK for part in (np.s_[: len(page.darkness) // 5], np.s_[:]))
    assert (blank.darkness[: len(number)][number] > 0.8 * FULL_INK).all()
    assert (blank.darkness[text] > 0.8 * FULL_INK).mean() < 0.1


def test_a_dithered_copy_keeps_its_letters_in_place_and_gains_grain():
    ink = extract_ink(sheet_of((block(lines=12), (500, 520))).image())
    copy = dithered(np.random.default_rng(0), ink.darkness, ink.text_height)
    assert 0 < copy[ink.darkness == 0].mean() < copy[ink.darkness > 0.8 * FULL_INK].mean() / 4


def test_a_nearly_blank_page_stays_white_in_black_and_white():
    sheet = sheet_of((line("147"), (500, 180)))
    copy = bitonal(np.random.default_rng(0), sheet.image(), 20)
    assert (copy[sheet.coverage == 0] == 0).mean() < 0.01
    assert (copy[sheet.coverage == 255] == 0).mean() > 0.9


def test_a_font_knows_which_signs_it_lacks():
    serif = face(font="DejaVuSerif.ttf")
    assert serif.can_set("No. 17")
    assert not serif.can_set("No. \u0661\u0667")


def stored_box(drawn, above, below):
    (left, y), (right, _) = drawn.centre.points[[0, -1]]
    corners = [(left - 2, y - above), (right + 2, y - above), (right + 2, y + below), (left - 2, y + below)]
    return StoredLine(np.array(corners), drawn.baseline)


def test_a_true_line_runs_through_a_first_word_that_touches_the_next_line():
    darkness = np.zeros((120, 400), np.uint8)
    for x in range(50, 350, 10):
        darkness[40:52, x : x + 4] = FULL_INK
    darkness[50:52, 50:84] = darkness[50:58, 50:54] = darkness[58:68, 50:120] = FULL_INK
    ink = Ink(darkness, np.ones(2), 24, darkness[::8, ::8])
    stored = StoredLine(np.array([(45, 35), (355, 35), (355, 56), (45, 56)]), np.array([(45.0, 52), (355, 52)]))
    [true] = true_lines(ink, [stored])
    assert true.centre.points[[0, -1], 0] == pytest.approx([50, 343], abs=2)


def test_a_true_line_whose_outline_holds_two_rows_is_moved_to_the_one_on_its_baseline(tmp_path):
    sheet = page_of((column(8, 40), (0, 0)))
    ink = extract_ink(sheet.image())
    stored = [stored_box(drawn, 50 if n == 4 else 15, 15) for n, drawn in enumerate(sheet.lines) if n != 3]
    page = TrainingPage(ink, true_lines(ink, stored))
    centred = with_lines_centred(page, None, None, tmp_path)
    before, after = (ink.to_input(n.lines[3].centre.points)[:, 1].mean() for n in (page, centred))
    assert abs(after - sheet.lines[4].centre.points[0, 1]) < 3 < abs(before - after)
    assert centred.lines[:3] == page.lines[:3]


def test_capitals_that_are_set_off_stay_in_their_lines():
    sheet = page_of((column(8, 40), (0, 0)))
    page = training_page(sheet)
    verse = with_capitals_set_off(np.random.default_rng(2), page)
    edge = min(n.centre.points[0, 0] for n in verse.lines)
    assert all(new.centre.length > old.centre.length + 4 for new, old in zip(verse.lines, page.lines, strict=True))
    assert ink_points(verse.darkness > FULL_INK / 2)[:, 0].min() == pytest.approx(edge, abs=6)


@pytest.mark.parametrize(("head_at", "number_at"), [(0, 900), (700, 0)])
def test_a_running_head_takes_its_ink_along_to_the_page_number(head_at, number_at):
    head, number = line("The library").in_role(HEADER), line("147").in_role(PAGE_NUMBER)
    page = training_page(page_of((head, (head_at, 0)), (number, (number_at, 0)), (column(8, 70), (0, 70))))
    changed = with_furniture_closer(np.random.default_rng(0), page)
    left, right = sorted((n.centre for n in changed.lines[:2]), key=lambda centre: centre.points[0, 0])
    assert 1 < (right.points[0, 0] - left.points[-1, 0]) / left.height < 4.5
    inked = Components.of(changed.darkness > INK_THRESHOLD)
    bands = shapely.union_all([shapely.Polygon(n.centre.band(1.6)).buffer(2) for n in changed.lines])
    assert shapely.contains_xy(bands, *inked.centres.T).all()
    assert len(inked.points) == pytest.approx(len(page.ink.components.points), rel=0.005)

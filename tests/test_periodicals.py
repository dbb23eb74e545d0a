"""The layouts of magazines and newspapers."""

from itertools import chain

import numpy as np
import pytest
from composing import BOLD, column, line, page_of
from drawing import assert_lines, shapes_of

from ocrd_tfskew import segment_lines
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.labels import HEADER, HEADING, MARGINALIA, PARAGRAPH, ROLES
from ocrd_tfskew.regions.order import order_zones
from ocrd_tfskew.regions.roles import decide_roles
from ocrd_tfskew.regions.zones import group_lines
from ocrd_tfskew.rendering.blocks import turned


def rows(left, right, first, stop):
    return [CentreLine(np.array([(left, 30.0 * n), (right, 30.0 * n)]), 20) for n in range(first, stop)]


def test_a_quotation_that_the_columns_flow_round_is_read_after_them():
    zones = [
        rows(0, 400, 0, 30),
        rows(430, 830, 0, 10) + rows(680, 830, 10, 19),
        rows(430, 830, 21, 30),
        rows(860, 1260, 0, 12),
        rows(860, 1260, 13, 18) + rows(1030, 1260, 18, 21) + rows(860, 1260, 21, 30),
        rows(430, 650, 11, 19) + rows(430, 1000, 19, 20),
    ]
    lines, zone = Bundle.of([*chain(*zones)]), np.repeat(range(6), [len(part) for part in zones])
    roles = [PARAGRAPH] * 5 + [HEADING]
    assert order_zones(lines, zone, roles, 0, False, np.zeros((900, 1300), np.uint8)) == [*range(6)]


def test_a_rule_close_under_a_date_line_parts_it_from_a_larger_headline():
    lines = Bundle.of([CentreLine(np.array([(50.0, y), (900, y)]), height) for y, height in ((100, 50), (230, 75))])
    darkness, no = np.zeros((300, 1000), np.uint8), np.zeros(2, bool)
    assert group_lines(lines, np.zeros(2), np.ones(2), no, no, darkness).tolist() == [0, 0]
    darkness[138:142] = 200
    assert group_lines(lines, np.zeros(2), np.ones(2), no, no, darkness).tolist() == [0, 1]


@pytest.mark.parametrize("size", [80, 110])
def test_a_large_name_at_the_foot_of_an_advertisement_is_kept(size):
    name = line("Lumm", size, BOLD)
    sheet = page_of((column(30, 70), (0, 0)), (name, (520, 1070)), (column(3, 26, 20), (520, 1082 + name.height)))
    assert_lines(shapes_of(segment_lines(sheet.image())), sheet.lines)


@pytest.mark.parametrize("angle", [90, -90])
def test_a_credit_up_the_margin_is_kept(angle):
    credit = turned(line("Photograph by the county archive", 17), angle)
    sheet = page_of((column(28, 34), (0, 0)), (column(28, 34, start=40), (520, 0)), (credit, (1050, 620)))
    assert_lines(shapes_of(segment_lines(sheet.image())), sheet.lines)


def test_the_number_of_an_issue_is_kept_close_over_a_masthead_in_black_and_white():
    head = [(line("No. 88", 34, BOLD), (0, 0)), (line("Sunday, 29 March", 34, BOLD), (1060, 0))]
    columns = [(column(30, 34, 22, start=30 * n), (480 * n, 280)) for n in range(3)]
    sheet = page_of(*head, (line("Morning Herald", 170), (10, 55)), *columns)
    assert_lines(shapes_of(segment_lines(sheet.image() > 128)), sheet.lines)


def test_two_columns_whose_lines_meet_with_their_tips_are_two_zones():
    lines = Bundle.of(rows(0, 400, 0, 9) + rows(0, 418, 9, 10) + rows(410, 830, 10, 11) + rows(430, 830, 11, 20))
    no = np.zeros(20, bool)
    zone = group_lines(lines, np.zeros(20), np.ones(20), no, no, np.zeros((700, 900), np.uint8))
    assert zone.tolist() == [0] * 10 + [1] * 10


def test_a_line_that_runs_into_the_next_column_leaves_the_columns_in_order():
    left = [rows(0, 400, 0, 6) + rows(0, 480, 6, 7) + rows(0, 400, 7, 14), rows(0, 400, 15, 30)]
    zones = [*left, rows(430, 830, 0, 14), rows(430, 830, 15, 30)]
    lines, zone = Bundle.of([*chain(*zones)]), np.repeat(range(4), [len(part) for part in zones])
    assert order_zones(lines, zone, [PARAGRAPH] * 4, 0, False, np.zeros((900, 900), np.uint8)) == [*range(4)]


@pytest.mark.parametrize(("name_height", "decided"), [(80, [HEADING, PARAGRAPH]), (30, [HEADER, MARGINALIA])])
def test_a_box_beside_a_masthead_has_no_running_head_or_note(name_height, decided):
    name = CentreLine(np.array([(300.0, 30), (830, 30)]), name_height)
    lines = Bundle.of([*rows(0, 200, 0, 3), name, *rows(0, 400, 8, 30), *rows(430, 830, 8, 30)])
    judged = [HEADER, MARGINALIA, PARAGRAPH, HEADING] + [PARAGRAPH] * 44
    roles = decide_roles(np.eye(len(ROLES))[[*map(ROLES.index, judged)]], lines, 0, np.ones(len(lines), bool))[0]
    assert [ROLES[n] for n in roles] == decided + judged[2:]

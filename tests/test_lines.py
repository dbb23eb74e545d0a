import cv2
import numpy as np
import pytest
from drawing import assert_angle, assert_lines, block, face, shapes_of, sheet_of, simple
from PIL import Image

from ocrd_tfskew import Line, Script, analyse, segment_lines, straighten_line
from ocrd_tfskew.rendering.blocks import arranged, bent, cornered, paragraph, set_line, stacked
from ocrd_tfskew.rendering.pictures import colour_chart, engraving, framed, halftone, ruler
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened
from ocrd_tfskew.study import FINDERS


def segmented(sheet, image=None, ordered=False, **options):
    layout = segment_lines(sheet.image() if image is None else image, **options)
    assert_lines(shapes_of(layout), sheet.lines, ordered)
    return layout


@pytest.mark.parametrize("finder", FINDERS)
@pytest.mark.parametrize("script", ["Latn", "Arab"])
@pytest.mark.parametrize("angle", [0, 35, 90, 180, -120])
def test_a_block_at_any_angle_is_one_upright_zone_in_order(finder, script, angle):
    (zone,) = segmented(simple(angle, script), ordered=True, finder=finder).zones
    assert_angle(zone.orientation, angle, within=1)


@pytest.mark.parametrize("finder", FINDERS)
def test_each_direction_gets_its_zone_and_the_main_text_comes_first(finder):
    sheet = sheet_of(
        (block("Arab", 10), (650, 700)),
        (block("Arab", 3, 7, 24), (130, 700), 90),
        (block("Arab", 3, 7, 24), (650, 170), 180),
        size=(1100, 1200),
    )
    zones = segmented(sheet, finder=finder).zones
    assert sorted(round(zone.orientation / 5) * 5 % 360 for zone in zones) == [0, 90, 180]
    assert len(zones[0].lines) == 10


@pytest.mark.parametrize("degrees", [70, -70])
def test_baselines_follow_a_curve(degrees):
    segmented(sheet_of((bent(block("Arab", 3, 12), degrees), (500, 500), 20)), ordered=True)


@pytest.mark.parametrize("degrees", [90, -90])
def test_a_gloss_that_turns_a_wide_corner_keeps_its_lines_whole(degrees):
    gloss = block("Arab", 4, 14)
    segmented(sheet_of((cornered(gloss, degrees, gloss.width / 2, 140), (500, 500), 45)), ordered=True)


@pytest.mark.parametrize(("large", "small", "spacing"), [(60, 20, 1.15), (60, 18, 1.26), (50, 18, 1.15)])
def test_a_crowded_gloss_of_a_third_the_size_is_found(large, small, spacing):
    gloss = paragraph(shortened(LATIN_LINES[:7], 4), face(size=small), spacing)
    text = block(lines=12, words=6, size=large)
    segmented(sheet_of((text, (1250, 950)), (gloss, (220, 900), 60), size=(2200, 1900)))


def test_crossing_notes_stay_apart():
    one, other = (block(lines=1, words=10, start=n) for n in (0, 3))
    segmented(sheet_of((one, (500, 500), 10), (other, (500, 500), 95)))


@pytest.mark.parametrize(("script", "first", "second"), [("Latn", 300, 780), ("Arab", 780, 280)])
def test_columns_are_read_from_where_the_script_starts_under_their_heading(script, first, second):
    heading = block(script, 1, 7, 38)
    columns = [(block(script, 9, 4, start=n), (x, 520)) for n, x in enumerate((first, second))]
    segmented(sheet_of((heading, (540, 170)), *columns, size=(1100, 900)), ordered=True)


@pytest.mark.parametrize("gap", [50, 110])
def test_verse_in_half_lines_is_not_joined_across_the_gap(gap):
    halves = [set_line(text, face("Arab")) for text in shortened(ARABIC_LINES, 4)]
    right, left = stacked(halves[:8], 65, align=0), stacked(halves[4:], 65, align=1)
    corners = [(x, -half.lines[0].baseline[0, 1]) for x, half in ((gap, right), (-left.coverage.shape[1], left))]
    segmented(sheet_of((arranged([right, left], corners), (500, 500))), ordered=True)


def test_the_halves_of_a_double_page_keep_their_own_angles():
    sheet = sheet_of((block(words=7), (370, 400), 3), (block(words=7), (1130, 400), -2), size=(1500, 800))
    left, right = segmented(sheet, ordered=True).zones
    assert_angle(left.orientation, 3, within=0.5)
    assert_angle(right.orientation, -2, within=0.5)


def test_a_large_heading_a_last_word_and_a_catchword_are_one_line_each():
    text = paragraph([*shortened(LATIN_LINES[:6], 8), "shelves."], face())
    heading, catchword = paragraph(["The Library"], face(size=90)), paragraph(["Readers"], face())
    segmented(sheet_of((heading, (500, 200)), (text, (500, 500)), (catchword, (760, 760))), ordered=True)


@pytest.mark.parametrize("number", ["(12)", "147"])
def test_a_page_number_is_a_line(number):
    head = paragraph([number], face(font="DejaVuSerif.ttf"))
    assert len(segment_lines(sheet_of((head, (500, 250)), (block(), (500, 500))).image()).lines) == 7


def test_text_that_touches_the_edge():
    text = block()
    height, width = text.coverage.shape
    layout = segmented(sheet_of((text, (width / 2, height / 2)), size=(width, height)))
    for polygon in [zone.polygon for zone in layout.zones] + [line.polygon for line in layout.lines]:
        assert np.all((polygon >= 0) & (polygon < (width, height)))


@pytest.mark.parametrize("colour", [(200, 40, 30), (150, 150, 150)])
def test_red_or_faded_words_leave_their_line_whole(colour):
    sheet = simple()
    image = np.dstack([sheet.image()] * 3)
    image[:, 420:600] = np.dstack([sheet.image(ink=part) for part in colour])[:, 420:600]
    segmented(sheet, image)


def test_the_back_of_the_leaf_gives_no_lines():
    sheet = sheet_of((block(), (500, 280)))
    back = cv2.GaussianBlur(sheet_of((block(lines=16), (500, 520))).image(paper=255, ink=205)[:, ::-1], (0, 0), 1.2)
    segmented(sheet, cv2.multiply(sheet.image(), back, scale=1 / 255))


def test_a_blank_page_with_the_back_showing_through_has_no_lines():
    back = sheet_of((block(lines=16), (500, 520))).image(paper=240, ink=195)[:, ::-1]
    found = analyse(cv2.GaussianBlur(back, (0, 0), 1.2))
    assert (found.layout.zones, found.orientation.angle) == ((), 0)


@pytest.mark.parametrize("angle", [0, 30])
def test_the_stubs_of_the_facing_page_are_left_out(angle):
    sheet = sheet_of((block(lines=12), (600, 450)), size=(1000, 900))
    image, facing = sheet.image(), 245 - block(lines=12, words=12).coverage[:, 300:390] // 8 * 7
    image[170 : 170 + len(facing), :90] = facing
    image = cv2.subtract(image, np.random.default_rng(0).integers(0, 14, image.shape, np.uint8))
    turned = Image.fromarray(image).rotate(angle, Image.BICUBIC, expand=True, fillcolor=238)
    assert len(segment_lines(np.asarray(turned)).lines) == 12


def test_vowel_marks_belong_to_their_lines():
    marks = "\u064e\u0650\u064f\u0651\u0652"
    texts = [
        "".join(c if c == " " else c + marks[n % 5] for n, c in enumerate(text))
        for text in shortened(ARABIC_LINES[:6], 8)
    ]
    sheet = sheet_of((paragraph(texts, face("Arab"), 2.1), (500, 500)))
    covered = np.zeros_like(sheet.coverage)
    for line in segmented(sheet).lines:
        cv2.fillPoly(covered, [line.polygon.astype(np.int32)], 1)
    assert covered[sheet.coverage > 128].mean() > 0.99


def test_pictures_frames_charts_rulers_and_the_scanner_bed_give_no_lines():
    rng = np.random.default_rng(3)
    sheet = sheet_of(
        (framed(block(), 25, 3, rules=2), (620, 300)),
        (halftone(rng, 420, 380), (350, 800), 8),
        (engraving(rng, 350, 300), (870, 800)),
        (colour_chart(rng, 420, 130), (350, 1200)),
        (ruler(rng, 450, 70), (880, 1200)),
        size=(1200, 1400),
    )
    image = (sheet.image() * np.interp(np.arange(1200), (1080, 1200), (1, 0.3))).astype(np.uint8)
    image[:, :70] = image[-50:] = 10
    segmented(sheet, image)


@pytest.mark.parametrize("finder", FINDERS)
@pytest.mark.parametrize(
    ("shape", "value"), [((900, 700), 255), ((900, 700), 0), ((1, 1), 0), ((6000, 100), 200), ((2, 900), 9)]
)
def test_pages_without_text_have_no_lines(finder, shape, value):
    assert segment_lines(np.full(shape, value, np.uint8), finder=finder).zones == ()


@pytest.mark.parametrize(("seed", "captioned"), [(0, False), (1, False), (0, True)])
def test_a_page_of_noise_has_no_lines_but_keeps_its_caption(seed, captioned):
    sheet = sheet_of(*[(block(lines=1, words=4), (450, 940))] * captioned, size=(900, 1000))
    image = sheet.image()
    image[:880] = np.random.default_rng(seed).integers(0, 256, (880, 900))
    segmented(sheet, image)


def test_the_grain_of_blank_paper_is_no_text():
    grain = cv2.GaussianBlur(np.random.default_rng(0).normal(200, 25, (1200, 900)), (0, 0), 1.5)
    assert segment_lines(grain.astype(np.uint8)).zones == ()


def test_a_page_too_large_for_one_tile_has_no_seam():
    sheet = sheet_of(*[(block(lines=30, words=12, size=18), (330 + 640 * n, 500)) for n in range(4)], size=(2600, 1000))
    segmented(sheet, ordered=True)


def likeness(strip, wanted):
    """The correlation of two pictures of a line, each cut to its ink."""
    boxes = [cv2.boundingRect((image < 140).view(np.uint8)) for image in (strip, wanted)]
    cut = [image[y : y + h, x : x + w] for image, (x, y, w, h) in zip((strip, wanted), boxes, strict=True)]
    return np.corrcoef(*(cv2.resize(image, (80, 6), interpolation=cv2.INTER_AREA).ravel() for image in cut))[0, 1]


@pytest.mark.parametrize(("angle", "bend"), [(0, 0), (180, 0), (-120, 0), (25, 50)])
def test_a_straightened_line_looks_like_the_line_set_level(angle, bend):
    text = block(lines=3)
    image = sheet_of((bent(text, bend) if bend else text, (500, 500), angle)).image()
    strip, wanted = straighten_line(image, segment_lines(image).lines[1]), 255 - block(lines=1, start=1).coverage
    assert likeness(strip, wanted) > 0.7
    assert likeness(strip[::-1, ::-1], wanted) < 0.5


def test_a_straightened_line_is_without_its_neighbours_ink():
    image = np.full((200, 600), 240, np.uint8)
    image[92:112, 50:550:12] = image[92:112, 51:550:12] = 0
    image[20:86, 300:304] = 0  # a descender from above, which ends inside the polygon
    polygon, baseline = np.array([(40, 72), (560, 72), (560, 122), (40, 122)]), np.array([(45, 111), (555, 111)])
    strip = straighten_line(image, Line(polygon, baseline, 20, 1, Script()))
    assert np.ptp(np.nonzero(strip < 120)[0]) == 19
    assert np.sum(strip < 120) == pytest.approx(np.sum(image[92:112] < 120), rel=0.05)

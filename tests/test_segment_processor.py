import pytest
from drawing import assert_angle, assert_lines, block, sheet_of, simple
from helpers import Book, assert_valid, content_of, coords, lines_of, reading_order, region_xml
from PIL import Image

ORDER = '<ReadingOrder><OrderedGroup id="order0001"><RegionRefIndexed index="0" regionRef="{}"/><RegionRefIndexed index="1" regionRef="{}"/></OrderedGroup></ReadingOrder>'  # noqa: E501


def two_directions():
    return sheet_of((block(), (600, 300)), (block(lines=2, size=26), (130, 500), 90))


def test_writes_a_region_for_each_direction_with_order_and_block_counts(tmp_path):
    sheet = sheet_of((block("Arab"), (600, 300)), (block(lines=2, size=26), (130, 500), 90))
    page = Book(tmp_path, sheet.image()).run("lines")
    main, note = page.iter("{*}TextRegion")
    assert_lines(lines_of(page), sheet.lines, ordered=True)
    assert_angle(float(note.get("orientation")), 90, within=1)
    assert reading_order(page) == [main.get("id"), note.get("id")]
    assert [region.get("readingDirection") for region in (main, note)] == ["right-to-left", "left-to-right"]
    assert all(f"{key}:" in main.get("custom") for key in ("D", "H", "D0", "H0", "spacing"))
    assert_valid(tmp_path)


@pytest.mark.parametrize(
    ("angle", "page", "written"), [(0.3, 0, 0), (-89.7, 0, -90), (-179.7, 0, 180), (12.3, 12.05, 12.05), (1, 0, 1)]
)
def test_a_region_is_not_turned_for_a_fraction_of_a_degree(tmp_path, angle, page, written):
    book = Book(tmp_path, simple(angle).image(), content="", attributes=f'orientation="{page}"')
    found = float(book.run("lines").find("{*}TextRegion").get("orientation"))
    assert found == pytest.approx(written, abs=0.15 * (angle == written) + 1e-6)


@pytest.mark.parametrize(("size", "value"), [((700, 900), 255), ((700, 900), 0), ((1, 1), 0), ((100, 6000), 200)])
def test_a_page_without_text_gives_valid_empty_output(tmp_path, size, value):
    assert len(Book(tmp_path, Image.new("L", size, value)).run("deskew", "lines", "script")) == 0
    assert_valid(tmp_path)


def test_stays_inside_the_border(tmp_path):
    sheet = two_directions()
    page = Book(tmp_path, sheet.image(), content=f"<Border>{coords(240, 100, 990, 900)}</Border>").run(
        "deskew", "lines"
    )
    assert_lines(lines_of(page), sheet.lines[:6])
    assert_valid(tmp_path)


def test_fills_a_rotated_region_and_gives_it_its_angle(tmp_path):
    sheet = simple(35)
    content = (
        f'<TextRegion id="r" orientation="-10">{coords((80, 550), (690, 120), (920, 450), (310, 880))}</TextRegion>'
    )
    (region,) = (
        Book(tmp_path, sheet.image(), content=content, attributes='orientation="180"')
        .run("lines")
        .iter("{*}TextRegion")
    )
    assert_lines(lines_of(region), sheet.lines, ordered=True)
    assert_angle(float(region.get("orientation")), 35, within=1)
    assert_valid(tmp_path)


def test_a_second_direction_gets_a_region_beside_the_given_one(tmp_path):
    sheet = two_directions()
    content = ORDER.format("r", "last") + f'<TextRegion id="r">{coords(0, 0, 1000, 900)}</TextRegion>'
    book = Book(
        tmp_path, sheet.image(), content=content + f'<TextRegion id="last">{coords(0, 920, 1000, 990)}</TextRegion>'
    )
    page = book.run("lines")
    assert {n.get("id"): len(n.findall("{*}TextLine")) for n in page.findall("{*}TextRegion")} == {
        "r": 6,
        "last": 0,
        "r_zone0001": 2,
    }
    assert reading_order(page) == ["r", "r_zone0001", "last"]
    assert content_of(book.run("lines", overwrite_lines=True)) == content_of(page)
    assert_valid(tmp_path)


def test_lines_end_at_table_cells_and_nested_regions(tmp_path):
    cells = region_xml("a", 100, 300, 500, 700) + region_xml("b", 500, 300, 900, 700)
    for parent in ("TableRegion", "TextRegion"):
        content = f'<{parent} id="t">{coords(50, 250, 950, 750)}{cells}</{parent}>'
        page = Book(tmp_path / parent, simple().image(), content=content).run("lines")
        assert [len(lines_of(page.find(f".//*[@id='{name}']"))) for name in "abt"] == [6, 6, 12]
        assert_valid(tmp_path / parent)


def test_overlapping_regions_share_no_line(tmp_path):
    content = region_xml("a", 50, 250, 950, 750) + region_xml("b", 60, 260, 940, 740)
    assert_lines(lines_of(Book(tmp_path, simple().image(), content=content).run("lines")), simple().lines)


@pytest.mark.parametrize(
    "corners", [[(100, 300), (900, 700), (900, 300), (100, 700)], [(-50, 300), (1200, 300), (1200, 700), (-50, 700)]]
)
def test_a_bow_tie_or_a_region_off_the_page_is_repaired_and_a_flat_one_skipped(tmp_path, caplog, corners):
    content = (
        f'<TextRegion id="r">{coords(*corners)}</TextRegion><TextRegion id="flat">{coords(10, 10, 90, 10)}</TextRegion>'
    )
    page = Book(tmp_path, simple().image(), content=content).run("lines", "script")
    assert_lines(lines_of(page), simple().lines)
    assert "region r crosses itself or leaves the page" in caplog.text
    assert "region flat has no area" in caplog.text


@pytest.fixture
def transcribed(tmp_path):
    """A page whose main text someone has worked on, and whose note nobody has seen."""
    line = f'<TextLine id="l">{coords(280, 160, 930, 200)}<TextEquiv><Unicode>a &lt; b</Unicode></TextEquiv></TextLine>'
    region = region_xml("region0001", 250, 120, 980, 480, content=line, attributes='custom="structure {type:x;}"')
    content = (
        ORDER.format("picture", "region0001")
        + region
        + f'<ImageRegion id="picture">{coords(400, 600, 900, 900)}</ImageRegion>'
    )
    return Book(tmp_path, two_directions().image(), content=content, attributes='custom="theirs {a:1;}"')


def test_what_is_there_survives_all_three_steps(transcribed):
    transcribed.run("deskew")
    transcribed.run("lines", operation_level="page")
    page = transcribed.run("script")
    theirs, ours = page.iter("{*}TextRegion")
    assert [line.findtext(".//{*}Unicode") for line in theirs.iter("{*}TextLine")] == ["a < b"]
    assert theirs.get("custom").startswith("structure {type:x;}")
    assert page.get("custom").startswith("theirs {a:1;}")
    assert page.getparent().findtext(".//{*}Creator") == "someone else"
    assert reading_order(page) == ["picture", "region0001", ours.get("id")]
    assert_lines(lines_of(ours), two_directions().lines[6:])


def test_overwriting_only_on_request(transcribed):
    assert len(transcribed.run("lines").findall(".//{*}TextLine")) == 1
    assert_lines(lines_of(transcribed.run("lines", overwrite_lines=True)), two_directions().lines[:6])
    page = transcribed.run("lines", overwrite_regions=True)
    assert_lines(lines_of(page), two_directions().lines)
    assert reading_order(page)[0] == "picture"


@pytest.mark.parametrize("level", ["auto", "page"])
def test_a_second_run_changes_nothing(tmp_path, level):
    book = Book(tmp_path, two_directions().image()[::-1, ::-1])

    def all_three():
        book.run("deskew")
        book.run("lines", operation_level=level, line_images=True)
        return content_of(book.run("script"))

    assert all_three() == all_three()


def test_line_images_are_level_and_reach_the_next_processor(tmp_path):
    book = Book(tmp_path, simple(-120).image())
    book.run("lines", line_images=True)
    page, *parent = book.as_core_sees()
    region = book.workspace.image_from_segment(page.TextRegion[0], *parent)
    for line, drawn in zip(page.TextRegion[0].TextLine, simple().lines, strict=True):
        image, transform = book.workspace.image_from_segment(line, *region)
        assert transform["features"] == "dewarped"
        assert image.width == pytest.approx(drawn.centre.length, abs=40)
        assert image.height < 55
    assert_valid(tmp_path)

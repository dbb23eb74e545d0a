import pytest
from drawing import block, sheet_of, simple
from helpers import Book, assert_valid, coords

ARABIC, LATIN = "Arab - Arabic", "Latn - Latin"
WHOLE = coords(0, 0, 1000, 1000)


def mixed():
    return sheet_of((block("Arab", 8), (500, 330)), (block(lines=2), (500, 800), 10)).image()


@pytest.mark.parametrize("method", ["learned", "gabor"])
def test_labels_page_regions_and_lines(tmp_path, method):
    book = Book(tmp_path, mixed())
    book.run("lines")
    page = book.run("script", method=method)
    assert (page.get("primaryScript"), page.get("secondaryScript")) == (ARABIC, LATIN)
    assert [line.get("primaryScript") for line in page.iter("{*}TextLine")] == [ARABIC] * 8 + [LATIN] * 2
    regions = [(region.get("primaryScript"), region.get("production")) for region in page.iter("{*}TextRegion")]
    assert regions == [(ARABIC, "printed"), (LATIN, "printed")]
    assert all("tfskewScript {confidence:" in node.get("custom") for node in (page, *page.iter("{*}TextLine")))
    assert_valid(tmp_path)


@pytest.mark.parametrize("content", ["", f'<TextRegion id="r">{WHOLE}</TextRegion>'])
def test_needs_no_lines_and_adds_none(tmp_path, content):
    page = Book(tmp_path, simple(20, "Arab").image(), content=content).run("script")
    assert {node.get("primaryScript") for node in (page, *page)} == {ARABIC}
    assert page.find(".//{*}TextLine") is None


def test_a_line_without_text_stays_unlabelled(tmp_path):
    image = simple().image()
    image[918:922, 100:900] = 0
    lines = [f'<TextLine id="l{y}">{coords(100, y, 900, y + 42)}</TextLine>' for y in (360, 800, 900)]
    page = Book(tmp_path, image, content=f'<TextRegion id="r">{WHOLE}{"".join(lines)}</TextRegion>').run("script")
    assert [line.get("primaryScript") for line in page.iter("{*}TextLine")] == [LATIN, None, None]


def test_other_peoples_labels_stand_unless_overwritten(tmp_path):
    content = f'<TextRegion id="r" primaryScript="Grek - Greek" production="typewritten">{WHOLE}</TextRegion>'
    book = Book(tmp_path, simple().image(), content=content)
    labels = [
        [book.run("script", overwrite=flag)[0].get(n) for n in ("primaryScript", "production")]
        for flag in (False, True)
    ]
    assert labels == [["Grek - Greek", "typewritten"], [LATIN, "printed"]]

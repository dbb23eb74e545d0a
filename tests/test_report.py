"""The report, in a real browser."""

import io
import json
import shutil

import numpy as np
import pytest
from drawing import assert_angle, face, require, sheet_of, simple
from helpers import Book, coords, region_xml, tfskew
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from ocrd_tfskew import estimate_orientation
from ocrd_tfskew.page.documents import read_document
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.report.index import write_index
from ocrd_tfskew.report.summary import summarise

MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    images = {
        f"1 {MARKUP}.png": simple(-120),
        "2.png": sheet_of((paragraph(["69"], face(size=48)), (500, 900))),
        "3.png": simple(4),
    }
    for name, sheet in images.items():
        Image.fromarray(sheet.image()).save(folder / name)
    assert tfskew(folder, "-o", folder / "out") == 0
    return folder / "out" / "report"


@pytest.fixture(scope="module")
def browser():
    chromium = require(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def tab(browser):
    tab, problems = browser.new_page(viewport={"width": 1400, "height": 900}), []
    tab.on("pageerror", lambda error: problems.append(error))
    tab.on("console", lambda message: message.type == "error" and problems.append(message.text))
    tab.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request.url))
    yield tab
    tab.close()
    assert problems == []


def view_box(tab):
    return [float(value) for value in tab.get_attribute("#page", "viewBox").split()]


def test_doubtful_pages_come_first_with_their_reasons_and_names_stay_text(report, tab):
    tab.goto((report / "index.html").as_uri())
    expect(tab.locator(".card strong")).to_have_text(["2.png", f"1 {MARKUP}.png", "3.png"])
    expect(tab.locator(".card").first).to_contain_text("unsure which way is up")
    expect(tab.locator(".card.doubtful")).to_have_count(1)
    expect(tab.locator(".card img")).to_have_count(3)


def test_a_page_opens_with_its_regions_only_and_the_angle_is_explained(report, tab):
    tab.goto((report / "index.html").as_uri() + "#2")
    expect(tab.locator("#page g.zones text")).to_have_text(["paragraph"])
    for layer in ("zones", "polygons", "baselines", "order", "script"):
        expect(tab.locator(f"#page g.{layer}")).to_be_visible(visible=layer == "zones")
        tab.click(f"[data-layer={layer}]")
        expect(tab.locator(f"#page g.{layer}")).to_be_visible(visible=layer != "zones")
    curve = np.array([pair.split(",") for pair in tab.get_attribute("#energy polyline", "points").split()], float)
    assert curve[curve[:, 1].argmin(), 0] == pytest.approx(float(tab.get_attribute("#energy line", "x1")), abs=1)
    assert tab.evaluate("document.getElementById('picture').decode().then(() => true)")


def test_a_clicked_line_is_shown_straight_and_upright(report, tab):
    tab.goto((report / "index.html").as_uri() + "#2")
    tab.locator("#page .targets polygon").nth(2).click()
    expect(tab.locator("#line-facts")).to_contain_text("region0001_line0003")
    strip = np.asarray(Image.open(io.BytesIO(tab.locator("#strip").screenshot())).convert("L"))
    found = estimate_orientation(np.pad(strip[2:-2, 2:-2], 60, constant_values=245))
    assert_angle(found.angle, 0, within=1)
    assert found.sure_upright


def test_the_mouse_zooms_and_pans(report, tab):
    tab.goto((report / "index.html").as_uri() + "#2")
    tab.mouse.move(500, 400)
    tab.mouse.wheel(0, -400)
    expect(tab.locator("#page")).not_to_have_attribute("viewBox", "0 0 1000 1000")
    left, _, width, _ = view_box(tab)
    tab.mouse.down()
    tab.mouse.move(400, 400)
    tab.mouse.up()
    assert width < 600
    assert view_box(tab)[0] > left + 20


def test_everything_works_from_the_keyboard(report, tab):
    tab.goto((report / "index.html").as_uri())
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator("#name")).to_contain_text(MARKUP)
    tab.keyboard.press("ArrowRight")
    expect(tab.locator("#name")).to_contain_text("3.png")
    expect(tab.locator("#page .targets polygon")).to_have_count(6)
    for key in ("ArrowDown", "ArrowDown", "+", "Shift+ArrowRight", "1"):
        tab.keyboard.press(key)
    expect(tab.locator("#line-facts")).to_contain_text("line0002")
    expect(tab.locator("#page g.zones")).to_be_hidden()
    assert view_box(tab) == pytest.approx([232, 143, 714, 714], abs=1)
    tab.keyboard.press("Escape")
    expect(tab.locator(".card").nth(2)).to_be_focused()


def test_a_lean_report_shows_the_linked_scan(tab, tmp_path):
    Image.fromarray(simple().image()).save(tmp_path / "a.jpg")
    assert tfskew(tmp_path / "a.jpg", "-o", tmp_path / "out", "--lean") == 0
    tab.goto((tmp_path / "out" / "report" / "index.html").as_uri() + "#1")
    tab.locator("#page .targets polygon").nth(2).click()
    expect(tab.locator("#strip")).to_be_visible()
    assert tab.evaluate("view.image.naturalWidth") == 1000


def test_writing_without_lines_comes_first_in_its_own_colour_and_a_blank_page_is_no_doubt(tab, tmp_path, monkeypatch):
    monkeypatch.setattr("ocrd_tfskew.lines.judging.judge.WRITING", 2)  # a judge that rejects every line
    monkeypatch.setattr("ocrd_tfskew.lines.judging.judge._CLEAR", 2)
    Image.new("L", (500, 500), 245).save(tmp_path / "1.png")
    Image.fromarray(simple().image()).save(tmp_path / "2.png")
    assert tfskew(tmp_path, "-o", tmp_path / "out") == 0
    tab.goto((tmp_path / "out" / "report" / "index.html").as_uri())
    expect(tab.locator(".card strong")).to_have_text(["2.png", "1.png"])
    expect(tab.locator(".card.doubtful .doubts")).to_have_text(["writing but no lines"])
    red, green, _ = (
        np.asarray(Image.open(tmp_path / "out/report/pages/P0002_2.thumb.jpg")).astype(int).transpose(2, 0, 1)
    )
    assert (red - green)[100:140, 70:150].mean() > 60 > (red - green)[:60].max()
    tab.locator(".card").first.click()
    expect(tab.locator("#page g.uncovered")).to_be_visible()


def test_a_thousand_pages_load_only_what_is_in_view(report, tab, tmp_path):
    first = json.loads((report / "data.js").read_text().partition("=")[2].rstrip(";\n"))["pages"][-1]
    (tmp_path / "pages").mkdir()
    for n in range(1000):
        shutil.copyfile(report / "pages" / f"{first['page_id']}.thumb.jpg", tmp_path / "pages" / f"P{n}.thumb.jpg")
    requested = []
    tab.on("request", lambda request: requested.append(request.url))
    tab.goto(write_index(tmp_path, "many", [first | {"page_id": f"P{n}"} for n in range(1000)], []).as_uri())
    expect(tab.locator(".card")).to_have_count(1000)
    assert sum("/pages/" in url and url.endswith(".js") for url in requested) == 0
    assert tab.evaluate("[...document.images].filter((image) => image.naturalWidth).length") < 200


def test_reports_on_anyones_workspace_and_their_text_stays_text(tab, tmp_path, capsys):
    text = f"</script>{MARKUP} & نص"
    escaped = text.replace("&", "&amp;").replace("<", "&lt;")
    line = (
        f'<TextLine id="l">{coords(180, 360, 820, 400)}<TextEquiv><Unicode>{escaped}</Unicode></TextEquiv></TextLine>'
    )
    Book(tmp_path, simple().image(), content=f'<TextRegion id="r">{coords(100, 300, 900, 700)}{line}</TextRegion>')
    assert tfskew("report", tmp_path, "-I", "NONE") == 1
    assert "groups with PAGE files: G0" in capsys.readouterr().err
    assert tfskew("report", tmp_path) == 0
    tab.goto((tmp_path / "report-G0" / "index.html").as_uri() + "#1")
    tab.locator("#page .targets polygon").click()
    expect(tab.locator("#line-text")).to_have_text(text)
    expect(tab.locator("#strip")).to_be_visible()


@pytest.mark.parametrize(("attribute", "production"), [("", None), ('production="printed"', "printed")])
def test_a_few_short_notes_do_not_give_a_page_its_production(tmp_path, attribute, production):
    notes = [f'<TextLine id="n{n}" production="typewritten">{coords(0, 0, 90, 20)}</TextLine>' for n in range(3)]
    text = f'<TextLine id="l" {attribute}>{coords(0, 50, 900, 90)}</TextLine>'
    book = Book(tmp_path, simple().image(), content=region_xml("r", 0, 0, 999, 999, content="".join(notes) + text))
    assert summarise(read_document(book.path()).Page, "P0", "0.png")["production"] == production

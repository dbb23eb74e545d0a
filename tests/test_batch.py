"""What a run of `tfskew` leaves, and how it goes on."""

import csv
import json
import subprocess
import time

import numpy as np
import pytest
from drawing import assert_angle, assert_lines, block, sheet_of, simple
from helpers import Book, assert_valid, command, content_of, coords, lines_of, page_xml, region_xml, results, tfskew
from lxml import etree
from PIL import Image

from ocrd_tfskew.page.stored_lines import read_stored_page

ANGLES = (0, 25, 100, -170, -40, 5)


@pytest.fixture
def scans(tmp_path):
    (tmp_path / "scans").mkdir()
    for n, angle in enumerate(ANGLES):
        Image.fromarray(simple(angle).image()).save(tmp_path / "scans" / f"{n}.png")
    return tmp_path / "scans"


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "lock"}


@pytest.mark.lowest
def test_gives_what_the_three_processors_give(tmp_path):
    image = sheet_of((block("Arab"), (500, 330), 175), (block(lines=2), (500, 800), 10)).image()
    theirs = Book(tmp_path / "book", image).run("deskew", "lines", "script")
    assert tfskew(tmp_path / "book" / "0.png", "-o", tmp_path / "out") == 0
    (ours,) = results(tmp_path / "out")
    names = ("id", "orientation", "points", "primaryScript", "secondaryScript", "production", "comments")
    assert [[n.get(a) for a in names] for n in ours.iter()] == [[n.get(a) for a in names] for n in theirs.iter()]
    assert Image.open(tmp_path / "out" / "overlays" / "P0001_0.jpg").size == (1000, 1000)


def test_two_jobs_give_what_one_gives(scans, tmp_path):
    assert tfskew(scans, "-o", tmp_path / "one") == 0
    assert command("tfskew", scans, "-o", tmp_path / "two", "--jobs", 2).returncode == 0
    assert [*map(content_of, results(tmp_path / "two"))] == [*map(content_of, results(tmp_path / "one"))]
    assert (tmp_path / "two" / "pages.csv").read_bytes() == (tmp_path / "one" / "pages.csv").read_bytes()


def test_no_other_thread_runs_when_the_workers_are_forked(scans, tmp_path):
    script = (
        "import os, sys, threading; from ocrd_tfskew.cli.main import main;"
        "os.register_at_fork(before=lambda: print('threads', threading.active_count(), flush=True)); main()"
    )
    done = command("python", "-c", script, scans / "0.png", scans / "1.png", "-o", tmp_path / "out", "--jobs", 2)
    assert [line for line in done.stdout.splitlines() if line.startswith("threads")] == ["threads 1"] * 2


def test_a_second_run_changes_nothing_even_inside_the_input_folder(scans):
    assert tfskew(scans, "-o", scans / "out", "--alto") == 0
    before = snapshot(scans)
    assert tfskew(scans, "-o", scans / "out", "--alto") == 0
    assert snapshot(scans) == before


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_killed_run_leaves_a_valid_workspace_and_goes_on(scans, tmp_path, jobs):
    out = tmp_path / "out"
    with subprocess.Popen(["tfskew", scans, "-o", out, "--jobs", str(jobs)], stderr=subprocess.DEVNULL) as process:
        while not (done := list(out.glob(".tfskew/P*.json"))) and process.poll() is None:
            time.sleep(0.005)
        process.kill()
    assert len(list(out.glob(".tfskew/P*.json"))) < len(ANGLES)
    assert_valid(out)
    written = done[0].stat().st_mtime_ns
    assert tfskew(scans, "-o", out) == 0
    assert done[0].stat().st_mtime_ns == written
    for page, angle in zip(results(out), ANGLES, strict=True):
        assert_angle(float(page.get("orientation")), angle)
    assert len(etree.parse(out / "mets.xml").findall(".//{*}file")) == 3 * len(ANGLES)
    assert_valid(out)


def test_changed_and_new_scans_are_done_and_other_processors_work_is_kept(scans, tmp_path):
    out = tmp_path / "out"
    assert tfskew(scans / "2.png", scans / "4.png", "-o", out) == 0
    assert command("ocrd-dummy", "-I", "OCR-D-SEG-TFSKEW", "-O", "THEIRS", cwd=out).returncode == 0
    Image.new("L", (300, 300), 255).save(scans / "4.png")
    assert tfskew(scans / "1.png", scans / "4.png", "-o", out) == 0
    mets = etree.parse(out / "mets.xml")
    assert [div.get("LABEL")[-5:] for div in mets.iterfind(".//{*}div[@TYPE='page']")] == ["1.png", "2.png", "4.png"]
    assert len(mets.find(".//{*}fileGrp[@USE='THEIRS']")) == 2
    assert [len(lines_of(page)) for page in results(out)] == [6, 0, 6]


@pytest.mark.parametrize("words", [lambda scans: [scans], lambda scans: ["demo"]])
def test_never_writes_into_a_folder_that_it_did_not_make(scans, tmp_path, capsys, words):
    Book(tmp_path / "theirs", simple().image())
    before = snapshot(tmp_path)
    assert tfskew(*words(scans), "-o", tmp_path / "theirs") == 1
    assert "was not made by this command" in capsys.readouterr().err
    assert snapshot(tmp_path) == before


@pytest.mark.lowest
def test_exports_come_from_the_stored_page_with_its_corrections(scans, tmp_path):
    out = tmp_path / "out"
    assert tfskew(scans / "2.png", "-o", out) == 0
    (path,) = out.glob("OCR-D-SEG-TFSKEW/*.xml")
    path.write_text(path.read_text().replace("region0001_line0002", "corrected"))
    assert tfskew(scans / "2.png", "-o", out, "--alto", "--line-images") == 0
    images = sorted(out.glob("lines/P0001_2/*.png"))
    assert [image.name for image in images][:2] == ["0001_region0001_line0001.png", "0002_corrected.png"]
    assert [Image.open(image).width > 8 * Image.open(image).height for image in images] == [True] * 6
    alto = read_stored_page(next(out.glob("OCR-D-SEG-ALTO/*.xml")))
    assert_lines([(line.polygon, line.baseline) for line in alto.lines], simple(100).lines, ordered=True)
    assert (path.parent / read_stored_page(path).image_name).is_file()  # where kraken looks
    assert alto.find_image().read_bytes() == (scans / "2.png").read_bytes()
    assert_valid(out)


def test_the_index_of_line_images_tells_the_main_text_from_the_glosses(tmp_path):
    sheet = sheet_of((block(lines=10), (600, 400)), (block(lines=2, size=22), (130, 450), 90))
    Image.fromarray(sheet.image()).save(tmp_path / "a.png")
    assert tfskew(tmp_path / "a.png", "-o", tmp_path / "out", "--line-images") == 0
    folder = tmp_path / "out" / "lines" / "P0001_a"
    rows = list(csv.DictReader((folder / "index.csv").read_text("utf-8-sig").splitlines()))
    assert [row["file"] for row in rows] == sorted(image.name for image in folder.glob("*.png"))
    assert [(row["region"], row["type"]) for row in rows] == [("region0001", "paragraph")] * 10 + [
        ("region0002", "marginalia")
    ] * 2


@pytest.mark.parametrize("suffix", [".jpg", ".webp", ".tif"])
def test_a_lean_workspace_is_valid_has_the_same_lines_and_is_smaller_than_its_input(tmp_path, suffix):
    scan = tmp_path / f"scan{suffix}"
    grain = np.random.default_rng(0).integers(0, 20, (1000, 1000), np.uint8)
    Image.fromarray(simple(100).image() - grain).save(scan)
    assert tfskew(scan, "-o", tmp_path / "lean", "--lean") == tfskew(scan, "-o", tmp_path / "full") == 0
    (lean,), (full,) = results(tmp_path / "lean"), results(tmp_path / "full")
    assert (str(lines_of(lean)), lean.get("orientation")) == (str(lines_of(full)), full.get("orientation"))
    assert (
        sum(path.lstat().st_size for path in (tmp_path / "lean").rglob("*") if not path.is_dir()) < scan.stat().st_size
    )
    assert_valid(tmp_path / "lean")
    before = scan.read_bytes()
    assert tfskew(scan, "-o", tmp_path / "lean") == 0
    assert scan.read_bytes() == before


def test_help_loads_no_library():
    script = "import sys, ocrd_tfskew.cli.main; sys.exit(bool({'numpy', 'ocrd', 'PIL'} & set(sys.modules)))"
    assert command("python", "-c", script).returncode == 0


def true_lines(sheet, kind, scale=1):
    page, alto = "", ""
    for n, line in enumerate(sheet.lines):
        (left, y), (right, _) = (scale * line.baseline[[0, -1]]).astype(int)
        top, bottom = y - 28 * scale, y + 9 * scale
        baseline = f'<Baseline points="{left},{y} {right},{y}"/>'
        page += f'<TextLine id="l{n}">{coords(left, top, right, bottom)}{baseline}</TextLine>'
        alto += f'<TextLine HPOS="{left}" VPOS="{top}" WIDTH="{right - left}" HEIGHT="{bottom - top}" BASELINE="{y}"/>'
    if kind == "page":
        region = region_xml(
            "r", 0, 0, 999, 999, content=page, attributes='primaryScript="Latn - Latin" type="paragraph"'
        )
        return page_xml("C:\\scans\\0.png", (1000 * scale, 1000 * scale), region)
    return f"<alto><Description><fileName>0.png</fileName></Description><Layout><Page>{alto}</Page></Layout></alto>"


@pytest.mark.parametrize(("kind", "scale"), [("page", 1), ("page", 2), ("alto", 1)])
def test_evaluate_counts_found_and_missed_lines(scans, tmp_path, kind, scale):
    assert tfskew(scans / "0.png", "-o", tmp_path / "out") == 0
    truth = sheet_of((block(), (500, 500)), (block(lines=2), (500, 850)))  # two lines more than the scan has
    (tmp_path / "truth.xml").write_text(true_lines(truth, kind, scale), "utf-8-sig")
    assert tfskew("evaluate", tmp_path / "out", tmp_path / "truth.xml", "--json", tmp_path / "score.json") == 0
    total = json.loads((tmp_path / "score.json").read_text())["total"]
    assert total.pop("baseline") < 0.12
    assert total == {
        "true": 8,
        "found": 6,
        "recall": 0.75,
        "precision": 1,
        "F": 12 / 14,
        "upright": 1,
        "script": 1 if kind == "page" else None,
        "type": 1 if kind == "page" else None,
    }


def test_evaluate_says_when_a_page_has_no_result(scans, tmp_path, capsys):
    assert tfskew(scans / "1.png", "-o", tmp_path / "out") == 0
    (tmp_path / "truth.xml").write_text(true_lines(simple(), "alto"))
    assert tfskew("evaluate", tmp_path / "out", tmp_path / "truth.xml") == 1
    assert "truth.xml: there is no result for its image '0.png'" in capsys.readouterr().err

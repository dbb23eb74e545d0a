"""Real pages, if they are there. Training saw most of them, so this guards against breakage and measures nothing."""

import json
import os
import sys
from pathlib import Path

import cv2
import pytest
from helpers import assert_valid, command, results, tfskew

from ocrd_tfskew import segment_lines
from ocrd_tfskew.images.pixels import read_pixels
from ocrd_tfskew.ink.grey import to_grey

SHARED = Path(os.environ.get("SHARED", Path(__file__).resolve().parents[2] / "shared"))
pytestmark = pytest.mark.skipif(not (SHARED / "corpus").is_dir(), reason="needs the corpus in ../shared")


def scored(scorer, folder, *options):
    done = command(sys.executable, "-B", SHARED / "bench" / scorer, "--json", folder / "score.json", *options)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "score.json").read_text())


@pytest.mark.parametrize(
    ("finder", "floors"),
    [
        ("learned", {"moc": 0.8, "ahte": 0.97, "latin-print": 0.97}),
        ("paving", {"moc": 0.6, "ahte": 0.7, "latin-print": 0.9}),
    ],
)
def test_lines(tmp_path, finder, floors):
    rows = scored(
        "lines.py",
        tmp_path,
        "--sets",
        ",".join(floors),
        "--limit",
        3,
        "--run",
        f"ocrd-tfskew-segment-lines -P finder {finder}",
    )
    assert {name: row["F"] for name, row in rows.items() if row["F"] < floors[name]} == {}


def test_a_librarys_caption_beside_the_scan_is_no_line_but_leaves_a_trace():
    truth = json.loads((file := SHARED / "corpus/arabic-hand/leipzig-vollers-393-1.json").read_bytes())
    pixels = read_pixels(file.with_name(truth["image"]))
    layout, band = segment_lines(pixels), pixels.shape[1] / 4
    assert (len(layout.lines), min(line.polygon[:, 0].min() for line in layout.lines) > band) == (7, True)
    assert sum(centre[:, 0].max() < band for centre in layout.rejected) >= 4


def test_a_short_letter_keeps_its_lines_when_it_fades_although_the_leafs_edges_are_longer():
    pixels = to_grey(read_pixels(SHARED / "library/arabic-letters/albatross-8.webp"))
    faded = cv2.putText(pixels // 8 + 200, "Received 1923", (100, len(pixels) - 40), cv2.FONT_HERSHEY_COMPLEX, 2, 20, 4)
    assert len(segment_lines(faded).lines) >= len(segment_lines(pixels).lines)


def test_vowelled_print_has_no_glosses_and_its_footnotes_stand_under_their_rule():
    layout = segment_lines(read_pixels(SHARED / "corpus/arabic-print/adab-3.jpg"))
    notes = [(zone.type, len(zone.lines)) for zone in layout.zones if zone.type in ("marginalia", "footnote")]
    assert notes == [("footnote", 2)]


def test_orientation(tmp_path):
    rows = scored("skew.py", tmp_path, "--sets", "arabic-hand,latin-hand", "--limit", 3, "--angles", 2)
    assert [(row["upright"], row["gross"]) for row in rows.values()] == [(1, 0)] * 2


def test_one_page_of_each_set_gives_a_valid_workspace_and_its_script(tmp_path):
    files = [min(folder.glob("*.json")) for folder in sorted((SHARED / "corpus").iterdir()) if folder.is_dir()]
    truths = [json.loads(file.read_bytes()) for file in files]
    assert (
        tfskew(*(file.with_name(truth["image"]) for file, truth in zip(files, truths, strict=True)), "-o", tmp_path)
        == 0
    )
    assert [page.get("primaryScript")[:4] for page in results(tmp_path)] == [truth["script"] for truth in truths]
    assert_valid(tmp_path)

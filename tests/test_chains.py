"""Between other people's processors: the real ones."""

import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from drawing import assert_lines, face, require, sheet_of
from helpers import Book, assert_valid, command, lines_of, points
from lxml import etree
from PIL import Image
from rapidfuzz.distance import Levenshtein
from shapely import Point, Polygon

from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.texts import ARABIC_LINES, LATIN_LINES, shortened

pytestmark = pytest.mark.peers
ANGLES = (0, 35, 90, 180, -120)


@pytest.fixture(autouse=True)
def _tesseract(monkeypatch):
    folders = [Path(os.environ.get("TESSDATA_PREFIX", ".")), *Path("/usr/share/tesseract-ocr").glob("*/tessdata")]
    data = require([folder for folder in folders if (folder / "ara.traineddata").exists()], "Tesseract's Arabic model")
    require(shutil.which("ocrd-tesserocr-recognize"), "ocrd-tesserocr")
    monkeypatch.setenv("TESSDATA_PREFIX", str(data[0]))
    monkeypatch.setenv("OMP_THREAD_LIMIT", "1")


def blocks(script):
    texts = shortened(ARABIC_LINES + ARABIC_LINES[:3] if script == "Arab" else LATIN_LINES + LATIN_LINES[:3], 7)
    font = face(script, 34, "NotoNaskhArabic-Regular.ttf" if script == "Arab" else "DejaVuSerif.ttf")
    return [paragraph(texts[3 * n : 3 * n + 3], font, 1.8) for n in range(5)]


def error_rate(page, drawn):
    """A drawn line that no found line holds counts as all wrong."""
    read = [(Polygon(points(n)), n.findtext("{*}TextEquiv/{*}Unicode") or "") for n in page.iter("{*}TextLine")]
    errors = 0
    for line in drawn:
        middle = Point(line.centre.points[len(line.centre.points) // 2])
        errors += Levenshtein.distance(next((text for shape, text in read if shape.contains(middle)), ""), line.text)
    return errors / sum(len(line.text) for line in drawn)


@pytest.mark.parametrize("line_images", [False, True])
def test_tesseract_reads_turned_blocks_as_well_as_level_ones(tmp_path, line_images):
    centres = [(500 + 950 * (n % 4), 500 + 950 * (n // 4)) for n in range(10)]
    texts = blocks("Latn") + blocks("Arab")
    sheets = [
        sheet_of(*zip(texts, centres, angles * 2, strict=True), size=(3850, 2900)) for angles in ((0,) * 5, ANGLES)
    ]
    book = Book(tmp_path, *(sheet.image(255, 0) for sheet in sheets))
    recognise = "tesserocr-recognize -P segmentation_level word -P textequiv_level line -P raw_lines true -P model eng"
    models = {'starts-with(@primaryScript,"Arab")': "ara", 'starts-with(@primaryScript,"Latn")': "eng"}
    by_script = f"-P xpath_model '{json.dumps(models)}'"
    book.run("deskew")
    book.run("lines", line_images=line_images)
    book.run("script")
    book.process(f"{recognise} {by_script}")
    for part in (slice(0, 15), slice(15, 30)):
        level, turned = (error_rate(book.page(f"P{n}"), sheet.lines[part]) for n, sheet in enumerate(sheets))
        assert level < 0.06
        assert turned <= level + 0.02


def test_tesseract_reads_the_same_text_without_our_upright_copy(tmp_path):
    sheet, texts = (
        sheet_of((paragraph(LATIN_LINES, face("Latn", 32, "DejaVuSerif.ttf")), (750, 750), 97), size=(1500, 1500)),
        [],
    )
    for derived in (True, False):
        book = Book(tmp_path / str(derived), sheet.image(255, 0))
        book.run("deskew", derived_images=derived)
        book.run("lines")
        book.process("tesserocr-recognize -P textequiv_level line -P raw_lines true -P model eng")
        assert len(list(book.folder.glob("G1/*.png"))) == derived
        texts.append([line.findtext("{*}TextEquiv/{*}Unicode") for line in book.page().iter("{*}TextLine")])
    assert texts[0] == texts[1] == list(LATIN_LINES)


def test_after_tesseracts_crop_and_regions_and_before_extraction_and_alto(tmp_path):
    texts = [paragraph(LATIN_LINES[n : n + 6], face("Latn", 32, "DejaVuSerif.ttf")) for n in (0, 6)]
    sheet = sheet_of((texts[0], (850, 600), 2), (texts[1], (850, 1200), 2), size=(1700, 2000))
    book = Book(tmp_path, sheet.image(255, 0))
    book.process(
        "tesserocr-crop -P dpi 300",
        "tfskew-deskew",
        "tesserocr-segment-region -P dpi 300 -P find_tables false -P padding 5",
        "tfskew-segment-lines",
        "tfskew-script-id",
    )
    page, last = book.page(), f"G{book.steps}"
    assert page.find("{*}Border") is not None
    assert_lines(lines_of(page), sheet.lines)
    assert_valid(tmp_path, include_fileGrp=[last])  # Tesseract's own groups are not valid
    done = command(
        "ocrd",
        "process",
        f"segment-extract-lines -I {last} -O LINES -P output-types '[\"json\"]'",
        f"page2alto-transform -I {last} -O ALTO -P check_words false",
        cwd=tmp_path,
    )
    assert done.returncode == 0, done.stderr
    sizes = np.array([Image.open(path).size for path in tmp_path.glob("LINES/*.png")])
    assert len(sizes) == 12
    assert np.all((sizes[:, 0] > 800) & (sizes[:, 1] < 50))
    assert len(etree.parse(next(tmp_path.glob("ALTO/*.xml"))).findall(".//{*}TextLine")) == 12

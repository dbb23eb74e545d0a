"""What earlier releases stored still opens, whole. Never change the files in stored/."""

import json
import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from drawing import assert_lines, shapes_of, simple
from helpers import Book, assert_valid, content_of, tfskew
from lxml import etree
from PIL import Image

from ocrd_tfskew import analyse
from ocrd_tfskew.models.loader import FOLDER, run_model
from ocrd_tfskew.page.documents import read_document
from ocrd_tfskew.report.summary import summarise
from ocrd_tfskew.script.gabor import References

VERSIONS = sorted(Path(__file__).with_name("stored").iterdir())


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_stored_page_is_understood_and_kept(folder, tmp_path):
    summary = summarise(read_document(folder / "0.xml").Page, "P0", "0.png")
    assert (summary["orientation"], summary["lines"], summary["script"]) == (pytest.approx(100, abs=0.3), 3, "Latn")
    assert min(summary[f"{name}_confidence"] for name in ("orientation", "upright", "script")) > 0.5
    book = Book(tmp_path, Image.open(folder / "0.png"), content="")
    shutil.copy(folder / "0.xml", tmp_path)
    assert content_of(book.page()) == content_of(book.run("lines", "script"))


def test_stored_gabor_references_load():
    assert References.load(VERSIONS[0] / "gabor.npz").features.shape == (3, 32)


def test_a_folder_of_format_1_goes_on_without_redoing_its_pages(tmp_path):
    out, scan = (
        shutil.copytree(VERSIONS[0] / "folder", tmp_path / "out"),
        Path(shutil.copy(VERSIONS[0] / "0.png", tmp_path)),
    )
    ledger, record = out / ".tfskew" / "pages.json", json.loads((out / ".tfskew" / "P0001_0.json").read_text())
    ledger.write_text(ledger.read_text().replace("/data/scans", str(tmp_path.resolve())))
    os.utime(scan, ns=(json.loads(record["made_from"])[0][1],) * 2)
    (page,) = out.glob("OCR-D-SEG-TFSKEW/*.xml")
    before = page.read_bytes()
    assert tfskew(scan, "-o", out) == 0
    assert page.read_bytes() == before
    assert len((out / "lines" / "P0001_0" / "index.csv").read_text().splitlines()) == 4
    assert etree.parse(next(out.glob("OCR-D-SEG-ALTO/*.xml"))).findtext(".//{*}fileName") == "OCR-D-IMG_P0001_0.png"
    assert_valid(out)


@pytest.fixture(scope="module")
def first_models(tmp_path_factory):
    """The model files of the first release, which are too large to keep twice."""
    folder = tmp_path_factory.mktemp("models")
    for kind in ("lines", "strips"):
        words = "git", "show", f"ded7599:ocrd_tfskew/models/{kind}.onnx"
        shown = subprocess.run(words, cwd=Path(__file__).parent, capture_output=True, check=False)
        if shown.returncode:
            pytest.skip("needs the git history")
        (folder / f"{kind}.onnx").write_bytes(shown.stdout)
    return folder


@pytest.mark.parametrize("script", ["Arab", "Latn"])
def test_models_of_format_1_still_work(first_models, script):
    sheet = simple(-150, script)
    found = analyse(sheet.image(), line_model=first_models / "lines.onnx", strip_model=first_models / "strips.onnx")
    assert_lines(shapes_of(found.layout), sheet.lines, ordered=True)
    assert (round(found.orientation.angle), found.layout.script.script) == (-150, script)


@pytest.mark.skipif(not find_spec("torch"), reason="needs the train extra; run 'make deps-train'")
@pytest.mark.parametrize("kind", ["lines", "strips"])
def test_training_starts_where_a_model_of_any_format_stands(first_models, tmp_path, kind):
    import torch

    from ocrd_tfskew.training.recipes import RECIPES
    from ocrd_tfskew.training.weights import export, load_weights

    ink = (simple().coverage[370:402, 200:520] / 255).astype(np.float32)
    torch.manual_seed(0)
    # The layers that format 1 lacks start small, but not at zero.
    for start, within in ((first_models / f"{kind}.onnx", 0.15), (FOLDER / f"{kind}.onnx", 1e-5)):
        load_weights(network := RECIPES[kind][0].network(), start)
        export(network, kind, tmp_path / f"{start.parent.name}.onnx")
        wanted = run_model(kind, start, ink)
        again = run_model(kind, tmp_path / f"{start.parent.name}.onnx", ink)[: len(wanted)]
        assert np.abs(again - wanted).mean() < within * np.abs(wanted).mean()

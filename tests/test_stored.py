"""What earlier releases stored still opens, whole. Never change the files in stored/."""

import shutil
from pathlib import Path

import pytest
from helpers import Book, content_of
from PIL import Image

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


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_stored_gabor_references_load(folder):
    assert References.load(folder / "gabor.npz").features.shape == (3, 32)

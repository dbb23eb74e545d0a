"""The same page in every form that `tfskew` takes, and files that it cannot take."""

import csv
import struct
import zlib

import cv2
import numpy as np
import pypdf
import pytest
from drawing import assert_angle, assert_lines, block, sheet_of, simple
from helpers import assert_valid, command, lines_of, results, tfskew
from PIL import Image, ImageOps

from ocrd_tfskew import segment_lines

SHEET = sheet_of((block(), (450, 400), 8), size=(900, 800))
GREY, PIXELS = Image.fromarray(SHEET.image()), SHEET.image()
BINARY = GREY.point(lambda value: 255 * (value > 150)).convert("1")


def with_exif(path, orientation, undo):
    exif = Image.Exif()
    exif[274] = orientation
    GREY.transpose(undo).save(path, exif=exif)


def transparent_palette(path):
    image = Image.fromarray((SHEET.coverage > 110).astype(np.uint8)).convert("P")
    image.putpalette([0, 0, 0, 20, 20, 20])
    image.save(path, transparency=0)


FORMS = {
    "1-bit.png": BINARY.save,
    "g4.TIF": lambda path: BINARY.save(path, compression="group4"),
    "lzw.tiff": lambda path: GREY.convert("RGB").save(path, compression="tiff_lzw"),
    "16-bit.png": Image.fromarray(PIXELS.astype(np.uint16) * 257).save,
    "12-bit.tif": Image.fromarray(PIXELS.astype(np.uint16) * 16).save,
    "12-bit colour.tif": lambda path: cv2.imwrite(str(path), np.dstack([PIXELS.astype(np.uint16) * 16] * 3)),
    "16-bit colour.png": lambda path: cv2.imwrite(str(path), np.dstack([PIXELS.astype(np.uint16) * 257] * 3)),
    "float.tif": Image.fromarray(PIXELS.astype(np.float32) / 255).save,
    "palette.png": GREY.convert("RGB").quantize(16).save,
    "transparent palette.png": transparent_palette,
    "alpha.png": Image.merge("RGBA", [Image.new("L", GREY.size)] * 3 + [Image.fromarray(SHEET.coverage)]).save,
    "cmyk.jpg": GREY.convert("CMYK").save,
    "صفحة أولى.JPG": lambda path: GREY.save(path, quality=50),
    "wavelet.jp2": GREY.save,
    "negative.png": ImageOps.invert(GREY).save,
    "dark.png": Image.fromarray(SHEET.image(paper=90, ink=35)).save,
    "scan.pdf": lambda path: GREY.save(path, resolution=150),
    "bilevel.PDF": lambda path: BINARY.save(path, resolution=400),
    "photo.jpg": lambda path: with_exif(path, 6, Image.Transpose.ROTATE_90),
    "mirrored.jpg": lambda path: with_exif(path, 5, Image.Transpose.TRANSPOSE),
    "flipped.jpg": lambda path: with_exif(path, 4, Image.Transpose.FLIP_TOP_BOTTOM),
    "turned.tif": lambda path: with_exif(path, 8, Image.Transpose.ROTATE_270),
    "misnamed.jpg": lambda path: GREY.save(path, "PNG"),
}


def table(folder):
    with (folder / "pages.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_result(tmp_path, name):
    FORMS[name](tmp_path / name)
    before = (tmp_path / name).read_bytes()
    assert tfskew(tmp_path / name, "-o", tmp_path / "out") == 0
    (page,) = results(tmp_path / "out")
    assert_angle(float(page.get("orientation")), 8)
    assert_lines(lines_of(page), SHEET.lines, ordered=True)
    assert page.get("primaryScript") == "Latn - Latin"
    assert (tmp_path / name).read_bytes() == before
    assert_valid(tmp_path / "out")


def test_dpi_changes_nothing_and_is_passed_on(tmp_path):
    for dpi in (None, 1, 72, 2400):
        GREY.save(tmp_path / f"{dpi}.png", **({"dpi": (dpi, dpi)} if dpi else {}))
    assert tfskew(tmp_path, "-o", tmp_path / "out") == 0
    pages = results(tmp_path / "out")
    assert len({str(lines_of(page)) for page in pages}) == 1
    assert Image.open(tmp_path / "out" / pages[2][0].get("filename")).info["dpi"][0] == pytest.approx(2400, abs=0.1)


@pytest.mark.parametrize("script", ["Arab", "Latn"])
@pytest.mark.parametrize("factor", [0.5, 3])
def test_resolution_changes_nothing(script, factor):
    sheet = simple(8, script)
    image = cv2.resize(
        sheet.image(), None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC
    )
    assert_lines(
        [(n.polygon / factor, n.baseline / factor) for n in segment_lines(image).lines], sheet.lines, ordered=True
    )


def test_pages_come_in_natural_order_and_like_names_stay_apart(tmp_path):
    def page(angle):
        return Image.fromarray(simple(angle).image())

    (tmp_path / "in" / "sub").mkdir(parents=True)
    for name, angle in {"p10.png": 40, "p2.jpg": 10, "p2.png": 20, "sub/p2.png": 90}.items():
        page(angle).save(tmp_path / "in" / name)
    page(50).save(tmp_path / "in" / "p11.tif", save_all=True, append_images=[page(60)])
    page(70).save(tmp_path / "in" / "p12.pdf", save_all=True, append_images=[page(80)])
    for stray in ("Thumbs.db", "._p2.jpg", "notes.txt"):
        (tmp_path / "in" / stray).write_text("no page")
    assert tfskew(tmp_path / "in", tmp_path / "in" / "p2.png", "-o", tmp_path / "out") == 0
    assert [round(float(row["orientation"])) for row in table(tmp_path / "out")] == [10, 20, 40, 50, 60, 70, 80, 90]


def png_header(width, height):
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks
    )


@pytest.mark.lowest
def test_each_bad_file_gets_one_line_and_the_good_one_is_done(tmp_path, capsys):
    GREY.save(tmp_path / "good.png")
    for suffix in ("jpg", "png", "tif", "jp2", "pdf"):
        GREY.save(tmp_path / f"cut.{suffix}")
    locked = pypdf.PdfWriter(clone_from=tmp_path / "cut.pdf")
    locked.encrypt("secret")
    locked.write(tmp_path / "locked.pdf")
    for path in tmp_path.glob("cut.*"):
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    for name, content in {"empty.png": b"", "text.jpg": b"no image", "huge.png": png_header(30000, 20000)}.items():
        (tmp_path / name).write_bytes(content)
    assert tfskew(tmp_path, tmp_path / "missing.tif", "-o", tmp_path / "out") == 1
    causes = {f"cut.{suffix}": "damaged" for suffix in ("jpg", "png", "tif", "jp2", "pdf")} | {
        "locked.pdf": "encrypted",
        "empty.png": "empty",
        "text.jpg": "not an image",
        "missing.tif": "No such file",
        "huge.png": "30000 x 20000 pixels is over the limit of 400 megapixels",
    }
    lines = [line.split("tfskew: ")[1] for line in capsys.readouterr().err.splitlines() if "tfskew: " in line]
    assert len(lines) == len(causes)
    for name, cause in causes.items():
        assert any(line.startswith(f"{tmp_path / name}: ") and cause in line.partition(": ")[2] for line in lines), name
    assert len(results(tmp_path / "out")) == 1
    assert sum(bool(row["error"]) for row in table(tmp_path / "out")) == len(causes)
    assert_valid(tmp_path / "out")


def test_names_stay_text_in_mets_and_csv(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ['=HYPERLINK("x");@1,<b>&.png', "bell\x07 100%s\udcff.png"]
    for name in names:
        GREY.rotate(-16, fillcolor=245).save(name)
    Image.new("L", (1, 1)).save(names[1])  # so that the name goes into a warning too
    done = command("tfskew", *names, "-o", "out", "--alto", "--line-images")
    assert done.returncode == 0
    assert "100%s\ufffd.png: no text found" in done.stderr
    rows = table(tmp_path / "out")
    assert [row["source"] for row in rows] == [f"'{names[0]}", "bell\ufffd 100%s\ufffd.png"]
    assert_angle(float(rows[0]["orientation"]), -8)
    assert_valid(tmp_path / "out")


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a > 150,
        lambda a: a / 255,
        lambda a: a.astype(np.uint16) * 16,
        lambda a: a[..., None],
        lambda a: np.dstack([a, a, a, np.full_like(a, 255)]),
        np.asfortranarray,
    ],
)
def test_arrays_of_any_kind(convert):
    assert_lines([(line.polygon, line.baseline) for line in segment_lines(convert(PIXELS)).lines], SHEET.lines)


@pytest.mark.parametrize("array", [np.zeros(5), np.zeros((0, 5)), np.zeros((3, 50, 50)), np.full((5, 5), "a")])
def test_an_array_that_is_no_image_is_refused(array):
    with pytest.raises(ValueError, match="expected an image"):
        segment_lines(array)

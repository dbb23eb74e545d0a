"""Scans inside PDFs, TIFFs and other containers come out whole and at their full resolution."""

import io
import json
import zlib

import cv2
import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from drawing import assert_angle, assert_lines, block, sheet_of
from helpers import Book, coords, lines_of, page_xml, region_xml, results, tfskew
from PIL import Image, ImageOps

from ocrd_tfskew.images.frames import upright, upright_points
from ocrd_tfskew.workspace.importing import import_page
from ocrd_tfskew.workspace.sources import find_sources

pytestmark = pytest.mark.lowest
SHEET = sheet_of((block(), (450, 400), 4), size=(900, 800))
PIXELS = SHEET.image()
COLOUR = np.dstack([PIXELS, PIXELS - PIXELS // 8, PIXELS - PIXELS // 4])
DEEP = COLOUR.astype(np.uint16) * 16
OPAQUE = np.dstack([DEEP, np.full_like(DEEP[..., 0], 65535)])
PREVIEW = PIXELS[::5, ::5]


def pages_in(path):
    sources, errors = find_sources([path], path.parent / "out")
    assert errors == []
    return [import_page(source) for source in sources]


def assert_same(found, wanted, within=2):
    assert found.shape == wanted.shape
    assert np.abs(found.astype(int) - wanted).mean() < within


def stream(entries, content):
    packed = zlib.compress(content)
    return f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n".encode() + packed + b"\nendstream"


def grey_image(pixels, entries=""):
    size = f"/Width {pixels.shape[1]} /Height {len(pixels)}"
    return stream(f"/Subtype /Image {size} /ColorSpace /DeviceGray /BitsPerComponent 8 {entries}", pixels.tobytes())


def stencil():
    return stream("/Subtype /Image /Width 900 /Height 800 /ImageMask true", np.packbits(PIXELS > 135, axis=1).tobytes())


def pdf(path, drawing, *objects, page="", catalogue=""):
    """One page of 216 x 192 units, which 900 x 800 pixels fill at 300 DPI. The objects are /O5, /O6 and so on."""
    names = " ".join(f"/O{n} {n} 0 R" for n in range(5, 5 + len(objects)))
    bodies = [
        f"<< /Type /Catalog /Pages 2 0 R {catalogue} >>".encode(),
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 216 192] /Contents 4 0 R {page}".encode()
        + f" /Resources << /XObject << {names} >> >> >>".encode(),
        stream("", drawing.encode()),
        *objects,
    ]
    content, table = b"%PDF-1.7\n", "0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(content):010} 00000 n \n"
        content += f"{number} 0 obj\n".encode() + body + b"\nendobj\n"
    count = len(bodies) + 1
    ending = f"xref\n0 {count}\n{table}trailer\n<< /Size {count} /Root 1 0 R >>\nstartxref\n{len(content)}\n%%EOF\n"
    path.write_bytes(content + ending.encode())
    return path


WHOLE, BLACK = "216 0 0 192 0 0 cm /O5 Do", np.zeros((200, 225), np.uint8)
FORM = "/Subtype /Form /BBox [0 0 900 800] /Matrix [0.5 0 0 0.5 0 0] /Resources << /XObject << /I 6 0 R >> >>"
PDFS = {
    "mask": (WHOLE, grey_image(BLACK, "/Mask 6 0 R"), stencil()),
    "soft mask": (WHOLE, grey_image(BLACK, "/SMask 6 0 R"), grey_image(SHEET.coverage)),
    "stencil": (f"{WHOLE} /O6 Do", grey_image(BLACK + 255), stencil()),
    "strips": (
        " ".join(f"q 216 0 0 48 0 {144 - 48 * n} cm /O{5 + n} Do Q" for n in range(4)),
        *map(grey_image, np.split(PIXELS, 4)),
    ),
    "scaled form": ("0.48 0 0 0.48 0 0 cm /O5 Do", stream(FORM, b"900 0 0 800 0 0 cm /I Do"), grey_image(PIXELS)),
    "fine logo": (f"q {WHOLE} Q 5 0 0 5 0 0 cm /O6 Do", grey_image(PIXELS), grey_image(BLACK + 245)),
}


@pytest.mark.parametrize("kind", PDFS)
def test_a_pdf_is_drawn_at_the_finest_resolution_of_its_scan(tmp_path, kind):
    (page,) = pages_in(pdf(tmp_path / "scan.pdf", *PDFS[kind]))
    assert page.dpi == pytest.approx(300)
    assert_same(255 * (page.pixels > 135), 255 * (PIXELS > 135), within=1)


def test_a_pdfs_user_unit_scales_its_page(tmp_path):
    (scan,) = pages_in(pdf(tmp_path / "scan.pdf", WHOLE, grey_image(PIXELS), page="/UserUnit 2"))
    (drawn,) = pages_in(pdf(tmp_path / "drawn.pdf", "10 10 50 50 re f", page="/UserUnit 2"))
    assert (scan.pixels.shape, scan.dpi) == ((800, 900), pytest.approx(150))
    assert (drawn.pixels.shape, drawn.dpi) == ((1600, 1800), pytest.approx(300))


def test_a_pdfs_form_fields_are_drawn(tmp_path):
    field = b"<< /Type /Annot /Subtype /Widget /FT /Tx /T (a) /V (Filled in) /Rect [20 90 200 120] /F 4 /P 3 0 R >>"
    font = "<< /Font << /Helv << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    form = f"/AcroForm << /Fields [5 0 R] /NeedAppearances true /DA (/Helv 20 Tf 0 g) /DR {font} >>"
    (page,) = pages_in(pdf(tmp_path / "form.pdf", "", field, page="/Annots [5 0 R]", catalogue=form))
    assert np.sum(page.pixels[300:425] < 100) > 2000


def tiff(path, *directories):
    with tifffile.TiffWriter(path) as file:
        for pixels, options in directories:
            file.write(pixels, metadata=None, **options)
    return path


@pytest.mark.parametrize(
    "directories",
    [
        [(PREVIEW, {"subfiletype": 1}), (PIXELS, {})],
        [(PIXELS, {}), (PREVIEW, {"subfiletype": 1})],
        [(PREVIEW, {}), (PIXELS, {})],
        [(PREVIEW, {"subfiletype": 1, "subifds": 1}), (PIXELS, {})],
        [(PIXELS, {"subifds": 1}), (PREVIEW, {"subfiletype": 1})],
        [(PIXELS, {"subfiletype": 1})],
    ],
    ids=["first", "last", "unmarked", "scan in a SubIFD", "preview in a SubIFD", "all marked"],
)
def test_a_preview_in_a_tiff_is_never_a_page(tmp_path, directories):
    (page,) = pages_in(tiff(tmp_path / "scan.tif", *directories))
    assert np.array_equal(page.pixels, PIXELS)
    assert np.array_equal(Image.open(io.BytesIO(page.content) if page.content else tmp_path / "scan.tif"), PIXELS)


PLANAR = {"photometric": "rgb", "planarconfig": "separate"}
DEEP_FORMS = {
    "planar.tif": lambda path: tiff(path, (np.moveaxis(COLOUR, 2, 0), PLANAR)),
    "planar 16.tif": lambda path: tiff(path, (np.moveaxis(COLOUR, 2, 0).astype(np.uint16) * 257, PLANAR)),
    "planar 12 lzw.tif": lambda path: tiff(path, (np.moveaxis(DEEP, 2, 0), PLANAR | {"compression": "lzw"})),
    "alpha 12.tif": lambda path: tiff(path, (OPAQUE, {"photometric": "rgb", "extrasamples": [2]})),
    "alpha 12.png": lambda path: cv2.imwrite(str(path), OPAQUE[..., [2, 1, 0, 3]]),
    "12.jp2": lambda path: path.write_bytes(imagecodecs.jpeg2k_encode(DEEP)),
    "alpha 12.jp2": lambda path: path.write_bytes(imagecodecs.jpeg2k_encode(OPAQUE)),
    "photo.heic": lambda path: pillow_heif.from_pillow(Image.fromarray(COLOUR)).save(path, quality=90),
}


@pytest.mark.parametrize("name", DEEP_FORMS)
def test_colour_of_any_depth_and_layout_decodes_to_the_same_pixels(tmp_path, name):
    DEEP_FORMS[name](tmp_path / name)
    assert_same(pages_in(tmp_path / name)[0].pixels, COLOUR)


@pytest.mark.parametrize("suffix", ["tif", "png", "jpg"])
def test_pixels_that_are_not_square_are_made_so(tmp_path, suffix):
    Image.fromarray(PIXELS).resize((900, 400)).save(tmp_path / f"fax.{suffix}", dpi=(200, 100))
    assert tfskew(tmp_path / f"fax.{suffix}", "-o", tmp_path / "out") == 0
    (page,) = results(tmp_path / "out")
    assert_angle(float(page.get("orientation")), 4)
    assert_lines(lines_of(page), SHEET.lines)
    assert Image.open(tmp_path / "out" / page.get("imageFilename")).info["dpi"] == pytest.approx((200, 200), abs=0.1)


@pytest.mark.parametrize(("tags", "dpi"), [({}, None), ({282: 300, 283: 300, 296: 2}, 300)])
def test_a_jpeg_has_only_the_dpi_that_it_states(tmp_path, tags, dpi):
    exif = Image.Exif()
    exif.update({274: 3, **tags})
    Image.fromarray(PIXELS).save(tmp_path / "photo.jpg", exif=exif)
    assert pages_in(tmp_path / "photo.jpg")[0].dpi == dpi


def test_the_processors_say_that_they_read_one_page_of_a_tiff(tmp_path, caplog):
    book = Book(tmp_path, PIXELS, suffix=".tif")
    tiff(tmp_path / "0.tif", (PIXELS, {}), (PIXELS[::-1], {}))
    assert_lines(lines_of(book.run("lines")), SHEET.lines)
    assert "0.tif has several pages, and only the first is read" in caplog.text


@pytest.mark.parametrize("orientation", range(1, 9))
def test_pixels_and_points_turn_as_a_viewer_turns_them(orientation):
    stored = np.arange(12, dtype=np.uint8).reshape(3, 4)
    image = Image.fromarray(stored)
    image.getexif()[274] = orientation
    shown = np.asarray(ImageOps.exif_transpose(image))
    ((x, y),) = upright_points(np.array([(3, 1)]), (4, 3), orientation)
    assert np.array_equal(upright(stored, orientation), shown)
    assert shown[y, x] == stored[1, 3]


@pytest.mark.parametrize(("orientation", "undo"), [(6, 8), (3, 3), (8, 6)])
@pytest.mark.parametrize("in_stored_pixels", [True, False])
def test_evaluate_turns_truth_that_was_drawn_on_the_stored_pixels(tmp_path, orientation, undo, in_stored_pixels):
    sheet, exif = sheet_of((block(), (450, 250)), size=(900, 800)), Image.Exif()
    exif[274] = orientation
    Image.fromarray(upright(sheet.image(), undo)).save(tmp_path / "photo.jpg", exif=exif)
    turn = undo if in_stored_pixels else 1
    ends = [line.baseline[[0, -1, -1, 0]] + np.outer((-28, -28, 9, 9), (0, 1)) for line in sheet.lines]
    boxes = [coords(*upright_points(corners, (900, 800), turn)) for corners in ends]
    region = region_xml(
        "r", 0, 0, 799, 799, content="".join(f'<TextLine id="l{n}">{b}</TextLine>' for n, b in enumerate(boxes))
    )
    (tmp_path / "truth").mkdir()
    (tmp_path / "truth" / "a.xml").write_text(page_xml("photo.jpg", (800, 900) if turn > 4 else (900, 800), region))
    assert tfskew(tmp_path / "photo.jpg", "-o", tmp_path / "out") == 0
    assert tfskew("evaluate", tmp_path / "out", tmp_path / "truth", "--json", tmp_path / "score.json") == 0
    assert json.loads((tmp_path / "score.json").read_text())["total"]["F"] == 1

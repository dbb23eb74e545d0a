"""Files, parameters and parallel pages, as the processors meet them."""

import json
import os
import re
import subprocess
import time

import numpy as np
import pytest
from drawing import assert_angle, assert_lines, simple
from helpers import PROCESSORS, Book, command, content_of, coords, lines_of, page_xml
from ocrd_modelfactory import page_from_file
from ocrd_utils import pushd_popd
from PIL import Image

from ocrd_tfskew import InputError
from ocrd_tfskew.models.loader import FOLDER


@pytest.mark.parametrize("form", ["12 bits in 16", "CMYK", "palette", "alpha"])
def test_forms_that_core_passes_on_unconverted(tmp_path, form):
    sheet = simple(-100)
    grey = Image.fromarray(sheet.image())
    image = {
        "12 bits in 16": Image.fromarray(sheet.image().astype(np.uint16) * 16),
        "CMYK": grey.convert("CMYK"),
        "palette": grey.convert("RGB").quantize(16),
        "alpha": Image.merge("LA", [Image.new("L", grey.size), Image.fromarray(sheet.coverage)]),
    }[form]
    book = Book(tmp_path, image, suffix=".tif")
    assert_lines(lines_of(book.run("deskew", "lines")), sheet.lines, ordered=True)
    assert np.median(Image.open(tmp_path / book.page()[0].get("filename"))) > 230


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_editors_save_them(tmp_path, encoding):
    book = Book(
        tmp_path,
        simple(5).image(),
        content=f'<TextRegion id="r" comments="عنوان">{coords(0, 0, 999, 999)}</TextRegion>',
    )
    (tmp_path / "p.json").write_text('{\n"operation_level": "region"\n}\n')
    for path in (tmp_path / "p.json", tmp_path / "mets.xml", tmp_path / "0.xml"):
        text = re.sub(r"<\?xml.*?\?>\s*", "", path.read_text())
        path.write_text(text.replace('imageFilename="', 'imageFilename=".\\'), encoding, newline="\r\n")
    done = command("ocrd-tfskew-deskew", "-I", "G0", "-O", "G1", "-p", "p.json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    book.steps = 1
    assert_angle(float(book.page()[0].get("orientation")), 5)
    assert book.page()[0].get("comments") == "عنوان"


@pytest.mark.parametrize("version", ["2010-03-19", "2013-07-15", "2017-07-15"])
def test_older_page_versions(tmp_path, version):
    book, box, extra = Book(tmp_path, simple().image(), content=""), coords(100, 300, 900, 700), ""
    if version < "2013":
        corners = [(100, 300), (900, 300), (900, 700), (100, 700)]
        box, extra = (
            "<Coords>{}</Coords>".format("".join(f'<Point x="{x}" y="{y}"/>' for x, y in corners)),
            'fontSize="12"',
        )
    script = "Latn - Latin" if version > "2016" else "Latin"
    text = page_xml(
        "0.png", (1000, 1000), f'<TextRegion id="r" primaryScript="{script}" {extra}>{box}</TextRegion>', "", version
    )
    (tmp_path / "0.xml").write_text(re.sub("<(/?)", r"<\1old:", text).replace("xmlns=", "xmlns:old="))
    (region,) = book.run("lines").iter("{*}TextRegion")
    assert_lines(lines_of(region), simple().lines)
    assert region.tag.endswith("2019-07-15}TextRegion")
    assert region.get("primaryScript") == "Latn - Latin"
    assert [float(style.get("fontSize")) for style in region.iter("{*}TextStyle")] == [12] * bool(extra)


def test_a_damaged_page_gets_one_line_and_the_others_are_done(tmp_path):
    Book(tmp_path, *[simple().image()] * 3)
    (tmp_path / "0.png").write_bytes((tmp_path / "0.png").read_bytes()[:3000])
    (tmp_path / "1.png").write_bytes(b"")
    env = os.environ | {"OCRD_MISSING_OUTPUT": "SKIP", "OCRD_MAX_MISSING_OUTPUTS": "-1"}
    log = command("ocrd-tfskew-segment-lines", "-I", "G0", "-O", "G1", cwd=tmp_path, env=env).stderr
    assert re.search(r"0\.png: the image is damaged \(.*truncated", log)
    assert "1.png: the file is empty" in log
    assert "Traceback" not in log
    assert [path.name for path in (tmp_path / "G1").iterdir()] == ["G1_2.xml"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<PcGts><Page", "not readable as XML"),
        ("<alto/>", "not a PAGE-XML file"),
        (page_xml("gone.png", (1000, 1000), ""), "gone.png: No such file"),
        (page_xml("0.png", (500, 500), ""), "has 1000 x 1000 pixels, but its PAGE file says 500 x 500"),
        (
            page_xml("0.png", (1000, 1000), '<TextRegion id="r"><Coords points="1,2 x"/></TextRegion>'),
            "not valid PAGE-XML",
        ),
    ],
)
def test_an_unusable_page_file_is_named_with_the_cause(tmp_path, text, cause):
    book = Book(tmp_path, simple().image(), content="")
    (tmp_path / "0.xml").write_text(text)
    with pytest.raises(InputError, match=cause):
        book.run("deskew")


@pytest.mark.parametrize(
    ("step", "parameter"),
    [
        ("deskew", {"min_confidence": 1.5}),
        ("deskew", {"method": "hough"}),
        ("lines", {"finder": "x"}),
        ("lines", {"overwrite_lines": "yes"}),
        ("script", {"min_confidence": -0.1}),
        ("script", {"unknown": 1}),
    ],
)
def test_the_schema_refuses_parameters_out_of_range(step, parameter):
    with pytest.raises(ValueError, match="Invalid parameters"):
        PROCESSORS[step](None, parameter=parameter)


def test_a_wrong_parameter_gets_one_line_on_the_command_line(tmp_path):
    Book(tmp_path, simple().image())
    done = command("ocrd-tfskew-deskew", "-I", "G0", "-O", "G1", "-P", "min_confidence", 2, cwd=tmp_path)
    assert done.returncode == 1
    assert (
        done.stderr.splitlines()[-1] == "Error: Invalid parameters: [min_confidence] 2 is greater than the maximum of 1"
    )


def test_a_model_is_taken_as_a_resource_and_the_wrong_kind_is_refused(tmp_path, monkeypatch):
    (tmp_path / "resources").mkdir()
    for kind in ("lines", "strips"):
        (tmp_path / "resources" / f"my-{kind}.onnx").write_bytes((FOLDER / f"{kind}.onnx").read_bytes())
    monkeypatch.setenv("OCRD_TFSKEW_SEGMENT_LINES_PATH", str(tmp_path / "resources"))
    book = Book(tmp_path / "book", simple().image())
    assert_lines(lines_of(book.run("lines", line_model="my-lines.onnx")), simple().lines)
    with pytest.raises(InputError, match=r"my-strips\.onnx: not a model made by 'tfskew train lines'"):
        book.run("lines", line_model="my-strips.onnx")


def test_a_program_can_call_the_processor_on_a_parsed_page(tmp_path):
    book, processor = Book(tmp_path, simple(30).image()), PROCESSORS["deskew"](None, parameter={})
    processor.workspace = book.workspace
    with pushd_popd(tmp_path):
        result = processor.process_page_pcgts(page_from_file(next(book.workspace.mets.find_files())), page_id="P0")
    assert_angle(result.pcgts.get_Page().orientation, 30)
    assert [image.alternative_image.comments for image in result.images] == ["deskewed"]


def test_parallel_pages_through_a_mets_server_give_the_same_output(tmp_path_factory):
    images, folder = [simple(angle).image() for angle in (0, 40, 170, -80)], tmp_path_factory.mktemp("m")
    alone, parallel, socket = Book(folder / "a", *images), Book(folder / "b", *images), folder / "s"
    alone.run("deskew", "lines", "script")
    server = ["ocrd", "workspace", "-U", str(socket), "server"]
    with subprocess.Popen([*server, "start"], cwd=parallel.folder, stderr=subprocess.DEVNULL) as process:
        try:
            while not socket.exists() and process.poll() is None:
                time.sleep(0.1)
            for n, step in enumerate(("deskew", "segment-lines", "script-id")):
                done = command(
                    f"ocrd-tfskew-{step}",
                    "-U",
                    socket,
                    "-I",
                    f"G{n}",
                    "-O",
                    f"G{n + 1}",
                    cwd=parallel.folder,
                    env=os.environ | {"OCRD_MAX_PARALLEL_PAGES": "2"},
                )
                assert done.returncode == 0, done.stderr
        finally:
            process.terminate()
    parallel.steps = 3
    assert [content_of(parallel.page(f"P{n}")) for n in range(4)] == [content_of(alone.page(f"P{n}")) for n in range(4)]


def test_starting_a_processor_loads_none_of_the_analysis():
    script = "import sys, json, ocrd_tfskew.processors.deskew; print(json.dumps(sorted(sys.modules)))"
    assert {"scipy", "onnxruntime", "skimage", "torch"}.isdisjoint(json.loads(command("python", "-c", script).stdout))

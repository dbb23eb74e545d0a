"""`tfskew adapt`, on a book whose editor has conventions of their own."""

import json
import zipfile
from importlib.util import find_spec
from types import SimpleNamespace

import numpy as np
import pytest
from drawing import assert_lines, face, shapes_of, sheet_of, simple
from helpers import Book, coords, lines_of, page_xml, region_xml, tfskew
from PIL import Image

from ocrd_tfskew import segment_lines
from ocrd_tfskew.rendering.blocks import set_line, stacked
from ocrd_tfskew.rendering.texts import LATIN_LINES, shortened
from ocrd_tfskew.training.adaptation.command import _score, _typical
from ocrd_tfskew.training.adaptation.corrected import read_corrected

needs_torch = pytest.mark.skipif(not find_spec("torch"), reason="needs the train extra; run 'make deps-train'")


def verse(number):
    """Two columns of half-lines, and the baselines of the whole verses that they are to this editor."""
    rows = [set_line(text, face(size=26)) for text in shortened((LATIN_LINES * 3)[number : number + 14], 3)]
    halves = stacked(rows[:7], 50, align=1), stacked(rows[7:], 50, align=0)
    middles = [
        (x, 80 - half.lines[0].baseline[0, 1] + half.height / 2)
        for half, x in zip(halves, (375 - halves[0].width / 2, 425 + halves[1].width / 2), strict=True)
    ]
    sheet = sheet_of(*zip(halves, middles, strict=True), size=(800, 450))
    pairs = zip(sheet.lines[:7], sheet.lines[7:], strict=True)
    return sheet, [np.rint([left.baseline[0], right.baseline[-1]]).astype(int) for left, right in pairs]


def as_page(name, baselines, outlines=True, size=(800, 450)):
    lines = "".join(
        f'<TextLine id="l{n}">{coords(x0, y - 24, x1, y + 8) * outlines}'
        + f'<Baseline points="{x0},{y} {x1},{y}"/>' * (n % 2 == 0 or not outlines)
        + "</TextLine>"
        for n, ((x0, y), (x1, _)) in enumerate(baselines)
    )
    kind = 'custom="structure {type:MarginTextZone:note;}"'
    return page_xml(name, size, region_xml("r", 0, 0, 799, 449, content=lines, attributes=kind))


def as_alto(name, baselines):
    lines = "".join(
        f'<TextLine BASELINE="{x0} {y} {x1} {y}" HPOS="{x0}" VPOS="{y}" WIDTH="{x1 - x0}" HEIGHT="0"/>'
        for (x0, y), (x1, _) in baselines
    )
    tags = '<Tags><OtherTag ID="BT1" LABEL="Commentary"/></Tags>'
    layout = f'<Layout><Page WIDTH="800" HEIGHT="450"><TextBlock TAGREFS="BT1">{lines}</TextBlock></Page></Layout>'
    return f"<alto><Description><fileName>{name}</fileName></Description>{tags}{layout}</alto>"


def as_json(name, baselines):
    boxes = [
        [[x0, y - 24], [x1, y - 24], [x1, y + 8], [x0, y + 8]] for (x0, y), (x1, _) in np.array(baselines).tolist()
    ]
    return json.dumps(
        {"image": name, "lines": [{"polygon": box, "baseline": None, "role": "marginalia"} for box in boxes]}
    )


FORMS = {
    "page/{}.xml": as_page,
    "baselines {}.xml": lambda name, baselines: as_page(name, baselines, outlines=False),
    "alto/{}.xml": as_alto,
    "{}.json": as_json,
}


def corrected(folder, form="page/{}.xml", count=3):
    (folder / form).parent.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        sheet, baselines = verse(number)
        Image.fromarray(sheet.image()).save(folder / f"{number}.png")
        (folder / form.format(number)).write_text(FORMS[form](f"{number}.png", baselines))
    return folder


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("zipped", [False, True])
def test_every_export_gives_the_same_lines_and_types(tmp_path, form, zipped):
    source = corrected(tmp_path / "export", form, 1)
    if zipped:
        with zipfile.ZipFile(tmp_path / "export.zip", "w") as archive:
            for file in source.rglob("*.*"):
                archive.write(file, file.relative_to(tmp_path))
    (read,), errors = read_corrected(tmp_path / "export.zip" if zipped else source, tmp_path / "work", None, None)
    assert errors == []
    assert [line.role for line in read.page.lines] == ["marginalia"] * 7
    for line, ((left, y), (right, _)) in zip(read.page.lines, verse(0)[1], strict=True):
        assert read.page.ink.to_input(line.centre.points[[0, -1]]) == pytest.approx(
            np.array([(left, y - 8), (right, y - 8)]), abs=4
        )


def test_a_workspace_is_read_from_its_last_group(tmp_path):
    Book(tmp_path, simple().image(), simple(5).image(), content="").run("lines")
    pages, errors = read_corrected(tmp_path, tmp_path / "work", None, None)
    assert ([len(read.page.lines) for read in pages], errors) == ([6, 6], [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (as_page("0.png", []), "has no lines"),
        (
            as_page("0.png", verse(0)[1], size=(450, 800)),
            "was made for an image of 450 x 800 pixels, but 0.png has 800 x 450",
        ),
        (as_page("blank.png", verse(0)[1]), "its lines do not lie on the writing in blank.png"),
        (as_page("gone.png", verse(0)[1]), "the image 'gone.png' was not found"),
    ],
    ids=["no lines", "other size", "other image", "no image"],
)
def test_truth_that_cannot_be_used_is_named_with_its_cause(tmp_path, content, cause):
    corrected(tmp_path, count=1)
    Image.new("L", (800, 450), 240).save(tmp_path / "blank.png")
    (tmp_path / "wrong.xml").write_text(content)
    pages, errors = read_corrected(tmp_path, tmp_path / "work", None, None)
    assert (len(pages), [*map(str, errors)]) == (1, [f"{tmp_path / 'wrong.xml'}: {cause}"])


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("ocrd_tfskew.training.command.find_spec", lambda name: None)
    assert tfskew("adapt", tmp_path, "-o", tmp_path / "m.onnx") == 1
    assert "pip install 'ocrd_tfskew[train]'" in capsys.readouterr().err


def test_the_page_kept_aside_is_neither_the_emptiest_nor_the_fullest():
    pages = [SimpleNamespace(truth=SimpleNamespace(lines=[None] * count)) for count in (30, 90, 4, 25, 12)]
    assert [len(page.truth.lines) for page in _typical(pages)] == [25]


@pytest.mark.parametrize(
    ("excuse", "counted"),
    [({}, 14), ({"partial": True}, 10), ({"free": [[[0, 350], [800, 350], [800, 450], [0, 450]]]}, 12)],
)
def test_writing_that_the_truth_knowingly_omits_is_not_scored(tmp_path, excuse, counted):
    corrected(tmp_path / "book", "{}.json", 1)
    (tmp_path / "book/0.json").write_text(json.dumps(json.loads(as_json("0.png", verse(0)[1][:5])) | excuse))
    pages, _ = read_corrected(tmp_path / "book", tmp_path / "work", None, None)
    assert _score(pages, None, None).found == counted


@needs_torch
def test_one_file_learns_the_editors_lines_and_types(tmp_path, capsys, monkeypatch):
    # Beside other tests, a second thread mostly waits.
    monkeypatch.setattr("ocrd_tfskew.training.adaptation.command._MOST_THREADS", 1)
    model, unseen = tmp_path / "book.onnx", verse(7)[0].image()
    assert len(segment_lines(unseen).lines) == 14
    assert tfskew("adapt", corrected(tmp_path / "corrected"), "-o", model, "--steps", 200) == 0
    scores = {row.split()[0]: row.split() for row in capsys.readouterr().out.splitlines()}
    assert (scores["before"][5], scores["after"][5], "The" in scores) == ("0.000", "1.000", False)
    page = Book(tmp_path / "book", unseen).run("lines", line_model=str(model))
    assert [(region.get("type"), len(lines_of(region))) for region in page.iter("{*}TextRegion")] == [("marginalia", 7)]
    assert_lines(shapes_of(segment_lines(simple(20, "Arab").image(), line_model=model)), simple(20, "Arab").lines)


@needs_torch
def test_a_stopped_run_goes_on_and_a_model_that_is_no_better_is_called_so(tmp_path, monkeypatch, capsys):
    from ocrd_tfskew.training import trainer

    Book(tmp_path / "book", simple().image(), simple(5).image()).run("lines")
    steps, backward = [], trainer._backward

    def stopped_once(*arguments):
        steps.append(len(steps))
        if len(steps) == 4:
            raise KeyboardInterrupt
        return backward(*arguments)

    monkeypatch.setattr(trainer, "_backward", stopped_once)
    monkeypatch.setattr(trainer, "_CHECKPOINT_SECONDS", 0)
    words = "adapt", tmp_path / "book", "-o", tmp_path / "m.onnx", "--steps", 5
    assert (tfskew(*words), (tmp_path / "m.onnx").exists()) == (130, False)
    assert (tfskew(*words), len(steps)) == (0, 6)
    assert "no better" in capsys.readouterr().out

import multiprocessing
import sys
from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import composing
import cv2
import numpy as np
import pytest
import shapely
from drawing import assert_lines, block, require, shapes_of, sheet_of, simple, training_page
from helpers import tfskew
from PIL import Image

from ocrd_tfskew import InputError, identify_script, segment_lines
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.ink.extract import extract_ink
from ocrd_tfskew.labels import PAGE_NUMBER, ROLES
from ocrd_tfskew.models.loader import model_file, open_model, run_model
from ocrd_tfskew.rendering.scanning import clouds
from ocrd_tfskew.script.gabor import References
from ocrd_tfskew.strips.reading import FAMILIAR_KEY, OUTPUT_COUNT
from ocrd_tfskew.study import Study
from ocrd_tfskew.training.cache import all_cached
from ocrd_tfskew.training.judge.answers import Answers
from ocrd_tfskew.training.judge.framing import doubled, with_void
from ocrd_tfskew.training.line_splices import annotated
from ocrd_tfskew.training.line_targets import Crop, CropLine
from ocrd_tfskew.training.pages import PageSet, TrainingPage, read_folder
from ocrd_tfskew.training.strip_samples import ANY_SCRIPT


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    """PAGE and ALTO ground truth for one Arabic and one Latin page."""
    folder = tmp_path_factory.mktemp("truth")
    for script in ("Arab", "Latn"):
        Image.fromarray(simple(0, script).image()).save(folder / f"{script}.png")
    assert tfskew(folder, "-o", folder / "out", "--alto") == 0
    return {"page": folder / "out" / "OCR-D-SEG-TFSKEW", "alto": folder / "out" / "OCR-D-SEG-ALTO"}


@pytest.fixture
def torch():
    if not find_spec("torch"):
        pytest.skip("needs the train extra; run 'make deps-train'")
    import torch

    torch.set_num_threads(1)
    return torch


def test_a_line_model_that_sees_no_lines_learns_them_from_alto_and_is_used(truth, tmp_path, torch):
    from ocrd_tfskew.training.networks import LineNet
    from ocrd_tfskew.training.weights import export, load_weights

    load_weights(network := LineNet(), model_file("lines", None))
    network.head.bias.data[:4] -= 12  # those of the map of lines
    export(network, "lines", blind := tmp_path / "blind.onnx")
    assert not segment_lines(simple(30).image(), line_model=blind).lines
    options = "--start", blind, "--rendered", 0, "--steps", 50
    assert tfskew("train", "lines", truth["alto"], "-o", tmp_path / "m.onnx", *options) == 0
    assert_lines(shapes_of(segment_lines(simple(30).image(), line_model=tmp_path / "m.onnx")), simple(30).lines)


def test_a_line_model_begun_from_nothing_soon_tells_lines_from_paper(truth, tmp_path, torch):
    from ocrd_tfskew.finders.maps import LINE, predict_maps

    assert tfskew("train", "lines", truth["page"], "-o", tmp_path / "m.onnx", "--rendered", 0, "--steps", 30) == 0
    sheet = simple()
    maps = predict_maps(sheet.coverage, 0.7, 0, tmp_path / "m.onnx")
    on_lines = np.concatenate([line.centre.points for line in sheet.lines])
    assert maps.at(LINE, on_lines).mean() > 2 * maps.at(LINE, np.add(on_lines, (0, 20))).mean()


def test_training_goes_on_from_its_checkpoint(truth, tmp_path, torch):
    words = "train", "strips", truth["page"], "-o", tmp_path / "m.onnx", "--rendered", 0, "--steps"
    for steps in (2, 5):
        assert tfskew(*words, steps) == 0
    state = torch.load(tmp_path / "m.onnx.work" / "m.pt")
    assert state["step"] == 5
    assert run_model("strips", tmp_path / "m.onnx", np.zeros((32, 80))).shape == (9, 10)


def test_a_page_far_less_familiar_than_the_training_pages_gets_no_script(truth, tmp_path, torch):
    from ocrd_tfskew.training.familiarity import store_familiarity
    from ocrd_tfskew.training.weights import store_with

    image, fitted, strict = simple().image(), tmp_path / "fitted.onnx", tmp_path / "strict.onnx"
    store_with(model_file("strips", None), fitted, {})
    store_familiarity([PageSet(read_folder(truth["page"], tmp_path))], fitted)
    floor = float(open_model("strips", fitted).get_modelmeta().custom_metadata_map[FAMILIAR_KEY])
    store_with(fitted, strict, {FAMILIAR_KEY: str(3 * floor)})
    assert identify_script(image, strip_model=fitted).script == "Latn"
    assert identify_script(image, strip_model=strict).script is None
    assert identify_script(255 - block("Latn", 1).coverage, strip_model=strict).script == "Latn"


def test_one_command_rebuilds_the_gabor_references(truth, tmp_path):
    assert tfskew("train", "gabor", truth["page"], "-o", tmp_path / "mine.npz", "--rendered", 0) == 0
    references = References.load(tmp_path / "mine.npz")
    assert references.features.shape == (12, 32)
    assert references.classes.tolist() == [0] * 6 + [2] * 6


def test_a_folder_without_ground_truth_is_refused(tmp_path, capsys):
    assert tfskew("train", "gabor", tmp_path, "-o", tmp_path / "x.npz", "--rendered", 0) == 1
    assert "holds no PAGE-XML, ALTO or label-image ground truth" in capsys.readouterr().err


def test_a_file_that_is_no_model_is_refused(tmp_path):
    (tmp_path / "x.onnx").write_text("no model")
    with pytest.raises(InputError, match=r"x\.onnx: not an ONNX model"):
        identify_script(simple().image(), strip_model=tmp_path / "x.onnx")


@pytest.mark.parametrize(
    "layout",
    ["newspaper", "broadsheet", "magazine", "report", "catalogue", "price_list", "labelled_map", "graph", "score"],
)
def test_each_true_line_of_a_drawn_layout_has_ink(layout, torch):
    require(find_spec("wordfreq"), "wordfreq")
    from ocrd_tfskew.training.rendered import pages, writers

    rng = np.random.default_rng(2)
    sheet = getattr(pages, layout)(rng, writers.random_writer(rng, 20), 20)
    assert len(sheet.lines) > 3
    for line in sheet.lines:
        band = cv2.fillPoly(np.zeros_like(sheet.coverage), [line.centre.band().astype(np.int32)], 1)
        assert sheet.coverage[band > 0].std() > 30


@pytest.mark.parametrize("seed", range(4))
def test_the_lines_of_rendered_pages_lie_on_their_ink(seed, torch):
    require(find_spec("wordfreq"), "wordfreq")
    from ocrd_tfskew.geometry.nearest import NearestLines
    from ocrd_tfskew.training.rendered.pages import random_page

    image, lines = random_page(np.random.default_rng(seed))
    ink = extract_ink(image)
    places = NearestLines(Bundle.of([line.centre for line in lines]).scaled(ink.scale), ink.darkness.shape).locate(
        ink.components.points
    )
    on_line = np.bincount(places.line[(np.abs(places.below) < 0.3) & (places.beyond == 0)], minlength=len(lines))
    assert np.all(on_line > [line.centre.length * ink.scale[0] / 2 for line in lines])


@pytest.mark.parametrize("seed", range(3))
def test_notes_written_into_a_crop_bring_their_ink_and_keep_off_its_lines(seed):
    def crop_of(size, angle):
        sheet = sheet_of((block(lines=4, words=3, size=size), (128, 128), angle), size=(256, 256))
        return Crop(sheet.coverage, [CropLine(line.centre, 0) for line in sheet.lines], None, None)

    plain = crop_of(18, 0)
    crop = annotated(np.random.default_rng(seed), plain, crop_of(13, 30))
    added, notes = crop.darkness > plain.darkness, [shapely.LineString(line.centre.points) for line in crop.lines[4:]]
    text = shapely.MultiLineString([line.centre.points for line in plain.lines])
    ink = shapely.points(np.argwhere(added)[:, ::-1])
    assert notes
    assert shapely.distance(ink, shapely.union_all(notes)).max() < 9
    assert all(np.sum(shapely.distance(ink, note) < 4) > note.length and note.distance(text) > 4 for note in notes)


def test_a_page_that_is_doubled_has_its_lines_on_its_ink_twice():
    sheet = simple()
    page = doubled(training_page(sheet), 3)
    found = Study(page.ink).lines
    assert len(page.lines) == 12
    assert Answers(page).error(found) == (0, 0)


def test_a_stopped_judge_goes_on_from_its_stored_lessons(truth, tmp_path, torch, monkeypatch):
    words = "train", "judge", truth["page"], "--rendered", 0, "--pages", 24, "--steps", 120, "--work", tmp_path, "-o"
    assert tfskew(*words, tmp_path / "first.onnx") == 0
    assert_lines(shapes_of(segment_lines(simple().image(), line_model=tmp_path / "first.onnx")), simple().lines)
    monkeypatch.delattr("ocrd_tfskew.training.judge.fitting.cases_of")
    assert tfskew(*words, tmp_path / "again.onnx") == 0
    assert (tmp_path / "again.onnx").read_bytes() == (tmp_path / "first.onnx").read_bytes()


def test_a_judge_that_starts_from_the_shipped_one_knows_what_its_own_page_does_not_show(truth, tmp_path, torch):
    words = "train", "judge", truth["page"], "--rendered", 0, "--pages", 4, "--steps", 10, "-o", tmp_path / "on.onnx"
    assert tfskew(*words, "--start", model_file("lines", None)) == 0
    sheet = sheet_of((block(lines=12), (450, 500)), (block(lines=3, size=20), (930, 500), 90))
    layout = segment_lines(sheet.image(), line_model=tmp_path / "on.onnx")
    assert [(zone.type, len(zone.lines)) for zone in layout.zones] == [("paragraph", 12), ("marginalia", 3)]


def test_a_judge_takes_up_a_new_feature_without_changing_its_answers(torch):
    from ocrd_tfskew.lines.judging.networks import load_judge
    from ocrd_tfskew.training.judge.perceptrons import Lesson, with_all_features
    from ocrd_tfskew.training.judge.rehearsal import load_rehearsal

    start, page = load_judge(None).links, load_rehearsal("links")[0]
    rows = np.arange(len(page.neighbours), dtype=float)
    features = dict(page.features, new=rows)
    wider = with_all_features(start, [Lesson(features, rows, rows, page.neighbours)])
    assert wider.names == (*start.names, "new")
    assert wider(features, page.neighbours) == pytest.approx(start(features, page.neighbours), abs=1e-4)


def test_a_feature_that_is_no_longer_measured_stands_at_its_mean(torch):
    from ocrd_tfskew.lines.judging.networks import load_judge
    from ocrd_tfskew.training.judge.perceptrons import Lesson, with_all_features
    from ocrd_tfskew.training.judge.rehearsal import load_rehearsal

    start, page = load_judge(None).links, load_rehearsal("links")[0]
    rows, gone = np.ones(len(page.neighbours)), start.names.index("width")
    fewer = {name: values for name, values in page.features.items() if name != "width"}
    wanted = start(fewer | {"width": start.mean[gone] * rows}, page.neighbours)
    narrower = with_all_features(start, [Lesson(fewer, rows, rows, page.neighbours)])
    assert "width" not in narrower.names
    for network in (start, narrower):
        assert network(fewer, page.neighbours) == pytest.approx(wanted, abs=1e-4)


def test_a_judge_taught_to_drop_a_few_lines_keeps_its_answers_on_other_pages(torch):
    from ocrd_tfskew.lines.judging.networks import load_judge
    from ocrd_tfskew.training.judge.perceptrons import Lesson, fitted
    from ocrd_tfskew.training.judge.rehearsal import load_rehearsal

    start, (own, *excerpts) = load_judge(None).lines, load_rehearsal("lines")
    nothing = np.zeros(len(own.neighbours))
    lesson = Lesson(own.features, nothing, nothing + 1, own.neighbours)

    def kept(network, pages):
        return np.concatenate([network(page.features, page.neighbours)[:, 0] > 0 for page in pages])

    rehearsed, forgetful = (fitted(start, [lesson], 120, 2e-3, rehearsal) for rehearsal in (excerpts[::2], ()))
    assert (kept(start, [own]).any(), kept(rehearsed, [own]).any()) == (True, False)
    changed = [
        np.mean(kept(network, excerpts[1::2]) != kept(start, excerpts[1::2])) for network in (rehearsed, forgetful)
    ]
    assert changed[0] < 0.03 < 0.3 < changed[1]


def test_a_third_of_an_adapting_finders_samples_teach_the_shipped_maps(torch):
    from ocrd_tfskew.models.loader import run_model
    from ocrd_tfskew.training.judge.rehearsal import load_crops
    from ocrd_tfskew.training.line_rehearsal import rehearsing
    from ocrd_tfskew.training.networks import line_loss

    sample, rng = rehearsing(lambda rng: None, load_crops()), np.random.default_rng(0)
    rehearsed = [drawn for drawn in (sample(rng) for _ in range(30)) if drawn]
    assert 5 < len(rehearsed) < 15
    maps = torch.tensor(np.array([run_model("lines", None, ink[0]) for ink, _ in rehearsed]))
    targets = torch.tensor(np.array([target for _, target in rehearsed]))
    assert all(line_loss(maps, targets) < line_loss(maps + shift, targets) for shift in (-0.2, 0.2))


@pytest.mark.skipif(sys.platform != "linux", reason="helpers are forked")
def test_jobs_run_side_by_side_keep_their_order_and_are_done_once(tmp_path, monkeypatch):
    monkeypatch.setattr("ocrd_tfskew.training.cache.usable_cores", lambda: 3)
    together = multiprocessing.Barrier(3)

    def job(number):
        together.wait(60)
        return number

    jobs = {tmp_path / str(number): partial(job, number) for number in range(6)}
    assert all_cached(jobs, "test", "job") == list(range(6))
    assert all_cached(dict.fromkeys(jobs, pytest.fail), "test", "job") == list(range(6))


def test_a_job_that_fails_raises_its_error_and_is_not_stored(tmp_path, monkeypatch):
    monkeypatch.setattr("ocrd_tfskew.training.cache.usable_cores", lambda: 2)
    with pytest.raises(ZeroDivisionError):
        all_cached({tmp_path / name: lambda: 1 / 0 for name in "ab"}, "test", "job")
    assert not list(tmp_path.iterdir())


def test_on_a_partly_labelled_page_only_what_is_off_the_leaf_or_was_added_is_taught_as_no_line():
    sheet = sheet_of(*((block(lines=1), (500, y)) for y in (150, 350, 550, 880)))
    image = (sheet.image(205, 40) + 5 * clouds(np.random.default_rng(0), (1000, 1000), 12)).astype(np.uint8)
    image[760:] = sheet.image()[760:]
    ink = extract_ink(image)
    lines = [line.moved(ink.from_input, ink.scale.mean()) for line in sheet.lines]
    page = with_void(TrainingPage(ink, lines[:1], partial=True), *ink.from_input(np.array([(0, 500), (999, 600)])))
    writing = Answers(page).lines(Bundle.of([line.centre for line in lines]))[0]
    np.testing.assert_equal(writing, [1, np.nan, 0, 0])


def test_a_full_line_that_is_labelled_as_a_page_number_teaches_no_role():
    page = training_page(sheet_of((block(lines=2), (500, 300)), (composing.line("17"), (500, 500))))
    page = replace(page, lines=[replace(true, role=PAGE_NUMBER) for true in page.lines])
    roles = Answers(page).lines(Bundle.of([true.centre for true in page.lines]))[1]
    assert roles.sum(axis=1).tolist() == [len(ROLES), len(ROLES), 1]


def test_a_line_of_unknown_script_teaches_that_it_is_text_and_no_script(torch):
    from ocrd_tfskew.training.networks import strip_loss

    columns = torch.zeros(1, OUTPUT_COUNT, 4, requires_grad=True)
    targets = torch.tensor([ANY_SCRIPT, *[np.nan] * 5, 1])[None, :, None].expand(1, -1, 4)
    strip_loss(columns, targets).backward()
    *scripts, no_text = columns.grad[0, :4, 0].tolist()
    assert no_text > 0 > scripts[0]
    assert scripts == pytest.approx([scripts[0]] * 3)

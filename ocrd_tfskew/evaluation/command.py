"""`tfskew evaluate`: pair result and truth, and print the scores."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path, PureWindowsPath

from natsort import natsorted
from tqdm import tqdm

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.evaluation.scoring import Tally, compare
from ocrd_tfskew.evaluation.table import print_table
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.images.frames import upright, upright_points
from ocrd_tfskew.images.pixels import read_frame
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.stored_lines import StoredPage, read_stored_page
from ocrd_tfskew.workspace.mets import list_pages


def run(args: Namespace) -> int:
    errors: list[InputError] = []
    results = _results(args.result, args.file_grp, errors)
    tallies: dict[str, Tally] = {}
    truths = list(_stored(_xml_files(args.truth), errors))
    if not truths and not errors:
        raise InputError(args.truth, "holds no PAGE or ALTO files")
    for truth in tqdm(truths, unit="page", disable=None):
        name = str(truth.path.relative_to(args.truth)) if args.truth.is_dir() else truth.path.name
        tallies[name] = Tally(true=len(truth.lines))  # a page that cannot be scored has all its lines missed
        try:
            result = _partner(truth, results)
            tallies[name] = _score(result, truth)
        except InputError as error:
            errors.append(error)
    pages, total = {name: tally.figures() for name, tally in tallies.items()}, sum(tallies.values(), Tally()).figures()
    print_table([*pages.items(), ("total", total)])
    if args.json:
        write_whole(args.json, json.dumps({"format": 1, "total": total, "pages": pages}, indent=1).encode())
    for problem in errors:
        print(f"tfskew: {problem}", file=sys.stderr)
    return 1 if errors else 0


def _xml_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return natsorted(
        file for file in path.rglob("*") if file.suffix.lower() == ".xml" and not file.name.startswith(".")
    )


def _stored(files: list[Path], errors: list[InputError]) -> Iterator[StoredPage]:
    for file in files:
        try:
            if page := read_stored_page(file):
                yield page
        except InputError as error:
            errors.append(error)


def _results(path: Path, group: str | None, errors: list[InputError]) -> list[tuple[set[str], StoredPage]]:
    """Each result, with the names that it may go by."""
    labels = {}
    if (path / "mets.xml").exists() or path.name == "mets.xml":
        labels = {page.path: page.label for page in list_pages(path, group)[2]}
    pages = _stored(list(labels) or _xml_files(path), errors)
    return [({_stem(page.image_name), _stem(page.path.name), _stem(labels.get(page.path, ""))}, page) for page in pages]


def _partner(truth: StoredPage, results: list[tuple[set[str], StoredPage]]) -> StoredPage:
    for name in (_stem(truth.image_name), _stem(truth.path.name)):
        found = [page for names, page in results if name and name in names]
        if len(found) > 1:
            raise InputError(
                truth.path, f"{len(found)} results have an image named '{name}'; score each book by itself"
            )
        if found:
            return found[0]
    raise InputError(truth.path, f"there is no result for its image '{truth.image_name}'")


def _score(result: StoredPage, truth: StoredPage) -> Tally:
    """Editors differ on whether they apply an EXIF rotation, so the truth is scored on the grid that fits it."""
    frame, exif = read_frame(_image(result, truth)), _exif(result, truth)
    pixels = frame.pixels
    if all(result.size) and (result.size[0] > result.size[1]) != (pixels.shape[1] > pixels.shape[0]):
        pixels = upright(pixels, frame.exif)
    size = truth.size if all(truth.size) else pixels.shape[1::-1][:: -1 if exif > 4 else 1]
    turns = {exif, {6: 8, 8: 6}.get(exif, exif)} - {1}
    truths = [truth, *(_turned(truth, size, turn) for turn in sorted(turns))]
    return max((compare(pixels, result, tried) for tried in truths), key=lambda tally: tally.matched)


def _exif(result: StoredPage, truth: StoredPage) -> int:
    if noted := notes.read_number(result, notes.SOURCE, "exif"):
        return int(noted)
    try:
        return read_frame(truth.find_image()).exif
    except InputError:
        return 1


def _turned(page: StoredPage, size: tuple[float, ...], exif: int) -> StoredPage:
    lines = [line.moved(partial(upright_points, size=(size[0], size[1]), exif=exif)) for line in page.lines]
    return replace(page, lines=lines, size=(size[1], size[0]) if exif > 4 else (size[0], size[1]))


def _image(result: StoredPage, truth: StoredPage) -> Path:
    try:
        return result.find_image()
    except InputError:
        return truth.find_image()


def _stem(name: str) -> str:
    file, _, page = name.partition(", page ")
    return PureWindowsPath(file).stem.casefold() + (f"_{page}" if page else "")

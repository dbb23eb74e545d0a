"""A user's corrected pages, wherever and however an editor exported them."""

import shutil
import zipfile
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np
from natsort import natsorted

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.training.ground_truth import Truth, read_truth
from ocrd_tfskew.training.pages import TrainingPage, prepared
from ocrd_tfskew.workspace.mets import list_pages

_FEWEST_INKED = 0.6  # of a page's lines; if more lie on blank paper, they were drawn on another image
_LEAST_CONTRAST = 1.25  # of the ink along the lines to that just above and below them


@dataclass(frozen=True, eq=False)
class CorrectedPage:
    name: str
    truth: Truth
    page: TrainingPage


def read_corrected(
    source: Path, work: Path, images: Path | None, group: str | None
) -> tuple[list[CorrectedPage], list[InputError]]:
    """The pages that can be used, and what is wrong with the others."""
    if not source.exists():
        raise InputError(source, "no such file or folder")
    zipped = source.suffix.lower() == ".zip"
    folder = _unpacked(source, work / "unpacked") if zipped else source
    pages: dict[Path, CorrectedPage] = {}
    errors = []
    for file in _files(folder, group):
        name = f"{source}: {file.relative_to(folder)}" if zipped else str(file)
        try:
            if truth := read_truth(file, images or (source.parent if zipped else None)):
                # Transkribus exports a page both as PAGE and as ALTO.
                pages.setdefault(truth.image.resolve(), CorrectedPage(name, truth, _checked(file, truth)))
        except InputError as error:
            errors.append(InputError(name if error.args[0] == str(file) else error.args[0], error.args[1]))
    return list(pages.values()), errors


def _unpacked(archive: Path, folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    try:
        with zipfile.ZipFile(archive) as content:
            content.extractall(folder)
    except (zipfile.BadZipFile, RuntimeError, NotImplementedError) as error:
        raise InputError(archive, f"not a readable ZIP file ({error})") from error
    return folder


def _files(source: Path, group: str | None) -> list[Path]:
    if source.name == "mets.xml" or group:
        return [page.path for page in list_pages(source, group)[2]]
    if not source.is_dir():
        return [source]
    with suppress(InputError):  # editors write METS files that are no OCR-D workspace
        if (listed := [page.path for page in list_pages(source, None)[2]]) and all(map(Path.exists, listed)):
            return listed
    files = (file for file in source.rglob("*") if file.suffix.lower() in (".xml", ".json"))
    visible = (file for file in files if not any(part.startswith(".") for part in file.relative_to(source).parts))
    return natsorted(visible, key=lambda file: (file.parent.name == "alto", str(file)))


def _checked(file: Path, truth: Truth) -> TrainingPage:
    if not truth.lines:
        raise InputError(file, "has no lines")
    page = prepared(truth)
    if len(page.lines) < _FEWEST_INKED * len(truth.lines) or _contrast(page) < _LEAST_CONTRAST:
        raise InputError(file, f"its lines do not lie on the writing in {truth.image.name}")
    return replace(page, marks_headings=True)


def _contrast(page: TrainingPage) -> float:
    core, band = np.zeros((2, *page.darkness.shape), np.uint8)
    for centre in (line.centre for line in page.lines):
        for mask, width in ((core, 0.4), (band, 1.6)):
            cv2.polylines(mask, [centre.points.astype(np.int32)], False, 1, max(round(width * centre.height), 1))
    return float(cv2.mean(page.darkness, core)[0] / (cv2.mean(page.darkness, band)[0] + 1e-6))

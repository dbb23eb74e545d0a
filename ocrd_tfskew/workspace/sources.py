"""From the paths that a user names to single pages, in natural order."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from natsort import natsorted, ns

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.images.pdf import count_pdf_pages, is_pdf
from ocrd_tfskew.images.pixels import page_frames
from ocrd_tfskew.workspace.folders import is_ours

_SUFFIXES = {".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".jp2", ".j2k", ".jpx", ".jpf", ".bmp", ".gif",
             ".webp", ".avif", ".heic", ".heif", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"}  # fmt: skip


@dataclass(frozen=True)
class Source:
    path: Path
    frame: int = 0
    number: int | None = None  # of the page, in a file that has several

    @property
    def name(self) -> str:
        return printable(str(self.path)) + (f", page {self.number}" if self.number else "")


def printable(text: str) -> str:
    """Without the characters that file names allow and XML does not."""
    return re.sub("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def find_sources(paths: Sequence[Path], output: Path) -> tuple[list[Source], list[InputError]]:
    files: dict[Path, Path] = {}
    errors: list[InputError] = []
    for path in paths:
        found = list(_walk(path, errors)) if path.is_dir() else [path]
        if path.resolve().is_relative_to(output.resolve()):
            errors.append(InputError(path, "lies inside the output folder"))
        elif not found:
            errors.append(InputError(path, "the folder holds no images or PDFs"))
        else:
            files |= {file.resolve(): file for file in found}
    sources = []
    for file in natsorted(sorted(files.values()), alg=ns.PATH | ns.IGNORECASE):
        frames: list[int] = []
        try:
            for frame in range(count_pdf_pages(file)) if is_pdf(file) else page_frames(file):
                frames.append(frame)  # noqa: PERF402 (the pages before a damaged one are kept)
        except InputError as error:
            errors.append(error)
        sources += [Source(file, frame, n if len(frames) > 1 else None) for n, frame in enumerate(frames, 1)]
    return sources, errors


def _walk(folder: Path, errors: list[InputError]) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, onerror=lambda e: errors.append(InputError(e.filename, e.strerror))):
        folders[:] = [name for name in folders if not name.startswith(".") and not is_ours(Path(parent, name))]
        yield from (Path(parent, n) for n in names if not n.startswith(".") and Path(n).suffix.lower() in _SUFFIXES)

"""What the timing benchmarks share: real pages in a workspace, and quiet runs."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from ocrd import Resolver
from ocrd_utils import EXT_TO_MIME

STEPS = ("deskew", "segment-lines", "script-id")


def corpus_images(corpus: Path, per_set: int | None = None, sets: str = "*") -> list[Path]:
    images = []
    for folder in sorted(path for path in corpus.glob(sets) if path.is_dir()):
        truths = sorted(folder.glob("*.json"))
        count = min(per_set or len(truths), len(truths))
        images += [folder / json.loads(truths[n * len(truths) // count].read_bytes())["image"] for n in range(count)]
    return images


def make_workspace(folder: Path, images: list[Path]) -> Path:
    """The images are copied to folder/scans, as the file group G0."""
    workspace = Resolver().workspace_from_nothing(str(folder))
    (folder / "scans").mkdir()
    for n, image in enumerate(images):
        name = f"scans/{n}{image.suffix}"
        shutil.copyfile(image, folder / name)
        workspace.add_file(
            "G0",
            file_id=f"G0_{n}",
            page_id=f"P{n}",
            mimetype=EXT_TO_MIME.get(image.suffix, "image/webp"),
            local_filename=name,
        )
    workspace.save_mets()
    return folder


def quietly(*command: object, cwd: Path) -> dict[str, float]:
    """Through a small process, as a child's peak memory counts that of its parent."""
    with tempfile.NamedTemporaryFile() as figures:
        measuring = [sys.executable, Path(__file__).with_name("measured.py"), figures.name, *map(str, command)]
        subprocess.run(measuring, cwd=cwd, check=True, capture_output=True)
        return json.load(figures)

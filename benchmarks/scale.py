"""How ocrd_tfskew scales: two cores, large and full pages, long runs; and where one page's time goes."""

import argparse
import cProfile
import os
import pstats
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from PIL import Image
from workspaces import corpus_images, make_workspace, quietly

from ocrd_tfskew import segment_lines
from ocrd_tfskew.batch.page_job import Job, Settings, do_page
from ocrd_tfskew.rendering.blocks import paragraph
from ocrd_tfskew.rendering.demo import latin_face, printed_page
from ocrd_tfskew.rendering.sheet import Sheet
from ocrd_tfskew.rendering.texts import LATIN_LINES, shortened
from ocrd_tfskew.threads import use_one_thread
from ocrd_tfskew.workspace.sources import Source

_COLUMNS = ((2, 10), (4, 10), (4, 20), (8, 20))  # down and across, each of 25 lines
STAGES = {
    "decode the image (floor)": ["import_page"],
    "ink": ["extract_ink"],
    "rough look": ["look_roughly", "stacked_figures", "propose_roughly", "likely_lines"],
    "orientation": ["find_orientation"],
    "finder": ["propose_by_model"],
    "judge, with the strip model": ["judge_lines"],
    "zones, ink, polygons": ["build_layout", "with_doubts"],
    "turn the image": ["turn_segment"],
    "write PNG and XML (floor)": ["png", "to_xml"],
    "overlay and report": ["preview_of", "draw_overlay", "write_report_page"],
}


def cores(corpus: Path, scratch: Path) -> None:
    images = corpus_images(corpus) * 2
    folder = make_workspace(scratch / "cores", images)
    batch = [quietly("tfskew", "scans", "-o", f"out{n}", "--jobs", n, cwd=folder)["seconds"] for n in (1, 2)]
    socket, pages = scratch / "mets.sock", []
    command = ["ocrd", "workspace", "-U", str(socket), "server", "start"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        while not socket.exists() and server.poll() is None:
            time.sleep(0.1)
        try:
            for n in (1, 2):
                os.environ["OCRD_MAX_PARALLEL_PAGES"] = str(n)
                pages.append(
                    quietly("ocrd-tfskew-segment-lines", "-U", socket, "-I", "G0", "-O", f"G{n}", cwd=folder)["seconds"]
                )
        finally:
            del os.environ["OCRD_MAX_PARALLEL_PAGES"]
            server.terminate()
    print(f"\n| {len(images)} pages | one process, s | two, s | speed-up |\n|---|---|---|---|")
    for name, (one, two) in (("`tfskew --jobs`", batch), ("`ocrd-tfskew-segment-lines`, METS server", pages)):
        print(f"| {name} | {one:.1f} | {two:.1f} | {one / two:.2f} |", flush=True)


def size(corpus: Path, scratch: Path) -> None:
    page = Image.open(corpus_images(corpus, 1, "latin-print")[0]).convert("RGB")
    larger = {
        "one page": lambda: page,
        "10 times the pixels": lambda: page.resize((page.width * 16 // 5, page.height * 16 // 5)),
        "10 times the pixels and the text": lambda: tiled(page, 5, 2),
        "over 200 megapixels": lambda: page.resize((page.width * 10, page.height * 10)),
    }
    print("\n| | megapixels | seconds | MB |\n|---|---|---|---|")
    for n, (name, make) in enumerate(larger.items()):
        image = make()
        image.save(scratch / f"{n}.jpg", quality=90)
        pixels = image.width * image.height
        del image
        run = quietly("tfskew", f"{n}.jpg", "-o", f"size{n}", cwd=scratch)
        print(f"| {name} | {pixels / 1e6:.0f} | {run['seconds']:.1f} | {run['megabytes']:.0f} |", flush=True)


def tiled(page: Image.Image, across: int, down: int) -> Image.Image:
    sheet = Image.new(page.mode, (page.width * across, page.height * down))
    for n in range(across * down):
        sheet.paste(page, (n % across * page.width, n // across * page.height))
    return sheet


def density(corpus: Path, scratch: Path) -> None:
    column = Sheet(260, 750)
    column.place(paragraph(shortened((LATIN_LINES * 3)[:25], 3), latin_face(18)), (130, 375))
    newspapers = [np.asarray(Image.open(image).convert("L")) for image in corpus_images(corpus, sets="newspaper")]
    pages = {f"{down * across} columns": np.tile(column.image(), (down, across)) for down, across in _COLUMNS}
    pages |= {f"newspaper {n}": page for n, page in enumerate(newspapers, 1)}
    pages |= {f"noise {n}": np.random.default_rng(n).integers(0, 256, (2400, 1700), np.uint8) for n in range(1, 4)}
    use_one_thread()
    segment_lines(printed_page())
    print("\n| `segment_lines` | megapixels | lines | seconds |\n|---|---|---|---|")
    for name, page in pages.items():
        start = time.perf_counter()
        count = len(segment_lines(page).lines)
        print(f"| {name} | {page.size / 1e6:.1f} | {count} | {time.perf_counter() - start:.1f} |", flush=True)


def memory(corpus: Path, scratch: Path) -> None:
    images = [image for image in corpus_images(corpus, 2) if max(Image.open(image).size) <= 2400]
    run = quietly("tfskew", "scans", "-o", "out", cwd=make_workspace(scratch / "memory", images))
    print(f"\nHighest memory on {len(images)} pages of up to 2400 px: {run['megabytes']:.0f} MB", flush=True)


def endurance(corpus: Path, scratch: Path) -> None:
    images = corpus_images(corpus)
    folder = make_workspace(scratch / "long", (images * 500)[:500])
    peaks = [0.0] * 5
    with psutil.Popen(
        ["tfskew", "scans", "-o", "out"], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        while run.poll() is None:
            hundred = min(len(list(folder.glob("out/overlays/*.jpg"))) // 100, 4)
            peaks[hundred] = max(peaks[hundred], run.memory_info().rss / 2**20)
            time.sleep(0.05)
    print(
        f"\nHighest memory in each hundred of 500 pages, MB: {', '.join(f'{peak:.0f}' for peak in peaks)}", flush=True
    )


def stages(corpus: Path, scratch: Path) -> None:
    settings = Settings("wigner-ville", "learned", "learned", None, None, None)
    jobs = [Job(Source(image), "P1", scratch, settings, (), None) for image in corpus_images(corpus, sets="*-hand")]
    do_page(jobs[0])
    with cProfile.Profile() as profile:
        for job in jobs:
            do_page(job)
    calls = pstats.Stats(profile).stats
    spent = {name: row[3] * 1000 / len(jobs) for (file, _, name), row in calls.items() if "ocrd" in file}
    rows = {stage: sum(spent[name] for name in names) for stage, names in STAGES.items()}
    rows |= {"the rest": spent["do_page"] - sum(rows.values()), "all": spent["do_page"]}
    print(f"\n| mean of {len(jobs)} manuscript pages, under the profiler | ms |\n|---|---|")
    print("\n".join(f"| {stage} | {milliseconds:.0f} |" for stage, milliseconds in rows.items()), flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (cores, size, density, memory, endurance, stages)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    args = parser.parse_args()
    for name in args.only:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](args.corpus, Path(scratch))


if __name__ == "__main__":
    main()

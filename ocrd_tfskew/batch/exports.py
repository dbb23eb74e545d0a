"""Results in the forms that other programs take: line images and CSV."""

import csv
import io
from contextlib import suppress
from pathlib import Path
from typing import Any

from ocrd_tfskew.files import write_whole
from ocrd_tfskew.images.encoding import png
from ocrd_tfskew.labels import INTERLINEAR
from ocrd_tfskew.page.derived import has_geometry
from ocrd_tfskew.page.notes import role_of
from ocrd_tfskew.page.reading_order import in_reading_order
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import outline, points_of
from ocrd_tfskew.strips.line_image import line_image
from ocrd_tfskew.workspace.mets import IMAGE_GROUP, PAGE_GROUP

LINE_INDEX = "index.csv"
_COLUMNS = (
    "source",
    "page_id",
    "width",
    "height",
    "orientation",
    "orientation_confidence",
    "upright_confidence",
    "regions",
    "lines",
    "script",
    "secondary_script",
    "production",
    "script_confidence",
    "doubts",
    "error",
    "risk",
)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def write_line_images(scan: Scan, folder: Path) -> None:
    """One PNG for each line, numbered in reading order, and a table of them."""
    for stale in folder.glob("[0-9][0-9][0-9][0-9]_*.png"):
        stale.unlink()
    rows: list[dict[str, Any]] = []
    for region in in_reading_order(scan.page):
        for line in (line for line in region.TextLine if has_geometry(line, scan)):
            name = f"{len(rows) + 1:04}_{Path(line.id).name}.png"
            write_whole(folder / name, png(line_image(scan.pixels, outline(line), points_of(line.Baseline)), scan.dpi))
            between = str(role_of(region) == INTERLINEAR).lower()
            rows.append(
                {"file": name, "line": line.id, "region": region.id, "type": region.type_, "interlinear": between}
            )
    _write_csv(folder / LINE_INDEX, ("file", "line", "region", "type", "interlinear"), rows)


def link_images_for_kraken(folder: Path) -> None:
    """OCR-D looks for a PAGE file's image from the workspace, kraken from the file's own folder."""
    (folder / PAGE_GROUP).mkdir(exist_ok=True)
    with suppress(OSError):  # it is there already, or this file system has no links
        (folder / PAGE_GROUP / IMAGE_GROUP).symlink_to(Path("..", IMAGE_GROUP), target_is_directory=True)


def write_table(path: Path, summaries: list[dict[str, Any]], failures: list[tuple[str, str]]) -> None:
    rows = [summary | {"doubts": "; ".join(summary["doubts"])} for summary in summaries]
    _write_csv(path, _COLUMNS, rows + [{"source": name, "error": cause} for name, cause in failures])


def _write_csv(path: Path, columns: tuple[str, ...], rows: list[dict[str, Any]]) -> None:
    # Every text is quoted, so that no choice of separator can start a cell in its middle.
    writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns)
    writer.writerows([_inert(row.get(column)) for column in columns] for row in rows)
    write_whole(path, text.getvalue().encode("utf-8-sig"))  # without the mark, Excel garbles Arabic names


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value

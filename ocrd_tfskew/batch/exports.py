"""Results in the forms that other programs take: line images, ALTO and CSV."""

import csv
import io
import logging
from contextlib import suppress
from pathlib import Path
from typing import Any

from lxml import etree
from ocrd_models.ocrd_page import PcGtsType

from ocrd_tfskew.files import write_whole
from ocrd_tfskew.images.encoding import png
from ocrd_tfskew.page.derived import has_geometry
from ocrd_tfskew.page.reading_order import in_reading_order
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.page.tree import outline, points_of, text_lines
from ocrd_tfskew.strips.line_image import line_image
from ocrd_tfskew.workspace.mets import IMAGE_GROUP, PAGE_GROUP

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
)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def write_line_images(scan: Scan, folder: Path) -> None:
    """One PNG for each line, numbered in reading order."""
    for stale in folder.glob("[0-9][0-9][0-9][0-9]_*.png"):
        stale.unlink()
    lines = [line for region in in_reading_order(scan.page) for line in region.TextLine if has_geometry(line, scan)]
    for number, line in enumerate(lines, 1):
        image = line_image(scan.pixels, outline(line), points_of(line.Baseline))
        write_whole(folder / f"{number:04}_{Path(line.id).name}.png", png(image, scan.dpi))


def write_alto(document: PcGtsType) -> bytes:
    """ALTO 4.2 by OCR-D's converter, with the baselines that it leaves out and kraken needs."""
    from ocrd_page_to_alto.convert import OcrdPageAltoConverter  # here, as it is slow to import

    quiet = logging.getLogger("tfskew.alto")
    quiet.setLevel(logging.ERROR)  # it warns of every line that has no text yet
    converter = OcrdPageAltoConverter(pcgts=document, check_words=False, region_order="reading-order", logger=quiet)
    alto = etree.fromstring(str(converter.convert()).encode())
    baselines = {line.id: points_of(line.Baseline) for line in text_lines(document.Page)}
    for line in alto.iter("{*}TextLine"):
        if len(points := baselines.get(line.get("ID"), ())):
            line.set("BASELINE", " ".join(f"{x:.0f} {y:.0f}" for x, y in points))
    for name in alto.iter("{*}fileName"):
        name.text = f"../{document.Page.imageFilename}"  # readers of ALTO start from the file's own folder
    return etree.tostring(alto, xml_declaration=True, encoding="UTF-8")


def link_images_for_kraken(folder: Path) -> None:
    """OCR-D looks for a PAGE file's image from the workspace, kraken from the file's own folder."""
    (folder / PAGE_GROUP).mkdir(exist_ok=True)
    with suppress(OSError):  # it is there already, or this file system has no links
        (folder / PAGE_GROUP / IMAGE_GROUP).symlink_to(Path("..", IMAGE_GROUP), target_is_directory=True)


def write_table(path: Path, summaries: list[dict[str, Any]], failures: list[tuple[str, str]]) -> None:
    rows = [summary | {"doubts": "; ".join(summary["doubts"])} for summary in summaries]
    rows += [{"source": name, "error": cause} for name, cause in failures]
    # Every text is quoted, so that no choice of separator can start a cell in its middle.
    writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_COLUMNS)
    writer.writerows([_inert(row.get(column)) for column in _COLUMNS] for row in rows)
    write_whole(path, text.getvalue().encode("utf-8-sig"))  # without the mark, Excel garbles Arabic names


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value

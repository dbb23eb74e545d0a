"""All that `tfskew` does for one page."""

import json
import logging
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from ocrd_models.ocrd_page import LabelsType, LabelType, MetadataItemType, PcGtsType, to_xml
from ocrd_utils import EXT_TO_MIME, MIMETYPE_PAGE

from ocrd_tfskew import tool
from ocrd_tfskew.batch.exports import LINE_INDEX, write_line_images
from ocrd_tfskew.files import link_or_copy, write_whole
from ocrd_tfskew.images.encoding import jpeg
from ocrd_tfskew.page import notes
from ocrd_tfskew.page.alto import write_alto
from ocrd_tfskew.page.documents import new_document, read_document
from ocrd_tfskew.page.scan import Scan
from ocrd_tfskew.report.overlay import draw_overlay
from ocrd_tfskew.report.page import preview_of, write_report_page
from ocrd_tfskew.steps.deskew import deskew
from ocrd_tfskew.steps.log import PageLog
from ocrd_tfskew.steps.script import identify
from ocrd_tfskew.steps.segment import segment
from ocrd_tfskew.threads import use_one_thread
from ocrd_tfskew.workspace.importing import import_page
from ocrd_tfskew.workspace.ledger import Record
from ocrd_tfskew.workspace.mets import ALTO_GROUP, IMAGE_GROUP, PAGE_GROUP
from ocrd_tfskew.workspace.sources import Source

LOGGER = logging.getLogger("tfskew")
_SHOWN_BY_BROWSERS = (".jpg", ".png", ".webp")


@dataclass(frozen=True)
class Settings:
    method: str
    finder: str
    script_method: str
    line_model: Path | None
    strip_model: Path | None
    gabor_references: Path | None
    direction: str = "auto"
    lean: bool = False

    def chosen(self) -> dict[str, Any]:
        """Without the options that have a default and keep it, so that folders of format 1 are still up to date."""
        return {field.name: value for field in fields(self) if (value := getattr(self, field.name)) != field.default}


@dataclass(frozen=True)
class Job:
    source: Source
    page_id: str
    folder: Path
    settings: Settings
    exports: tuple[str, ...]
    earlier: Record | None

    def made_from(self) -> str:
        values = [self.source.path, *self.settings.chosen().values()]
        return json.dumps([[v.stat().st_size, v.stat().st_mtime_ns] if isinstance(v, Path) else v for v in values])

    def reusable(self) -> Record | None:
        """The earlier result, if it is of the same file and settings and is all still there."""
        record = self.earlier
        intact = record and all((self.folder / path).exists() for *_, path in record.files)
        return record if record and intact and record.made_from == self.made_from() else None

    def missing_exports(self, record: Record) -> set[str]:
        """Those that are wanted and not there. Format 1 had no index of lines, and no image beside its ALTO."""
        signs = {"lines": Path("lines", self.page_id, LINE_INDEX), "alto": Path(ALTO_GROUP, _image_name(record))}
        wanted = {*self.exports, *(self.earlier.exports if self.earlier else ())}
        return {name for name in wanted if name not in record.exports or not (self.folder / signs[name]).exists()}


def do_page(job: Job) -> Record:
    use_one_thread()
    if record := job.reusable():
        # Exports come from the stored PAGE, so corrections made in it since are kept.
        document = read_document(job.folder / PAGE_GROUP / f"{PAGE_GROUP}_{job.page_id}.xml")
        scan = Scan(document.Page, job.folder.joinpath)
    else:
        record, document, scan = _analyse(job)
    missing, files = job.missing_exports(record), list(record.files)
    if "lines" in missing:
        write_line_images(scan, job.folder / "lines" / job.page_id)
    if "alto" in missing:
        entry, image = (
            _store(job, ALTO_GROUP, ".xml", write_alto(document), "application/alto+xml"),
            _image_name(record),
        )
        files += [entry] * (entry not in files)
        link_or_copy(job.folder / ALTO_GROUP / image, Path("..", IMAGE_GROUP, image))  # kraken looks for it here
    return replace(record, files=files, exports=sorted({*record.exports, *missing}))


def _image_name(record: Record) -> str:
    return next(Path(path).name for group, *_, path in record.files if group == IMAGE_GROUP)


def _analyse(job: Job) -> tuple[Record, PcGtsType, Scan]:
    settings, made_from, image = job.settings, job.made_from(), import_page(job.source, job.settings.lean)
    document = new_document(f"{IMAGE_GROUP}/{IMAGE_GROUP}_{job.page_id}{image.suffix}", *image.pixels.shape[1::-1])
    scan, log = (
        Scan(document.Page, job.folder.joinpath, settings.line_model, settings.strip_model),
        PageLog(LOGGER, job.source.name),
    )
    scan.pixels, scan.dpi = image.pixels, image.dpi
    if image.exif != 1:
        notes.write_note(scan.page, notes.SOURCE, exif=image.exif)
    derived = deskew(scan, tool.parameters("deskew", method=settings.method, derived_images=not settings.lean), log)
    segment(scan, tool.parameters("segment-lines", finder=settings.finder, direction=settings.direction), log)
    identify(
        scan,
        tool.parameters("script-id", method=settings.script_method, gabor_references=settings.gabor_references),
        log,
    )

    content = image.content or (job.source.path.resolve() if settings.lean else job.source.path.read_bytes())
    files = [_store(job, IMAGE_GROUP, image.suffix, content, (EXT_TO_MIME | {".webp": "image/webp"})[image.suffix])]
    for picture in derived:
        files.append(_store(job, PAGE_GROUP, ".png", picture.png(scan.dpi), "image/png", f"_{picture.suffix}"))
        picture.element.filename = files[-1][-1]
    document.pcGtsId = f"{PAGE_GROUP}_{job.page_id}"
    document.Metadata.add_MetadataItem(_provenance(settings))
    files.append(_store(job, PAGE_GROUP, ".xml", to_xml(document).encode(), MIMETYPE_PAGE))
    preview = preview_of(scan)
    if not settings.lean:
        write_whole(job.folder / "overlays" / f"{job.page_id}.jpg", jpeg(draw_overlay(preview, scan.page)))
    shown = f"../{files[0][-1]}" if settings.lean and image.suffix in _SHOWN_BY_BROWSERS else None
    summary = write_report_page(
        scan, preview, job.folder / "report", job.page_id, job.source.name, shown, settings.lean
    )
    return Record(job.page_id, job.source.name, made_from, files, summary), document, scan


def _store(job: Job, group: str, suffix: str, content: bytes | Path, mimetype: str, detail: str = "") -> list[str]:
    file_id = f"{group}_{job.page_id}{detail}"
    path = job.folder / group / f"{file_id}{suffix}"
    link_or_copy(path, content) if isinstance(content, Path) else write_whole(path, content)
    return [group, file_id, mimetype, f"{group}/{file_id}{suffix}"]


def _provenance(settings: Settings) -> MetadataItemType:
    chosen = [LabelType(type_=name, value=Path(str(value)).name) for name, value in settings.chosen().items() if value]
    labels = [
        LabelsType(externalModel="ocrd-tool", externalId="parameters", Label=chosen),
        LabelsType(
            externalModel="ocrd-tool", externalId="version", Label=[LabelType(type_="tfskew", value=tool.VERSION)]
        ),
    ]
    return MetadataItemType(type_="processingStep", name="layout/segmentation/line", value="tfskew", Labels=labels)

"""The METS file: keeping ours up to date, and listing the pages of any."""

import uuid
from dataclasses import dataclass
from pathlib import Path

from lxml import etree
from ocrd_models import OcrdMets
from ocrd_utils import MIMETYPE_PAGE

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.page.xml import parse_xml
from ocrd_tfskew.workspace.ledger import Record

IMAGE_GROUP = "OCR-D-IMG"
PAGE_GROUP = "OCR-D-SEG-TFSKEW"
ALTO_GROUP = "OCR-D-SEG-ALTO"


@dataclass(frozen=True)
class ListedPage:
    page_id: str
    label: str
    path: Path


class MetsFile:
    """Adds to what is there, as other processors may have worked in the folder since."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "mets.xml"
        if self._path.exists():
            self._mets = _read(self._path)
        else:
            self._mets = OcrdMets.empty_mets(cache_flag=True)
            self._mets.unique_identifier = f"urn:uuid:{uuid.uuid4()}"
        self._listed: dict[str, set[tuple[str, str, str, str]]] = {}
        for file in self._mets.find_files():
            if file.fileGrp in (IMAGE_GROUP, PAGE_GROUP, ALTO_GROUP) and file.ID.startswith(
                f"{file.fileGrp}_{file.pageId}"
            ):
                entry = file.fileGrp, file.ID, file.mimetype, str(file.local_filename)
                self._listed.setdefault(file.pageId, set()).add(entry)
        self._labels: dict[str, str] = {}
        self._changed = False  # and so no file before the first page, as an empty METS is not valid

    def add(self, record: Record) -> None:
        """Make the entries in our own groups for this page be those of the record."""
        wanted = {(group, file_id, mimetype, path) for group, file_id, mimetype, path in record.files}
        listed = self._listed.get(record.page_id, set())
        if listed == wanted:
            return
        for group, file_id, _, _ in listed - wanted:
            self._mets.remove_one_file(file_id, group)
        for group, file_id, mimetype, path in sorted(wanted - listed):
            self._mets.add_file(
                group, ID=file_id, mimetype=mimetype, pageId=record.page_id, local_filename=path, ignore=True
            )
        self._listed[record.page_id], self._labels[record.page_id], self._changed = wanted, record.label, True

    def save(self, page_order: list[str]) -> None:
        if not self._changed:
            return
        rank = {page_id: n for n, page_id in enumerate(page_order)}
        pages = sorted(
            self._mets.get_physical_pages(return_divs=True), key=lambda div: rank.get(div.get("ID"), len(rank))
        )
        for number, div in enumerate(pages, 1):
            div.set("ORDER", str(number))
            div.set("LABEL", self._labels.get(div.get("ID"), div.get("LABEL", "")))
            div.getparent().append(div)
        write_whole(self._path, self._mets.to_xml(xmllint=True))
        self._changed = False


def list_pages(workspace: Path, group: str | None) -> tuple[Path, str, list[ListedPage]]:
    """A workspace's folder, the chosen file group, and its PAGE files in the order of the pages."""
    path = workspace / "mets.xml" if workspace.is_dir() else workspace
    mets = _read(path)
    groups = [name for name in mets.file_groups if next(mets.find_files(fileGrp=name, mimetype=MIMETYPE_PAGE), None)]
    if not groups or (group and group not in groups):
        others = f"; groups with PAGE files: {', '.join(groups)}" if groups else ""
        raise InputError(path, f"no PAGE files{f' in group {group}' if group else ''}{others}")
    group = group or groups[-1]
    files = {file.ID: file for file in mets.find_files(fileGrp=group, mimetype=MIMETYPE_PAGE)}
    pages = [
        ListedPage(div.get("ID"), div.get("LABEL") or div.get("ID"), path.parent / (file.local_filename or file.url))
        for div in mets.get_physical_pages(return_divs=True)
        for pointer in div
        if (file := files.pop(pointer.get("FILEID"), None))
    ]
    unplaced = [ListedPage(name, name, path.parent / (file.local_filename or file.url)) for name, file in files.items()]
    return path.parent, group, pages + unplaced


def _read(path: Path) -> OcrdMets:
    root = parse_xml(path)
    if etree.QName(root).localname != "mets":
        raise InputError(path, "not a METS file")
    return OcrdMets(content=etree.tostring(root), cache_flag=True)

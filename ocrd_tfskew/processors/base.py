"""What the three processors share: reading a page, running one step on it, and storing the result."""

import logging
from abc import abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ocrd import Processor
from ocrd.processor.ocrd_page_result import OcrdPageResult, OcrdPageResultImage
from ocrd_models.ocrd_page import to_xml
from ocrd_utils import MIMETYPE_PAGE, config, make_file_id
from PIL import Image

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.models.loader import FOLDER, open_model
from ocrd_tfskew.steps.log import PageLog
from ocrd_tfskew.threads import use_one_thread

if TYPE_CHECKING:
    from ocrd_tfskew.page.derived import DerivedImage
    from ocrd_tfskew.page.scan import Scan

_MODEL_KINDS = {"line_model": "lines", "strip_model": "strips", "gabor_references": None}


def _no_traceback_for_bad_input(record: logging.LogRecord) -> bool:
    """A bad file is no bug, so it gets one line."""
    if record.exc_info and isinstance(record.exc_info[1], InputError):
        record.exc_info = None
    return True


class StepProcessor(Processor):
    """The analysis is imported with the first page, which keeps `--help` and `--dump-json` quick."""

    @abstractmethod
    def step(self, scan: "Scan", log: PageLog) -> list["DerivedImage"]:
        """Change the scan's PAGE tree, and return the images that it now refers to."""

    @property
    def moduledir(self) -> str:
        return str(FOLDER)

    def setup(self) -> None:
        self._base_logger.addFilter(_no_traceback_for_bad_input)
        self.settings: dict[str, Any] = dict(self.parameter)
        for name in _MODEL_KINDS.keys() & self.settings.keys():
            path = self.settings[name] = Path(self.resolve_resource(self.settings[name])).absolute()
            if (kind := _MODEL_KINDS[name]) and path.parent != FOLDER:
                open_model(kind, path)  # a wrong file should stop the run, not fail on every page

    def process_page_pcgts(self, *input_pcgts: Any, page_id: str | None = None) -> OcrdPageResult:
        result = OcrdPageResult(input_pcgts[0])
        for image in self._run(input_pcgts[0], page_id)[1]:
            result.images.append(OcrdPageResultImage(Image.fromarray(image.pixels), image.suffix, image.element))
        return result

    def process_page_file(self, *input_files: Any) -> None:
        """As core does it, but with our size limit, one-line errors, older PAGE versions and a faster PNG writer."""
        file, group = input_files[0], self.output_file_grp
        file_id = file.ID if file.fileGrp == group else make_file_id(file, group)
        if config.OCRD_EXISTING_OUTPUT != "OVERWRITE" and next(self.workspace.mets.find_files(ID=file_id), None):
            raise FileExistsError(f"A file with ID=={file_id} already exists and OCRD_EXISTING_OUTPUT != OVERWRITE")
        document = self._read(file)
        scan, images = self._run(document, file.pageId)
        for image in images:
            image.element.filename = self._store(
                f"{file_id}_{image.suffix}", ".png", "image/png", image.png(scan.dpi), file.pageId
            )
        document.pcGtsId = file_id
        self.add_metadata(document)
        self._store(file_id, ".xml", MIMETYPE_PAGE, to_xml(document).encode(), file.pageId)

    def _read(self, file: Any) -> Any:
        from ocrd_tfskew.images.pixels import opened
        from ocrd_tfskew.page.documents import new_document, read_document

        if not file.local_filename:
            raise InputError(file.url or file.ID, "there is no local copy of the file")
        if not file.mimetype.startswith("image/"):
            return read_document(self._locate(str(file.local_filename)))
        with opened(self._locate(str(file.local_filename))) as image:
            return new_document(str(file.local_filename), *image.size)

    def _run(self, document: Any, page_id: str | None) -> tuple["Scan", list["DerivedImage"]]:
        from ocrd_tfskew.page.derived import tidy_features
        from ocrd_tfskew.page.scan import Scan

        use_one_thread()
        tidy_features(document.get_Page())
        scan = Scan(document.get_Page(), self._locate, self.settings["line_model"], self.settings["strip_model"])
        return scan, self.step(scan, PageLog(self.logger, page_id or ""))

    def _locate(self, name: str) -> Path:
        from ocrd_tfskew.page.scan import locate_in

        path = locate_in(Path(self.workspace.directory), name)
        remote = None if path.exists() else next(self.workspace.mets.find_files(url=name), None)
        return (
            path
            if remote is None
            else Path(self.workspace.directory, self.workspace.download_file(remote).local_filename)
        )

    def _store(self, file_id: str, suffix: str, mimetype: str, content: bytes, page_id: str) -> str:
        name = f"{self.output_file_grp}/{file_id}{suffix}"
        # The file comes first, so that a worker that dies here leaves no entry without its file.
        write_whole(Path(self.workspace.directory) / name, content)
        self.workspace.add_file(
            self.output_file_grp, file_id=file_id, page_id=page_id, local_filename=name, mimetype=mimetype, force=True
        )
        return name

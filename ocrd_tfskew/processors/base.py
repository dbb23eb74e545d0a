"""What the three processors share: reading a page, running one step on it, and storing the result."""

import logging
import os
from abc import abstractmethod
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ocrd import Processor
from ocrd.processor.ocrd_page_result import OcrdPageResult, OcrdPageResultImage
from ocrd_models.ocrd_page import to_xml
from ocrd_utils import MIMETYPE_PAGE, config, make_file_id
from PIL import Image

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.model_files import MODEL_PARAMETERS, check_models
from ocrd_tfskew.models.loader import FOLDER
from ocrd_tfskew.steps.log import PageLog
from ocrd_tfskew.threads import use_one_thread

if TYPE_CHECKING:
    from ocrd_tfskew.page.derived import DerivedImage
    from ocrd_tfskew.page.scan import Scan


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
        for name in MODEL_PARAMETERS.keys() & self.settings.keys():
            self.settings[name] = Path(self.resolve_resource(self.settings[name])).absolute()
        check_models(self.settings)

    def process_page_pcgts(self, *input_pcgts: Any, page_id: str | None = None) -> OcrdPageResult:
        result = OcrdPageResult(input_pcgts[0])
        for image in self._run(self._scan(input_pcgts[0], None), page_id):
            result.images.append(OcrdPageResultImage(Image.fromarray(image.pixels), image.suffix, image.element))
        return result

    def process_page_file(self, *input_files: Any) -> None:
        """As core does it, but with our size limit, one-line errors, older PAGE versions and a faster PNG writer."""
        file, group = input_files[0], self.output_file_grp
        file_id = file.ID if file.fileGrp == group else make_file_id(file, group)
        if config.OCRD_EXISTING_OUTPUT != "OVERWRITE" and next(self.workspace.mets.find_files(ID=file_id), None):
            raise FileExistsError(f"A file with ID=={file_id} already exists and OCRD_EXISTING_OUTPUT != OVERWRITE")
        document, scan = self._read(file)
        for image in self._run(scan, file.pageId):
            image.element.filename = self._store(
                f"{file_id}_{image.suffix}", ".png", "image/png", image.png(scan.dpi), file.pageId
            )
        document.pcGtsId = file_id
        self.add_metadata(document)
        self._store(file_id, ".xml", MIMETYPE_PAGE, to_xml(document).encode(), file.pageId)

    def _read(self, file: Any) -> tuple[Any, "Scan"]:
        from ocrd_tfskew.images.pixels import read_frame
        from ocrd_tfskew.page.documents import new_document, read_document
        from ocrd_tfskew.page.locating import find_image

        if not file.local_filename:
            raise InputError(file.url or file.ID, "there is no local copy of the file")
        path = Path(self.workspace.directory, file.local_filename)
        path = path if path.exists() else find_image(str(file.local_filename), None, Path(self.workspace.mets_target))
        if not file.mimetype.startswith("image/"):
            document = read_document(path)
            return document, self._scan(document, path)
        frame = read_frame(path)
        document = new_document(str(file.local_filename), *frame.pixels.shape[1::-1])
        scan = self._scan(document, None)
        scan.frame = frame
        return document, scan

    def _scan(self, document: Any, path: Path | None) -> "Scan":
        from ocrd_tfskew.page.locating import find_image
        from ocrd_tfskew.page.scan import Scan

        def locate(name: str) -> Path:
            try:
                return find_image(name, path, Path(self.workspace.mets_target))
            except InputError:
                if (remote := next(self.workspace.mets.find_files(url=name), None)) is None:
                    raise
            return Path(self.workspace.directory, self.workspace.download_file(remote).local_filename)

        return Scan(document.get_Page(), locate, self.settings["line_model"], self.settings["strip_model"])

    def _run(self, scan: "Scan", page_id: str | None) -> list["DerivedImage"]:
        from ocrd_tfskew.images.pixels import page_frames
        from ocrd_tfskew.page.derived import tidy_features
        from ocrd_tfskew.page.doubts import doubts_of

        use_one_thread()
        page, log = scan.page, PageLog(self.logger, page_id or "")
        tidy_features(page)
        images = self.step(scan, log)
        if doubts := doubts_of(page):
            log.warning("doubtful: %s", "; ".join(doubts))
        if "frame" in vars(scan):  # the step has read the image
            path = scan.locate(page.imageFilename)
            with suppress(InputError):  # damage past the first page is no concern here
                if len(list(islice(page_frames(path), 2))) > 1:
                    log.warning("%s has several pages, and only the first is read; tfskew splits such files", path.name)
            if "://" not in page.imageFilename and not Path(self.workspace.directory, page.imageFilename).exists():
                # Other processors look for it from the workspace only.
                page.imageFilename = Path(os.path.relpath(path, self.workspace.directory)).as_posix()
        return images

    def _store(self, file_id: str, suffix: str, mimetype: str, content: bytes, page_id: str) -> str:
        name = f"{self.output_file_grp}/{file_id}{suffix}"
        # The file comes first, so that a worker that dies here leaves no entry without its file.
        write_whole(Path(self.workspace.directory) / name, content)
        self.workspace.add_file(
            self.output_file_grp, file_id=file_id, page_id=page_id, local_filename=name, mimetype=mimetype, force=True
        )
        return name

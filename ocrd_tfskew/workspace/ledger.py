"""What an output folder holds already, so that a run can go on where another stopped."""

import json
import re
import unicodedata
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from natsort import natsorted, ns

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.workspace.folders import STATE
from ocrd_tfskew.workspace.sources import Source

_FORMAT = 1


@dataclass(frozen=True)
class Record:
    """A finished page. It is written after the page's files."""

    page_id: str
    label: str
    made_from: str  # the source's size and time and the settings; the page is redone when this changes
    files: list[list[str]]  # group, ID, media type, path
    summary: dict[str, Any]
    exports: list[str] = field(default_factory=list)


class Ledger:
    def __init__(self, folder: Path) -> None:
        self._folder = folder / STATE
        stored = self._read("pages.json") or {"format": _FORMAT, "pages": []}
        if stored["format"] != _FORMAT:
            raise InputError(folder, "was made by a newer tfskew")
        self._ids: dict[tuple[str, int], str] = {(path, frame): name for path, frame, name in stored["pages"]}

    def enter(self, sources: list[Source]) -> list[str]:
        """The page ID of each source. Once given, an ID stays with its source."""
        keys = [(str(source.path.resolve()), source.frame) for source in sources]
        for key, source in zip(keys, sources, strict=True):
            stem = unicodedata.normalize("NFKD", source.path.stem)
            stem = re.sub("[^A-Za-z0-9-]+", "_", stem.encode("ascii", "ignore").decode()).strip("_")[:40]
            self._ids.setdefault(key, f"P{len(self._ids) + 1:04}_{stem}".rstrip("_"))
        pages = [[*key, name] for key, name in self._ids.items()]
        write_whole(self._folder / "pages.json", json.dumps({"format": _FORMAT, "pages": pages}).encode())
        return [self._ids[key] for key in keys]

    def page_order(self) -> list[str]:
        """All page IDs, of earlier runs too, in the natural order of their sources."""
        return [self._ids[key] for key in natsorted(self._ids, lambda key: key, alg=ns.PATH | ns.IGNORECASE)]

    def record(self, page_id: str) -> Record | None:
        stored = self._read(f"{page_id}.json")
        return None if stored is None else Record(**stored)

    def keep(self, record: Record) -> None:
        write_whole(self._folder / f"{record.page_id}.json", json.dumps(asdict(record)).encode())

    def _read(self, name: str) -> Any:
        try:
            return json.loads((self._folder / name).read_bytes())
        except FileNotFoundError:
            return None
        except ValueError as error:
            raise InputError(self._folder / name, f"damaged ({error}); delete it to do that work again") from error

"""Finding the image that a PAGE or ALTO file names."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote, urlsplit

from ocrd_tfskew.errors import InputError
from ocrd_tfskew.page.xml import parse_xml

_LINK = "{http://www.w3.org/1999/xlink}href"
_NO_IMAGES = (".txt", ".json", ".xml")


def find_image(name: str, page_file: Path | None, mets: Path | None = None) -> Path:
    """From the workspace, from the file's folder, as the copy that METS lists for a URL, or by its base name.

    Without `mets`, the workspace is the nearest folder above the file that has a mets.xml.
    """
    folders = [] if page_file is None else list(page_file.absolute().parents[:3])
    mets = mets or next((folder / "mets.xml" for folder in folders if (folder / "mets.xml").is_file()), None)
    for path in _places(name, [mets.parent, *folders[:2]] if mets else folders[:2], mets):
        if _is_file(path):
            return path
    raise InputError(name, "No such file in the workspace" + f" or beside {page_file}" * bool(page_file))


def find_page_image(name: str, page_file: Path) -> Path:
    """For ground truth, whose images are often renamed: as `find_image`, and last one with the file's own stem."""
    try:
        return find_image(name, page_file)
    except InputError as error:
        for folder in page_file.absolute().parents[:2]:
            for path in sorted(folder.iterdir()):
                if path.stem == page_file.stem and path.suffix.lower() not in _NO_IMAGES and path.is_file():
                    return path
        raise InputError(page_file, f"the image '{name}' was not found") from error


def _places(name: str, folders: list[Path], mets: Path | None) -> Iterator[Path]:
    local = name.removeprefix("file://")
    spellings = dict.fromkeys([local, PureWindowsPath(local).as_posix(), unquote(local)])
    yield from (folder / spelling for folder in folders for spelling in spellings)
    listed = _listed_files(mets, mets.stat().st_mtime_ns) if mets and mets.is_file() else []
    yield from (folders[0] / copy for places in listed if name in places for copy in places)
    base = PureWindowsPath(unquote(urlsplit(name).path) if "://" in name else name).name
    # A IIIF server calls every image the same.
    if base and not ("://" in name and base.startswith(("default.", "native."))):
        yield from (folder / base for folder in folders)
        alike = {copy for places in listed for copy in places if "://" not in copy and Path(copy).name == base}
        if len(alike) == 1:
            yield folders[0] / alike.pop()


@lru_cache(maxsize=2)
def _listed_files(mets: Path, modified: int) -> list[list[str]]:
    """For each file, its URL and its local copy, as far as it has them."""
    return [[place.get(_LINK, "") for place in file.iter("{*}FLocat")] for file in parse_xml(mets).iter("{*}file")]


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a URL can be too long for a file name
        return False

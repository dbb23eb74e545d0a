"""Output folders: we write only into a new or empty one, or one that we made."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ocrd_tfskew.errors import InputError

STATE = ".tfskew"
REPORT_STATE = ".tfskew-report"
_LOCK_SECONDS = 3  # enough for the workers of a killed run to notice


def is_ours(folder: Path) -> bool:
    return (folder / STATE).is_dir() or (folder / REPORT_STATE).is_dir()


@contextmanager
def claimed(folder: Path, marker: str = STATE) -> Iterator[None]:
    """Mark the folder as ours, and keep other runs out of it meanwhile."""
    if folder.exists() and not (folder / marker).is_dir() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(folder, "exists and was not made by this command; name a new or empty folder")
    (folder / marker).mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / marker / "lock").acquire(_LOCK_SECONDS)
    except Timeout as error:
        raise InputError(folder, "another tfskew is writing to this folder") from error
    with lock:
        yield

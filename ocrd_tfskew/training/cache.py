"""Slow results, made on several cores and kept on disk so that a stopped run goes on."""

import multiprocessing
import pickle
import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import TypeVar

from tqdm import tqdm

from ocrd_tfskew.files import write_whole
from ocrd_tfskew.threads import usable_cores

_Result = TypeVar("_Result")
_Job = tuple[Path, Callable[[], object]]
_MOST_WORKERS = 4  # each may hold some gigabytes
_LOCKS: dict[Path, Lock] = {}  # two threads may be given copies of one page


def cached(path: Path, make: Callable[[], _Result]) -> _Result:
    _store(path, make)
    result: _Result = pickle.loads(path.read_bytes())
    return result


def all_cached(jobs: Mapping[Path, Callable[[], _Result]], title: str, unit: str) -> list[_Result]:
    """Forked helpers share the training pages, which are too large to send. What one fails at is done again here."""
    missing = [(path, make) for path, make in jobs.items() if not path.exists()]
    workers = min(usable_cores(), _MOST_WORKERS, len(missing)) if sys.platform == "linux" else 1
    taken = multiprocessing.Value("i", 0)

    def queue() -> Iterator[_Job]:
        while True:
            with taken.get_lock():
                number, taken.value = taken.value, taken.value + 1
            if number >= len(missing):
                return
            yield missing[number]

    helpers = [
        multiprocessing.get_context("fork").Process(target=_help, args=(queue(),), daemon=True)
        for _ in range(1, workers)
    ]
    for helper in helpers:
        helper.start()
    try:
        with tqdm(desc=title, total=len(missing), unit=unit, disable=not missing) as progress:
            for path, make in queue():
                _store(path, make)
                progress.update(min(taken.value, len(missing)) - progress.n)
        for helper in helpers:
            helper.join()
    finally:
        for helper in helpers:
            helper.terminate()
    return [cached(path, make) for path, make in jobs.items()]


def _store(path: Path, make: Callable[[], object]) -> None:
    with _LOCKS.setdefault(path, Lock()):
        if not path.exists():
            write_whole(path, pickle.dumps(make()))


def _help(jobs: Iterator[_Job]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    with suppress(Exception):  # the parent meets the same error, and reports it once
        for path, make in jobs:
            if not (parent and parent.is_alive()):
                return
            _store(path, make)

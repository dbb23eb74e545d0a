"""Slow results, kept on disk so that a stopped run goes on."""

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ocrd_tfskew.files import write_whole

_Result = TypeVar("_Result")


def cached(path: Path, make: Callable[[], _Result]) -> _Result:
    if not path.exists():
        write_whole(path, pickle.dumps(make()))
    result: _Result = pickle.loads(path.read_bytes())
    return result

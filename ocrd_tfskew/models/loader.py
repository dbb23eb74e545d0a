"""ONNX models, opened once in each process and run on one thread."""

import os
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError

FOLDER = Path(__file__).parent
ModelPath = str | os.PathLike[str] | None  # None is the shipped model
KIND_KEY = "tfskew.kind"
FORMAT_KEY = "tfskew.format"
FORMAT = "2"


def run_model(kind: str, path: ModelPath, image: Array) -> Array:
    """The output of the "lines" or "strips" model for one single-channel image."""
    output: Array = open_model(kind, path).run(None, {"ink": np.ascontiguousarray(image, np.float32)[None, None]})[0]
    return output[0]


def model_file(kind: str, path: ModelPath) -> Path:
    return Path(path or FOLDER / f"{kind}.onnx")


def open_model(kind: str, path: ModelPath) -> Any:
    file = model_file(kind, path).absolute()
    if not file.is_file():
        raise InputError(file, "no such model file")
    # A session does not survive a fork, and a worker may outlive a model file.
    return _session(kind, file, os.getpid(), file.stat().st_mtime_ns)


@lru_cache(maxsize=4)
def _session(kind: str, file: Path, process: int, modified: int) -> Any:
    # Otherwise it reports to its maker.
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime  # here, so that a processor's start-up does not wait for it
    from onnxruntime.capi import onnxruntime_pybind11_state as state

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Every page has another shape, and plans for past shapes would pile up.
    options.enable_mem_pattern = False
    try:
        session = onnxruntime.InferenceSession(file.read_bytes(), options, providers=["CPUExecutionProvider"])
    except (state.InvalidProtobuf, state.InvalidArgument, state.InvalidGraph, state.Fail) as error:
        raise InputError(file, "not an ONNX model") from error
    about = session.get_modelmeta().custom_metadata_map
    if about.get(KIND_KEY) != kind:
        raise InputError(file, f"not a model made by 'tfskew train {kind}'")
    if about.get(FORMAT_KEY) not in ("1", FORMAT):
        raise InputError(file, f"model format {about.get(FORMAT_KEY)} needs a newer ocrd_tfskew")
    return session

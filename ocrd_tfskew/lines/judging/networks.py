"""The judge's small networks, and how they are stored in a line model's metadata."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.models.loader import ModelPath, open_model

JUDGE_KEY = "tfskew.judge"
Features = Mapping[str, Array]  # by name, one value for each thing judged


@dataclass(frozen=True, eq=False)
class Network:
    """Several perceptrons of one shape, whose answers are averaged."""

    names: tuple[str, ...]  # of the features that it reads
    mean: Array
    spread: Array
    layers: tuple[Array, ...]  # each (member, inputs + 1, outputs), with the biases last

    def inputs(self, features: Features) -> Array:
        """A feature that only an earlier version measured stands at its mean."""
        columns = (features.get(name, mean) for name, mean in zip(self.names, self.mean, strict=True))
        table = np.column_stack(np.broadcast_arrays(*columns))
        return np.clip((table - self.mean) / self.spread, -6, 6).astype(np.float32)

    def __call__(self, features: Features, neighbours: Array | None = None) -> Array:
        """Log odds for each row. Inner layers also see the rows that `neighbours` numbers; -1 is none."""
        x = self.inputs(features)[None]
        for number, layer in enumerate(self.layers):
            inner = 0 < number < len(self.layers) - 1
            seen = x
            if inner and neighbours is not None:
                beside = np.pad(x, ((0, 0), (0, 1), (0, 0)))[:, neighbours]
                seen = np.concatenate([x, beside.reshape(*x.shape[:2], neighbours.shape[1] * x.shape[2])], axis=2)
            y = seen @ layer[:, :-1] + layer[:, -1:]
            x = y if number == len(self.layers) - 1 else np.maximum(y, 0) + (x if inner else 0)
        return x.mean(axis=0)


@dataclass(frozen=True, eq=False)
class Judge:
    links: Network  # whether two ends belong to one line
    lines: Network  # whether a candidate is writing, then one output for each of ROLES
    doubts: Network  # whether a page went wrong

    def encoded(self) -> str:
        arrays: dict[str, Any] = {}
        for part, network in vars(self).items():
            arrays |= {
                f"{part}.names": np.array(network.names),
                f"{part}.scale": np.array([network.mean, network.spread]),
            }
            arrays |= {f"{part}.layer{n}": layer.astype(np.float16) for n, layer in enumerate(network.layers)}
        np.savez(buffer := io.BytesIO(), **arrays)
        return base64.b64encode(buffer.getvalue()).decode()


def load_judge(line_model: ModelPath) -> Judge:
    """The judge that a line model carries, or else the shipped one."""
    judge = _judge_in(open_model("lines", line_model)) or _judge_in(open_model("lines", None))
    assert judge is not None
    return judge


@lru_cache(maxsize=4)
def _judge_in(session: Any) -> Judge | None:
    encoded = session.get_modelmeta().custom_metadata_map.get(JUDGE_KEY)
    if encoded is None:
        return None
    stored = np.load(io.BytesIO(base64.b64decode(encoded)))

    def network(part: str) -> Network:
        layers = tuple(stored[name].astype(np.float32) for name in sorted(stored) if name.startswith(f"{part}.layer"))
        mean, spread = stored[f"{part}.scale"]
        return Network(tuple(stored[f"{part}.names"].tolist()), mean, spread, layers)

    return Judge(network("links"), network("lines"), network("doubts"))

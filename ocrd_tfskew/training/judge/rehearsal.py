"""What the judge saw of many kinds of page, as numbers. An adapted judge must still give its old answers on them."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator

from ocrd_tfskew.arrays import NONE, Array
from ocrd_tfskew.files import write_whole
from ocrd_tfskew.lines.judging.networks import Features, Network
from ocrd_tfskew.models.loader import FOLDER

_ROWS = 28  # of each page
_LEVELS = 63  # of each feature; finer ones would only make the file larger


@dataclass(frozen=True, eq=False)
class Excerpt:
    """Some gaps or candidates of one page."""

    features: Features
    neighbours: Array


def excerpt_of(features: Features, neighbours: Array, network: Network, rng: Generator) -> Excerpt:
    """Rows with their neighbours, mostly rows that get another answer than the page's usual one."""
    answers = np.tanh(network(features, neighbours) / 2)
    unusual = np.abs(answers - np.median(answers, axis=0)).max(axis=1)
    first = np.argsort(-(unusual + 0.2) * rng.random(len(unusual)))
    rows = np.array(
        [n for n in dict.fromkeys(np.column_stack([first, neighbours[first]]).ravel()) if n != NONE][:_ROWS]
    )
    place = np.full(len(neighbours) + 1, NONE)
    place[rows] = np.arange(len(rows))
    return Excerpt({name: values[rows] for name, values in features.items()}, place[neighbours[rows]])


def save_rehearsal(parts: Mapping[str, list[Excerpt]], crops: Array, output: Path) -> None:
    """The finder's `crops` share the file."""
    arrays = {"crops": crops}
    for part, excerpts in parts.items():
        names = list(excerpts[0].features)
        table = np.array([np.concatenate([excerpt.features[name] for excerpt in excerpts]) for name in names], float)
        low, high = np.quantile(table, (0.001, 0.999), axis=1, keepdims=True)
        step = np.maximum(high - low, 1e-6) / _LEVELS
        arrays |= {
            f"{part}.names": np.array(names),
            f"{part}.scale": np.array([low, step]),
            f"{part}.levels": np.rint((table - low) / step).clip(0, _LEVELS).astype(np.uint8),
            f"{part}.neighbours": np.concatenate([excerpt.neighbours for excerpt in excerpts]).astype(np.int8),
            f"{part}.counts": np.array([len(excerpt.neighbours) for excerpt in excerpts]),
        }
    np.savez_compressed(buffer := io.BytesIO(), allow_pickle=False, **arrays)
    write_whole(output, buffer.getvalue())


def load_crops() -> Array:
    with np.load(FOLDER / "rehearsal.npz") as stored:
        return np.asarray(stored["crops"])


def load_rehearsal(part: str) -> list[Excerpt]:
    """The shipped excerpts for the "links" or the "lines"."""
    with np.load(FOLDER / "rehearsal.npz") as stored:
        (low, step), names = stored[f"{part}.scale"], stored[f"{part}.names"].tolist()
        stops = np.cumsum(stored[f"{part}.counts"])[:-1]
        tables = np.split(low + step * stored[f"{part}.levels"], stops, axis=1)
        neighbours = np.split(stored[f"{part}.neighbours"].astype(int), stops)
    return [
        Excerpt(dict(zip(names, table, strict=True)), beside) for table, beside in zip(tables, neighbours, strict=True)
    ]

"""Script by Gabor texture features (Haboubi, Maddouri and Ellouze 2007)."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from zipfile import BadZipFile

import cv2
import numpy as np

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.errors import InputError
from ocrd_tfskew.geometry.bundle import Bundle
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.components import ink_points
from ocrd_tfskew.ink.extract import INK_THRESHOLD
from ocrd_tfskew.labels import ARABIC, HANDWRITTEN, LATIN, NO_TEXT, PRINTED, SCRIPT_CLASSES
from ocrd_tfskew.models.loader import FOLDER, ModelPath
from ocrd_tfskew.script.verdict import Votes
from ocrd_tfskew.strips.straighten import column_points, straighten

CLASSES = ((ARABIC, PRINTED), (ARABIC, HANDWRITTEN), (LATIN, PRINTED), (LATIN, HANDWRITTEN))
_FORMAT = "1"
BLOCK = 128  # pixels; the side of the square of text that is filtered
_KERNEL = 61  # pixels; holds two waves of the lowest frequency
_FREQUENCIES = (4, 8, 16, 32)  # cycles per block
_ANGLES = (0, 45, 90, 135)
_ROWS_PER_LINE = 16  # of the block
_LINE_SPAN = 1.15  # line heights that fill those rows
_FINER = 2  # a line is binarised at this many times its size in the block, which keeps thin strokes
_TILTS = np.radians(sorted(np.arange(-3, 3.1, 0.5), key=abs))


@dataclass(frozen=True, eq=False)
class References:
    features: Array  # (n, 32)
    classes: Array  # indices into CLASSES

    def save(self, path: Path) -> None:
        with path.open("wb") as file:
            np.savez_compressed(file, format=_FORMAT, features=self.features.astype(np.float16), classes=self.classes)

    @staticmethod
    def load(path: ModelPath) -> "References":
        path = path or FOLDER / "gabor.npz"
        try:
            with np.load(path) as stored:
                version, references = (
                    str(stored["format"]),
                    References(stored["features"].astype(float), stored["classes"]),
                )
        except (OSError, ValueError, KeyError, EOFError, TypeError, BadZipFile) as error:
            raise InputError(path, "not a file made by 'tfskew train gabor'") from error
        if version != _FORMAT:
            raise InputError(path, f"model format {version} needs a newer ocrd_tfskew")
        return references

    def distances(self, features: Array) -> Array:
        """To the nearest vector of each class, with each feature weighted by its variance in that class."""
        nearest = np.full(len(CLASSES), np.inf)
        for number in np.unique(self.classes):
            members = self.features[self.classes == number]
            nearest[number] = ((members - features) ** 2 @ (1 / (members.var(axis=0) + 1e-12))).min()
        return nearest


def vote_by_gabor(darkness: Array, lines: Bundle, model: ModelPath = None) -> Votes:
    references = References.load(model)
    script, handwritten = np.zeros((len(lines), len(SCRIPT_CLASSES))), np.full(len(lines), 0.5)
    for number, line in enumerate(lines):
        if (block := text_block(darkness, line)) is None:
            script[number, SCRIPT_CLASSES.index(NO_TEXT)] = 1
        else:
            nearness = (references.distances(gabor_features(block)) + 1e-6) ** -4.0
            shares = (nearness / nearness.sum()).reshape(2, 2)
            script[number, :2], handwritten[number] = shares.sum(axis=1), shares[:, 1].sum()
    return Votes(script, handwritten, np.zeros(len(lines)), lines.lengths / lines.heights)


def text_block(darkness: Array, line: CentreLine) -> Array | None:
    """The line as an even texture: level, without gaps between words or lines, and repeated to fill the block."""
    rows = _ROWS_PER_LINE * _FINER
    step = _LINE_SPAN * line.height / rows
    strip = straighten(darkness, column_points(line.points, step, 0), (np.arange(rows) - (rows - 1) / 2) * step)
    ink = _levelled(strip) > INK_THRESHOLD
    ink = ink[:, ink.any(axis=0)]
    if ink.shape[1] < rows / 4:
        return None
    text = cv2.resize(ink.astype(np.float32), (ink.shape[1] // _FINER, _ROWS_PER_LINE), interpolation=cv2.INTER_AREA)
    row_count = BLOCK // _ROWS_PER_LINE
    return np.vstack(np.split(text[:, np.arange(row_count * BLOCK) % text.shape[1]], row_count, axis=1))


def gabor_features(block: Array) -> Array:
    """The mean and standard deviation of the block's response to each of the 16 filters."""
    responses = np.abs(np.fft.ifft2(np.fft.fft2(block - block.mean()) * _filters())).reshape(16, -1)
    return np.concatenate([responses.mean(axis=1), responses.std(axis=1)])


def _levelled(strip: Array) -> Array:
    """The strip at the tilt whose profile has the least entropy."""
    x, y = ink_points(strip > INK_THRESHOLD).T
    if not len(x):
        return strip
    middle = strip.shape[1] / 2

    def entropy(tilt: float) -> float:
        shares = np.unique((y - (x - middle) * tilt + 0.5) // 1, return_counts=True)[1] / len(x)
        return float(-shares @ np.log(shares))

    tilt = min(_TILTS, key=entropy)
    return cv2.warpAffine(strip, np.array([[1, 0, 0], [-tilt, 1, tilt * middle]]), strip.shape[::-1])


@cache
def _filters() -> Array:
    y, x = np.indices((_KERNEL, _KERNEL)) - _KERNEL // 2
    kernels = []
    for cycles in _FREQUENCIES:
        envelope = np.exp(-(x**2 + y**2) / (2 * (0.4 * BLOCK / cycles) ** 2))
        for angle in np.radians(_ANGLES):
            wave = np.exp(2j * np.pi * cycles / BLOCK * (x * np.cos(angle) + y * np.sin(angle)))
            kernels.append(envelope * wave / envelope.sum())
    return np.asarray(np.fft.fft2(kernels, (BLOCK, BLOCK)), np.complex64)

"""Copy some pages of each set into one folder for each kind of damage, with their truth, for `lines.py --corpus`."""

import argparse
import json
import sys
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.extract import FULL_INK, extract_ink
from ocrd_tfskew.rendering.scanning import clouds

PAGES_PER_SET = 2
MOST_LINES = 80  # a fuller page would outweigh the others


# Each gives the share of the light that the damage takes away, from the page's own ink and its text height.
def clean(rng: Generator, ink: Array, height: float) -> Array:
    return np.zeros(ink.shape)


def folds(rng: Generator, ink: Array, height: float) -> Array:
    y, x = np.indices(ink.shape, np.float32)
    offsets = (x - rng.uniform(0.2, 0.8) * ink.shape[1] - y * rng.normal(0, 0.01) for _ in range(3))
    return sum(rng.uniform(0.3, 0.7) * np.exp(-((off / height / rng.uniform(0.04, 0.15)) ** 2)) for off in offsets)


def squares(rng: Generator, ink: Array, height: float) -> Array:
    ruled = (np.indices(ink.shape) % round(height * rng.uniform(0.9, 2)) < height / 14).any(axis=0)
    return rng.uniform(0.25, 0.45) * cv2.GaussianBlur(ruled * 1.0, (0, 0), 0.6)


def stains(rng: Generator, ink: Array, height: float) -> Array:
    wet = clouds(rng, ink.shape, 10 * height) + 0.25 * clouds(rng, ink.shape, 2 * height) - 0.4
    return 0.35 * np.clip(8 * wet + 0.8, 0, 1) + 0.25 * np.exp(-((wet / 0.05) ** 2))


def tint(rng: Generator, ink: Array, height: float) -> Array:
    (y, x), pitch = np.indices(ink.shape), max(round(height / rng.uniform(3, 6)), 4)
    return 0.75 * ((x % pitch < 0.45 * pitch) & (y % pitch < 0.45 * pitch) & (np.abs(y / len(ink) - 0.5) < 0.2))


def back(rng: Generator, ink: Array, height: float) -> Array:
    mirrored = np.roll(ink[:, ::-1], round(height * rng.uniform(0, 2)), axis=0)
    return rng.uniform(0.2, 0.35) * cv2.GaussianBlur(mirrored, (0, 0), height * rng.uniform(0.02, 0.06))


def shadow(rng: Generator, ink: Array, height: float) -> Array:
    y, x = np.indices(ink.shape)
    return 0.6 * cv2.GaussianBlur(1.0 * (x / x.max() + 0.6 * y / y.max() > 0.8), (0, 0), height / 6)


# Each gives the damaged image, from the image, its true lines and its text height.
def noise(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    contrast = np.median(image[labels == 0]) - np.percentile(image[labels > 0], 25)
    grain = cv2.GaussianBlur(rng.normal(size=labels.shape), (0, 0), height / 30)
    return 0.8 * (image + 0.25 * contrast * grain[..., None] / grain.std())


def scratches(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    bare, (bottom, width) = np.zeros(labels.shape), labels.shape
    for x in rng.uniform(0, width, 8):
        cv2.line(bare, (int(x), 0), (int(x + rng.normal(0, width / 20)), bottom), 1, round(height / rng.uniform(3, 8)))
    return _towards_paper(image, bare, height)


def faded(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    chosen = np.isin(labels, np.flatnonzero(rng.random(labels.max()) < 0.2) + 1)
    own, others = (cv2.dilate(1.0 * mask, np.ones((7, 7))) for mask in (chosen, (labels > 0) & ~chosen))
    return _towards_paper(image, 0.8 * (own > others), height)


def marked(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    bands = np.zeros(labels.shape)
    for number in np.unique(labels)[1::3]:
        points = np.argwhere(labels == number)[:, ::-1]
        variances, axes = np.linalg.eigh(np.cov(points.T))
        middle, along = points.mean(axis=0), axes[:, 1]
        ends = middle + np.outer(np.percentile((points - middle) @ along, (0, 100)), along)
        cv2.polylines(bands, [ends.astype(np.int32)], False, 1, round(rng.uniform(3.6, 5) * variances[0] ** 0.5) + 1)
    return image * (1 - cv2.GaussianBlur(bands, (0, 0), 1)[..., None] * (0, 0.45, 0.25))


def glare(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    return image + 0.9 * np.clip(2 * clouds(rng, labels.shape, 15 * height) - 0.5, 0, 1)[..., None] * (255.0 - image)


def unfocused(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    share = np.clip(4 * clouds(rng, labels.shape, 25 * height), 0, 1)[..., None]
    return image + share * (cv2.GaussianBlur(image * 1.0, (0, 0), height / 5) - image)


def pencil(rng: Generator, image: Array, labels: Array, height: float) -> Array:
    paler = _towards_paper(image, np.full(labels.shape, 0.6), height)
    return paler * (1 - squares(rng, labels, height))[..., None]


def _towards_paper(image: Array, share: Array, height: float) -> Array:
    paper = cv2.medianBlur(image, min(round(2 * height), 200) | 1)
    return image + share[..., None] * (1.0 * paper - image)


def pale_with_stamp(image: Array, labels: Array, truth: dict, height: float) -> tuple[Array, Array, dict]:
    """At a seventh of its contrast, with a black line of type on a band below the page."""
    (bottom, width), depth = labels.shape, round(4 * height)
    band = np.full((depth, width, 3), 220, np.uint8)
    origin, font, stroke = (width // 8, depth * 2 // 3), cv2.FONT_HERSHEY_COMPLEX, round(height / 10)
    cv2.putText(band, "Municipal Archive, Received 1923", origin, font, height / 25, (30,) * 3, stroke, cv2.LINE_AA)
    paler = 220 + (image - np.percentile(image[::8, ::8], 75, axis=(0, 1))) / 7
    free = [*truth.get("free", []), [(0, bottom), (width, bottom), (width, bottom + depth), (0, bottom + depth)]]
    return np.vstack([paler, band]), np.pad(labels, ((0, depth), (0, 0))), truth | {"free": free}


def on_cloth(rng: Generator, image: Array, labels: Array, truth: dict) -> tuple[Array, Array, dict]:
    """With dark cloth to its right and below it, so that the coordinates of its truth hold."""
    (bottom, width), thread = labels.shape, max(labels.shape) / 1000
    labels = np.pad(labels, ((0, bottom // 3), (0, width // 2)))
    warp, weft = (
        cv2.GaussianBlur(rng.normal(size=labels.shape), (0, 0), across * thread, sigmaY=down * thread)
        for across, down in ((1, 4), (4, 1))
    )
    scan = (80 + 17 * (warp + weft) / (warp + weft).std())[..., None] * (0.8, 1, 1.1)
    scan[:bottom, :width] = image
    return scan, labels, truth


def save(folder: Path, name: str, image: Array, labels: Array, truth: dict) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    Image.fromarray(image.clip(0, 255).astype(np.uint8)).save(folder / f"{name}.jpg", quality=92)
    Image.fromarray(labels.astype(np.uint16)).save(folder / f"{name}.lines.png")
    (folder / f"{name}.json").write_text(json.dumps(truth | {"image": f"{name}.jpg"}))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("dir", type=Path)
    parser.add_argument("--scorers", required=True, help="the folder with lines.py")
    args = parser.parse_args()
    sys.path.insert(0, args.scorers)
    from common import corpus

    rng, second, third, fourth, fifth = map(np.random.default_rng, range(5))
    for pages in corpus(argparse.Namespace(corpus=args.corpus, sets="", limit=PAGES_PER_SET)).values():
        for page in (page for page in pages if page.has_lines):
            if (labels := page.labels()).max() > MOST_LINES:
                continue
            image, name = np.asarray(Image.open(page.image).convert("RGB")), f"{page.group}-{page.name}"
            ink = extract_ink(image)
            own, height = cv2.resize(ink.darkness, labels.shape[::-1]) / FULL_INK, ink.text_height / ink.scale.mean()
            for damage in (clean, folds, squares, stains, tint, back, shadow):
                light = 1 - damage(rng, own, height).clip(0, 0.8)
                save(args.dir / damage.__name__, name, image * light[..., None], labels, page.truth)
            for spoil in (noise, scratches, faded):
                save(args.dir / spoil.__name__, name, spoil(second, image, labels, height), labels, page.truth)
            save(args.dir / "pale", name, *pale_with_stamp(image, labels, page.truth, height))
            save(args.dir / "cloth", name, *on_cloth(third, image, labels, page.truth))
            save(args.dir / "marked", name, marked(third, image, labels, height), labels, page.truth)
            for spoil in (glare, unfocused):
                save(args.dir / spoil.__name__, name, spoil(fourth, image, labels, height), labels, page.truth)
            save(args.dir / "pencil", name, pencil(fifth, image, labels, height), labels, page.truth)


if __name__ == "__main__":
    main()

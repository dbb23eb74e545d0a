"""Random changes to how ink looks, so that models learn shapes and not scanners."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import axes
from ocrd_tfskew.geometry.centre_line import CentreLine
from ocrd_tfskew.ink.darkness import DEEP_SHADE, stroke_darkness
from ocrd_tfskew.ink.extract import FULL_INK, INK_THRESHOLD, Ink
from ocrd_tfskew.ink.grey import resized, to_ink_grey
from ocrd_tfskew.rendering.scanning import clouds

_PALEST_LINE = 0.14  # of the page's ink


def repenned(rng: Generator, darkness: Array) -> Array:
    """Now and then binarised, or with a broader or finer pen. Apply it before reducing the size."""
    chance = rng.random()
    if chance < 0.22:
        return cv2.threshold(darkness, rng.uniform(55, 135), FULL_INK, cv2.THRESH_BINARY)[1]
    if chance < 0.34:
        change = cv2.dilate if chance < 0.28 else cv2.erode
        return cv2.addWeighted(darkness, 0.35, change(darkness, np.ones((2, 2), np.uint8)), 0.65, 0)
    return darkness


def faded(rng: Generator, darkness: Array, text_height: float) -> Array:
    """Faint in patches, as after damp, under glare or from an uneven ribbon."""
    patch = rng.uniform(5, 20) * text_height
    wet = np.clip(0.5 + rng.uniform(0.3, 0.8) * clouds(rng, darkness.shape, patch), 0, 1)
    return (darkness * np.float32(rng.uniform(0.12, 0.4)) ** wet).astype(np.uint8)


def partly_paler(rng: Generator, darkness: Array, lines: Sequence[CentreLine]) -> Array:
    """A few runs of lines in an ink that has faded more than the rest, as red lead does."""
    pale, dark = np.zeros((2, *darkness.shape), np.uint8)
    chosen = np.repeat(rng.random(len(lines)) < 0.25, rng.integers(1, 5))[: len(lines)]
    for line, paler in zip(lines, chosen, strict=True):
        mask, width = (pale, 2.0) if paler else (dark, 1.1)
        cv2.fillPoly(mask, [line.band(width).astype(np.int32)], 1)
    return np.where(pale > dark, cv2.convertScaleAbs(darkness, alpha=_PALEST_LINE * 4 ** rng.random()), darkness)


def scratched(rng: Generator, darkness: Array, text_height: float) -> Array:
    """With ink missing along thin tracks, as from a worn fold, a scratched film or a copier's dirty drum."""
    kept, size = np.full_like(darkness, 255), np.array(darkness.shape[::-1])
    course, scatter = rng.choice([0, 90, 90, rng.uniform(0, 180)]), rng.choice([0.3, 5, 60])
    for _ in range(int(size.mean() / text_height * rng.uniform(0.05, 0.4)) + 1):
        reach = axes(course + rng.normal(0, scatter))[0] * size.max() * rng.uniform(0.2, 1)
        ends = rng.random(2) * size + [-reach, reach]
        width = max(round(text_height * 0.06 * 6 ** rng.random()), 1)
        cv2.polylines(kept, [ends.astype(np.int32)], False, rng.uniform(0, 50), width, cv2.LINE_AA)
    return cv2.multiply(darkness, kept, scale=1 / 255)


def grainy(rng: Generator, darkness: Array, text_height: float) -> Array:
    """As from a dim photograph or a coarse film."""
    grain = clouds(rng, darkness.shape, max(text_height * rng.uniform(0.04, 0.16), 1)) + rng.uniform(0, 1)
    return (darkness * rng.uniform(0.6, 0.9) + FULL_INK * rng.uniform(0.07, 0.2) * grain).clip(0, 255).astype(np.uint8)


def specks(rng: Generator, shape: tuple[int, ...]) -> Array:
    """Dust or grain alone. On a blank leaf they set the scale of darkness and size, and look like small writing."""
    size, kind = 0.6 * 6 ** rng.random(), rng.random()
    noise = rng.normal(size=shape) if kind < 0.7 else 1.0 * (rng.random(shape) < 0.01 * 20 ** rng.random() / size)
    field = cv2.GaussianBlur(noise, (0, 0), size)
    if kind < 0.3:
        field = 1.0 * (field > np.quantile(field, 1 - 0.02 * 15 ** rng.random()))
        field = cv2.GaussianBlur(field, (0, 0), rng.uniform(0.3, 1))
    else:
        field = (field - np.quantile(field, rng.uniform(0.1, 0.6))).clip(0)
    return cv2.convertScaleAbs(field, alpha=FULL_INK * rng.uniform(0.6, 1.4) / max(np.quantile(field, 0.99), 1e-3))


def dithered(rng: Generator, darkness: Array, text_height: float) -> Array:
    """As from a copier that shows grey paper as single dots. Blurred, they leave rows of faint streaks."""
    small = resized(darkness, min(rng.uniform(13, 26) / text_height, 1))
    grey = rng.uniform(150, 245) * (1 - rng.uniform(0.5, 0.8) / FULL_INK * small).clip(0)
    dots = np.asarray(Image.fromarray(grey.astype(np.uint8)).convert("1"))
    seen = stroke_darkness(cv2.resize(to_ink_grey(dots), darkness.shape[::-1]), round(1.25 * text_height))[0]
    return cv2.convertScaleAbs(seen, alpha=_full_ink_gain(seen))


def out_of_focus(rng: Generator, darkness: Array, text_height: float) -> Array:
    """Blurred, and stretched to full ink again, as such a scan would be."""
    soft = cv2.GaussianBlur(darkness, (0, 0), text_height * rng.uniform(0.07, 0.18))
    return cv2.convertScaleAbs(soft, alpha=_full_ink_gain(soft))


def coarsened(rng: Generator, darkness: Array, text_height: float) -> Array:
    """As from a scan of a few pixels to the line, stretched to full ink again."""
    small = resized(darkness, min(rng.uniform(6, 11) / text_height, 1))
    soft = cv2.resize(small, darkness.shape[::-1], interpolation=cv2.INTER_LINEAR)
    noisy = soft + rng.uniform(0, 9) * clouds(rng, soft.shape, text_height / 6)
    return cv2.convertScaleAbs(noisy.clip(0), alpha=_full_ink_gain(soft))


def shaken(rng: Generator, darkness: Array, text_height: float) -> Array:
    """Smeared in one direction, which lends the letters a slant that is not theirs."""
    reach = axes(rng.uniform(0, 180))[0] * text_height * rng.uniform(0.08, 0.24)
    side = int(0.24 * text_height) + 1
    offsets = np.indices((2 * side + 1,) * 2).T - side
    track = np.maximum(1 - np.abs(offsets[:, :, None] - np.outer(np.linspace(-1, 1, 21), reach)), 0).prod(axis=3)
    return _as_dark_as(rng, darkness, cv2.filter2D(darkness, -1, track.sum(axis=2) / track.sum()))


def unfocused(rng: Generator, darkness: Array, text_height: float) -> Array:
    return _as_dark_as(rng, darkness, cv2.GaussianBlur(darkness, (0, 0), text_height * rng.uniform(0.07, 0.24)))


def spread(rng: Generator, darkness: Array, text_height: float) -> Array:
    """With swollen strokes that run together, as on blotting paper or a dark copy."""
    pen = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * round(text_height * rng.uniform(0.08, 0.24)) + 1,) * 2)
    return resized(cv2.dilate(cv2.resize(darkness, None, fx=3, fy=3), pen), 1 / 3)


def crumbled(rng: Generator, darkness: Array, text_height: float) -> Array:
    """With bits of the strokes missing, as where ink has flaked off or a copy was too light."""
    flakes = clouds(rng, darkness.shape, max(text_height * rng.uniform(0.07, 0.2), 1)) + rng.uniform(0, 0.7)
    return (darkness * np.clip(0.5 + 2 * flakes, 0, 1)).astype(np.uint8)


def striped(rng: Generator, darkness: Array, text_height: float) -> Array:
    """Under even ripples, as from a flickering lamp, a moiré or ribbed paper in raking light."""
    angle = rng.choice([0, 0, 90, rng.uniform(0, 180)]) + rng.normal(0, 2)
    across = np.indices(darkness.shape).T.swapaxes(0, 1) @ axes(angle)[1] / (text_height * 0.25 * 8 ** rng.random())
    ripple = (1 + np.sin(2 * np.pi * across)) / 2 * np.clip(1 + 0.2 * clouds(rng, darkness.shape, 90), 0, None)
    return cv2.convertScaleAbs(darkness + ripple * rng.uniform(0.1, 0.55) * (FULL_INK - darkness / 2))


def leaning(rng: Generator, strip: Array, text_height: float) -> Array:
    """A level line at any slant, whatever was its own. A backhand must not pass for a mirror image."""

    def sheared(shear: float) -> Array:
        return cv2.warpAffine(strip, np.array([[1, shear, -shear * len(strip) / 2], [0, 1, 0]]), strip.shape[::-1])

    upright = max(np.linspace(-1, 1, 9), key=lambda shear: np.square(np.diff(sheared(shear).mean(axis=0))).sum())
    return sheared(float(np.clip(upright + rng.uniform(-0.85, 0.85), -1.4, 1.4)))


def _as_dark_as(rng: Generator, sharp: Array, soft: Array) -> Array:
    """A blur that covers its page is stretched to full ink again, unless something darker sets the scale."""
    before, after = (np.percentile(darkness, 98) + 1 for darkness in (sharp, soft))
    return cv2.convertScaleAbs(soft, alpha=(before / after) ** rng.uniform(0.3, 1))


def binarised(rng: Generator, ink: Ink) -> Ink:
    """As an earlier step of a workflow leaves it: specks and show-through are black or gone, and the paper is white."""
    grain = rng.uniform(0, 18) * clouds(rng, ink.darkness.shape, 2)
    black = (ink.darkness + grain > rng.uniform(50, 100)).view(np.uint8) * np.uint8(FULL_INK)
    return replace(ink, darkness=cv2.GaussianBlur(black, (0, 0), 0.5), ground=np.full_like(ink.ground, 255))


def in_shadow(rng: Generator, ink: Ink) -> Ink:
    """Partly in the shadow of a hand, a camera or the facing leaf."""
    size = np.array(ink.ground.shape[::-1])
    offsets = np.indices(ink.ground.shape).T.swapaxes(0, 1) - rng.uniform(0.15, 0.85, 2) * size
    inside = np.clip(0.5 + offsets @ axes(rng.uniform(0, 360))[0] / 30 ** rng.random(), 0, 1)
    light = (1 - rng.uniform(0.2, 0.7) * inside).astype(np.float32)
    contrast = cv2.resize(np.minimum(light / DEEP_SHADE, 1), ink.darkness.shape[::-1])
    return replace(
        ink, darkness=(ink.darkness * contrast).astype(np.uint8), ground=(ink.ground * light).astype(np.uint8)
    )


def _full_ink_gain(darkness: Array) -> float:
    return FULL_INK / max(float(np.percentile(darkness[::4, ::4], 98.5)), INK_THRESHOLD)


def worn(rng: Generator, darkness: Array, back: Array | None = None) -> Array:
    """The model's input (1 is usual ink), faded, blurred and grainy at random, with `back` showing through."""
    ink = darkness.astype(np.float32) / FULL_INK
    if rng.random() < 0.3:
        ink = cv2.GaussianBlur(ink, (0, 0), 0.3 + 1.1 * rng.random() ** 2)
    if rng.random() < 0.5:
        ink = ink ** np.float32(np.exp(rng.uniform(-0.3, 0.35)))
    if rng.random() < 0.3:
        ink *= np.clip(1 + 0.3 * clouds(rng, ink.shape, rng.uniform(20, 90)), 0.4, 1.1)
    if back is not None:
        ghost = cv2.GaussianBlur(back[:, ::-1].astype(np.float32), (0, 0), rng.uniform(0.5, 1.5))
        ink = np.maximum(ink, ghost * (rng.uniform(0.08, 0.4) / FULL_INK))
    if rng.random() < 0.5:
        grain = clouds(rng, ink.shape, rng.uniform(1, 3)) + rng.random() * clouds(rng, ink.shape, rng.uniform(5, 40))
        ink += rng.uniform(0, 0.07) * (grain + rng.uniform(0, 1.5))
    # Text may be all faint, where something else on its page has set the scale of darkness.
    strength = rng.uniform(0.75, 1.25) if rng.random() < 0.88 else rng.uniform(0.3, 0.75)
    return np.clip(ink * strength, 0, 255 / FULL_INK)

"""Squared paper, whose grid can be as dark as the pencil on it."""

import cv2
import numpy as np
import scipy

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.darkness import darkness_against
from ocrd_tfskew.ink.lattices import MOST_SQUARES, both_ways, middle_of_peak

_TILE = 512  # pixels, to which the middle of the page is reduced for the search
_FEWEST_CELLS = 20  # down a page; a coarser grid is a table
_STANDS_OUT = 3.0  # the weakest of a grid's four waves, against the frequencies round it
_REGULAR = 0.45  # ruled tables and the rows and columns of Japanese type stay below 0.37
_EVEN = 0.35  # the paler rules against the darker; a table has rules on only some of the crests
_CROSSED = 0.6  # the writing on the rules, against that in the cells
_DARKEST_RULE = 1.1  # times the usual darkness of the grid; wiping more would bite into pale letters
_SAMPLES, _SAMPLE_STEP = 7, 0.43  # along a rule, in cells; few of them fall on crossings
_BAND = 1024  # rows at a time, which bounds the memory


def without_squares(grey: Array) -> Array:
    """The image with the paper's grid wiped out. Writing that crosses it stays, and so do darker rules."""
    wave = _find_grid(grey)
    if wave is None:
        return grey
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((round(1 / np.hypot(*wave) / 3) | 1,) * 2, np.uint8))
    marks = darkness_against(paper, grey)
    rules = [_rules(marks, way) for way in both_ways(wave)]
    strength = min(np.percentile(way[::3, ::3], 98) for way in rules)  # rows of writing add to one way only
    grid = np.minimum(np.minimum(np.maximum(*rules), marks), np.uint8(min(_DARKEST_RULE * strength, 254)))
    # Paper without its grain would pass for the even band of a library's caption.
    return cv2.divide(grey, 255 - cv2.subtract(grid, float(np.median(marks[::3, ::3]))), scale=255)


def _find_grid(grey: Array) -> Array | None:
    """One of its two waves, in cycles per pixel (x, y)."""
    side = min(max(grey.shape) // 2, *grey.shape)
    if side < max(_TILE / 2, max(grey.shape) / 4):
        return None
    top, left = np.subtract(grey.shape, side) // 2
    tile = cv2.resize(grey[top : top + side, left : left + side], (_TILE, _TILE), interpolation=cv2.INTER_AREA)
    thin = cv2.morphologyEx(tile, cv2.MORPH_BLACKHAT, np.ones((7, 7), np.uint8))
    fewest, most = (round(cells * side / max(grey.shape)) for cells in (_FEWEST_CELLS, MOST_SQUARES))
    strongest = _strongest_lattice(thin, fewest, most)
    if strongest is None:
        return None
    # The strongest may be an overtone.
    for wave in (strongest / n for n in range(1, int(np.hypot(*strongest) * _TILE / fewest) + 1)):
        if all(_is_ruled(thin, way) for way in both_ways(wave)):
            return np.asarray(wave * _TILE / side) if _is_written_across(thin, wave) else None
    return None


def _strongest_lattice(marks: Array, fewest: int, most: int) -> Array | None:
    """Thin rules at right angles give two like waves, each with an overtone. The limits are cycles in the tile."""
    reach, taper = 2 * most + 8, cv2.createHanningWindow((_TILE, _TILE), cv2.CV_32F)
    frequencies = np.arange(-reach, reach + 1)
    spectrum = np.abs(scipy.fft.fft2((marks - np.float32(marks.mean())) * taper)[np.ix_(frequencies, frequencies)])
    peaks = spectrum / np.exp(cv2.blur(np.log(spectrum + 1), (11, 11)))
    tones = {1: peaks, 2: cv2.dilate(peaks, np.ones((3, 3), np.uint8))}
    y, x = np.mgrid[: most + 1, 1 : most + 1].reshape(2, -1)
    weakest = np.min([tone[reach + n * b, reach + n * a] for n, tone in tones.items() for a, b in ((x, y), (y, -x))], 0)
    weakest *= (np.hypot(x, y) >= fewest) & (np.hypot(x, y) <= most)
    best = weakest.argmax()
    if weakest[best] < _STANDS_OUT:
        return None
    overtone = middle_of_peak(scipy.fft.ifftshift(spectrum)[None], 2 * y[best], 2 * x[best])
    return overtone / 2 / _TILE


def _is_ruled(marks: Array, wave: Array) -> bool:
    """Whether what runs along the wave's crests is thin, and lies on all of them alike."""
    rules = _palest_along(marks, wave, 2)[-1].astype(np.float32) ** 2
    across, down = (cycles * np.arange(_TILE) for cycles in wave)
    tone, overtone = (np.exp(2j * np.pi * n * down) @ rules @ np.exp(2j * np.pi * n * across) for n in (1, 2))
    if min(abs(tone), abs(overtone)) <= _REGULAR * rules.sum():
        return False
    crest = np.rint(down[:, None] + across - np.angle(tone) / 2 / np.pi).astype(int).ravel()
    crest -= crest.min()
    paler, darker = np.percentile(np.sqrt(np.bincount(crest, rules.ravel()) / np.bincount(crest)), (30, 90))
    return bool(paler > _EVEN * darker)


def _is_written_across(marks: Array, wave: Array) -> bool:
    """Writing runs over the grid of its paper, but stays within the cells of a table, whose rules must be kept."""
    rules = [_rules(marks, way) for way in both_ways(wave)]
    ruled = [way > np.percentile(way, 98) / 2 for way in rules]
    grid = np.maximum(*rules)
    writing = (cv2.subtract(marks, grid) / (256 - grid.astype(np.float32))) ** 2  # of the light that the grid leaves
    free = [cv2.dilate(way.view(np.uint8), np.ones((3, 3), np.uint8)) == 0 for way in ruled]
    in_cells = cv2.mean(writing, (free[0] & free[1]).view(np.uint8))[0]
    on_rules = (cv2.mean(writing, (ruled[n] & free[1 - n]).view(np.uint8))[0] for n in (0, 1))
    return max(on_rules) >= _CROSSED * in_cells


def _rules(marks: Array, wave: Array) -> Array:
    """The median along the crests, where nearly all samples have some ink; a row of letters has gaps."""
    rules, margin = np.empty_like(marks), round(_SAMPLES / 2 * _SAMPLE_STEP / np.hypot(*wave))
    for top in range(0, len(marks), _BAND):
        above = min(top, margin)
        palest = _palest_along(marks[top - above : top + _BAND + margin], wave, _SAMPLES // 2 + 1)
        rules[top : top + _BAND] = np.minimum(palest[-1], cv2.add(palest[1], palest[1]))[above : above + _BAND]
    return rules


def _palest_along(marks: Array, wave: Array, count: int) -> list[Array]:
    """For each pixel, so many of its samples along the wave's crests, from the palest."""
    step = both_ways(wave)[1] * _SAMPLE_STEP / (wave @ wave)
    copies = [_shifted(marks, n * step) for n in np.arange(_SAMPLES) - _SAMPLES // 2]
    # Sorting whole images by exchanges is many times as fast as sorting for each pixel.
    for done in range(count):
        for n in range(done + 1, _SAMPLES):
            copies[done], copies[n] = np.minimum(copies[done], copies[n]), np.maximum(copies[done], copies[n])
    return copies[:count]


def _shifted(marks: Array, step: Array) -> Array:
    """Where nothing moves in from the edge, a pixel stays as it is."""
    shift = np.column_stack([np.eye(2), step])
    return cv2.warpAffine(marks, shift, marks.shape[::-1], marks.copy(), borderMode=cv2.BORDER_TRANSPARENT)

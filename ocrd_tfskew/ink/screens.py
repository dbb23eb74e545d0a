"""Halftone screens, whose dots hide the writing on them and pass for small letters."""

import cv2
import numpy as np
import scipy

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.ink.lattices import MOST_SQUARES, both_ways, middle_of_peak

_TILE = 96  # pixels
_MOST_TILES = 160
_FEWEST_TILES = 3
_FINEST, _COARSEST = 2.5, 20  # pixels of pitch; the scan itself hides a finer screen
_SURELY_FINE = 9  # pixels of pitch; no legible writing is so small
_LEAST_AMPLITUDE = 3.0  # grey levels
_LEAST_DOTS = 0.4  # of the screen's amplitude
_LEAST_SHARE = 0.26  # of a tile's contrast; type and thin rules stay below 0.22, and dots give over 0.3


def descreened(grey: Array) -> Array:
    """The image with its halftones as even tints. All else stays sharp."""
    screen = _find_screen(grey)
    if screen is None:
        return grey
    wave, amplitude = screen
    kernel, pitch = _mean_over_cell(wave), 1 / np.hypot(*wave)
    smooth = cv2.filter2D(grey, -1, kernel)
    core, near = _core_and_reach(grey, smooth, wave, amplitude)
    detail = (cv2.subtract(smooth, grey) > _LEAST_DOTS * amplitude) & near
    count, patch = cv2.connectedComponents(cv2.dilate(detail.view(np.uint8), _square(pitch)))
    # Plain paper parts a caption from its picture.
    attached = np.bincount(patch[core], minlength=count) > 0
    dots = attached[patch] & (patch > 0)
    # The dots that the edge cuts leave a dotted line.
    rim = dots & ~cv2.erode((dots | core).view(np.uint8), _square(2 * pitch)).view(bool)
    return np.select([rim, dots | core], [cv2.filter2D(smooth, -1, kernel), smooth], grey)


def _core_and_reach(grey: Array, smooth: Array, wave: Array, amplitude: float) -> tuple[Array, Array]:
    """The pixels that are surely in the screen, and those that may be."""
    cell = round(3 / np.hypot(*wave))
    dotted = np.minimum(*(_amplitudes(grey, smooth, way, cell) for way in both_ways(wave))) > _LEAST_DOTS * amplitude
    # Letters cover the dots under them, and may show a little of the wave by chance.
    pair = np.ones((2, 2), np.uint8)
    area = cv2.medianBlur(cv2.erode(cv2.dilate(dotted.view(np.uint8), pair), pair, anchor=(0, 0)), 5)
    area |= dotted & cv2.dilate(area, _square(3))  # the median rounds corners off
    core, near = (
        step(area, _square(3)).repeat(cell, axis=0).repeat(cell, axis=1)[: len(grey), : grey.shape[1]] > 0
        for step in (cv2.erode, cv2.dilate)
    )
    return core, near


def _square(side: float) -> Array:
    return np.ones((int(side) | 1,) * 2, np.uint8)


def _find_screen(grey: Array) -> tuple[Array, float] | None:
    """A screen is two like waves at right angles. Gives one in cycles per pixel (x, y), and its amplitude."""
    if min(grey.shape) < _TILE:
        return None
    stride = max(_TILE, round((grey.size / _MOST_TILES) ** 0.5))
    tiles = np.lib.stride_tricks.sliding_window_view(grey, (_TILE, _TILE))[::stride, ::stride].astype(np.float32)
    tiles = (tiles - tiles.mean(axis=(2, 3), keepdims=True)).reshape(-1, _TILE, _TILE)
    taper, half = cv2.createHanningWindow((_TILE, _TILE), cv2.CV_32F), _TILE // 2
    spectra = np.abs(scipy.fft.rfft2(tiles * taper)) / taper.sum()
    y, x = np.mgrid[:half, 1:half].reshape(2, -1)
    pitch = _TILE / np.hypot(x, y)
    # Squared paper is a lattice too, but as coarse as its writing, which the blur would wipe out.
    fits = (pitch >= _FINEST) & (pitch <= np.clip(max(grey.shape) / MOST_SQUARES, _SURELY_FINE, _COARSEST))
    both = np.minimum(spectra[:, y, x], spectra[:, -x, y])
    peak, amplitude = both.argmax(axis=1), both.max(axis=1)
    screened = fits[peak] & (amplitude > np.maximum(_LEAST_AMPLITUDE, _LEAST_SHARE * tiles.std(axis=(1, 2))))
    votes = np.bincount(peak[screened], minlength=1)
    if votes.max() < _FEWEST_TILES:
        return None
    best, agreeing = votes.argmax(), screened & (peak == votes.argmax())
    wave = middle_of_peak(spectra[agreeing], y[best], x[best]) / _TILE
    return wave, float(np.median(amplitude[agreeing]))


def _mean_over_cell(wave: Array) -> Array:
    """The narrowest kernel that cancels the screen, and so the one that blurs the letters least."""
    reach, fine = int(0.75 / np.hypot(*wave)) + 1, 8
    y, x = (np.indices((fine * (2 * reach + 1),) * 2) + 0.5) / fine - reach - 0.5
    inside = np.maximum(np.abs(x * wave[0] + y * wave[1]), np.abs(x * wave[1] - y * wave[0])) < 0.5
    kernel = inside.reshape(2 * reach + 1, fine, -1, fine).sum(axis=(1, 3))
    return kernel / kernel.sum()


def _amplitudes(grey: Array, smooth: Array, wave: Array, cell: int) -> Array:
    """Of one wave, in each square of `cell` pixels."""
    across, down = (
        np.exp(2j * np.pi * cycles * np.arange(side)) for cycles, side in zip(wave, grey.shape[::-1], strict=True)
    )
    rows = (np.s_[top : top + cell] for top in range(0, len(grey), cell))
    columns = np.array([down[row] @ (grey[row] - smooth[row].astype(np.float32)) for row in rows]) * across
    return np.abs(np.add.reduceat(columns, np.arange(0, len(across), cell), axis=1)) / cell**2

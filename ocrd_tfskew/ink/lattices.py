"""What halftones and squared paper share: both are two like waves at right angles."""

import numpy as np

from ocrd_tfskew.arrays import Array

MOST_SQUARES = 120  # cells down a page; a finer lattice is a halftone


def both_ways(wave: Array) -> tuple[Array, Array]:
    """A wave (x, y), and the one at right angles to it."""
    return wave, wave[::-1] * (1, -1)


def middle_of_peak(spectra: Array, row: int, column: int) -> Array:
    """Its place (x, y) between the frequencies that a tile resolves, from the spectra of one or more tiles."""
    rows, columns = np.mgrid[-1:2, -1:2] + np.array([row, column])[:, None, None]
    power = (spectra[:, rows, columns] ** 2).sum(axis=0)
    return np.array([np.average(place, weights=power) for place in (columns, rows)])

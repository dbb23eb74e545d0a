"""Between probabilities and log odds."""

import numpy as np

from ocrd_tfskew.arrays import Array


def bounded_odds(chance: Array, slack: float) -> Array:
    """Log odds that stay finite at 0 and 1."""
    return np.log((chance + slack) / (1 + slack - chance))


def log_odds_of(chance: float) -> np.float64:
    return np.float64(np.log(chance / (1 - chance)))


def probability(log_odds: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(log_odds / 2)

"""Groups of things that are linked in pairs."""

import numpy as np
import scipy

from ocrd_tfskew.arrays import Array


def linked(count: int, one: Array, other: Array) -> Array:
    """For each of so many things a number, which all share that links from `one` to `other` join."""
    graph = scipy.sparse.coo_array((np.ones(len(one)), (one, other)), (count, count))
    return np.asarray(scipy.sparse.csgraph.connected_components(graph, directed=False)[1])

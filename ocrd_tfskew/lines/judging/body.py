"""The main text of a page, against which each candidate is measured."""

from dataclasses import dataclass

from ocrd_tfskew.arrays import Array
from ocrd_tfskew.geometry.angles import weighted_quantile


@dataclass(frozen=True, eq=False)
class Body:
    weights: Array  # how much each line counts as main text
    amounts: Array  # how much text each line surely is
    height: float
    frame: Array  # rows: the directions in which the main text is read, and down

    def usual(self, values: Array, share: float = 0.5) -> float:
        return weighted_quantile(values, self.weights, share)

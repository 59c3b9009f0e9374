"""Every schedule found that no other dominates."""

from collections.abc import Callable
from typing import Any

import moocore
import numpy as np

from overhaul.arrays import Bools, Floats, Ints


class Archive:
    def __init__(self) -> None:
        self.points = np.empty((0, 3))
        self.genomes = np.empty(0, dtype=object)
        self.explored = np.empty(0, dtype=bool)  # Whether its neighbours have been tried.

    def __len__(self) -> int:
        return len(self.points)

    def add(self, results: Floats, genomes_of: Callable[[Ints], list[Any]]) -> None:
        """Offer rows of money, time, eco and violation. Genomes are asked for only for the rows that are kept."""
        feasible = np.flatnonzero(results[:, 3] == 0)
        points = np.vstack([self.points, rounded(results[feasible, :3])])
        old, new = np.split(nondominated(points), [len(self)])
        self.genomes = np.concatenate([self.genomes[old], objects(genomes_of(feasible[new]))])
        self.explored = np.concatenate([self.explored[old], np.zeros(new.sum(), dtype=bool)])
        self.points = points[np.concatenate([old, new])]


def nondominated(points: Floats) -> Bools:
    """Of equal points, the first counts."""
    keep = np.zeros(len(points), dtype=bool)
    if len(points):
        keep = moocore.is_nondominated(points, keep_weakly=True)
        kept = np.flatnonzero(keep)
        kept = kept[np.lexsort(points[kept].T)]
        keep[kept[1:][(points[kept[1:]] == points[kept[:-1]]).all(axis=1)]] = False
    return keep


def rounded(points: Floats) -> Floats:
    """To 36 bits, about 11 digits, so that sums taken in another order do not pass for different schedules."""
    fraction, exponent = np.frexp(np.maximum(points, 0))
    return np.ldexp(np.round(fraction * 2.0**36), exponent - 36)


def objects(items: list[Any]) -> np.ndarray:
    return np.fromiter(items, dtype=object, count=len(items))

"""How repairs change an element's effective age. The evaluator, the grid tables and the simulator all ask here."""

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Bools, Floats
from overhaul.problems.schema import Element


def age_after_repair(age: ArrayLike, restoration: ArrayLike) -> Floats:
    """The effective age that a planned repair leaves at this usage since new, by Kijima's type I model."""
    return (1 - np.asarray(restoration)) * np.asarray(age, dtype=float)


class Ageing:
    """An element's state is its *birth*: the usage at which its effective age would have been 0.

    So its age at any usage is that usage less its birth, and a repair only moves the birth forward.
    """

    def __init__(self, element: Element) -> None:
        self.element = element
        self.since_repair = element.age if element.since_repair is None else element.since_repair
        self.first_birth = float(self._birth_after(-self.since_repair))

    def birth_after(self, repaired_at: ArrayLike) -> Floats:
        """The state after a repair at that usage, where 0 stands for no repair in this plan yet."""
        return np.where(np.equal(repaired_at, 0), self.first_birth, self._birth_after(repaired_at))

    def births(self, points: Floats, repairs: Bools) -> Floats:
        """[..., point]: the state after each of the rising `points`, given at which of them it is repaired."""
        return self.birth_after(np.maximum.accumulate(repairs * points, axis=-1))

    def _birth_after(self, at: ArrayLike) -> Floats:
        return np.asarray(at, dtype=float) - age_after_repair(np.add(at, self.element.age), self.element.restoration)

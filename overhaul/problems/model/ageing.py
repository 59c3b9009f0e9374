"""How repairs change an element's effective age. The evaluator, the grid tables and the simulator all ask here."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.problems.schema import Element


def age_after_repair(age: ArrayLike, restoration: ArrayLike) -> Floats:
    """The effective age that a planned repair leaves at this usage since new, by Kijima's type I model."""
    return (1 - np.asarray(restoration)) * np.asarray(age, dtype=float)


class Condition(NamedTuple):
    """An element's state. A repair only moves both forward, and from later ones any repair gives later ones again."""

    birth: Floats  # The usage at which its effective age would have been 0. Its age is the usage since then.
    origin: Floats  # A repair takes away its share of the usage since this: since new, or since the birth.


class Ageing:
    def __init__(self, element: Element, restorations: Sequence[float], past: Iterable[tuple[float, float]]) -> None:
        """`restorations` are by depth. `past` holds the usage and the restoration of earlier repairs, oldest first."""
        self.element, self.restorations = element, np.array([0.0, *restorations])
        self.proportional = element.ageing == "proportional"
        # Whether its last repair in the plan alone sets its state. Only then is "repaired later" always younger.
        self.is_memoryless = len(restorations) == 1 and (not self.proportional or restorations[0] in (0, 1))
        self.first = Condition(*np.full(2, 0.0 - element.age))
        for at, restoration in past:
            self.first = self.after(self.first, at, restoration)
        self.first_birth = float(self.first.birth)

    def after(self, before: Condition, at: ArrayLike, restoration: ArrayLike) -> Condition:
        """The state after a repair. A restoration of 0 changes nothing."""
        at = np.asarray(at, dtype=float)
        birth = np.maximum(before.birth, at - age_after_repair(at - before.origin, restoration))
        birth = np.where(np.equal(restoration, 0), before.birth, birth)
        return Condition(birth, np.where(self.proportional | np.equal(restoration, 1), birth, before.origin))

    def birth_after(self, repaired_at: ArrayLike) -> Floats:
        """The birth if its only repair in the plan is its deepest, at that usage. 0 stands for no repair."""
        return self.after(self.first, repaired_at, self.restorations[-1] * np.greater(repaired_at, 0)).birth

    def latest_birth(self, visit: ArrayLike) -> Floats:
        """No repairs up to that usage can give a later birth."""
        if self.proportional and self.restorations[-1]:
            return np.where(np.greater(visit, 0), visit, self.first_birth)
        return self.birth_after(visit)

    def conditions(self, points: Floats, depths: np.ndarray) -> Condition:
        """[..., point]: the state after each of the rising `points`, given the depth of the repair at each."""
        if self.is_memoryless:
            last = np.maximum.accumulate((depths > 0) * points, axis=-1)
            return self.after(self.first, last, self.restorations[1] * (last > 0))
        repaired = depths.reshape(-1, len(points)).any(axis=0)
        states = [Condition(*(np.full(depths.shape[:-1], value) for value in self.first))]
        for point in np.flatnonzero(repaired):
            states.append(self.after(states[-1], points[point], self.restorations[depths[..., point]]))
        return Condition(*(np.stack(values, axis=-1)[..., repaired.cumsum()] for values in zip(*states, strict=True)))

    def removable_age(self, condition: Condition, at: float) -> Floats:
        """The age that its deepest repair would take away at that usage."""
        return self.after(condition, at, self.restorations[-1]).birth - condition.birth

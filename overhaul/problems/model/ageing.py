"""How repairs shift an element's age, and the failures and rate that follow from its age."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Bools, Floats
from overhaul.errors import Fault, InputError
from overhaul.laws.base import Law
from overhaul.laws.renewal import renewal_law
from overhaul.problems.model.grid import Grid
from overhaul.problems.schema import Element


class Curve(NamedTuple):
    """A law with the ceiling that the peak rate puts on a rate that is infinite at age 0."""

    law: Law
    ceiling: float

    @classmethod
    def of(cls, law: Law, step: float) -> "Curve":
        return cls(law, float(law.cumulative(step)) / step if np.isinf(law.rate(0.0)) else np.inf)

    def rate(self, age: ArrayLike) -> Floats:
        return np.minimum(self.law.rate(age), self.ceiling)


def age_after_repair(age: ArrayLike, restoration: float) -> Floats:
    """The effective age that a planned repair leaves at this usage since new, by Kijima's type I model."""
    return (1 - restoration) * np.asarray(age, dtype=float)


class Ageing:
    """An element's effective age. Throughout, a `repaired_at` of 0 stands for no repair in this plan yet."""

    def __init__(self, element: Element, grid: Grid) -> None:
        self.element, self.grid = element, grid
        self.since_repair = element.age if element.since_repair is None else element.since_repair

    def age(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        last = np.where(np.equal(repaired_at, 0), -self.since_repair, repaired_at)
        return age_after_repair(self.element.age + last, self.element.restoration) + (np.asarray(at) - last)

    def due(self, repaired_at: Floats) -> Floats:
        """The usage by which `max_interval` wants the next repair."""
        limit = self.element.max_interval or np.inf
        first = max(limit - self.since_repair, self.grid.gap * self.grid.step)
        return np.where(repaired_at == 0, first, repaired_at + limit)


class Wear:
    """An element's own failures, for `shift_model = element`."""

    def __init__(self, ageing: Ageing) -> None:
        self.ageing = ageing
        law, grid = ageing.element.to_law(), ageing.grid
        self.repaired = self.unrepaired = Curve.of(law, grid.step)
        self.renews = ageing.element.on_failure == "renewal"
        if self.renews:
            start_age = float(ageing.age(0.0, 0.0))
            self.repaired = self._renewal(law, 0.0)
            self.unrepaired = self._renewal(law, start_age) if start_age else self.repaired

    def cumulative(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        """Between two usages with the same `repaired_at`, this grows by the expected failures."""
        if not self.renews:
            return self.repaired.law.cumulative(self.ageing.age(repaired_at, at))
        fresh, elapsed = self._since(repaired_at, at)
        return np.where(fresh, self.repaired.law.cumulative(elapsed), self.unrepaired.law.cumulative(elapsed))

    def rate(self, repaired_at: ArrayLike, at: ArrayLike) -> Floats:
        if not self.renews:
            return self.repaired.rate(self.ageing.age(repaired_at, at))
        fresh, elapsed = self._since(repaired_at, at)
        return np.where(fresh, self.repaired.rate(elapsed), self.unrepaired.rate(elapsed))

    def _renewal(self, law: Law, start_age: float) -> Curve:
        grid = self.ageing.grid
        try:
            return Curve.of(renewal_law(law, grid.horizon, start_age), grid.step)
        except InputError as error:
            message = f"for {self.ageing.element.name!r}, {error}"
            raise InputError(Fault(message, table="elements", field="on_failure")) from error

    @staticmethod
    def _since(repaired_at: ArrayLike, at: ArrayLike) -> tuple[Bools, Floats]:
        return np.greater(repaired_at, 0), np.subtract(at, repaired_at)

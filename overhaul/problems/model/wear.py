"""The failures and the failure rate that follow from an element's age."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.laws.base import Law
from overhaul.laws.catalogue import Linear
from overhaul.laws.renewal import renewal_law
from overhaul.problems.model.ageing import Ageing
from overhaul.problems.model.grid import Grid
from overhaul.translation import tr


class Curve(NamedTuple):
    """A law with the ceiling that the peak rate puts on a rate that is infinite at age 0."""

    law: Law
    ceiling: float

    @classmethod
    def of(cls, law: Law, step: float) -> "Curve":
        return cls(law, float(law.cumulative(step)) / step if np.isinf(law.rate(0.0)) else np.inf)

    def rate(self, age: ArrayLike) -> Floats:
        return np.minimum(self.law.rate(age), self.ceiling)


class Wear:
    """An element's own failures, for `shift_model = element`. `birth` is its state, as `Ageing` gives it."""

    def __init__(self, ageing: Ageing, grid: Grid, end: float) -> None:
        """It holds up to the usage `end`. An element with no law is routine work, and never fails."""
        self.ageing, self.grid, self.end = ageing, grid, end
        self.law = law = ageing.element.to_law() if ageing.element.law else Linear(0.0)
        self.repaired = self.unrepaired = Curve.of(law, grid.step)
        self.renews = ageing.element.on_failure == "renewal"
        if self.renews:
            self.repaired = self._renewal(law, 0.0)
            self.unrepaired = self._renewal(law, -ageing.first_birth) if ageing.first_birth else self.repaired

    def cumulative(self, birth: ArrayLike, at: ArrayLike) -> Floats:
        """Between two usages with the same `birth`, this grows by the expected failures."""
        aged = self.repaired.law.cumulative(np.subtract(at, birth))
        return np.where(np.greater(birth, 0), aged, self.unrepaired.law.cumulative(at)) if self.renews else aged

    def rate(self, birth: ArrayLike, at: ArrayLike) -> Floats:
        aged = self.repaired.rate(np.subtract(at, birth))
        return np.where(np.greater(birth, 0), aged, self.unrepaired.rate(at)) if self.renews else aged

    def falls_until(self) -> float:
        """The age from which its rate never falls. The rate of renewals swings at any age."""
        return np.inf if self.renews else self.repaired.law.falls_until(self.end - self.ageing.first_birth)

    def _renewal(self, law: Law, start_age: float) -> Curve:
        try:
            return Curve.of(renewal_law(law, self.end, start_age), self.grid.step)
        except InputError as error:
            message = tr("for {name!r}, {error}", name=self.ageing.element.name, error=error)
            raise InputError(Fault(message, table="elements", field="on_failure")) from error

"""The causes of failure in the risk study, and the chance that any of them has struck by a given age."""

from collections.abc import Callable, Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from overhaul.arrays import Floats
from overhaul.input_model import Amount, Share
from overhaul.laws.base import Law
from overhaul.laws.spec import LawName
from overhaul.problems.schema.names import Text
from overhaul.studies.standalone.amounts import Life, RandomAmount
from overhaul.studies.standalone.integrals import Expectation, breakpoints

_CERTAIN_HAZARD = 40
_KINDS = (("law",), ("load", "strength"), ("crack", "growth"), ("hazard",))

Chance = Callable[[Floats], Floats]  # Of a failure by each of a row of ages.


class Hazard(Life):
    law: LawName


class Cause(Life):
    name: Text = ""
    load: RandomAmount | None = None
    strength: RandomAmount | None = None
    strength_loss: Amount = 0
    strength_decay: Amount = 0
    crack: RandomAmount | None = None
    growth: RandomAmount | None = None
    hazard: Hazard | None = None
    remaining: Share | None = None

    def chance(self) -> Chance:
        if self.load and self.strength:
            return _overload(self.load.to_law(), self.strength.to_law(), self.strength_loss, self.strength_decay)
        if self.crack and self.growth:
            return _wear(self.crack.to_law(), self.growth.to_law())
        law = (self.hazard or self).to_law()  # A Poisson count with mean Λ is above 0 just as often as a life ends.
        return lambda ages: _failed(law, ages)

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        given = tuple(name for kind in _KINDS for name in kind if getattr(self, name) is not None)
        if given not in _KINDS:
            has = " and ".join(given) or "none of these"
            raise ValueError(
                f"a cause needs a law, or load and strength, or crack and growth, or hazard. It has {has}."
            )
        if (self.strength_loss or self.strength_decay) and not self.strength:
            raise ValueError("strength_loss and strength_decay need a load and a strength.")
        return self


class AnyCause(Law):
    """Independent causes together. Unlike a catalogue law, it may have a chance of failure at age 0."""

    def __init__(self, causes: Iterable[Cause]) -> None:
        self._chances = [cause.chance() for cause in causes]

    def by_cause(self, age: float) -> list[float]:
        return [min(float(chance(np.array([age]))[0]), 1.0) for chance in self._chances]

    def failed(self, age: ArrayLike) -> Floats:
        return _failed(self, age)

    def _cumulative(self, age: Floats) -> Floats:
        ages, total = age.ravel(), np.zeros(age.size)
        for chance in self._chances:
            if (unsure := total < _CERTAIN_HAZARD).any():  # Each chance may be a costly integral.
                total[unsure] -= np.log1p(-np.minimum(chance(ages[unsure]), 1))
        return np.where(total < _CERTAIN_HAZARD, total, np.inf).reshape(age.shape)

    def _rate(self, age: Floats) -> Floats:
        return (self._cumulative(age * (1 + 1e-4)) - self._cumulative(age * (1 - 1e-4))) / (2e-4 * age)


def _failed(law: Law, age: ArrayLike) -> Floats:
    return -np.expm1(-law.cumulative(age))


def _overload(load: Law, strength: Law, loss: float, decay: float) -> Chance:
    """The chance that the strength left, strength·exp(−decay·age) − loss·age, is no more than the load."""
    over_loads, strengths = Expectation(load), breakpoints(strength)

    def left(ages: Floats) -> Floats:
        return np.maximum(np.exp(-decay * ages), 1e-100)

    def broken(loads: Floats, ages: Floats) -> Floats:
        return _failed(strength, (loads + loss * ages) / left(ages))

    return lambda ages: over_loads.of_each(broken, ages, np.outer(left(ages), strengths) - loss * ages[:, None])


def _wear(crack: Law, growth: Law) -> Chance:
    """The chance that a crack has both started and grown through."""
    over_starts, growths = Expectation(crack), breakpoints(growth)

    def grown(starts: Floats, ages: Floats) -> Floats:
        return np.where(starts <= ages, _failed(growth, np.maximum(ages - starts, 0)), 0.0)

    return lambda ages: over_starts.of_each(grown, ages, ages[:, None] - growths)

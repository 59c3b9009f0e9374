"""The causes of failure in the risk study, and the chance that any of them has struck by a given age."""

from collections.abc import Callable, Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from overhaul.arrays import Floats
from overhaul.laws.base import Law
from overhaul.laws.spec import Amount, LawName
from overhaul.problems.names import Text
from overhaul.studies.standalone.amounts import Life, RandomAmount
from overhaul.studies.standalone.integrals import Expectation, landmarks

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

    def by_cause(self, ages: ArrayLike) -> Floats:
        """[cause, age]"""
        return np.clip([chance(np.ravel(ages).astype(float)) for chance in self._chances], 0, 1)

    def failed(self, age: ArrayLike) -> Floats:
        return _failed(self, age)

    def _cumulative(self, age: Floats) -> Floats:
        return -np.log1p(-self.by_cause(age)).sum(axis=0).reshape(age.shape)

    def _rate(self, age: Floats) -> Floats:
        return (self._cumulative(age * (1 + 1e-4)) - self._cumulative(age * (1 - 1e-4))) / (2e-4 * age)


def _failed(law: Law, age: ArrayLike) -> Floats:
    return -np.expm1(-law.cumulative(age))


def _overload(load: Law, strength: Law, loss: float, decay: float) -> Chance:
    """The chance that the strength left, strength·exp(−decay·age) − loss·age, is no more than the load."""
    over_loads, strengths = Expectation(load), landmarks(strength)

    def chance(ages: Floats) -> Floats:
        left, lost = np.maximum(np.exp(-decay * ages), 1e-100)[:, None], loss * ages[:, None]
        return over_loads.of(lambda loads: _failed(strength, (loads + lost) / left), strengths * left - lost)

    return chance


def _wear(crack: Law, growth: Law) -> Chance:
    """The chance that a crack has both started and grown through."""
    over_starts, growths = Expectation(crack), landmarks(growth)

    def chance(ages: Floats) -> Floats:
        def grown(starts: Floats) -> Floats:
            return np.where(starts <= ages[:, None], _failed(growth, np.maximum(ages[:, None] - starts, 0)), 0.0)

        return over_starts.of(grown, ages[:, None] - growths)

    return chance

"""What is left of a life that has already lasted to some age."""

from dataclasses import dataclass

import numpy as np

from overhaul.arrays import Floats
from overhaul.laws.base import Law

_SHORT = 1e-5  # Over this share of the age, a difference of two values of Λ is no better than the midpoint rule.


@dataclass(frozen=True)
class Residual(Law):
    """`law`, with ages counted from `start_age`. It stays accurate however large Λ(start_age) is."""

    law: Law
    start_age: float

    def _rate(self, age: Floats) -> Floats:
        return self.law.rate(self.start_age + age)

    def _cumulative(self, age: Floats) -> Floats:
        cumulative = np.asarray(self.law.cumulative(self.start_age + age) - self.law.cumulative(self.start_age))
        short = age < _SHORT * self.start_age
        cumulative[short] = age[short] * self._rate(age[short] / 2)
        return cumulative

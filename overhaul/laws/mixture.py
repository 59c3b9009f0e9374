"""Two populations of parts, each with its own Weibull law: a weak batch among sound ones, say."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from overhaul.arrays import Floats
from overhaul.laws.base import Law
from overhaul.laws.catalogue import Weibull

_LARGEST = 1e300


@dataclass(frozen=True)
class Mixture(Law):
    """`share` of the new parts follow the first law, and the rest follow the second."""

    share: float
    shape: float
    scale: float
    shape2: float
    scale2: float

    @cached_property
    def _parts(self) -> tuple[Weibull, Weibull]:
        return Weibull(self.shape, self.scale), Weibull(self.shape2, self.scale2)

    def _log_odds(self, age: Floats) -> Floats:
        """That a survivor is of the first population."""
        first, second = (np.minimum(part.cumulative(age), _LARGEST) for part in self._parts)
        return scipy.special.logit(self.share) + second - first

    def _rate(self, age: Floats) -> Floats:
        odds = self._log_odds(age)
        weights = scipy.special.expit(odds), scipy.special.expit(-odds)
        return np.asarray(
            sum(np.where(w > 0, w * part.rate(age), 0) for w, part in zip(weights, self._parts, strict=True))
        )

    def _cumulative(self, age: Floats) -> Floats:
        first, second = (part.cumulative(age) for part in self._parts)
        failed = -self.share * np.expm1(-first) - (1 - self.share) * np.expm1(-second)
        late = -np.logaddexp(np.log(self.share) - first, np.log1p(-self.share) - second)
        return np.where(failed < 0.5, -np.log1p(-failed), late)

    def corners(self) -> Floats:
        """Every age at which the rate turns. It falls wherever one population is dying out."""
        return self._turns

    @cached_property
    def _turns(self) -> Floats:
        with np.errstate(all="ignore"):
            ages = self._telling_ages()
            signs = np.sign(np.nan_to_num(self._slope(ages)))
            ages, signs = ages[signs != 0], signs[signs != 0]
            turns = np.flatnonzero(signs[:-1] != signs[1:])
            low, high = ages[turns], ages[turns + 1]
            for _ in range(60):
                middle = (low + high) / 2
                is_before = np.sign(self._slope(middle)) == signs[turns]
                low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
        return high

    def _slope(self, age: Floats) -> Floats:
        """The rate's derivative, times the age."""
        odds, (first, second) = self._log_odds(age), (part.rate(age) for part in self._parts)
        weight, other = scipy.special.expit(odds), scipy.special.expit(-odds)
        own = weight * first * (self.shape - 1) + other * second * (self.shape2 - 1)
        return own - np.where(weight * other > 0, weight * other * (first - second) ** 2 * age, 0)

    def _telling_ages(self) -> Floats:
        """Ages so close that neither law, nor the odds between the populations, changes much from one to the next."""
        ages = np.unique([part.age_at(np.geomspace(1e-30, 1e12, 2000)) for part in self._parts])
        ages = ages[(ages > 1e-150) & (ages < 1e150)]
        for _ in range(60):
            is_coarse = np.abs(np.diff(np.clip(self._log_odds(ages), -60, 60))) > 0.05
            if not is_coarse.any():
                break
            ages = np.union1d(ages, np.sqrt(ages[:-1] * ages[1:])[is_coarse])
        return ages

"""The laws that a problem can name. Each stays accurate far in the tail, where survival underflows."""

import math
from dataclasses import dataclass

import numpy as np
import scipy  # Its modules are slow to load, and load on first use.
from numpy.typing import ArrayLike

from overhaul.arrays import Floats
from overhaul.laws.base import Law


@dataclass(frozen=True)
class Weibull(Law):
    shape: float
    scale: float

    def _rate(self, age: Floats) -> Floats:
        return self.shape / self.scale * (age / self.scale) ** (self.shape - 1)

    def _cumulative(self, age: Floats) -> Floats:
        return (age / self.scale) ** self.shape

    def age_at(self, cumulative: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return self.scale * np.asarray(cumulative, dtype=float) ** (1 / self.shape)


@dataclass(frozen=True)
class Delayed(Law):
    """No failure comes before `location`, and `law` counts from there."""

    law: Law
    location: float

    def _rate(self, age: Floats) -> Floats:
        return np.where(age >= self.location, self.law.rate(np.maximum(age - self.location, 0)), 0.0)

    def _cumulative(self, age: Floats) -> Floats:
        return self.law.cumulative(np.maximum(age - self.location, 0))

    def age_at(self, cumulative: ArrayLike) -> Floats:
        return np.where(np.asarray(cumulative) > 0, self.location + self.law.age_at(cumulative), 0.0)

    def corners(self) -> Floats:
        return self.location + np.append(0, self.law.corners())


@dataclass(frozen=True)
class Linear(Law):
    initial_rate: float
    slope: float = 0.0

    def _rate(self, age: Floats) -> Floats:
        return self.initial_rate + self.slope * age

    def _cumulative(self, age: Floats) -> Floats:
        return age * (self.initial_rate + self.slope * age / 2)


@dataclass(frozen=True)
class Bathtub(Law):
    base_rate: float
    early_slope: float
    early_end: float
    wear_start: float
    wear_slope: float

    def _rate(self, age: Floats) -> Floats:
        early, wear = np.maximum(self.early_end - age, 0), np.maximum(age - self.wear_start, 0)
        return self.base_rate + self.early_slope * early + self.wear_slope * wear

    def _cumulative(self, age: Floats) -> Floats:
        young, wear = np.minimum(age, self.early_end), np.maximum(age - self.wear_start, 0)
        early = self.early_slope * young * (self.early_end - young / 2)
        return self.base_rate * age + early + self.wear_slope * wear**2 / 2

    def corners(self) -> Floats:
        return np.sort([self.early_end, self.wear_start])


@dataclass(frozen=True)
class Gamma(Law):
    shape: float
    scale: float

    def _rate(self, age: Floats) -> Floats:
        x = age / self.scale
        survival = scipy.special.gammaincc(self.shape, x)
        rate = np.asarray(np.exp(self._log_density(x)) / survival)
        far = survival < 1e-200
        rate[far] = self._tail_rate(x[far])
        return rate / self.scale

    def _cumulative(self, age: Floats) -> Floats:
        x = age / self.scale
        survival = scipy.special.gammaincc(self.shape, x)
        cumulative = np.asarray(-np.log(survival))
        near, far = survival > 0.9, survival < 1e-200
        cumulative[near] = -np.log1p(-scipy.special.gammainc(self.shape, x[near]))
        cumulative[far] = np.log(self._tail_rate(x[far])) - self._log_density(x[far])
        return cumulative

    def _log_density(self, x: Floats) -> Floats:
        return scipy.special.xlogy(self.shape - 1, x) - x - scipy.special.gammaln(self.shape)

    def _tail_rate(self, x: Floats) -> Floats:
        """Legendre's continued fraction for the upper incomplete gamma function, which converges fast out here."""
        fraction = np.zeros_like(x)
        for term in range(30 if x.size else 0, 0, -1):
            fraction = term * (term - self.shape) / (x + 2 * term + 1 - self.shape - fraction)
        return (x + 1 - self.shape - fraction) / x


@dataclass(frozen=True)
class Lognormal(Law):
    mu: float
    sigma: float

    def _rate(self, age: Floats) -> Floats:
        z = (np.log(age) - self.mu) / self.sigma
        return np.where(age > 0, _standard_normal_rate(z) / (self.sigma * age), 0.0)

    def _cumulative(self, age: Floats) -> Floats:
        return -scipy.special.log_ndtr((self.mu - np.log(age)) / self.sigma)


@dataclass(frozen=True)
class Normal(Law):
    """Truncated at age 0."""

    mean: float
    sd: float

    def _rate(self, age: Floats) -> Floats:
        return _standard_normal_rate((age - self.mean) / self.sd) / self.sd

    def _cumulative(self, age: Floats) -> Floats:
        return scipy.special.log_ndtr(self.mean / self.sd) - scipy.special.log_ndtr((self.mean - age) / self.sd)


@dataclass(frozen=True)
class Tabulated(Law):
    """Straight lines between the points, level beyond the ends."""

    ages: tuple[float, ...]
    rates: tuple[float, ...]

    def _rate(self, age: Floats) -> Floats:
        return np.asarray(np.interp(age, self.ages, self.rates))

    def _cumulative(self, age: Floats) -> Floats:
        corners, rates = np.array([0.0, *self.ages]), np.array([self.rates[0], *self.rates])
        at_corners = np.append(0.0, np.cumsum(np.diff(corners) * (rates[:-1] + rates[1:]) / 2))
        below = np.maximum(np.searchsorted(corners, age, side="right") - 1, 0)
        return at_corners[below] + (age - corners[below]) * (rates[below] + self._rate(age)) / 2

    def corners(self) -> Floats:
        return np.array(self.ages)


def weibull(shape: float, scale: float, location: float = 0.0) -> Law:
    return Delayed(Weibull(shape, scale), location) if location else Weibull(shape, scale)


def rayleigh(scale: float) -> Weibull:
    return Weibull(2.0, scale * math.sqrt(2))


def _standard_normal_rate(z: Floats) -> Floats:
    return math.sqrt(2 / math.pi) / scipy.special.erfcx(z / math.sqrt(2))

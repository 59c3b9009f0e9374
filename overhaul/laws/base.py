"""What every failure law can do, given only its rate and the rate's integral."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from overhaul.arrays import Floats

_LARGEST_AGE = 1e150
_NEGLIGIBLE_HAZARD, _CERTAIN_HAZARD = 1e-12, 700.0


class Law(ABC):
    """A failure rate λ as a function of age. Every method takes a number or an array of any shape."""

    @abstractmethod
    def _rate(self, age: Floats) -> Floats: ...

    @abstractmethod
    def _cumulative(self, age: Floats) -> Floats: ...

    def rate(self, age: ArrayLike) -> Floats:
        """λ(age). It may be infinite at 0."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            return self._rate(np.asarray(age, dtype=float))

    def cumulative(self, age: ArrayLike) -> Floats:
        """Λ(age), the integral of λ from 0."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            return self._cumulative(np.asarray(age, dtype=float))

    def survival(self, age: ArrayLike) -> Floats:
        return np.exp(-self.cumulative(age))

    def corners(self) -> Floats:
        """The rising ages at which the rate has a kink, or may stop falling and start to rise. Bounds rely on them."""
        return np.empty(0)

    def trend(self, oldest: float) -> tuple[Floats, Floats]:
        """Ages to a little past `oldest`, and whether the rate falls (-1), stays (0) or rises (1) before each."""
        # A law turns only at its corners, or once at the top of a hump, so these ages show every fall.
        ages = np.concatenate([np.linspace(0, 1.1, 50) * oldest, np.geomspace(1e-4, 1, 50) * oldest, self.corners()])
        ages = np.array(sorted({*ages[ages <= 1.1 * oldest].tolist()}))  # np.unique would import numpy.ma, slowly.
        before, after = self.rate(ages[:-1]), self.rate(ages[1:])
        return ages[1:], np.where(after >= before * (1 - 1e-12), after > before * (1 + 1e-9), -1.0)

    def falls_until(self, oldest: float) -> float:
        """The age from which the rate never falls, up to `oldest`."""
        ages, signs = self.trend(oldest)
        return float(ages[signs < 0].max(initial=0))

    def age_at(self, cumulative: ArrayLike) -> Floats:
        """The least age at which Λ reaches `cumulative`; infinite where it never does."""
        wanted = np.asarray(cumulative, dtype=float)
        # Positive floats sort as their bit patterns do, so bisecting those is exact in any unit of usage.
        low = np.zeros(wanted.shape, dtype=np.int64)
        high = np.full(wanted.shape, _LARGEST_AGE).view(np.int64)
        for _ in range(63):
            middle = np.asarray(low + (high - low) // 2)
            reached = self.cumulative(middle.view(np.float64)) >= wanted
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.where(self.cumulative(_LARGEST_AGE) >= wanted, high.view(np.float64), np.inf)

    def mean_life(self) -> float:
        """The mean age at first failure; infinite if the element may never fail."""
        edges = self.age_at(np.geomspace(_NEGLIGIBLE_HAZARD, _CERTAIN_HAZARD, 1200))
        if not np.isfinite(edges[-1]):
            return np.inf
        nodes, weights = np.polynomial.legendre.leggauss(16)
        half_widths = np.diff(edges) / 2
        ages = edges[:-1, None] + half_widths[:, None] * (nodes + 1)
        return float(edges[0] + half_widths @ self.survival(ages) @ weights)

"""What was seen of one element's failures in one mode, and how likely a law makes it.

Lives and histories come to the same thing: spans of age that were watched, and the failures within them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.laws.base import Law

_FEW_ENOUGH = 1000
_MANY_FAILURES = 1000
_BINS, _BINS_WITH_REPAIRS = 96, 24


class Moments(NamedTuple):
    """Moments in the life of parts: the age at the last planned repair (or 0), the usage since, and how many."""

    repaired_at: Floats
    since: Floats
    weight: Floats

    def ages(self, restoration: float) -> Floats:
        """Effective ages, by Kijima's type I model."""
        return self.since + (1 - restoration) * self.repaired_at

    def total(self, values: np.ndarray) -> float:
        """The weighted sum. Not by `@`, which would wake BLAS's threads at every step of a search."""
        return float((self.weight * values).sum())

    def take(self, which: np.ndarray) -> "Moments":
        return Moments(*(column[which] for column in self))

    def condensed(self, fineness: int) -> "Moments":
        """A few moments over which a smooth function of effective age has nearly the same sum.

        Each small cell of neighbours gives way to four points with the same mean and covariance, or to two where there
        are no repairs. So the error is of the third order in the cell's width, whatever the restoration.
        """
        if len(self.weight) <= _FEW_ENOUGH:
            return self
        repaired = self.repaired_at.any()
        bins = fineness * (_BINS_WITH_REPAIRS if repaired else _BINS)
        cell = _bin(self.since, bins)
        if repaired:
            cell += (cell.max() + 1) * _bin(self.repaired_at, bins)
        cell = (np.cumsum(np.bincount(cell) > 0) - 1)[cell]
        count = np.bincount(cell, self.weight)

        def mean(values: Floats) -> Floats:
            return np.bincount(cell, self.weight * values) / count

        pairs = np.array([self.repaired_at, self.since])
        centre = np.array([mean(values) for values in pairs])
        off = pairs - centre[:, cell]
        variances, axes = np.linalg.eigh(np.array([[mean(one * other) for one in off] for other in off]).T)
        steps = (axes * np.sqrt(np.maximum(variances, 0))[:, None]).T
        steps = steps * np.sqrt(2) if repaired else steps[-1:]
        points = np.hstack([np.maximum(centre + sign * step, centre / 2) for step in steps for sign in (-1, 1)])
        return Moments(points[0], points[1], np.tile(count / (2 * len(steps)), 2 * len(steps)))


def _bin(values: Floats, bins: int) -> Ints:
    """Bins that are narrow both where values crowd and in proportion to their size. Zero has its own."""
    positive = np.sort(values[values > 0])
    if not positive.size:
        return np.zeros(len(values), dtype=np.int64)
    edges = np.union1d(positive[:: len(positive) // bins + 1], np.geomspace(positive[0], positive[-1], bins))
    return np.searchsorted(edges, values, side="right")


@dataclass(frozen=True)
class Sample:
    """Spans run from `starts` to `ends`. A start from new adds nothing to any sum, and may be left out."""

    failures: Moments
    starts: Moments
    ends: Moments

    @cached_property
    def failure_count(self) -> int:
        return round(self.failures.weight.sum())

    @property
    def has_many_failures(self) -> bool:
        """Enough for the log-likelihood to be close to a parabola at its maximum."""
        return self.failure_count >= _MANY_FAILURES

    @cached_property
    def usage(self) -> float:
        """All the usage that was watched."""
        return self.ends.total(self.ends.since) - self.starts.total(self.starts.since)

    @cached_property
    def oldest(self) -> float:
        return float(self.ends.ages(0).max(initial=0))

    @cached_property
    def has_repairs(self) -> bool:
        return bool(self.ends.repaired_at.any())

    @cached_property
    def coarse(self) -> "Sample":
        return self.condensed(1)

    def condensed(self, fineness: int) -> "Sample":
        return Sample(*(moments.condensed(fineness) for moments in (self.failures, self.starts, self.ends)))

    def rates(self, law: Law, restoration: float) -> Floats:
        """The law's rate at each failure."""
        return law.rate(self.failures.ages(restoration))

    def expected_failures(self, law: Law, restoration: float) -> float:
        total = self.ends.total(law.cumulative(self.ends.ages(restoration)))
        if self.starts.weight.size:
            total -= self.starts.total(law.cumulative(self.starts.ages(restoration)))
        return total

    def log_likelihood(self, *causes: tuple[Law, float]) -> float:
        """For failures that come from any of `causes`, each a law and a restoration. Never NaN or +∞."""
        with np.errstate(all="ignore"):
            log_rates = np.log(sum(self.rates(*cause) for cause in causes))
            value = self.failures.total(log_rates) - sum(self.expected_failures(*cause) for cause in causes)
        return value if np.isfinite(value) else -np.inf

"""What was seen of one element's failures in one mode, and how likely a law makes it.

Lives and histories come to the same thing: spans of age that were watched, and the failures within them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple, cast

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.laws.base import Law

_FEW_ENOUGH, _FEW_ENOUGH_WITH_REPAIRS = 1000, 5000
_MANY_FAILURES = 300
_BINS, _BINS_WITH_REPAIRS = 48, 8

Restoration = float | tuple[float, ...]  # One for all the kinds of planned repair, or one for each.


class Moments(NamedTuple):
    """Moments in the life of parts: the age at the last planned repair (or 0), the usage since, and how many."""

    repaired_at: Floats
    since: Floats
    weight: Floats
    by_kind: Floats | None = None  # With several kinds of repair: [moment, kind], the age at the last of that kind.
    unseen: Floats | None = None  # For failures found at inspections: the usage since the part was last seen working.

    def ages(self, restoration: Restoration) -> Floats:
        """Effective ages, as in a plan: a repair at age x leaves at most (1 − restoration)·x."""
        if self.by_kind is not None:
            return self.since + (self.repaired_at - (self.by_kind * restoration).max(axis=1))
        return self.since + (1 - cast(float, restoration)) * self.repaired_at

    def total(self, values: np.ndarray) -> float:
        """The weighted sum. Not by `@`, which would wake BLAS's threads at every step of a search."""
        return float(np.add.reduce(self.weight * values))

    def take(self, which: np.ndarray) -> "Moments":
        return Moments(*(None if column is None else column[which] for column in self))  # type: ignore[arg-type]

    def condensed(self, fineness: int) -> "Moments":
        """A few moments over which a smooth function of effective age has nearly the same sum.

        Each small cell of neighbours gives way to four points with the same mean and covariance, or to two where there
        are no repairs. So the error is of the third order in the cell's width, whatever the restoration.
        """
        if len(self.weight) <= _FEW_ENOUGH or self.by_kind is not None or self.unseen is not None:
            return self
        repaired = self.repaired_at.any()
        if repaired and len(self.weight) <= _FEW_ENOUGH_WITH_REPAIRS:
            return self
        bins = fineness * (_BINS_WITH_REPAIRS if repaired else _BINS)
        cell = _bin(self.since, bins)
        if repaired:
            cell += (cell.max() + 1) * _bin(self.repaired_at, bins)
        cell = (np.cumsum(np.bincount(cell) > 0) - 1)[cell]
        count = np.bincount(cell, self.weight)
        if 4 * len(count) > len(self.weight):
            return self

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
    restorations: tuple[str, ...] = ("restoration",)  # The parameter of each kind of repair.
    failure_ends_life: bool = False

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

    @property
    def has_inspections(self) -> bool:
        return self.failures.unseen is not None

    @property
    def fails_only_at_the_end(self) -> bool:
        """Whether every failure may have come at one age, which nothing is known to have outlived."""
        found = self.failures.ages(0)
        if self.failures.unseen is None:
            return bool(found.min() >= self.oldest)
        straddles = (found >= found.min()) & (found - self.failures.unseen < found.min())
        later = self.ends.total(self.ends.ages(0) > found.min()) - self.failures.total(
            straddles & (found > found.min())
        )
        return self.failure_ends_life and later <= 0

    @cached_property
    def estimates(self) -> dict[Any, Any]:
        """For `estimate` to keep its results in, since several steps ask for the same one."""
        return {}

    @cached_property
    def coarse(self) -> "Sample":
        return self.condensed(1)

    def condensed(self, fineness: int) -> "Sample":
        return replace(
            self,
            failures=self.failures.condensed(fineness),
            starts=self.starts.condensed(fineness),
            ends=self.ends.condensed(fineness),
        )

    def log_rates(self, *causes: tuple[Law, Restoration]) -> Floats:
        """What each failure adds to the log-likelihood, beside the survival of its whole span."""
        ages = [(law, self._ages(self.failures, restoration)) for law, restoration in causes]
        exact = np.log(reduce(np.add, [law.rate(age) for law, age in ages]))
        if (unseen := self.failures.unseen) is None:
            return exact
        hazard = sum(law.cumulative(age) - law.cumulative(np.maximum(age - unseen, 0)) for law, age in ages)
        # A life fails at most once between two inspections. A patched element's failures are a Poisson count.
        return np.where(
            unseen > 0, hazard + np.log(-np.expm1(-hazard)) if self.failure_ends_life else np.log(hazard), exact
        )

    def expected_failures(self, law: Law, restoration: Restoration) -> float:
        return self._edges.total(law.cumulative(self._ages(self._edges, restoration)))

    @cached_property
    def _edges(self) -> Moments:
        """The ends of the spans, and their starts with negative weights."""
        starts = self.starts._replace(weight=-self.starts.weight)
        joined = (
            None if end is None else np.concatenate([end, start]) for end, start in zip(self.ends, starts, strict=True)
        )
        return Moments(*joined)  # type: ignore[arg-type]

    def _ages(self, moments: Moments, restoration: Restoration) -> Floats:
        return moments.ages(restoration) if self.has_repairs else moments.since

    def log_likelihood(self, *causes: tuple[Law, Restoration]) -> float:
        """For failures that come from any of `causes`, each a law and a restoration. Never NaN or +∞."""
        with np.errstate(all="ignore"):
            expected = sum(self.expected_failures(*cause) for cause in causes)
            value = self.failures.total(self.log_rates(*causes)) - expected
        # Where the two sums are vast, their difference is only rounding.
        is_lost = self.has_inspections and expected > 1e9 * self.failure_count
        return value if np.isfinite(value) and not is_lost else -np.inf


def restoration_in(parameters: Mapping[str, float]) -> Restoration:
    values = tuple(value for name, value in parameters.items() if is_restoration(name))
    return values if len(values) > 1 else next(iter(values), 0.0)


def is_restoration(parameter: str) -> bool:
    return parameter.startswith("restoration")

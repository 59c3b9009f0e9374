"""What the records show with no law assumed, to draw the fitted laws against."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.fitting.sample import Restoration, Sample


def _failure_shares(sample: Sample, restoration: Restoration) -> tuple[Floats, Floats]:
    """The effective ages at which failures came, and at each the failures for one part under observation."""
    ages, which = np.unique(sample.failures.ages(restoration), return_inverse=True)
    failures = np.bincount(which, sample.failures.weight)
    ends = sample.ends.ages(restoration)
    at_risk = _count_from(ages, ends, sample.ends.weight) - _count_from(
        ages, sample.starts.ages(restoration), sample.starts.weight
    )
    return ages, failures / np.where(at_risk > 0, at_risk, np.inf)


def kaplan_meier(sample: Sample) -> tuple[Floats, Floats]:
    """The share that survives each age at failure, of those that reached the first age observed."""
    ages, shares = _failure_shares(sample, 0)
    return ages, np.cumprod(np.maximum(1 - shares, 0), dtype=float)


def mean_cumulative(sample: Sample, restoration: Restoration) -> tuple[Floats, Floats]:
    """Nelson's estimate of the failures for one asset, from the first effective age observed."""
    ages, shares = _failure_shares(sample, restoration)
    return ages, np.cumsum(shares)


def observed_range(sample: Sample, restoration: Restoration) -> tuple[float, float]:
    some_from_new = sample.ends.weight.sum() > sample.starts.weight.sum()
    first = 0.0 if some_from_new else float(sample.starts.ages(restoration).min())
    return first, float(sample.ends.ages(restoration).max())


def _count_from(thresholds: Floats, ages: Floats, count: Floats) -> Floats:
    """How many have an age at or above each threshold."""
    order = np.argsort(ages)
    return count.sum() - np.append(0, np.cumsum(count[order]))[np.searchsorted(ages[order], thresholds)]

"""What the bathtub law needs beyond the others: its likelihood has many local maxima, and some are infinite."""

from collections.abc import Container, Iterator, Mapping
from itertools import combinations_with_replacement

import numpy as np

from overhaul.fitting.sample import Restoration, Sample, restoration_in
from overhaul.laws.catalogue import Bathtub

LEAST_FAILURES = 10
_LEAST_IN_WEAR = 4
_CORNER_QUANTILES = (0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)


def wear_is_seen(sample: Sample, parameters: Mapping[str, float]) -> bool:
    """Steep wear just before the last failure has unbounded likelihood, so several failures must follow its start."""
    worn = sample.failures.ages(restoration_in(parameters)) > parameters["wear_start"]
    return sample.failures.total(worn) >= _LEAST_IN_WEAR


def tidied(sample: Sample, parameters: dict[str, float], free: Container[str]) -> dict[str, float]:
    """Running-in ends before wear starts, and there is none unless a failure falls within it."""
    if "early_end" in free:
        end = min(parameters["early_end"], parameters["wear_start"])
        first_failure = sample.failures.ages(restoration_in(parameters)).min()
        if "early_slope" in free and (end <= first_failure or not parameters["early_slope"]):
            return parameters | {"early_slope": 0.0, "early_end": 0.0}
        return parameters | {"early_end": end}
    if "wear_start" in free:
        return parameters | {"wear_start": max(parameters["early_end"], parameters["wear_start"])}
    return parameters


def guesses(sample: Sample, restoration: Restoration) -> Iterator[dict[str, float]]:
    """For each pair of corners on a grid, nearly the best rate and slopes."""
    ages, count = sample.failures.ages(restoration), sample.failures.weight
    corners = [0.0, *np.quantile(ages, _CORNER_QUANTILES, weights=count, method="inverted_cdf")]
    for early_end, wear_start in combinations_with_replacement(corners, 2):
        parts = [Bathtub(flat, early, early_end, wear_start, wear) for flat, early, wear in np.eye(3)]
        rates = np.array([part.rate(ages) for part in parts])
        expected = np.array([sample.expected_failures(part, restoration) for part in parts])
        per_failure = np.divide(1, expected, out=np.zeros(3), where=expected > 0)
        # With the corners given, the rate is a mixture of three known parts, whose weights EM finds.
        weights = per_failure
        for _ in range(30):
            weights = weights * per_failure * (rates @ (count / (weights @ rates)))
        yield dict(zip(("rate", "early_slope", "wear_slope"), weights, strict=True)) | {
            "early_end": early_end,
            "wear_start": wear_start,
        }

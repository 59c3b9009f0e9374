"""Whether a fitted law explains the ages at which the failures came."""

from typing import NamedTuple

import numpy as np
from scipy import special

from overhaul.fitting.estimate import Estimate
from overhaul.fitting.sample import Moments, is_restoration

_LEAST_FAILURES, _FEWEST_BANDS, _MOST_BANDS = 15, 5, 12
_TRIFLING = 0.01  # Deviance for each failure: errors of about a tenth in the rate. Enough records show any misfit.


class Misfit(NamedTuple):
    chance: float  # Of so large a misfit if the law were true.
    matters: bool

    def exceeds(self, level: float) -> bool:
        return self.matters and self.chance < level


def misfit(found: Estimate) -> Misfit | None:
    """Compare the failures in bands of effective age with those that the law expects there (Akritas's test).

    None where the records cannot tell: with few failures, or with failures found at inspections.
    """
    sample, (law, restoration) = found.likelihood.sample, found.cause
    if sample.failure_count < _LEAST_FAILURES or sample.has_inspections:
        return None
    ages, weights = sample.failures.ages(restoration), sample.failures.weight
    bands = int(np.clip(sample.failure_count // 6, _FEWEST_BANDS, _MOST_BANDS))
    # Each edge lies midway between two ages, so that rounded ages stay with their own exposure.
    distinct, which = np.unique(ages, return_inverse=True)
    cuts = np.unique(
        np.searchsorted(np.cumsum(np.bincount(which, weights)), np.arange(1, bands) * weights.sum() / bands)
    )
    cuts = cuts[cuts < len(distinct) - 1]
    edges = np.append((distinct[cuts] + distinct[cuts + 1]) / 2, np.inf)

    def hazard_below(moments: Moments) -> np.ndarray:
        return np.minimum(law.cumulative(moments.ages(restoration)), limits[:, None]) @ moments.weight

    limits = np.append(law.cumulative(edges[:-1]), np.inf)
    expected = np.maximum(np.diff(hazard_below(sample.ends) - hazard_below(sample.starts), prepend=0), 1e-9)
    seen = np.bincount(np.searchsorted(edges, ages), weights, len(edges))
    deviance = 2 * special.kl_div(seen, expected).sum()
    freedom = len(edges) - sum(not is_restoration(name) for name in found.likelihood.axes) + 1
    if freedom < 2:
        return None
    return Misfit(float(special.chdtrc(freedom, deviance)), deviance - freedom > _TRIFLING * sample.failure_count)

"""The interval at which one element, taken alone, is cheapest to renew."""

import numpy as np

from overhaul.errors import InputError
from overhaul.laws.renewal import renewal_law
from overhaul.problems.model.wear import Wear

_HORIZONS = 1000 / 1.05 ** np.arange(400, -1, -1)  # The ages that are tried, in horizons.
_MEAN_LIVES = 3  # By then the rate of renewals has all but settled.
_PARTS, _ROUNDS = np.linspace(0, 1, 129), 5


def best_interval(wear: Wear, cost_ratio: float) -> float:
    """The least age a at which a·λ(a) − Λ(a) reaches a repair's cost over a failure's; infinite if it never does."""
    law, ages = wear.law, wear.grid.horizon * _HORIZONS
    if wear.renews:
        if not np.isfinite(oldest := _MEAN_LIVES * law.mean_life()):
            return np.inf
        try:
            law, ages = renewal_law(law, oldest), oldest * np.linspace(1e-6, 1, 1000)
        except InputError:
            return np.inf
    for _ in range(1 + _ROUNDS):
        with np.errstate(invalid="ignore", over="ignore"):
            reached = np.flatnonzero(ages[1:] * law.rate(ages[1:]) - law.cumulative(ages[1:]) >= cost_ratio)
        if not reached.size:
            return np.inf
        young, old = ages[reached[0] : reached[0] + 2]
        ages = old - (old - young) * _PARTS[::-1]
    return float(old)

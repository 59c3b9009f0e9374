"""Each asset's usage as a function of the date."""

import numpy as np

from overhaul.arrays import Floats, Ints

_SHORTEST_SPAN = 30  # Days. Over fewer, an asset's own usage a day says less than the fleet's.


def per_asset(reduction: np.ufunc, assets: Ints, values: Floats, size: int) -> Floats:
    """`np.fmin` or `np.fmax` over each asset's values; NaN where it has none. Rows with no asset are left out."""
    result = np.full(size + 1, np.nan)
    reduction.at(result, assets, values)
    return result[:size]


def consecutive(groups: Ints, *keys: Floats) -> tuple[Ints, Ints]:
    """Each pair of neighbours in one group, when rows are ordered by one or two `keys` and then as they stand."""
    order = np.arange(len(groups))
    if keys:  # Complex numbers sort by two keys at once, and quickly if the log is nearly in order.
        order = np.argsort(keys[0] + 1j * keys[-1], kind="stable")
    order = order[np.argsort(groups[order].astype(np.min_scalar_type(-groups.max(initial=1) - 1)), kind="stable")]
    same = groups[order][1:] == groups[order][:-1]
    return order[:-1][same], order[1:][same]


class Timeline:
    """Straight lines between an asset's readings, and its mean usage a day beyond them."""

    def __init__(self, assets: Ints, days: Floats, ages: Floats, size: int, *, in_days: bool = False) -> None:
        known = (assets >= 0) & ~np.isnan(days + ages)
        self._assets, self._days, self._ages = assets[known], days[known], ages[known]
        self.first_day, self.last_day, first_age, last_age = (
            per_asset(reduction, self._assets, values, size)
            for values in (self._days, self._ages)
            for reduction in (np.fmin, np.fmax)
        )
        spans, usage = self.last_day - self.first_day, last_age - first_age
        fleet = np.nansum(usage) / np.nansum(spans) if np.nansum(spans) > 0 else np.nan
        own = np.divide(usage, spans, out=np.full(size, fleet), where=(spans >= _SHORTEST_SPAN) & (usage > 0))
        self.daily_usage: Floats = np.ones(size) if in_days else own

    def age_on(self, day: Floats | float, assets: Ints | None = None) -> Floats:
        """For `assets`, or else for all. It is negative before an asset was new, and NaN for one with no reading."""
        assets = np.arange(len(self.first_day)) if assets is None else assets
        if not self._days.size:
            return np.full(len(assets), np.nan)
        inside = np.clip(day, self.first_day[assets], self.last_day[assets])
        # One interpolation serves all, with each asset's days set after those of the one before.
        base, stride = self._days.min(), np.ptp(self._days) + 1
        keys = self._assets * stride + (self._days - base)
        order = np.argsort(keys + 1j * self._ages, kind="stable")
        ages = np.interp(assets * stride + (inside - base), keys[order], self._ages[order])
        return ages + np.where(day == inside, 0, (day - inside) * self.daily_usage[assets])

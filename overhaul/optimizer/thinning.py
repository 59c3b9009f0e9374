"""Choosing the few schedules that stand for a large front."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.weights import lattice, scale_of, weighted_sums

_FOR_WEIGHTINGS = 0.7  # The most of the places that go to the best of some weighted sum.


def thin(points: Floats, count: int) -> list[int]:
    """Indices of at most `count` points: the best in each objective, their balance and many weightings; a spread."""
    if len(points) <= count:
        return list(range(len(points)))
    chosen = list(
        dict.fromkeys([*points.argmin(axis=0).tolist(), int((points / scale_of(points)).sum(axis=1).argmin())])
    )

    weights = lattice(30) / scale_of(points)
    winners = np.concatenate([weighted_sums(points, part).argmin(axis=1) for part in np.array_split(weights, 16)])
    best = (points[winners] * weights).sum(axis=1)
    regret = weighted_sums(points[chosen], weights).min(axis=1) - best
    while len(chosen) < _FOR_WEIGHTINGS * count and regret.max() > 1e-12:
        chosen.append(int(winners[regret.argmax()]))
        regret = np.minimum(regret, weights @ points[chosen[-1]] - best)

    spread = np.ptp(points, axis=0)
    scaled = np.ascontiguousarray((points / np.where(spread > 0, spread, 1)).T)
    distance = np.full(len(points), np.inf)
    for place in range(count):
        if place == len(chosen):
            chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, ((scaled - scaled[:, chosen[place], None]) ** 2).sum(axis=0))
    return sorted(set(chosen))

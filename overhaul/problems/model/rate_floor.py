"""How low the failure rate can be held, however much is repaired."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model.model import Model
from overhaul.problems.model.wear import Curve, Wear

_MOST_CELLS = 2_000_000


def rate_floor(model: Model) -> float:
    """A peak rate that no schedule on the grid can go below while it keeps `min_interval`.

    Given only the latest visit, every element is taken at the lowest rate that it could have. The floor is the peak
    of those rates under the best sequence of visits that `min_interval` allows.
    """
    grid = model.grid
    # To allow visits closer together than they may be can only lower the floor, and it keeps the table small.
    gap = int(np.clip(_MOST_CELLS // (2 * grid.steps * len(model.ageing)), 1, min(grid.gap, grid.steps)))
    # A wait of two gaps has room for one more visit, which never raises the lowest rate.
    waits = np.arange(2 * gap)
    visits = np.arange(grid.steps)[:, None]
    rates = lowest_rates(model, grid.points[visits], grid.points[np.minimum(visits + waits, grid.steps)])
    peaks = np.maximum.accumulate(rates, axis=1)  # [visit, wait]

    # The least peak on the way to a visit at each point. Whatever reaches the horizon has arrived.
    arrival = np.full(grid.steps + 2 * gap, np.inf)
    arrival[: grid.steps + 1] = np.maximum.accumulate(lowest_rates(model, np.zeros(1), grid.points))
    for visit in range(grid.gap, grid.steps):
        soonest = min(gap, grid.steps - visit)
        onward = arrival[visit + soonest : visit + 2 * gap]
        np.minimum(onward, np.maximum(arrival[visit], peaks[visit, soonest:]), out=onward)
    return float(arrival[grid.steps])


def least_rate(curve: Curve, young: Floats, old: Floats, dips: Floats | None = None) -> Floats:
    """The least rate between two ages: it is at one of them, or at one of the sorted `dips`, by default the corners."""
    young, old = np.broadcast_arrays(young, old)
    least = np.minimum(curve.rate(young), curve.rate(old))
    dips = curve.law.corners() if dips is None else dips
    if not dips.size:
        return least
    first, last = np.searchsorted(dips, [young, old])
    between = np.minimum.reduceat(np.append(curve.rate(dips), np.inf), np.stack([first, last], axis=-1).ravel())
    return np.where(first < last, np.minimum(least, between[::2].reshape(least.shape)), least)


def lowest_rates(model: Model, visit: Floats, at: Floats) -> Floats:
    """The least that the equipment's rate can be at a usage, given its latest visit (0 for none)."""
    if model.system is None:
        return np.asarray(sum(_lowest_rate(wear, visit, at) for wear in model.wear))
    birth = model.system_birth(ageing.latest_birth(visit) for ageing in model.ageing)
    oldest = at - model.system_birth(ageing.first_birth for ageing in model.ageing)
    return least_rate(model.system, np.maximum(at - birth, 0), oldest)


def _lowest_rate(wear: Wear, visit: Floats, at: Floats) -> Floats:
    if not wear.renews:
        return least_rate(wear.repaired, at - wear.ageing.latest_birth(visit), at - wear.ageing.first_birth)
    # The rate of renewals swings, so it is tried at every usage that can part a repair from a point of the grid.
    points = wear.grid.points
    repaired = least_rate(wear.repaired, at - visit, at, dips=np.union1d(points, points[-1] - points))
    return np.minimum(wear.rate(0.0, at), np.where(visit > 0, repaired, np.inf))

"""How low the failure rate can be held, however much is repaired."""

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model.limits import constraints_of
from overhaul.problems.model.model import Model
from overhaul.problems.model.wear import Curve, Wear

_MOST_CELLS = 2_000_000


def rate_floor(model: Model, *, heed_closed: bool = True) -> float:
    """A peak rate after `grace_days` that no grid schedule can go below, if it keeps `min_interval` and `closed`.

    Given only the latest visit, every element is taken at the lowest rate that it could have. The floor is the peak
    of those rates under the best sequence of visits that `min_interval` allows.
    """
    grid, repaired = model.grid, latest_repairs(model, heed_closed=heed_closed)
    # To allow visits closer together than they may be can only lower the floor, and it keeps the table small.
    gap = int(np.clip(_MOST_CELLS // (2 * grid.steps * len(model.ageing)), 1, min(grid.gap, grid.steps)))
    # A wait of two gaps has room for one more visit, which never raises the lowest rate.
    waits, visits = np.arange(2 * gap), np.arange(grid.steps)[:, None]
    points = np.minimum(visits + waits, grid.steps)
    # The rate just before the first capped point ends a step that has no cap.
    first_capped = constraints_of(model).first_capped
    is_capped = (points > first_capped) | (visits >= first_capped)
    peaks = np.maximum.accumulate(lowest_rates(model, repaired[..., None], grid.points[points]) * is_capped, axis=1)
    unrepaired = lowest_rates(model, repaired[:, :1], grid.points)
    unrepaired[: first_capped + 1 if first_capped else 0] = 0

    # The least peak on the way to a visit at each point. Whatever reaches the horizon has arrived.
    arrival = np.full(grid.steps + 2 * gap, np.inf)
    arrival[: grid.steps + 1] = np.maximum.accumulate(unrepaired)
    for visit in range(grid.gap, grid.steps):
        soonest = min(gap, grid.steps - visit)
        onward = arrival[visit + soonest : visit + 2 * gap]
        np.minimum(onward, np.maximum(arrival[visit], peaks[visit, soonest:]), out=onward)
    return float(arrival[grid.steps])


def handover_floor(model: Model, *, heed_closed: bool = True) -> float:
    """The same for the rate after the handover."""
    return lowest_rates(model, latest_repairs(model, heed_closed=heed_closed)[:, -1:], np.array([model.end])).item()


def latest_repairs(model: Model, *, heed_closed: bool = True) -> Floats:
    """[element, point]: the last usage up to that point at which it may be repaired; 0 for none."""
    points = model.grid.points[:-1]
    is_open = ~model.calendar.closed(points) | (not heed_closed)
    return np.maximum.accumulate((model.repairs.to_depths(is_open) > 0) * points, axis=1)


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


def lowest_rates(model: Model, repaired: Floats, at: Floats) -> Floats:
    """The least that the equipment's rate can be at a usage, if no element was repaired after `repaired[element]`."""
    if model.system is None:
        return np.asarray(sum(_lowest_rate(wear, last, at) for wear, last in zip(model.wear, repaired, strict=True)))
    birth = model.system_birth(ageing.latest_birth(last) for ageing, last in zip(model.ageing, repaired, strict=True))
    oldest = at - model.system_birth(ageing.first_birth for ageing in model.ageing)
    return least_rate(model.system, np.maximum(at - birth, 0), oldest)


def _lowest_rate(wear: Wear, visit: Floats, at: Floats) -> Floats:
    if not wear.renews:
        return least_rate(wear.repaired, at - wear.ageing.latest_birth(visit), at - wear.ageing.first_birth)
    # The rate of renewals swings, so it is tried at every usage that can part a repair from a point of the grid.
    points = wear.grid.points
    repaired = least_rate(
        wear.repaired, at - visit, at, dips=np.unique([points, points[-1] - points, wear.end - points])
    )
    return np.minimum(wear.rate(0.0, at), np.where(visit > 0, repaired, np.inf))

"""What a unit of a fleet pays for the depot: for its bays, its people and its budget."""

import math

from overhaul.arrays import Floats, Records
from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import (
    BAY_STEPS,
    LABOUR,
    SPENDING,
    Tables,
)


@inlined
def steps_held(bay_steps: float) -> int:
    return max(1, math.ceil(bay_steps - 1e-9))


@inlined
def bay_price(tables: Tables, depot: Records, point: int, held: int) -> float:
    return depot[min(point + held, tables.steps)].bays_before - depot[point].bays_before


@inlined
def _overlap(tables: Tables, state: State, point: int, held: int) -> int:
    """The steps for which a visit would still hold its bay after the unit's next visit has begun."""
    for later in range(point + 1, min(point + held, tables.steps)):
        if state.points[later].size:
            return point + held - later
    return 0


@inlined
def depot_charge(tables: Tables, depot: Records, state: State) -> tuple[float, int]:
    """For the whole schedule. Also the steps by which its visits overlap."""
    charge, overlap = 0.0, 0
    for point in range(1, len(depot) - 1):
        if state.points[point].size:
            held = steps_held(state.extras[point, BAY_STEPS])
            charge += bay_price(tables, depot, point, held)
            overlap += _overlap(tables, state, point, held)
    for total in (LABOUR, SPENDING):
        used = 0.0
        for point in range(len(depot) - 1):
            here = depot[point]
            used += state.extras[point, total]
            if depot[point + 1].period[total] != here.period[total]:
                charge += used * here.price[total] + max(used - here.left[total], 0.0) * here.fine[total]
                used = 0.0
    return charge, overlap


@inlined
def overlaps(tables: Tables, depot: Records, state: State, point: int) -> int:
    """Of the visit at the point, if the schedule is a unit's."""
    if not (len(depot) and state.points[point].size):
        return 0
    return _overlap(tables, state, point, steps_held(state.extras[point, BAY_STEPS]))


@inlined
def marginal_charge(
    tables: Tables, depot: Records, state: State, point: int, added: Floats, overlap_price: float
) -> float:
    """For adding these amounts of the first totals to the visit at the point."""
    so_far, here = state.extras[point, BAY_STEPS], depot[point]
    before, held = steps_held(so_far) * (state.points[point].size > 0), steps_held(so_far + added[BAY_STEPS])
    charge = bay_price(tables, depot, point, held) - bay_price(tables, depot, point, before)
    charge += overlap_price * (_overlap(tables, state, point, held) - _overlap(tables, state, point, before))
    for total in (LABOUR, SPENDING):
        charge += added[total] * here.price[total]
        if here.fine[total]:
            over, first = -here.left[total], point
            while first and depot[first - 1].period[total] == here.period[total]:
                first -= 1
            while depot[first].period[total] == here.period[total]:
                over += state.extras[first, total]
                first += 1
            charge += (max(over + added[total], 0.0) - max(over, 0.0)) * here.fine[total]
    return charge

"""The grid tables and the costs, packed into few arrays: compiled code pays for each array that it passes on."""

from typing import NamedTuple

import numpy as np
import scipy  # Its optimisers are slow to load, and only the system model needs one.

from overhaul.arrays import Bools, Floats, Ints, Records
from overhaul.problems.model import SLACK, GridTables, work_of
from overhaul.problems.model.grid_tables import HUGE, SYSTEM_AGES
from overhaul.problems.model.wear import Curve

# Half of the evaluator's slack, so that rounding never makes the search the more lenient of the two.
_SLACK = (1 + SLACK) / 2

ELEMENT = np.dtype(
    [("repair", "f8", 3), ("failure", "f8", 3), ("longest", "f8"), ("first", "i8"), ("stop", "i8"), ("rising", "i8")]
)
OPERATION = np.dtype([("cost", "f8", 3), ("first", "i8"), ("stop", "i8")])
ROW = np.dtype([("offset", "i4"), ("due", "i2"), ("barred", "i1", 2)])


class Tables(NamedTuple):
    steps: int
    gap: int
    elements: Records  # `first` and `stop` bound its shared operations in `links`; `rising`: its rate never falls.
    operations: Records  # The shared ones; `first` and `stop` bound their elements in `links`.
    links: Ints
    rows: Records  # [element, point]: after a repair there, where its entries start and when the next is due; and
    # whether it is `barred` to leave the element as it is there (0), and to repair it (1).
    required: Bools  # [point]: whether any repair is.
    entries: Records
    discount: Floats  # [point, 0] at the point; [point, 1] in the middle of the step after it.
    system: Floats  # [age, 0] the system's Λ, [age, 1] its rate over the cap. Empty for `shift_model = element`.
    system_failure: tuple[float, float, float]
    cap: float  # On the scale of the loads.
    max_visit_time: float
    budgets: tuple[float, float, float]
    standing_cost: float  # Money for each hour of a visit's longest element, if time is parallel.
    parallel: bool
    rising: bool


def build_tables(grid_tables: GridTables) -> Tables:
    model, constraints, wear = grid_tables.model, grid_tables.constraints, grid_tables.wear
    settings, costs, parallel = model.settings, model.costs, model.settings.time_measure == "parallel"
    rows = np.empty(wear.offsets.shape, ROW)
    rows["offset"], rows["due"] = wear.offsets, constraints.due
    rows["barred"] = np.stack([constraints.required, ~constraints.allowed], axis=-1)

    elements = np.zeros(len(costs.own), ELEMENT)
    elements["repair"], elements["failure"] = costs.visit_cost(work_of(costs.own)), model.failure_cost
    elements["longest"] = costs.hours_alone * parallel
    elements["rising"] = wear.falls_until == 0
    operations = np.zeros(len(costs.shared), OPERATION)
    operations["cost"] = costs.visit_cost(work_of(costs.shared))
    ends = np.cumsum(np.concatenate([[0], costs.users.sum(axis=0), costs.users.sum(axis=1)]))
    elements["first"], operations["first"] = np.split(ends[:-1], [len(elements)])
    elements["stop"], operations["stop"] = np.split(ends[1:], [len(elements)])

    points = model.grid.points
    return Tables(
        steps=model.grid.steps,
        gap=constraints.gap,
        elements=elements,
        operations=operations,
        links=np.concatenate([np.nonzero(costs.users.T)[1], np.nonzero(costs.users)[1]]).astype(np.int64),
        rows=rows,
        required=np.append(constraints.required.any(axis=0), False),
        entries=wear.entries,
        discount=model.discount(np.column_stack([points, points + np.append(np.diff(points), 0) / 2])),
        system=_system_table(grid_tables),
        system_failure=tuple((model.age_shares @ model.failure_cost).tolist()),
        cap=_SLACK if grid_tables.load_per_rate else np.inf,
        max_visit_time=constraints.max_visit_time * _SLACK,
        budgets=tuple((constraints.budgets * _SLACK).tolist()),
        standing_cost=float(settings.planned_downtime_cost),
        parallel=parallel,
        rising=bool(elements["rising"].all()),
    )


def _system_table(grid_tables: GridTables) -> Floats:
    """The system's law at each whole load."""
    if (system := grid_tables.model.system) is None:
        return np.empty((0, 2))
    ages, rate_scale = np.arange(SYSTEM_AGES + 2) * grid_tables.oldest / SYSTEM_AGES, grid_tables.load_per_rate
    table = np.column_stack([np.fmin(system.law.cumulative(ages), HUGE), np.fmin(system.rate(ages), HUGE) * rate_scale])
    if rate_scale:
        _pin_crossings(system, ages, table[:, 1], _SLACK / rate_scale, rate_scale)
    return table


def _pin_crossings(system: Curve, ages: Floats, rates: Floats, cap: float, rate_scale: float) -> None:
    """Bend the table so that it passes the cap just where the law does. Else a schedule right at the cap is lost."""
    over = system.rate(ages) > cap
    for below in np.flatnonzero(over[1:] != over[:-1]):
        young, old = ages[below : below + 2]
        crossing = scipy.optimize.brentq(lambda age: system.rate(age) - cap, young, old, xtol=old * 1e-14)
        share = (crossing - young) / (old - young)
        near, far, distance = (below, below + 1, share) if share < 0.5 else (below + 1, below, 1 - share)
        rates[near] = cap * rate_scale - (rates[far] - cap * rate_scale) * distance / (1 - distance)

"""A problem as look-up tables on its grid, computed once for a run."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy  # Its optimisers are slow to load, and only the system model needs one.

from overhaul.arrays import Floats, Ints, Records
from overhaul.problems.model.ageing import Curve, Wear
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import Model
from overhaul.problems.model.repair_costs import work_of

# Half of the evaluator's slack, so that rounding never makes the search the more lenient of the two.
_SLACK = (1 + SLACK) / 2
# Running totals lose precision to huge terms, and a rate this far above the cap is hopeless anyway.
_MOST_LOAD, _MOST_FAILURES = 1e3, 1e100
_SYSTEM_AGES = 16_384

# An element at a grid point, given its last repair: its failures since then, the same discounted back to that
# repair, and its load. Loads add up over elements: to the rate over the cap, or to the system's age.
ENTRY = np.dtype([("failures", "f8"), ("discounted", "f8"), ("load", "f8")])
ELEMENT = np.dtype(
    [("repair", "f8", 3), ("failure", "f8", 3), ("longest", "f8"), ("first", "i8"), ("stop", "i8"), ("rising", "i8")]
)
OPERATION = np.dtype([("cost", "f8", 3), ("first", "i8"), ("stop", "i8")])
ROW = np.dtype([("offset", "i4"), ("due", "i4")])

_Wear = Callable[[Floats, Floats], tuple[Floats, Floats]]


class Tables(NamedTuple):
    steps: int
    gap: int
    elements: Records  # `first` and `stop` bound its shared operations in `links`; `rising`: its rate never falls.
    operations: Records  # The shared ones; `first` and `stop` bound their elements in `links`.
    links: Ints
    rows: Records  # [element, last repair]: where its entries start, and the point by which the next repair is due.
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


def build_tables(model: Model) -> Tables:
    settings, costs = model.settings, model.costs
    parallel, cap = settings.time_measure == "parallel", settings.max_failure_rate
    rate_scale = 0.0 if cap is None else 1 / (cap or 1.0)
    system, age_scale = _system_table(model, rate_scale)
    rows, entries = _wear_tables(model, rate_scale, age_scale)

    elements = np.zeros(len(costs.own), ELEMENT)
    elements["repair"], elements["failure"] = costs.visit_cost(work_of(costs.own)), model.failure_cost
    elements["longest"] = costs.hours_alone * parallel
    elements["rising"] = [_always_ages(wear) for wear in model.wear] or _never_falls(np.diff(system[:, 0]))
    operations = np.zeros(len(costs.shared), OPERATION)
    operations["cost"] = costs.visit_cost(work_of(costs.shared))
    ends = np.cumsum(np.concatenate([[0], costs.users.sum(axis=0), costs.users.sum(axis=1)]))
    elements["first"], operations["first"] = np.split(ends[:-1], [len(elements)])
    elements["stop"], operations["stop"] = np.split(ends[1:], [len(elements)])

    points = model.grid.points
    return Tables(
        steps=model.grid.steps,
        gap=model.grid.gap,
        elements=elements,
        operations=operations,
        links=np.concatenate([np.nonzero(costs.users.T)[1], np.nonzero(costs.users)[1]]).astype(np.int64),
        rows=rows,
        entries=entries,
        discount=model.discount(np.column_stack([points, points + np.append(np.diff(points), 0) / 2])),
        system=system,
        system_failure=tuple((model.age_shares @ model.failure_cost).tolist()),
        cap=np.inf if cap is None else cap * rate_scale * _SLACK,
        max_visit_time=np.inf if settings.max_visit_time is None else settings.max_visit_time * _SLACK,
        budgets=tuple((model.budgets * _SLACK).tolist()),
        standing_cost=float(settings.planned_downtime_cost),
        parallel=parallel,
        rising=bool(elements["rising"].all()),
    )


def _system_table(model: Model, rate_scale: float) -> tuple[Floats, float]:
    """The system's law at evenly spaced ages, and the factor that turns an age into an index."""
    if model.system is None:
        return np.empty((0, 2)), 0.0
    oldest = sum(
        share * float(ageing.age(0.0, model.grid.horizon))
        for share, ageing in zip(model.age_shares, model.ageing, strict=True)
    )
    ages = np.arange(_SYSTEM_AGES + 2) * oldest / _SYSTEM_AGES
    cumulative, rate = model.system.law.cumulative(ages), model.system.rate(ages)
    table = np.column_stack([np.fmin(cumulative, _MOST_FAILURES), np.fmin(rate, _MOST_FAILURES) * rate_scale])
    if (cap := model.settings.max_failure_rate) is not None:
        _pin_crossings(model.system, ages, table[:, 1], cap * _SLACK, rate_scale)
    return table, _SYSTEM_AGES / oldest


def _pin_crossings(system: Curve, ages: Floats, rates: Floats, cap: float, rate_scale: float) -> None:
    """Bend the table so that it passes the cap just where the law does. Else a schedule right at the cap is lost."""
    over = system.rate(ages) > cap
    for below in np.flatnonzero(over[1:] != over[:-1]):
        young, old = ages[below : below + 2]
        crossing = scipy.optimize.brentq(lambda age: system.rate(age) - cap, young, old, xtol=old * 1e-14)
        share = (crossing - young) / (old - young)
        near, far, distance = (below, below + 1, share) if share < 0.5 else (below + 1, below, 1 - share)
        rates[near] = cap * rate_scale - (rates[far] - cap * rate_scale) * distance / (1 - distance)


def _wear_tables(model: Model, rate_scale: float, age_scale: float) -> tuple[Records, Records]:
    """The entries begin with the horizon's, [element, last repair], since the last step may be shorter."""
    steps, points, count = model.grid.steps, model.grid.points, len(model.ageing)
    # After a full restoration only the usage since the repair matters, so row 1 serves every later repair too.
    own_rows = [min(2, steps) if ageing.element.restoration == 1 else steps for ageing in model.ageing]
    triangles = {kept: _Triangle.of(kept, steps) for kept in set(own_rows)}
    ends = np.cumsum([count * steps, *(len(triangles[kept].last) for kept in own_rows)])
    entries, rows = np.empty(ends[-1], ENTRY), np.empty((count, steps), ROW)
    for index, kept in enumerate(own_rows):
        block, final = entries[ends[index] : ends[index + 1]], entries[index * steps : (index + 1) * steps]
        _fill_entries(model, partial(_wear, model, index, rate_scale, age_scale), triangles[kept], block, final)
        rows["offset"][index] = ends[index] + triangles[kept].offset
        rows["due"][index] = np.searchsorted(points, model.ageing[index].due(points[:-1]) * _SLACK, side="right") - 1
    return rows, entries


class _Triangle(NamedTuple):
    """The pairs (last repair, point before the horizon) that have an entry of their own, row after row."""

    last: Ints
    point: Ints
    offset: Ints  # [last repair]: add a point to find the pair's entry, or the entry that stands for it.

    @classmethod
    def of(cls, rows: int, steps: int) -> "_Triangle":
        repairs, row_starts = np.arange(steps), np.append(0, np.cumsum(np.arange(steps, 0, -1)))
        last, point = np.triu_indices(rows, m=steps)
        return cls(last, point, row_starts[np.minimum(repairs, rows - 1)] - repairs)


def _fill_entries(model: Model, wear: _Wear, triangle: _Triangle, block: Records, final: Records) -> None:
    (last, point, offset), grid, points = triangle, model.grid, model.grid.points
    cumulative, block["load"] = wear(points[last], points[point])
    block["failures"] = block["discounted"] = cumulative - cumulative[offset[last] + last]
    if model.settings.discount_rate:
        worth = model.discount((np.arange(grid.steps) + 0.5) * grid.step)
        by_step = np.zeros((last[-1] + 1, grid.steps))
        by_step[last, point] = np.diff(cumulative, prepend=0) * worth[point - last - 1] * (point > last)
        block["discounted"] = by_step.cumsum(axis=1)[last, point]

    before = offset + grid.steps - 1
    at_horizon, final["load"] = wear(points[:-1], points[-1:])
    last_step = at_horizon - cumulative[before]
    final["failures"] = block["failures"][before] + last_step
    final["discounted"] = block["discounted"][before] + last_step * model.discount(points[-2:].mean() - points[:-1])


def _wear(
    model: Model, index: int, rate_scale: float, age_scale: float, repaired_at: Floats, at: Floats
) -> tuple[Floats, Floats]:
    """An element's cumulative failures and its load."""
    if model.system:
        load = model.ageing[index].age(repaired_at, at) * model.age_shares[index] * age_scale
        return np.zeros_like(load), load
    wear = model.wear[index]
    cumulative = np.fmin(wear.cumulative(repaired_at, at), _MOST_FAILURES)
    if not rate_scale:
        return cumulative, np.zeros_like(cumulative)
    return cumulative, np.fmin(wear.rate(repaired_at, at), _MOST_LOAD / rate_scale) * rate_scale


def _always_ages(wear: Wear) -> bool:
    grid = wear.ageing.grid
    oldest = float(wear.ageing.age(0.0, grid.horizon))
    return not wear.renews and _never_falls(wear.repaired.rate(np.linspace(0, oldest, 4 * grid.steps)))


def _never_falls(values: Floats) -> bool:
    return bool((values[1:] >= values[:-1] * (1 - 1e-9)).all())

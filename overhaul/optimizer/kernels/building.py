"""From the grid tables and the costs to the kernels' `Tables`."""

from collections.abc import Sequence

import numpy as np
import scipy  # Its optimisers are slow to load, and only the system model needs one.

from overhaul.arrays import Floats, Ints, Records
from overhaul.optimizer.kernels import tables as layout
from overhaul.optimizer.kernels.tables import ByAge, ByLastRepair, Tables
from overhaul.problems.model import SLACK, GridTables, Model, work_of
from overhaul.problems.model.age_tables import age_tables
from overhaul.problems.model.grid_tables import HUGE, SYSTEM_AGES
from overhaul.problems.model.limits.base import Budget
from overhaul.problems.model.wear import Curve

# Half of the evaluator's slack, so that rounding never makes the search the more lenient of the two.
_SLACK = (1 + SLACK) / 2
_AGE_CELLS, _MOST_AGE_CELLS = 4_000_000, 8_192  # For all the elements, and for one.


def build_tables(grid_tables: GridTables, depot_totals: Sequence[Budget] = (), units: int = 1) -> Tables:
    """`depot_totals` are for a unit of a fleet: its person-hours, its spending and the steps that it holds a bay."""
    model, constraints = grid_tables.model, grid_tables.constraints
    budgets = [*depot_totals, *constraints.other_budgets]
    counts_wear = model.settings.charge_wear or any(np.any(budget.total.per_wear) for budget in budgets)
    is_memoryless = not depot_totals and all(ageing.is_memoryless for ageing in model.ageing)
    elements, (repairs, operations, links), rows = _elements(grid_tables), _tasks(model), _rows(grid_tables)
    if is_memoryless:
        rows["offset"] = grid_tables.wear.offsets
    return Tables(
        steps=model.grid.steps,
        gap=constraints.gap,
        elements=elements,
        repairs=repairs,
        operations=operations,
        links=links,
        grid=_grid(grid_tables),
        rows=rows,
        by_last_repair=_by_last_repair(grid_tables, counts_wear) if is_memoryless else None,
        by_age=None if is_memoryless else _by_age(grid_tables, counts_wear, units),
        extras=_extras(model, budgets, elements, repairs, operations),
        system=_system_table(grid_tables),
        system_failure=tuple((model.age_shares @ model.failure_cost).tolist()),
        cap=_SLACK if grid_tables.load_per_rate else np.inf,
        first_capped=constraints.first_capped,
        last_capped=model.grid.steps + int(constraints.caps_handover),
        max_visit_time=constraints.max_visit_time * _SLACK,
        budgets=tuple((constraints.budgets * _SLACK).tolist()),
        standing_cost=float(model.settings.planned_downtime_cost),
        parallel=model.settings.time_measure == "parallel",
        rising=bool(elements["rising"].all()),
        adjusts_cycles=model.problem.format > 1,
    )


def _elements(grid_tables: GridTables) -> Records:
    model = grid_tables.model
    elements = np.zeros(len(model.ageing), layout.ELEMENT)
    elements["failure"], elements["rising"] = model.failure_cost, grid_tables.falls_until == 0
    elements["wear"] = model.wear_cost * model.settings.charge_wear
    elements["depths"] = list(map(len, model.repairs.of_element))
    elements["repairs"][model.repairs.element, model.repairs.depth] = np.arange(len(model.repairs))
    return elements


def _tasks(model: Model) -> tuple[Records, Records, Ints]:
    """The repairs, the shared operations, and the links between them."""
    costs = model.costs
    repairs, operations = np.zeros(len(costs.own), layout.REPAIR), np.zeros(len(costs.shared), layout.OPERATION)
    repairs["cost"], operations["cost"] = costs.visit_cost(work_of(costs.own)), costs.visit_cost(work_of(costs.shared))
    repairs["longest"] = costs.hours_alone * (model.settings.time_measure == "parallel")
    for name in ("restoration", "element", "depth"):
        repairs[name] = getattr(model.repairs, name)
    for rule in model.rules:
        repairs["rule"][rule.repair] = np.clip(rule.interval / model.grid.step * SLACK, 1, model.grid.steps)
    ends = np.cumsum(np.concatenate([[0], costs.users.sum(axis=0), costs.users.sum(axis=1)]))
    repairs["first"], operations["first"] = np.split(ends[:-1], [len(repairs)])
    repairs["stop"], operations["stop"] = np.split(ends[1:], [len(repairs)])
    links = np.concatenate([np.nonzero(costs.users.T)[1], np.nonzero(costs.users)[1]])
    return repairs, operations, links.astype(np.int64)


def _grid(grid_tables: GridTables) -> Records:
    model, constraints, points = grid_tables.model, grid_tables.constraints, grid_tables.model.grid.points
    grid, numbers = np.zeros(len(points), layout.GRID_POINT), np.arange(len(points))
    grid["worth"], grid["step_worth"] = model.discount([points, points + np.append(np.diff(points), 0) / 2])
    grid["booked"][:-1], grid["nearest_open"] = constraints.required.any(axis=0), numbers
    if (open_points := np.flatnonzero(constraints.allowed.any(axis=0))).size:
        later = numbers[constraints.gap : -1]
        grid["nearest_open"][later] = open_points[np.abs(later[:, None] - open_points).argmin(axis=1)]
    return grid


def _rows(grid_tables: GridTables) -> Records:
    repairs, constraints = grid_tables.model.repairs, grid_tables.constraints
    rows, bits = np.zeros(constraints.due.shape, layout.ROW), 1 << repairs.depth.astype(np.int16)[:, None]
    rows["due"] = constraints.due
    np.bitwise_or.at(rows["barred"], repairs.element, ~constraints.allowed * bits | constraints.required * (bits - 1))
    return rows


def _extras(model: Model, budgets: list[Budget], elements: Records, repairs: Records, operations: Records) -> Floats:
    """Also gives each element, repair and operation the number of its row."""
    costs, first = model.costs, layout.PER_SYSTEM_FAILURE + 1
    repairs["extra"] = first + np.arange(len(repairs))
    operations["extra"] = first + len(repairs) + np.arange(len(operations))
    elements["extra"] = first + len(repairs) + len(operations) + 2 * np.arange(len(elements))
    extras = np.zeros((elements["extra"][-1] + 2, len(budgets)))
    for column, (_, total, most) in zip(extras.T, budgets, strict=True):
        column[repairs["extra"]] = total.per_work(work_of(costs.own))
        column[operations["extra"]] = total.per_work(work_of(costs.shared))
        column[elements["extra"]], column[elements["extra"] + 1] = total.per_failure, total.per_wear
        column[layout.MOST], column[layout.PER_VISIT] = most * _SLACK, total.per_visit
        column[layout.PER_LONGEST] = total.per_work(work_of(0 * costs.own[:1], np.ones(1)))[0]
        column[layout.PER_SYSTEM_FAILURE] = (model.age_shares * total.per_failure).sum()
    return extras


def _by_last_repair(grid_tables: GridTables, counts_wear: bool) -> ByLastRepair:
    model, points = grid_tables.model, grid_tables.model.grid.points[:-1]
    ends = np.zeros((len(model.ageing), len(points), 2))
    for index, ageing in enumerate(model.ageing if counts_wear or grid_tables.constraints.caps_handover else ()):
        after = ageing.after(ageing.first, points, ageing.restorations[1] * (points > 0))
        ends[index, :, 0] = model.worn_share(index, after) if counts_wear else 0.0
        ends[index, :, 1] = grid_tables.sources[index].at(after.birth, model.end)[1]
    return ByLastRepair(grid_tables.wear.entries, ends)


def _by_age(grid_tables: GridTables, counts_wear: bool, units: int) -> ByAge:
    model, step = grid_tables.model, grid_tables.model.grid.step
    found = age_tables(grid_tables, min(_AGE_CELLS // (len(model.ageing) * units), _MOST_AGE_CELLS))
    ageing = np.zeros(len(model.ageing), layout.AGEING)
    ageing["birth"], ageing["origin"] = found.first.T
    ageing["offset"], ageing["columns"], ageing["phases"] = found.offsets, found.columns, found.phases
    ageing["proportional"], ageing["life"] = [each.proportional for each in model.ageing], np.inf
    if counts_wear:
        ageing["life"] = model.lives / step
        ageing["first_worn"] = [model.worn_share(index, each.first) for index, each in enumerate(model.ageing)]
    decay = float(-np.log(model.discount(step)))
    return ByAge(
        found.entries, ageing, model.grid.horizon / step, model.end / step, decay, np.zeros(0, layout.DEPOT_STEP)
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

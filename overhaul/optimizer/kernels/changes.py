"""Changes a schedule, and measures it.

Where a function takes both ways of ageing, one of them is None, and numba leaves out the code for that one.
"""

import numpy as np

from overhaul.arrays import Depths
from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.kernels import by_age, by_last_repair
from overhaul.optimizer.kernels.counting import count_repair, is_barred
from overhaul.optimizer.kernels.depot import depot_charge
from overhaul.optimizer.kernels.excess import by_system, excess, rate_excess, system_at
from overhaul.optimizer.kernels.state import DEEPEST, Measure, State
from overhaul.optimizer.kernels.tables import MOST, PER_SYSTEM_FAILURE, PRICE, ByAge, ByLastRepair, Tables


@inlined
def _recount(
    tables: Tables, simple: ByLastRepair | None, general: ByAge | None, state: State, element: int, point: int, old: int
) -> None:
    if simple is not None:
        by_last_repair.recount_ageing(tables, simple, state, element, point)
    if general is not None:
        by_age.recount_ageing(tables, general, state, element, point, old)


@inlined
def _count(tables: Tables, simple: ByLastRepair | None, general: ByAge | None, state: State, element: int) -> None:
    if simple is not None:
        by_last_repair.count_ageing(tables, simple, state, element)
    if general is not None:
        by_age.count_ageing(tables, general, state, element)


@inlined
def _charge(tables: Tables, general: ByAge | None, state: State) -> tuple[float, int]:
    return (0.0, 0) if general is None else depot_charge(tables, general.depot, state)


@inlined
def _change(tables: Tables, state: State, element: int, point: int, depth: int) -> None:
    totals, old = state.totals[0], state.repairs[element, point]
    if old:
        count_repair(tables, state, element, point, old, -1)
    if depth:
        count_repair(tables, state, element, point, depth, 1)
    _recount(tables, tables.by_last_repair, tables.by_age, state, element, point, old)
    totals.overdue += is_barred(tables, element, point, depth) - is_barred(tables, element, point, old)
    totals.largest = max(totals.largest, totals.money + totals.time + totals.eco)


@inlined
def put(tables: Tables, state: State, element: int, point: int, depth: int) -> None:
    """Give the element a repair of this depth at the point, or with 0 none."""
    if state.repairs[element, point] != depth:
        _change(tables, state, element, point, depth)


@inlined
def deepen(tables: Tables, state: State, element: int, point: int, depth: int) -> None:
    if state.repairs[element, point] < depth:
        _change(tables, state, element, point, depth)


@kernel
def start_from(tables: Tables, state: State, repairs: Depths) -> None:
    """Count everything afresh for `repairs`, which may be the state's own."""
    totals = state.totals[0]
    totals.money = totals.time = totals.eco = totals.overdue = 0
    for here in state.points:
        here.load = here.jump = here.time = here.size = 0
    for point in range(tables.steps + 1):
        for operation in range(len(tables.operations)):
            state.users[point, operation] = 0
        for total in range(state.extras.shape[1]):
            state.extras[point, total] = 0.0
    for element in range(len(tables.elements)):
        state.repairs[element, 0] = state.repairs[element, tables.steps] = DEEPEST
        for point in range(1, tables.steps):
            depth, state.repairs[element, point] = repairs[element, point], 0
            totals.overdue += is_barred(tables, element, point, depth)
            if depth:
                count_repair(tables, state, element, point, depth, 1)
        _count(tables, tables.by_last_repair, tables.by_age, state, element)
    totals.largest = totals.money + totals.time + totals.eco


@kernel
def extra_total(state: State, total: int) -> float:
    """As of the last `measure`."""
    amount = 0.0
    for point in range(len(state.extras)):
        amount += state.extras[point, total]
    return amount


@kernel
def measure(tables: Tables, state: State) -> Measure:
    totals = state.totals[0]
    if totals.largest > 1e4 * (totals.money + totals.time + totals.eco):
        start_from(tables, state, state.repairs)  # Large terms have come and gone, and taken the precision with them.
    charge, overlap = _charge(tables, tables.by_age, state)
    money, time, eco, violation = totals.money, totals.time, totals.eco, float(totals.overdue + overlap)
    last_visit, system_failures = 0, 0.0
    for point in range(tables.last_capped + 1):
        here = state.points[point]
        violation += rate_excess(tables, state, point)
        if here.size:
            violation += excess(here.time, tables.max_visit_time) + max(tables.gap - (point - last_visit), 0)
            last_visit = point
        if by_system(tables) and point < tables.steps:
            failures = system_at(tables, state.points[point + 1].load, 0) - system_at(tables, here.load + here.jump, 0)
            system_failures += failures
            money += failures * tables.system_failure[0] * tables.grid[point].step_worth
            time += failures * tables.system_failure[1]
            eco += failures * tables.system_failure[2]
    violation += excess(money, tables.budgets[0]) + excess(time, tables.budgets[1]) + excess(eco, tables.budgets[2])
    for total in range(state.extras.shape[1]):
        state.extras[0, total] = system_failures * tables.extras[PER_SYSTEM_FAILURE, total]
        if tables.extras[MOST, total] < np.inf or tables.extras[PRICE, total]:
            amount = extra_total(state, total)
            charge += amount * tables.extras[PRICE, total]
            violation += excess(amount - 1e-13, tables.extras[MOST, total])  # A total of 0 may hold rounding noise.
    return Measure(money, time, eco, violation, charge)

"""A schedule with running totals, so that one repair can be added or removed without evaluating it all again."""

from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Records
from overhaul.optimizer.kernels.compiling import inlined, kernel
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.outcome import Triple

# `load` is on arrival at the point, and `jump` is what its visit adds to that. `size` and `time` are the visit's.
POINT = np.dtype([("load", "f8"), ("jump", "f8"), ("time", "f8"), ("size", "i8")])
# `overdue` counts steps past `max_interval`, and repairs done where barred or missing where required.
# `largest` is the biggest sum that has passed through the totals.
TOTALS = np.dtype([("money", "f8"), ("time", "f8"), ("eco", "f8"), ("overdue", "i8"), ("largest", "f8")])


class State(NamedTuple):
    repairs: Bools  # [element, point]. The first and last points are set, to end every scan.
    points: Records
    users: np.ndarray  # [point, shared operation]: how many elements of the visit need it.
    totals: Records


class Measure(NamedTuple):
    money: float
    time: float
    eco: float
    violation: float  # The sum of every limit's relative excess; 0 for a feasible schedule.


def new_state(tables: Tables) -> State:
    points = tables.steps + 1
    return State(
        repairs=np.zeros((len(tables.elements), points), dtype=bool),
        points=np.zeros(points, POINT),
        users=np.zeros((points, len(tables.operations)), dtype=np.int16),
        totals=np.zeros(1, TOTALS),
    )


@inlined
def entry(tables: Tables, element: int, last: int, point: int) -> Any:
    index = element * tables.steps + last if point == tables.steps else tables.rows[element, last].offset + point
    return tables.entries[np.uint64(index)]


@inlined
def by_system(tables: Tables) -> bool:
    return len(tables.system) > 0


@inlined
def system_at(tables: Tables, load: float, column: int) -> float:
    below = min(max(int(load), 0), len(tables.system) - 2)
    low = tables.system[below, column]
    return low + (load - below) * (tables.system[below + 1, column] - low)


@inlined
def over_cap(tables: Tables, load: float) -> float:
    return max((system_at(tables, load, 1) if by_system(tables) else load) - tables.cap, 0.0)


@inlined
def excess(value: float, limit: float) -> float:
    return 0.0 if value <= limit else (value - limit) / (limit if limit > 0 else value)


@inlined
def rate_excess(tables: Tables, state: State, point: int) -> float:
    here = state.points[point]
    return max(over_cap(tables, here.load), over_cap(tables, here.load + here.jump))


@inlined
def weighted(weights: Floats, result: Measure) -> float:
    return weights[0] * result.money + weights[1] * result.time + weights[2] * result.eco


@inlined
def marginal_cost(tables: Tables, state: State, element: int, point: int) -> Triple:
    """What the element adds to the visit at the point, given the other elements there."""
    own, present = tables.elements[element], state.repairs[element, point]
    money, time, eco = own.repair[0], own.repair[1], own.repair[2]
    for link in range(own.first, own.stop):
        operation = tables.links[link]
        if state.users[point, operation] == present:
            cost = tables.operations[operation].cost
            money, time, eco = money + cost[0], time + cost[1], eco + cost[2]
    if tables.parallel:
        others = state.points[point].time
        if present and own.longest >= others * (1 - 1e-9):
            others = 0.0
            for other in range(len(tables.elements)):
                if other != element and state.repairs[other, point]:
                    others = max(others, tables.elements[other].longest)
        time = max(own.longest - others, 0.0)
        money += time * tables.standing_cost
    return money * tables.discount[point, 0], time, eco


@inlined
def _count_interval(tables: Tables, state: State, element: int, last: int, end: int, sign: int) -> None:
    """Add or take away the failures between two neighbouring repairs."""
    totals, wear, cost = state.totals[0], entry(tables, element, last, end), tables.elements[element].failure
    totals.money += sign * cost[0] * wear.discounted * tables.discount[last, 0]
    totals.time += sign * cost[1] * wear.failures
    totals.eco += sign * cost[2] * wear.failures
    totals.overdue += sign * max(end - tables.rows[element, last].due, 0)


@inlined
def _count_repair(tables: Tables, state: State, element: int, point: int, sign: int) -> None:
    totals, here, own = state.totals[0], state.points[point], tables.elements[element]
    money, time, eco = marginal_cost(tables, state, element, point)
    totals.money += sign * money
    totals.time += sign * time
    totals.eco += sign * eco
    here.size += sign
    here.time = here.time + sign * time if here.size else 0.0
    for link in range(own.first, own.stop):
        state.users[point, tables.links[link]] += sign
    state.repairs[element, point] = sign > 0


@kernel
def flip(tables: Tables, state: State, element: int, point: int) -> None:
    """Add the repair if it is absent, else remove it."""
    sign = -1 if state.repairs[element, point] else 1
    last, following = point - 1, point + 1
    while not state.repairs[element, last]:
        last -= 1
    while not state.repairs[element, following]:
        following += 1
    _count_repair(tables, state, element, point, sign)
    _count_interval(tables, state, element, last, following, -sign)
    _count_interval(tables, state, element, last, point, sign)
    _count_interval(tables, state, element, point, following, sign)
    totals, barred = state.totals[0], tables.rows[element, point].barred
    totals.overdue += sign * (barred[1] - barred[0])
    totals.largest = max(totals.largest, totals.money + totals.time + totals.eco)
    if tables.cap == np.inf and not by_system(tables):
        return
    change = sign * (entry(tables, element, point, point).load - entry(tables, element, last, point).load)
    state.points[point].jump += change
    for later in range(point + 1, following + 1):
        change = sign * (entry(tables, element, point, later).load - entry(tables, element, last, later).load)
        state.points[later].load += change
    if following < tables.steps:
        state.points[following].jump -= change


@inlined
def put(tables: Tables, state: State, element: int, point: int, repaired: bool) -> None:
    if state.repairs[element, point] != repaired:
        flip(tables, state, element, point)


@kernel
def load(tables: Tables, state: State, repairs: Bools) -> None:
    """Start afresh from `repairs`, which may be the state's own."""
    totals = state.totals[0]
    totals.money = totals.time = totals.eco = totals.overdue = 0
    for point in range(tables.steps + 1):
        here = state.points[point]
        here.load = here.jump = here.time = here.size = 0
        for operation in range(len(tables.operations)):
            state.users[point, operation] = 0
    for element in range(len(tables.elements)):
        state.repairs[element, 0] = state.repairs[element, tables.steps] = True
        state.points[0].load += entry(tables, element, 0, 0).load
        last = 0
        for point in range(1, tables.steps + 1):
            arriving = entry(tables, element, last, point).load
            state.points[point].load += arriving
            if point < tables.steps:
                repaired, state.repairs[element, point] = repairs[element, point], False
                totals.overdue += tables.rows[element, point].barred[int(repaired)]
                if repaired:
                    _count_repair(tables, state, element, point, 1)
                    _count_interval(tables, state, element, last, point, 1)
                    state.points[point].jump += entry(tables, element, point, point).load - arriving
                    last = point
        _count_interval(tables, state, element, last, tables.steps, 1)
    totals.largest = totals.money + totals.time + totals.eco


@kernel
def measure(tables: Tables, state: State) -> Measure:
    totals = state.totals[0]
    if totals.largest > 1e4 * (totals.money + totals.time + totals.eco):
        load(tables, state, state.repairs)  # Large terms have come and gone, and taken the precision with them.
    money, time, eco, violation = totals.money, totals.time, totals.eco, float(totals.overdue)
    last_visit = 0
    for point in range(tables.steps + 1):
        here = state.points[point]
        violation += rate_excess(tables, state, point)
        if here.size:
            violation += excess(here.time, tables.max_visit_time) + max(tables.gap - (point - last_visit), 0)
            last_visit = point
        if by_system(tables) and point < tables.steps:
            failures = system_at(tables, state.points[point + 1].load, 0) - system_at(tables, here.load + here.jump, 0)
            money += failures * tables.system_failure[0] * tables.discount[point, 1]
            time += failures * tables.system_failure[1]
            eco += failures * tables.system_failure[2]
    violation += excess(money, tables.budgets[0]) + excess(time, tables.budgets[1]) + excess(eco, tables.budgets[2])
    return Measure(money, time, eco, violation)


@kernel
def copy_state(source: State, target: State) -> None:
    copy_matrix(source.repairs, target.repairs)
    copy_matrix(source.users, target.users)
    for point in range(len(source.points)):
        target.points[point] = source.points[point]
    target.totals[0] = source.totals[0]


@kernel
def copy_matrix(source: np.ndarray, target: np.ndarray) -> None:
    source_cells, target_cells = source.flat, target.flat
    for cell in range(source.size):
        target_cells[cell] = source_cells[cell]

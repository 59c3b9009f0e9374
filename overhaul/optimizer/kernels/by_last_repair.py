"""The running totals of an element whose last repair settles its age. A change reaches only to its next repair."""

from typing import Any

import numpy as np

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.counting import count_end, count_failures
from overhaul.optimizer.kernels.excess import by_system
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import ByLastRepair, Tables


@inlined
def entry(tables: Tables, wear: ByLastRepair, element: int, last: int, point: int) -> Any:
    index = element * tables.steps + last if point == tables.steps else tables.rows[element, last].offset + point
    return wear.entries[np.uint64(index)]


@inlined
def _count_interval(
    tables: Tables, wear: ByLastRepair, state: State, element: int, last: int, end: int, sign: int
) -> None:
    """The failures between two neighbouring repairs."""
    found = entry(tables, wear, element, last, end)
    count_failures(tables, state, element, sign * found.failures, sign * found.discounted * tables.grid[last].worth)
    state.totals[0].overdue += sign * max(end - tables.rows[element, last].due, 0)
    if end == tables.steps:
        count_end(tables, state, element, sign * wear.ends[element, last, 0], sign * wear.ends[element, last, 1])


@inlined
def count_ageing(tables: Tables, wear: ByLastRepair, state: State, element: int) -> None:
    """Add all that follows from the element's repairs."""
    state.points[0].load += entry(tables, wear, element, 0, 0).load
    last = 0
    for point in range(1, tables.steps + 1):
        arriving = entry(tables, wear, element, last, point).load
        state.points[point].load += arriving
        if state.repairs[element, point]:
            _count_interval(tables, wear, state, element, last, point, 1)
            if point < tables.steps:
                state.points[point].jump += entry(tables, wear, element, point, point).load - arriving
            last = point


@inlined
def recount_ageing(tables: Tables, wear: ByLastRepair, state: State, element: int, point: int) -> None:
    """Bring that up to date, after its repair at the point was added or removed."""
    sign = 1 if state.repairs[element, point] else -1
    last, following = point - 1, point + 1
    while not state.repairs[element, last]:
        last -= 1
    while not state.repairs[element, following]:
        following += 1
    _count_interval(tables, wear, state, element, last, following, -sign)
    _count_interval(tables, wear, state, element, last, point, sign)
    _count_interval(tables, wear, state, element, point, following, sign)
    if tables.cap == np.inf and not by_system(tables):
        return
    change = 0.0
    for later in range(point, following + 1):
        change = sign * (
            entry(tables, wear, element, point, later).load - entry(tables, wear, element, last, later).load
        )
        if later == point:
            state.points[point].jump += change
        else:
            state.points[later].load += change
    if following < tables.steps:
        state.points[following].jump -= change

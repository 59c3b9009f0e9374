"""The running totals of an element with any ageing. A change reaches to its next repair that makes it new.

This is `problems/model/ageing.py` again, in compiled form and with usage counted in steps.
"""

import math
from typing import NamedTuple

import numpy as np

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.counting import (
    count_end,
    count_failures,
)
from overhaul.optimizer.kernels.excess import by_system
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import (
    ByAge,
    Tables,
)
from overhaul.optimizer.outcome import Triple


class Cursor(NamedTuple):
    """Where an element with a given birth stands in its table: at a point, between two entries from `index` + point."""

    index_at_start: int
    columns: int
    fraction: float
    worth: float  # Turns the table's discounted failures into those discounted to the start of the plan.


@inlined
def after(wear: ByAge, element: int, birth: float, origin: float, at: float, restoration: float) -> tuple[float, float]:
    """The birth and the origin after a repair."""
    if restoration > 0:
        birth = max(birth, at - (1 - restoration) * (at - origin))
    return birth, birth if restoration == 1 or wear.ageing[element].proportional else origin


@inlined
def restoration_of(tables: Tables, element: int, depth: int) -> float:
    return tables.repairs[tables.elements[element].repairs[depth]].restoration if depth else 0.0


@inlined
def cursor_of(wear: ByAge, element: int, birth: float) -> Cursor:
    own, whole = wear.ageing[element], math.floor(-birth)
    phase = (-birth - whole) * own.phases
    row = min(int(phase), own.phases - 1)
    worth = math.exp(min(wear.decay * whole, 600.0)) if wear.decay else 1.0
    return Cursor(own.offset + row * own.columns + whole + 1, own.columns, phase - row, worth)


@inlined
def read(wear: ByAge, cursor: Cursor, point: int) -> Triple:
    """The cumulative failures, the same discounted, and the load, at a whole number of steps."""
    index, share = np.uint64(cursor.index_at_start + point), cursor.fraction
    low, high = wear.entries[index], wear.entries[index + np.uint64(cursor.columns)]
    return (
        low.failures + share * (high.failures - low.failures),
        (low.discounted + share * (high.discounted - low.discounted)) * cursor.worth,
        low.load + share * (high.load - low.load),
    )


@inlined
def read_at(tables: Tables, wear: ByAge, element: int, birth: float, cursor: Cursor, point: int) -> Triple:
    """Likewise at any point of the grid, whose last step may be shorter."""
    if point < tables.steps:
        return read(wear, cursor, point)
    before, discounted, _ = read(wear, cursor, point - 1)
    failures, _, load = read(wear, cursor_of(wear, element, birth - wear.horizon), 0)
    return failures, discounted + (failures - before) * tables.grid[point - 1].step_worth, load


@inlined
def ending(tables: Tables, wear: ByAge, element: int, birth: float, origin: float) -> tuple[float, float]:
    """The element's worn share at the horizon, and its load after the handover."""
    own, deepest = wear.ageing[element], restoration_of(tables, element, tables.elements[element].depths)
    removable = after(wear, element, birth, origin, wear.horizon, deepest)[0] - birth
    worn = own.first_worn if birth == own.birth and origin == own.origin else min(removable / own.life, 1.0)
    return worn, read(wear, cursor_of(wear, element, birth - wear.end), 0)[2]


@inlined
def condition_after(tables: Tables, wear: ByAge, state: State, element: int, point: int) -> tuple[float, float]:
    """The birth and the origin on leaving the point."""
    start = point
    while start and restoration_of(tables, element, state.repairs[element, start]) < 1:
        start -= 1
    birth, origin = (float(start), float(start)) if start else (wear.ageing[element].birth, wear.ageing[element].origin)
    for at in range(start + 1, point + 1):
        if state.repairs[element, at]:
            birth, origin = after(
                wear, element, birth, origin, at, restoration_of(tables, element, state.repairs[element, at])
            )
    return birth, origin


@inlined
def _count_onward(
    tables: Tables, wear: ByAge, state: State, element: int, point: int, birth: float, origin: float, sign: int
) -> int:
    """From leaving the point in this state, up to the next repair that makes the element new. Returns that point."""
    has_loads = tables.cap < np.inf or by_system(tables)
    while True:
        cursor, following = cursor_of(wear, element, birth), point + 1
        failures, discounted, load = read(wear, cursor, point)
        state.points[point].jump += sign * load
        while not state.repairs[element, following]:
            if has_loads:
                state.points[following].load += sign * read(wear, cursor, following)[2]
            following += 1
        later, later_discounted, load = read_at(tables, wear, element, birth, cursor, following)
        count_failures(tables, state, element, sign * (later - failures), sign * (later_discounted - discounted))
        state.points[following].load += sign * load
        if following == tables.steps:
            worn, load = ending(tables, wear, element, birth, origin)
            count_end(tables, state, element, sign * worn, sign * load)
            return following
        state.points[following].jump -= sign * load
        point, restoration = following, restoration_of(tables, element, state.repairs[element, following])
        if restoration == 1:
            return point
        birth, origin = after(wear, element, birth, origin, point, restoration)


@inlined
def last_as_deep(state: State, element: int, point: int, depth: int) -> int:
    """The latest point up to this one with a repair of at least that depth; 0 if there is none."""
    while state.repairs[element, point] < depth:
        point -= 1
    return point


@inlined
def count_ageing(tables: Tables, wear: ByAge, state: State, element: int) -> None:
    """Add all that follows from the element's repairs."""
    own = wear.ageing[element]
    point = _count_onward(tables, wear, state, element, 0, own.birth, own.origin, 1)
    while point < tables.steps:
        point = _count_onward(tables, wear, state, element, point, float(point), float(point), 1)
    for depth in range(1, tables.elements[element].depths + 1):
        repair, last = tables.elements[element].repairs[depth], 0
        for point in range(1, tables.steps + 1 if tables.repairs[repair].rule else 0):
            if state.repairs[element, point] >= depth:
                state.totals[0].overdue += max(point - tables.rows[repair, last].due, 0)
                last = point


@inlined
def recount_ageing(tables: Tables, wear: ByAge, state: State, element: int, point: int, old: int) -> None:
    """Bring that up to date, after its repair at the point was changed from the depth `old`."""
    new, (birth, origin) = state.repairs[element, point], condition_after(tables, wear, state, element, point - 1)
    before = after(wear, element, birth, origin, point, restoration_of(tables, element, old))
    now = after(wear, element, birth, origin, point, restoration_of(tables, element, new))
    if before != now:
        _count_onward(tables, wear, state, element, point, before[0], before[1], -1)
        _count_onward(tables, wear, state, element, point, now[0], now[1], 1)
    for depth in range(min(old, new) + 1, max(old, new) + 1):
        repair = tables.elements[element].repairs[depth]
        if tables.repairs[repair].rule:
            due, following = tables.rows[repair, last_as_deep(state, element, point - 1, depth)].due, point + 1
            while state.repairs[element, following] < depth:
                following += 1
            split = max(point - due, 0) + max(following - tables.rows[repair, point].due, 0)
            state.totals[0].overdue += (split - max(following - due, 0)) * (1 if new > old else -1)

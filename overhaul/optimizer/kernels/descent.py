"""Descent to a schedule that no single element can improve, at prices that rise until the limits hold."""

import numpy as np

from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.kernels import labelling, shortest_path
from overhaul.optimizer.kernels.changes import extra_total, measure
from overhaul.optimizer.kernels.counting import is_barred
from overhaul.optimizer.kernels.depot import overlaps
from overhaul.optimizer.kernels.draws import between
from overhaul.optimizer.kernels.excess import by_system, excess, rate_excess
from overhaul.optimizer.kernels.state import Measure, State, weighted
from overhaul.optimizer.kernels.tables import MOST, PRICE, ByAge, ByLastRepair, Tables
from overhaul.optimizer.kernels.workspace import Workspace

_MOST_SWEEPS = 12
_PRICE_RANGE = 1e7  # Prices that have risen by this factor have done all that they can.
_FIRST_SURCHARGE = 0.02
_MOST_WORK = 300_000_000


@kernel
def reset(tables: Tables, work: Workspace, price: float) -> None:
    """Look at the whole horizon, with every limit at its starting price."""
    window = work.window[0]
    window.low, window.high, window.only_add, window.overdue_price = 1, tables.steps - 1, False, 1e3
    for point in range(tables.steps + 2):
        there = work.prices[point]
        there.rate_price, there.time_price = price * (tables.first_capped <= point <= tables.last_capped), price
        there.opened = there.watched = False
    for total in range(len(work.penalised_weights)):
        work.penalised_weights[total] = work.weights[total] if total < 3 else tables.extras[PRICE, total - 3]


@kernel
def shuffle(work: Workspace) -> None:
    order = work.order
    for index in range(len(order) - 1, 0, -1):
        other = between(0, index)
        order[index], order[other] = order[other], order[index]


@kernel
def open_point(tables: Tables, state: State, work: Workspace, point: int) -> None:
    """Let elements start a visit here, if `min_interval` allows one beside those that exist or may."""
    if not tables.gap <= point < tables.steps:
        return
    point = tables.grid[point].nearest_open
    for near in range(point - tables.gap + 1, min(point + tables.gap, tables.steps)):
        if state.points[near].size or work.prices[near].opened:
            return
    work.prices[point].opened = True


@kernel
def descend(tables: Tables, state: State, work: Workspace, growth: float, give_up_above: float) -> Measure:
    """Descend and raise prices in turn. Ends early, still infeasible, once the priced sum passes `give_up_above`."""
    risen, work_limit = 1.0, work.window[0].spent + _MOST_WORK
    while True:
        _sweep(tables, state, work)
        result = measure(tables, state)
        if result.violation == 0 or risen > _PRICE_RANGE or work.window[0].spent > work_limit:
            return result
        if weighted(work.weights, result) + _raise_prices(tables, state, work, result, growth) > give_up_above:
            return result
        risen *= growth
        if risen > 30 or state.totals[0].overdue:
            _open_more(tables, state, work)


@inlined
def _replan(
    tables: Tables, simple: ByLastRepair | None, general: ByAge | None, state: State, work: Workspace, element: int
) -> bool:
    changed = False
    if simple is not None:
        changed = shortest_path.replan(tables, simple, state, work, element)
    if general is not None:
        changed = labelling.replan(tables, general, state, work, element)
    return changed


@inlined
def _overlaps(tables: Tables, general: ByAge | None, state: State, point: int) -> int:
    return 0 if general is None else overlaps(tables, general.depot, state, point)


@kernel
def _sweep(tables: Tables, state: State, work: Workspace) -> None:
    _list_stops(tables, state, work)
    count, unchanged = len(work.order), 0
    for turn in range(_MOST_SWEEPS * count):
        changed = _replan(tables, tables.by_last_repair, tables.by_age, state, work, work.order[turn % count])
        unchanged = 1 if changed else unchanged + 1
        if unchanged == count:
            return


@kernel
def _list_stops(tables: Tables, state: State, work: Workspace) -> None:
    window, count = work.window[0], 0
    for point in range(tables.steps + 1):
        there = work.prices[point]
        visit = state.points[point].size > 0 or there.opened or tables.grid[point].booked > 0
        if visit or there.watched or point == 0 or point == tables.steps or by_system(tables):
            work.stops[count].point = point
            work.stops[count].allowed = visit and window.low <= point <= window.high
            if point < window.low:
                window.first = count + 1
            if point <= window.high:
                window.last = count
            count += 1
    window.spent += tables.steps


@kernel
def _raise_prices(tables: Tables, state: State, work: Workspace, result: Measure, growth: float) -> float:
    """Make each broken limit dearer, and return the penalty at the old prices."""
    penalty = state.totals[0].overdue * work.window[0].overdue_price
    for point in range(tables.last_capped + 1):
        there, here = work.prices[point], state.points[point]
        above = rate_excess(tables, state, point)
        if above > 0:
            if here.size or there.watched or point >= tables.steps or by_system(tables):
                penalty += above * there.rate_price
            there.rate_price *= growth
            there.watched = there.watched or not tables.rising
        longer = excess(here.time, tables.max_visit_time) + _overlaps(tables, tables.by_age, state, point)
        if longer > 0:
            penalty += longer * there.time_price
            there.time_price *= growth
    for total in range(len(work.penalised_weights)):
        if total < 3:
            value, budget, weight = (
                (result.money, result.time, result.eco)[total],
                tables.budgets[total],
                work.weights[total],
            )
        else:
            budget, weight = tables.extras[MOST, total - 3], tables.extras[PRICE, total - 3]
            value = extra_total(state, total - 3) if budget < np.inf else 0.0
        if value > budget:
            surcharge = work.penalised_weights[total] - weight
            penalty += surcharge * (value - budget)
            work.penalised_weights[total] = weight + max(surcharge * growth, _FIRST_SURCHARGE / value)
    return penalty


@kernel
def _open_more(tables: Tables, state: State, work: Workspace) -> None:
    """The present visits are not enough. Offer others: just before the cap or a due point is passed, and at random."""
    window = work.window[0]
    for point in range(tables.steps + 1):
        work.prices[point].opened = False
    if state.totals[0].overdue:
        for repair in range(len(tables.repairs)):
            _open_due_points(tables, state, work, repair)
    for point in range(1, tables.last_capped + 1):
        if rate_excess(tables, state, point) > 0:
            if rate_excess(tables, state, point - 1) == 0:
                open_point(tables, state, work, min(point, tables.steps) - 1)
            if between(0, 3) == 0:
                open_point(tables, state, work, point - between(0, 3))
    for _ in range(2 + (window.last - window.first) // 4):
        open_point(tables, state, work, between(window.low, window.high))


@kernel
def _open_due_points(tables: Tables, state: State, work: Workspace, repair: int) -> None:
    """Where the repair's rule would be passed, open the last point at which the repair is allowed."""
    own, last = tables.repairs[repair], 0
    while tables.rows[repair, last].due < tables.steps:
        point = tables.rows[repair, last].due
        while point > last and state.repairs[own.element, point] < own.depth:
            point -= 1
        if point <= last:
            point = max(tables.rows[repair, last].due, last + 1)
            while point > last + 1 and point < tables.steps and is_barred(tables, own.element, point, own.depth):
                point -= 1
            open_point(tables, state, work, point)
        if point >= tables.steps:
            return
        last = point

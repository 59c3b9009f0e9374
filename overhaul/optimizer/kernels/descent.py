"""Descent to a schedule that no single element can improve, at prices that rise until the limits hold."""

from overhaul.optimizer.kernels.compiling import between, kernel
from overhaul.optimizer.kernels.shortest_path import replan
from overhaul.optimizer.kernels.state import Measure, State, by_system, excess, measure, rate_excess, weighted
from overhaul.optimizer.kernels.tables import Tables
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
    for point in range(tables.steps + 1):
        there = work.prices[point]
        there.rate_price = there.time_price = price
        there.opened = there.watched = False
    for objective in range(3):
        work.penalised_weights[objective] = work.weights[objective]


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


@kernel
def _sweep(tables: Tables, state: State, work: Workspace) -> None:
    _list_stops(tables, state, work)
    count, unchanged = len(work.order), 0
    for turn in range(_MOST_SWEEPS * count):
        unchanged = 1 if replan(tables, state, work, work.order[turn % count]) else unchanged + 1
        if unchanged == count:
            return


@kernel
def _list_stops(tables: Tables, state: State, work: Workspace) -> None:
    window, count = work.window[0], 0
    for point in range(tables.steps + 1):
        there = work.prices[point]
        visit = state.points[point].size > 0 or there.opened or tables.required[point]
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
    for point in range(tables.steps + 1):
        there, here = work.prices[point], state.points[point]
        above = rate_excess(tables, state, point)
        if above > 0:
            if here.size or there.watched or point == tables.steps or by_system(tables):
                penalty += above * there.rate_price
            there.rate_price *= growth
            there.watched = there.watched or not tables.rising
        longer = excess(here.time, tables.max_visit_time)
        if longer > 0:
            penalty += longer * there.time_price
            there.time_price *= growth
    for objective, value in enumerate((result.money, result.time, result.eco)):
        budget = tables.budgets[objective]
        if value > budget:
            surcharge = work.penalised_weights[objective] - work.weights[objective]
            penalty += surcharge * (value - budget)
            work.penalised_weights[objective] = work.weights[objective] + max(
                surcharge * growth, _FIRST_SURCHARGE / value
            )
    return penalty


@kernel
def _open_more(tables: Tables, state: State, work: Workspace) -> None:
    """The present visits are not enough. Offer others: just before the cap or a due point is passed, and at random."""
    window = work.window[0]
    for point in range(tables.steps + 1):
        work.prices[point].opened = False
    if state.totals[0].overdue:
        for element in range(len(tables.elements)):
            due = tables.rows[element, 0].due
            for point in range(1, tables.steps):
                if point == due and not state.repairs[element, point]:
                    open_point(tables, state, work, point)
                if point == due or state.repairs[element, point]:
                    due = tables.rows[element, point].due
    for point in range(1, tables.steps + 1):
        if rate_excess(tables, state, point) > 0:
            if rate_excess(tables, state, point - 1) == 0:
                open_point(tables, state, work, point - 1)
            if between(0, 3) == 0:
                open_point(tables, state, work, point - between(0, 3))
    for _ in range(2 + (window.last - window.first) // 4):
        open_point(tables, state, work, between(window.low, window.high))

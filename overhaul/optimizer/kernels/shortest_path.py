"""One element's best repairs while the others stay as they are: a shortest path over the stops."""

import numpy as np

from overhaul.optimizer.kernels.compiling import inlined, kernel
from overhaul.optimizer.kernels.state import State, by_system, entry, excess, flip, marginal_cost, over_cap, system_at
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def replan(tables: Tables, state: State, work: Workspace, element: int) -> bool:
    """Give the element its cheapest repairs at the present prices. Says whether anything changed."""
    window, stops, labels = work.window[0], work.stops, work.labels
    start, end = window.first - 1, window.last + 1
    while not state.repairs[element, stops[start].point]:
        start -= 1
    while not state.repairs[element, stops[end].point]:
        end += 1

    # The present path is costed alongside, so that a tie changes nothing.
    last = stops[start].point
    here = state.points[last]
    others = here.load + here.jump - entry(tables, element, last, last).load
    present = best = _leaving(tables, work, element, last, last, others)
    labels[0].stop, labels[0].last, labels[0].base = start, last, present
    count = 1
    for stop in range(start + 1, end + 1):
        point = stops[stop].point
        here, repaired = state.points[point], state.repairs[element, point]
        own = entry(tables, element, last, point).load
        others = here.load - own
        best = np.inf
        for index in range(count):
            label = labels[index]
            label.base += _arriving(tables, work, element, label.last, point, others)
            label.cost = label.base + _interval_cost(tables, work, element, label.last, point)
            if label.cost < best:
                best, stops[stop].came_from = label.cost, label.stop
        window.spent += count + 4
        present += _arriving(tables, work, element, last, point, others)
        if repaired:
            present += _interval_cost(tables, work, element, last, point)
        if stop == end:
            break

        barred = tables.rows[element, point].barred
        repair = _repair(tables, state, work, element, point) if stops[stop].allowed else np.inf
        repair += window.overdue_price * (barred[1] - barred[0])
        best += repair
        if repaired:
            present, last, own = present + repair, point, entry(tables, element, point, point).load
        if repaired and window.only_add:
            count = 0
        elif tables.elements[element].rising:
            count = _drop_dominated(work, count, best)
        if repair < np.inf:
            labels[count].stop, labels[count].last, labels[count].base = stop, point, best
            count += 1
        if by_system(tables) or not tables.rising:
            others = here.load + here.jump - own
            present += _leaving(tables, work, element, last, point, others)
            for index in range(count):
                labels[index].base += _leaving(tables, work, element, labels[index].last, point, others)

    if best >= present - 1e-11 * (abs(present) + 1):
        return False
    _adopt(tables, state, work, element, start, end)
    return True


@inlined
def _interval_cost(tables: Tables, work: Workspace, element: int, last: int, point: int) -> float:
    wear, cost, weights = entry(tables, element, last, point), tables.elements[element].failure, work.penalised_weights
    money = weights[0] * cost[0] * tables.discount[last, 0] * wear.discounted
    overdue = max(point - tables.rows[element, last].due, 0) * work.window[0].overdue_price
    return money + (weights[1] * cost[1] + weights[2] * cost[2]) * wear.failures + overdue


@inlined
def _arriving(tables: Tables, work: Workspace, element: int, last: int, point: int, others: float) -> float:
    load = others + entry(tables, element, last, point).load
    return work.prices[point].rate_price * over_cap(tables, load) + _system_cost(tables, work, point - 1, load)


@inlined
def _leaving(tables: Tables, work: Workspace, element: int, last: int, point: int, others: float) -> float:
    load = others + entry(tables, element, last, point).load
    penalty = 0.0 if tables.rising else work.prices[point].rate_price * over_cap(tables, load)
    return penalty - _system_cost(tables, work, point, load)


@inlined
def _system_cost(tables: Tables, work: Workspace, step: int, load: float) -> float:
    """The system's failures in a step cost this at its end, less this at its start."""
    if not by_system(tables):
        return 0.0
    money, time, eco = tables.system_failure
    one = (
        work.penalised_weights[0] * money * tables.discount[step, 1]
        + work.penalised_weights[1] * time
        + work.penalised_weights[2] * eco
    )
    return one * system_at(tables, load, 0)


@inlined
def _repair(tables: Tables, state: State, work: Workspace, element: int, point: int) -> float:
    money, time, eco = marginal_cost(tables, state, element, point)
    cost = work.penalised_weights[0] * money + work.penalised_weights[1] * time + work.penalised_weights[2] * eco
    if tables.max_visit_time < np.inf:
        without = state.points[point].time - time * state.repairs[element, point]
        longer = excess(without + time, tables.max_visit_time) - excess(without, tables.max_visit_time)
        cost += work.prices[point].time_price * longer
    return cost


@inlined
def _drop_dominated(work: Workspace, count: int, newest: float) -> int:
    """Where the rate only rises, a label that repaired later and has cost no more dominates."""
    labels, cheapest = work.labels, newest
    for index in range(count - 1, -1, -1):
        if labels[index].cost < cheapest:
            cheapest = labels[index].cost
        else:
            labels[index].stop = -1
    kept = 0
    for index in range(count):
        if labels[index].stop >= 0:
            labels[kept] = labels[index]
            kept += 1
    return kept


@inlined
def _adopt(tables: Tables, state: State, work: Workspace, element: int, start: int, end: int) -> None:
    stops = work.stops
    chosen = stops[end].came_from
    for stop in range(end - 1, start, -1):
        if (stop == chosen) != state.repairs[element, stops[stop].point]:
            flip(tables, state, element, stops[stop].point)
            work.window[0].spent += 16
        if stop == chosen:
            chosen = stops[stop].came_from

"""Repair and local search among cyclic plans, where each element is repaired at the multiples of one period.

An element's period is the point of its first repair, or `steps` if it has none.
"""

import math
import random

from overhaul.optimizer.kernels.annealing import accept_or_revert, acceptance_threshold, begin
from overhaul.optimizer.kernels.compiling import between, chance, kernel, log_uniform
from overhaul.optimizer.kernels.descent import shuffle
from overhaul.optimizer.kernels.pareto_local_search import try_neighbour
from overhaul.optimizer.kernels.solution_pool import SolutionPool
from overhaul.optimizer.kernels.state import Measure, State, flip, measure, put, weighted
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace

_TEMPERATURE = 0.003


@kernel
def repair_cycle(tables: Tables, state: State, work: Workspace, max_levels: int) -> Measure:
    """Move elements to other levels, the cheapest moves first, until the limits hold."""
    result = measure(tables, state)
    if result.violation > 0:
        shuffle(work)
        result = _descend(tables, state, work, _list_levels(tables, state, work), 0.1, math.inf, True)
    while result.violation > 0:  # A more frequent level, where there is room for one, may do what these cannot.
        count = _list_levels(tables, state, work)
        base = _shorter_base(tables, work.visits[0])
        if count > max_levels or base == work.visits[0]:
            break
        work.visits[count] = base
        result = _descend(tables, state, work, count + 1, 0.1, math.inf, True)
        if not state.points[base].size:
            break
    return result


@kernel
def improve_cycle(
    tables: Tables, state: State, incumbent: State, work: Workspace, pool: SolutionPool, effort: int, max_levels: int
) -> None:
    current = begin(tables, state, incumbent, pool)
    while work.window[0].spent < effort:
        shuffle(work)
        count, threshold = (
            _perturb(tables, state, work, max_levels),
            acceptance_threshold(work, current, _TEMPERATURE, effort),
        )
        tried = _descend(tables, state, work, count, log_uniform(0.003, 1.0), threshold, False)
        current = accept_or_revert(state, incumbent, work, pool, current, tried, threshold)


@kernel
def try_cycle_neighbours(tables: Tables, state: State, work: Workspace, pool: SolutionPool, effort: int) -> None:
    count = _list_levels(tables, state, work)
    shuffle(work)
    for element in work.order:
        if work.window[0].spent > effort:
            return
        own = _period(state, element)
        for level in range(count):
            _set_period(tables, state, work, element, work.visits[level])
            try_neighbour(tables, state, work, pool)
        _set_period(tables, state, work, element, own)


@kernel
def _period(state: State, element: int) -> int:
    point = 1
    while not state.repairs[element, point]:
        point += 1
    return point


@kernel
def _set_period(tables: Tables, state: State, work: Workspace, element: int, period: int) -> None:
    old = _period(state, element)
    for point in range(period, tables.steps, period):
        put(tables, state, element, point, True)
    for point in range(old, tables.steps, old):
        if point % period:
            flip(tables, state, element, point)
    work.window[0].spent += 8 * (tables.steps // min(old, period)) + tables.steps


@kernel
def _list_levels(tables: Tables, state: State, work: Workspace) -> int:
    """Fill `work.visits` with the periods in use, rising, and then `steps`. Returns how many that makes."""
    count, most = 0, 0
    for point in range(1, tables.steps):
        if state.points[point].size > most:  # Levels nest, so a visit larger than any before it starts one.
            most, work.visits[count] = state.points[point].size, point
            count += 1
    work.visits[count] = tables.steps
    return count + 1


@kernel
def _shorter_base(tables: Tables, base: int) -> int:
    for period in range(base // 2, tables.gap - 1, -1):
        if base % period == 0 or base == tables.steps:
            return period
    return base


@kernel
def _descend(
    tables: Tables, state: State, work: Workspace, count: int, price: float, give_up_above: float, only_mend: bool
) -> Measure:
    """Give each element its best of the first `count` periods in `work.visits`, as the limits grow dearer."""
    result = measure(tables, state)
    while True:
        changed = False
        for element in work.order:
            own = chosen = _period(state, element)
            for level in range(count):
                if work.visits[level] != own and not (only_mend and result.violation == 0):
                    _set_period(tables, state, work, element, work.visits[level])
                    trial = measure(tables, state)
                    gain = _priced(work, result, price) - _priced(work, trial, price)
                    if gain > 1e-10 * _priced(work, result, price) and (
                        not only_mend or trial.violation < result.violation
                    ):
                        result, chosen, changed = trial, work.visits[level], True
            _set_period(tables, state, work, element, chosen)
        if only_mend or not changed:
            if result.violation == 0 or price > 1e5 or _priced(work, result, price) > give_up_above:
                break
            price *= 5
    return measure(tables, state)


@kernel
def _priced(work: Workspace, result: Measure, price: float) -> float:
    return weighted(work.weights, result) + price * result.violation


@kernel
def _perturb(tables: Tables, state: State, work: Workspace, max_levels: int) -> int:
    """Draw new periods that keep some of the old, or move a group of elements. Returns the periods to choose from."""
    count, periods = _list_levels(tables, state, work) - 1, work.visits
    if tables.gap >= tables.steps:
        return count + 1
    if count and chance(0.4):
        period = periods[between(0, count)]
        if len(tables.operations) and chance(0.6):
            group = tables.operations[between(0, len(tables.operations) - 1)]
            for link in range(group.first, group.stop):
                element = tables.links[link]
                own = _period(state, element)
                _set_period(tables, state, work, element, max(own, period) if chance(0.8) else period)
        else:
            for place in range(min(between(1, 3), len(work.order))):
                _set_period(tables, state, work, work.order[len(work.order) - 1 - place], period)
        return count + 1

    kept = between(0, count)
    if kept == 0 or chance(0.2):
        near = periods[0] * log_uniform(0.7, 1.45) + random.random() if count and chance(0.7) else 0.0
        base = int(near or log_uniform(tables.gap, tables.steps))
        periods[0], kept = min(max(base, tables.gap), tables.steps - 1), 1
    while kept < max_levels and 2 * periods[kept - 1] < tables.steps:
        most = (tables.steps - 1) // periods[kept - 1]
        periods[kept] = periods[kept - 1] * min(
            int(log_uniform(2, (most if chance(0.3) else min(most, 4)) + 1.0)), most
        )
        kept += 1
    periods[kept] = tables.steps
    for element in range(len(tables.elements)):
        own, level = _period(state, element), 0
        while level < kept and own * own > periods[level] * periods[level + 1]:
            level += 1
        _set_period(tables, state, work, element, periods[level])
    return kept + 1

"""Feasibility and local search among cyclic plans. `cycle_layout` turns their periods into visits."""

import math
import random

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.annealing import accept_or_revert, acceptance_threshold, begin
from overhaul.optimizer.kernels.changes import measure
from overhaul.optimizer.kernels.cycle_layout import set_period
from overhaul.optimizer.kernels.descent import shuffle
from overhaul.optimizer.kernels.draws import between, chance, log_uniform
from overhaul.optimizer.kernels.pareto_local_search import try_neighbour
from overhaul.optimizer.kernels.solution_pool import SolutionPool
from overhaul.optimizer.kernels.state import Measure, State, weighted
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace

_TEMPERATURE = 0.003


@kernel
def repair_cycle(tables: Tables, state: State, work: Workspace, max_levels: int) -> Measure:
    """Move repairs to other levels, the cheapest moves first, until the limits hold."""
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
        if _list_levels(tables, state, work) and work.visits[0] != base:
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
    for repair in work.order:
        if work.window[0].spent > effort:
            return
        own = state.periods[repair]
        for level in range(count):
            set_period(tables, state, work, repair, work.visits[level])
            try_neighbour(tables, state, work, pool)
        set_period(tables, state, work, repair, own)


@kernel
def _list_levels(tables: Tables, state: State, work: Workspace) -> int:
    """Fill `work.visits` with the periods in use, rising, and then `steps`. Returns how many that makes."""
    count, below = 0, 0
    while below < tables.steps:
        least = tables.steps
        for period in state.periods:
            least = min(least, period) if period > below else least
        work.visits[count], below, count = least, least, count + 1
    return count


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
    """Give each repair its best of the first `count` periods in `work.visits`, as the limits grow dearer."""
    result = measure(tables, state)
    while True:
        changed = False
        for repair in work.order:
            own = chosen = state.periods[repair]
            for level in range(count):
                if work.visits[level] != own and not (only_mend and result.violation == 0):
                    set_period(tables, state, work, repair, work.visits[level])
                    trial = measure(tables, state)
                    gain = _priced(work, result, price) - _priced(work, trial, price)
                    if gain > 1e-10 * _priced(work, result, price) and (
                        not only_mend or trial.violation < result.violation
                    ):
                        result, chosen, changed = trial, work.visits[level], True
            set_period(tables, state, work, repair, chosen)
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
    """Draw new periods that keep some of the old, or move a group of repairs. Returns the periods to choose from."""
    count, periods = _list_levels(tables, state, work) - 1, work.visits
    if tables.gap >= tables.steps:
        return count + 1
    if count and chance(0.4):
        period = periods[between(0, count)]
        if len(tables.operations) and chance(0.6):
            group = tables.operations[between(0, len(tables.operations) - 1)]
            for link in range(group.first, group.stop):
                repair = tables.links[link]
                own = state.periods[repair]
                set_period(tables, state, work, repair, max(own, period) if chance(0.8) else period)
        else:
            for place in range(min(between(1, 3), len(work.order))):
                set_period(tables, state, work, work.order[len(work.order) - 1 - place], period)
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
    for repair in range(len(tables.repairs)):
        own, level = state.periods[repair], 0
        while level < kept and own * own > periods[level] * periods[level + 1]:
            level += 1
        set_period(tables, state, work, repair, periods[level])
    return kept + 1

"""One element's best repairs while the others stay as they are, where its last repair settles its age."""

import numpy as np

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.arc_costs import arriving_cost, failure_prices, handover_cost, leaving_cost, repair_cost
from overhaul.optimizer.kernels.by_last_repair import entry
from overhaul.optimizer.kernels.changes import put
from overhaul.optimizer.kernels.counting import is_barred
from overhaul.optimizer.kernels.excess import by_system
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import ByLastRepair, Tables
from overhaul.optimizer.kernels.workspace import Workspace
from overhaul.optimizer.outcome import Triple


@inlined
def replan(tables: Tables, wear: ByLastRepair, state: State, work: Workspace, element: int) -> bool:
    """Give the element its cheapest repairs at the present prices. Says whether anything changed."""
    window, stops, labels = work.window[0], work.stops, work.labels
    start, end = window.first - 1, window.last + 1
    while not state.repairs[element, stops[start].point]:
        start -= 1
    while not state.repairs[element, stops[end].point]:
        end += 1

    # The present path is costed alongside, so that a tie changes nothing.
    last, prices = stops[start].point, failure_prices(tables, work, element)
    here = state.points[last]
    present = best = leaving_cost(tables, work, last, here.load + here.jump)
    labels[0].stop, labels[0].last, labels[0].base = start, last, present
    count = 1
    for stop in range(start + 1, end + 1):
        point = stops[stop].point
        here, repaired = state.points[point], int(state.repairs[element, point] > 0)
        own = entry(tables, wear, element, last, point).load
        others = here.load - own
        if point == tables.steps:
            present += _add_endings(tables, wear, state, work, element, last, count, prices[2])
        best = np.inf
        for index in range(count):
            label = labels[index]
            label.base += arriving_cost(
                tables, work, point, others + entry(tables, wear, element, label.last, point).load
            )
            label.cost = label.base + _interval_cost(tables, wear, work, element, label.last, point, prices)
            if label.cost < best:
                best, stops[stop].came_from = label.cost, label.stop
        window.spent += count + 4
        present += arriving_cost(tables, work, point, others + own)
        if repaired:
            present += _interval_cost(tables, wear, work, element, last, point, prices)
        if stop == end:
            break

        can_repair = stops[stop].allowed and not is_barred(tables, element, point, 1)
        repair = repair_cost(tables, state, work, element, point, repaired) if can_repair else np.inf
        best += repair
        if repaired:
            present, last, own = present + repair, point, entry(tables, wear, element, point, point).load
        if can_repair and ((repaired and window.only_add) or is_barred(tables, element, point, 0)):
            count, present = 0, present if repaired else np.inf
        elif tables.elements[element].rising:
            count = _drop_dominated(work, count, best)
        if can_repair:
            labels[count].stop, labels[count].last, labels[count].base = stop, point, best
            count += 1
        if by_system(tables) or not tables.rising:
            others = here.load + here.jump - own
            present += leaving_cost(tables, work, point, others + own)
            for label in labels[:count]:
                label.base += leaving_cost(
                    tables, work, point, others + entry(tables, wear, element, label.last, point).load
                )

    if best + 1e-11 * (abs(best) + 1) >= present:
        return False
    _adopt(tables, state, work, element, start, end)
    return True


@inlined
def _interval_cost(
    tables: Tables, wear: ByLastRepair, work: Workspace, element: int, last: int, point: int, prices: Triple
) -> float:
    found = entry(tables, wear, element, last, point)
    overdue = max(point - tables.rows[element, last].due, 0) * work.window[0].overdue_price
    return prices[1] * tables.grid[last].worth * found.discounted + prices[0] * found.failures + overdue


@inlined
def _add_endings(
    tables: Tables, wear: ByLastRepair, state: State, work: Workspace, element: int, last: int, count: int, price: float
) -> float:
    """Add to each label the cost of its wear and of its handover. Returns that of the present path."""
    ends, load = wear.ends[element], state.points[tables.steps + 1].load
    for label in work.labels[:count]:
        label.base += price * ends[label.last, 0] + handover_cost(
            tables, work, load - ends[last, 1] + ends[label.last, 1]
        )
    return price * ends[last, 0] + handover_cost(tables, work, load)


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
            put(tables, state, element, stops[stop].point, int(stop == chosen))
            work.window[0].spent += 16
        if stop == chosen:
            chosen = stops[stop].came_from

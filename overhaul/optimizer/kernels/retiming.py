"""Moves a unit's visits to the steps where the depot costs less. No single element would gain by going first."""

from overhaul.arrays import Records
from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.kernels.changes import measure
from overhaul.optimizer.kernels.depot import bay_price, steps_held
from overhaul.optimizer.kernels.state import State, weighted
from overhaul.optimizer.kernels.tables import BAY_STEPS, LABOUR, SPENDING, ByAge, Tables
from overhaul.optimizer.kernels.visits import list_visits, move_visit
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def retime(tables: Tables, general: ByAge | None, state: State, work: Workspace) -> None:
    if general is not None and len(general.depot):
        for visit in range(1, list_visits(tables, state, work) + 1):
            _retime_visit(tables, general.depot, state, work, visit)


@kernel
def _retime_visit(tables: Tables, depot: Records, state: State, work: Workspace, visit: int) -> None:
    """Between its neighbours, only a step that is cheaper than every nearer one is worth trying."""
    start = at = best = work.visits[visit]
    least, price = -1.0, _price_at(tables, depot, state, at, start)
    for direction in (-1, 1):
        lowest, target = price, start + direction
        while lowest > 1e-4 and work.visits[visit - 1] < target < work.visits[visit + 1]:
            there = _price_at(tables, depot, state, at, target)
            if there < lowest - 1e-4 and tables.grid[target].nearest_open == target:
                least = _priced(tables, state, work, start) if least < 0 else least
                move_visit(tables, state, at, target)
                at, lowest, tried = target, there, _priced(tables, state, work, start)
                work.window[0].spent += 80 * state.points[at].size + tables.steps
                if tried < least:
                    best, least = target, tried
            target += direction
    move_visit(tables, state, at, best)
    work.visits[visit] = best


@inlined
def _price_at(tables: Tables, depot: Records, state: State, visit: int, point: int) -> float:
    price, there = bay_price(tables, depot, point, steps_held(state.extras[visit, BAY_STEPS])), depot[point]
    for total in (LABOUR, SPENDING):
        amount = state.extras[visit, total]
        price += amount * there.price[total] + max(amount - there.left[total], 0.0) * there.fine[total]
    return price


@inlined
def _priced(tables: Tables, state: State, work: Workspace, point: int) -> float:
    result = measure(tables, state)
    return weighted(work.weights, result) + work.prices[point].time_price * result.violation

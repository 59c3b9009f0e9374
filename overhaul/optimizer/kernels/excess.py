"""By how much a load or a total passes its limit."""

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import Tables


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
    """On arrival at the point or on leaving it, whichever is more."""
    here = state.points[point]
    arriving = over_cap(tables, here.load) if point > tables.first_capped else 0.0
    leaving = over_cap(tables, here.load + here.jump) if tables.first_capped <= point < tables.steps else 0.0
    return max(arriving, leaving)

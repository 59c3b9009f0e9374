"""The visits of a cyclic plan, in which each repair is done at the multiples of its period, or of `steps` for never.

In format 2 the cycle gives way where it must. Booked repairs are added. A repair that falls in a closed span is brought
forward. And where the cycle would keep a rule but for that, the history or the handover, a repair is added in time.
"""

from overhaul.arrays import Depths, Ints
from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.changes import put, start_from
from overhaul.optimizer.kernels.counting import is_barred
from overhaul.optimizer.kernels.state import DEEPEST, State
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import shallowest_allowed
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def start_cycle(tables: Tables, state: State, work: Workspace, periods: Ints) -> None:
    for repair in range(len(periods)):
        state.periods[repair] = periods[repair]
    for element in range(len(tables.elements)):
        _wanted(tables, state, work.depths, element, _base(tables, state))
        for point in range(1, tables.steps):
            state.repairs[element, point] = work.depths[point]
    start_from(tables, state, state.repairs)


@kernel
def set_period(tables: Tables, state: State, work: Workspace, repair: int, period: int) -> None:
    old, old_base, state.periods[repair] = state.periods[repair], _base(tables, state), period
    own, base = tables.repairs[repair].element, _base(tables, state)
    for element in range(own if base == old_base else 0, own + 1 if base == old_base else len(tables.elements)):
        _wanted(tables, state, work.depths, element, base)
        for point in range(1, tables.steps):
            put(tables, state, element, point, work.depths[point])
        work.window[0].spent += 8 * (tables.steps // min(old, period)) + tables.steps


@kernel
def _base(tables: Tables, state: State) -> int:
    """The shortest period. Repairs that are moved or added join its visits where they can."""
    base = tables.steps
    for repair in range(len(state.periods) * tables.adjusts_cycles):
        base = min(base, state.periods[repair])
    return base


@kernel
def _wanted(tables: Tables, state: State, depths: Depths, element: int, base: int) -> None:
    own = tables.elements[element]
    for point in range(1, tables.steps):
        depths[point] = shallowest_allowed(tables, element, point) if tables.grid[point].booked else 0
    depths[tables.steps], shortest = DEEPEST, tables.steps
    for depth in range(own.depths, 0, -1):
        repair = own.repairs[depth]
        period = state.periods[repair]
        for point in range(period, tables.steps, period):
            done = (
                _latest_allowed(tables, element, depth, point - period, point, base) if tables.adjusts_cycles else point
            )
            depths[done] = max(depths[done], depth)
        shortest = min(shortest, period)
        if tables.adjusts_cycles and shortest <= tables.repairs[repair].rule:
            _keep_rule(tables, depths, repair, base)


@kernel
def _latest_allowed(tables: Tables, element: int, depth: int, last: int, point: int, base: int) -> int:
    """After `last` and up to `point`: a visit of the base level if one allows the repair, else any point; else 0."""
    for stride in (base, 1):
        for earlier in range(point - point % stride, last, -stride):
            if not is_barred(tables, element, earlier, depth):
                return earlier
    return 0


@kernel
def _keep_rule(tables: Tables, depths: Depths, repair: int, base: int) -> None:
    own, last = tables.repairs[repair], 0
    for point in range(1, tables.steps + 1):
        if depths[point] >= own.depth:
            while point > tables.rows[repair, last].due:
                last = _latest_allowed(tables, own.element, own.depth, last, tables.rows[repair, last].due, base)
                if not last:
                    break
                depths[last] = own.depth
            last = point

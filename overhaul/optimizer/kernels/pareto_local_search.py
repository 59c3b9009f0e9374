"""Try a schedule's near neighbours for a place on the front. It finds points that no weighted sum prefers."""

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.changes import measure, put
from overhaul.optimizer.kernels.descent import shuffle
from overhaul.optimizer.kernels.draws import between
from overhaul.optimizer.kernels.solution_pool import SolutionPool, offer
from overhaul.optimizer.kernels.state import State, copy_state
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits, move_visit
from overhaul.optimizer.kernels.workspace import Workspace

_SMALL, _DOUBLE_CHANGES = 100, 400  # Repairs × steps; and the tries from each start.


@kernel
def try_neighbours(
    tables: Tables, state: State, incumbent: State, work: Workspace, pool: SolutionPool, effort: int
) -> None:
    count, visits, window = list_visits(tables, state, work), work.visits, work.window[0]
    copy_state(state, incumbent)
    shuffle(work)
    turn = between(0, count)
    for offset in range(count):
        visit = 1 + (turn + offset) % count
        point = visits[visit]
        for target in (0, point - 1, point + 1, visits[visit - 1], visits[visit + 1]):
            move_visit(tables, state, point, target)
            try_neighbour(tables, state, work, pool)
            copy_state(incumbent, state)
        for element in work.order:
            if window.spent > effort:
                return
            own = state.repairs[element, point]
            for depth in range(tables.elements[element].depths, -1, -1):
                if depth != own:
                    put(tables, state, element, point, depth)
                    try_neighbour(tables, state, work, pool)
            for target in (point - 1, point + 1, visits[visit - 1], visits[visit + 1]):
                there = state.repairs[element, target]
                if own and there < own:  # Move the repair there, and any shallower one from there to here.
                    put(tables, state, element, point, there)
                    put(tables, state, element, target, own)
                    try_neighbour(tables, state, work, pool)
                    put(tables, state, element, target, there)
            put(tables, state, element, point, own)
    if 1 < tables.steps <= _SMALL // len(tables.repairs):
        _try_double_changes(tables, state, incumbent, work, pool)


@kernel
def _try_double_changes(tables: Tables, state: State, incumbent: State, work: Workspace, pool: SolutionPool) -> None:
    """A small problem's front can be found whole, but some of its points are two changes away from any other."""
    for _ in range(_DOUBLE_CHANGES):
        for _ in range(2):
            element = between(0, len(tables.elements) - 1)
            put(tables, state, element, between(1, tables.steps - 1), between(0, tables.elements[element].depths))
        offer(pool, state, measure(tables, state))
        copy_state(incumbent, state)


@kernel
def try_neighbour(tables: Tables, state: State, work: Workspace, pool: SolutionPool) -> None:
    work.window[0].spent += offer(pool, state, measure(tables, state)) + tables.steps // 2 + 32

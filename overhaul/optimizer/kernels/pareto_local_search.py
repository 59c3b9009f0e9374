"""Try a schedule's near neighbours for a place on the front. It finds points that no weighted sum prefers."""

from overhaul.optimizer.kernels.compiling import between, kernel
from overhaul.optimizer.kernels.descent import shuffle
from overhaul.optimizer.kernels.solution_pool import SolutionPool, offer
from overhaul.optimizer.kernels.state import State, copy_state, flip, measure
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits, move_visit
from overhaul.optimizer.kernels.workspace import Workspace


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
            flip(tables, state, element, point)
            try_neighbour(tables, state, work, pool)
            if not state.repairs[element, point]:
                for target in (point - 1, point + 1, visits[visit - 1], visits[visit + 1]):
                    if not state.repairs[element, target]:
                        flip(tables, state, element, target)
                        try_neighbour(tables, state, work, pool)
                        flip(tables, state, element, target)
            flip(tables, state, element, point)


@kernel
def try_neighbour(tables: Tables, state: State, work: Workspace, pool: SolutionPool) -> None:
    work.window[0].spent += offer(pool, state, measure(tables, state)) + tables.steps // 2 + 32

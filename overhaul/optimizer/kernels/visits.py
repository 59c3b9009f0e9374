"""Changes to whole visits."""

from overhaul.optimizer.kernels.compiling import kernel
from overhaul.optimizer.kernels.state import State, flip, put
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.workspace import Workspace


@kernel
def list_visits(tables: Tables, state: State, work: Workspace) -> int:
    """Fill `work.visits` with 0, the visits and the horizon. Returns the number of visits."""
    count = 0
    for point in range(1, tables.steps):
        if state.points[point].size:
            count += 1
            work.visits[count] = point
    work.visits[0], work.visits[count + 1] = 0, tables.steps
    return count


@kernel
def move_visit(tables: Tables, state: State, source: int, target: int) -> None:
    """Move every repair of a visit, joining any visit already there. A target off the grid drops them."""
    if source == target:
        return
    for element in range(len(tables.elements)):
        if state.repairs[element, source]:
            if 0 < target < tables.steps:
                put(tables, state, element, target, True)
            flip(tables, state, element, source)


@kernel
def space_visits(tables: Tables, state: State) -> None:
    """Keep `min_interval`: put off a first visit that is too early, and join a later one to the one before."""
    last = 0
    for point in range(1, tables.steps):
        if not state.points[point].size:
            continue
        if point - last >= tables.gap:
            last = point
        else:
            move_visit(tables, state, point, last if last else tables.gap)

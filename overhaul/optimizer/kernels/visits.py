"""Changes to whole visits."""

from overhaul.optimizer.compiling import inlined, kernel
from overhaul.optimizer.kernels.changes import deepen, put
from overhaul.optimizer.kernels.counting import is_barred
from overhaul.optimizer.kernels.state import State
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
                deepen(tables, state, element, target, state.repairs[element, source])
            put(tables, state, element, source, 0)


@kernel
def space_visits(tables: Tables, state: State) -> None:
    """Keep the calendar and `min_interval`.

    A visit leaves a closed span, and what is booked is put back. A first visit that is too early is put off, and
    one too close to another joins the earlier of the two, unless the later is booked.
    """
    for point in range(1, tables.steps):
        if state.points[point].size:
            move_visit(tables, state, point, tables.grid[point].nearest_open)
        for element in range(len(tables.elements) * tables.grid[point].booked):
            if is_barred(tables, element, point, 0):
                deepen(tables, state, element, point, shallowest_allowed(tables, element, point))
    last = 0
    for point in range(1, tables.steps):
        if not state.points[point].size:
            continue
        if point - last >= tables.gap:
            last = point
        elif not tables.grid[point].booked:
            move_visit(tables, state, point, last if last else tables.gap)
        else:
            move_visit(tables, state, last if last and not tables.grid[last].booked else point, point)
            last = point


@inlined
def shallowest_allowed(tables: Tables, element: int, point: int) -> int:
    depth = 0
    while depth < tables.elements[element].depths and is_barred(tables, element, point, depth):
        depth += 1
    return depth

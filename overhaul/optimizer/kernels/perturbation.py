"""Random changes that take a schedule out of a local optimum, for the descent to mend."""

import random

from overhaul.optimizer.compiling import kernel
from overhaul.optimizer.kernels.changes import deepen, put
from overhaul.optimizer.kernels.descent import open_point
from overhaul.optimizer.kernels.draws import between, chance, log_uniform
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.kernels.visits import list_visits, move_visit, space_visits
from overhaul.optimizer.kernels.workspace import Workspace

_ADD, _DROP, _MOVE, _FILL, _REGROUP, _FLIP, _OPEN, _SHIFT, _RESPACE, _MIRROR, _ROTATE, _TILE = range(12)
# One is drawn at random. Those from _SHIFT on change a block of visits, and the others one visit.
_KINDS = (_ADD, _DROP, _MOVE, _FILL, _REGROUP, _REGROUP, _FLIP, _OPEN, _SHIFT, _RESPACE, _MIRROR, _ROTATE, _TILE)
_FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS = 3, 12  # The visits on each side that the descent may then change.


@kernel
def perturb(tables: Tables, state: State, before: State, work: Workspace) -> None:
    """Change `state`, a copy of `before`, around a random visit, and narrow the window to that neighbourhood."""
    count, visits = list_visits(tables, state, work), work.visits
    kind = _KINDS[between(0, len(_KINDS) - 1)] if count else _ADD
    first = last = between(1, count + (kind == _ADD))
    if kind >= _SHIFT:
        length = int(log_uniform(1, count + 1.0))
        first = min(max(between(1 - length // 2, count - length // 2), 1), count - length + 1)
        last = first + length - 1

    if kind == _ADD:
        point = between(visits[first - 1] + 1, visits[first] - 1)
        if point < tables.steps:
            _fill(tables, state, work, point, _random_operation(tables) if chance(0.3) else -1)
    elif kind == _DROP:
        _drop(tables, state, work, first, count)
    elif kind in (_MOVE, _SHIFT):
        reach = max(1, (visits[last + 1] - visits[first - 1]) // (last - first + 2) // 2)
        _shift(tables, state, work, first, last, int(log_uniform(1, reach + 1.0)) * (2 * between(0, 1) - 1))
    elif kind == _FILL:
        _fill(tables, state, work, visits[first], -1)
    elif kind == _REGROUP:
        _regroup(tables, state, work, first, count)
    elif kind == _FLIP:
        _flip_repairs(tables, state, work, first, count)
    elif kind == _RESPACE:
        _respace(tables, state, before, work, first, last)
    elif kind in (_MIRROR, _ROTATE):
        _reorder(tables, state, before, visits[first - 1], visits[between(first, last)], visits[last + 1], kind)
    elif kind == _TILE:
        _tile(tables, state, before, work, first, last, count)
    space_visits(tables, state)

    margin, window = int(log_uniform(_FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS)), work.window[0]
    window.low = visits[max(first - margin - 1, 0)] + 1
    window.high = visits[min(last + margin + 1, count + 1)] - 1
    if kind == _OPEN:
        for _ in range(int(log_uniform(1, window.high - window.low + 2.0))):
            open_point(tables, state, work, between(window.low, window.high))


@kernel
def _some_depth(tables: Tables, element: int) -> int:
    return between(1, tables.elements[element].depths) if tables.elements[element].depths > 1 else 1


@kernel
def _random_operation(tables: Tables) -> int:
    return between(0, len(tables.operations) - 1) if len(tables.operations) else -1


@kernel
def _drop(tables: Tables, state: State, work: Workspace, visit: int, count: int) -> None:
    """Drop a visit or join it to a neighbour, and perhaps close the gap from both sides."""
    move_visit(tables, state, work.visits[visit], work.visits[visit + 2 * between(0, 1) - 1] if chance(0.4) else 0)
    if chance(0.5):
        _shift(tables, state, work, visit - 1, visit - 1, 1)
        _shift(tables, state, work, visit + 1, min(visit + 1, count), -1)


@kernel
def _fill(tables: Tables, state: State, work: Workspace, point: int, operation: int) -> None:
    """Repair all the elements that share an operation, or with -1 every element, so that set-up work looks free."""
    if operation < 0:
        for element in range(len(tables.elements)):
            deepen(tables, state, element, point, _some_depth(tables, element))
        work.window[0].spent += 16 * len(tables.elements)
    else:
        for link in range(tables.operations[operation].first, tables.operations[operation].stop):
            repair = tables.repairs[tables.links[link]]
            if not state.repairs[repair.element, point] or (tables.elements[repair.element].depths > 1 and chance(0.5)):
                deepen(tables, state, repair.element, point, repair.depth)


@kernel
def _shift(tables: Tables, state: State, work: Workspace, first: int, last: int, by: int) -> None:
    for offset in range(last - first + 1):
        point = work.visits[last - offset if by > 0 else first + offset]
        if point > 0:
            work.window[0].spent += 32 * state.points[point].size
            move_visit(tables, state, point, point + by)


@kernel
def _respace(tables: Tables, state: State, before: State, work: Workspace, first: int, last: int) -> None:
    """Replace a block of visits with one more, one fewer or as many, evenly spaced."""
    start, end = work.visits[first - 1], work.visits[last + 1]
    old, new = last - first + 1, last - first + 1 + between(-1, 1)
    for visit in range(first, last + 1):
        move_visit(tables, state, work.visits[visit], 0)
    phase, full = random.random(), chance(0.5)
    for visit in range(new):
        point = int(start + (end - start) * (visit + 1) / (new + 1) + phase)
        model = work.visits[first + int((visit + phase) * old / new)]
        if 0 < point < tables.steps:
            for element in range(len(tables.elements)):
                deepen(
                    tables,
                    state,
                    element,
                    point,
                    _some_depth(tables, element) if full else before.repairs[element, model],
                )
    work.window[0].spent += 24 * new * len(tables.elements)


@kernel
def _reorder(tables: Tables, state: State, before: State, start: int, pivot: int, end: int, kind: int) -> None:
    """Reverse the visits between two points, or swap those before and after the pivot. Most intervals survive."""
    for point in range(start + 1, end):
        source = start + end - point if kind == _MIRROR else start + (point + pivot - 2 * start) % (end - start)
        for element in range(len(tables.elements)):
            put(tables, state, element, point, min(before.repairs[element, source], tables.elements[element].depths))


@kernel
def _tile(tables: Tables, state: State, before: State, work: Workspace, first: int, last: int, count: int) -> None:
    """Fill a block with copies of a few visits from anywhere. A pattern that pays in one place often pays in others."""
    motif = between(1, count)
    origin, start = work.visits[motif], work.visits[first]
    period = work.visits[min(motif + between(1, 4), count + 1)] - origin
    for point in range(start, work.visits[last + 1]):
        for element in range(len(tables.elements)):
            put(tables, state, element, point, before.repairs[element, origin + (point - start) % period])


@kernel
def _regroup(tables: Tables, state: State, work: Workspace, visit: int, count: int) -> None:
    """Add, drop or move the work behind one shared operation, which no single element would gain by."""
    operation = _random_operation(tables)
    if operation < 0:
        return
    point, group = work.visits[visit], tables.operations[operation]
    if not state.users[point, operation] or chance(0.2):
        _fill(tables, state, work, point, operation)
        return
    target = visit + between(-1, 1)
    for link in range(group.first, group.stop):
        repair = tables.repairs[tables.links[link]]
        if state.repairs[repair.element, point] == repair.depth:
            put(tables, state, repair.element, point, 0)
            if target != visit and 1 <= target <= count:
                deepen(tables, state, repair.element, work.visits[target], repair.depth)


@kernel
def _flip_repairs(tables: Tables, state: State, work: Workspace, visit: int, count: int) -> None:
    """Change repairs of the elements that the sweep reaches last, so that the others adapt to them first."""
    for place in range(min(between(1, 3), len(work.order))):
        element = work.order[len(work.order) - 1 - place]
        for near in range(max(visit - between(0, 2), 1), min(visit + between(0, 2), count) + 1):
            other = state.repairs[element, work.visits[near]] + _some_depth(tables, element)
            put(tables, state, element, work.visits[near], other % (tables.elements[element].depths + 1))

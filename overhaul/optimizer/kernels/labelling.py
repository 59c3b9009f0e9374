"""One element's best repairs while the others stay as they are, for any ageing: a beam search over labels.

A label holds all that the future depends on: the element's birth and origin, and when each of its rules is due. A later
repair need not leave a younger element, so one label dominates another only if it is no worse in all of these.
"""

from typing import Any

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.arc_costs import arriving_cost, failure_prices, handover_cost, leaving_cost, repair_cost
from overhaul.optimizer.kernels.by_age import (
    after,
    condition_after,
    cursor_of,
    ending,
    last_as_deep,
    read,
    read_at,
    restoration_of,
)
from overhaul.optimizer.kernels.changes import put
from overhaul.optimizer.kernels.counting import count_repair, is_barred
from overhaul.optimizer.kernels.depot import marginal_charge
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import ByAge, Tables
from overhaul.optimizer.kernels.workspace import BEAM, Workspace
from overhaul.optimizer.outcome import Triple


@inlined
def replan(tables: Tables, wear: ByAge, state: State, work: Workspace, element: int) -> bool:
    """Give the element its cheapest repairs at the present prices. Says whether anything changed.

    Label 0 always follows the present repairs, so the result is never worse, and a tie changes nothing.
    """
    window, stops, beam = work.window[0], work.stops, work.beam
    own, prices = tables.elements[element], failure_prices(tables, work, element)
    stop, count, links = window.first - 1, 1, 0
    _first_label(tables, wear, state, element, stops[stop].point, beam[0])
    while True:
        left, stop = stops[stop].point, stop + 1
        point = stops[stop].point
        _travel(tables, wear, state, work, element, count, left, point, prices)
        depth = state.repairs[element, point]
        if point == tables.steps:
            _add_endings(tables, wear, state, work, element, count, prices[2])
            break
        if stop > window.last and depth == own.depths and restoration_of(tables, element, depth) == 1:
            break
        if count > 1:
            count = _select(tables, work, element, count)
        links = _link(work, count, links, stop - 1)
        if stops[stop].allowed:
            count = _branch(tables, wear, state, work, element, count, point)
        else:
            for label in beam[: count if depth else 0]:
                _apply(tables, wear, element, label, point, depth)

    best = _cheapest(work, count)
    if beam[best].cost + 1e-11 * (abs(beam[best].cost) + 1) >= beam[0].cost:
        return False
    beam[0] = beam[best]
    _link(work, 1, links, stop - 1)
    _adopt(tables, state, work, element, stop)
    return True


@inlined
def _first_label(tables: Tables, wear: ByAge, state: State, element: int, point: int, label: Any) -> None:
    own = tables.elements[element]
    label.birth, label.origin = condition_after(tables, wear, state, element, point)
    label.cost, label.link, label.depth = 0.0, -1, 0
    for depth in range(1, own.depths + 1):
        has_rule = tables.repairs[own.repairs[depth]].rule
        label.due[depth] = tables.rows[
            own.repairs[depth], last_as_deep(state, element, point, depth) if has_rule else 0
        ].due


@inlined
def _apply(tables: Tables, wear: ByAge, element: int, label: Any, point: int, depth: int) -> None:
    label.birth, label.origin = after(
        wear, element, label.birth, label.origin, point, restoration_of(tables, element, depth)
    )
    label.depth = depth
    for served in range(1, depth + 1):
        label.due[served] = tables.rows[tables.elements[element].repairs[served], point].due


@inlined
def _travel(
    tables: Tables,
    wear: ByAge,
    state: State,
    work: Workspace,
    element: int,
    count: int,
    left: int,
    point: int,
    prices: Triple,
) -> None:
    """Add to each label the cost from leaving one stop to arriving at the next."""
    leaving, arriving = state.points[left].load + state.points[left].jump, state.points[point].load
    for index in range(count):
        label = work.beam[index]
        cursor = cursor_of(wear, element, label.birth)
        start, end = read(wear, cursor, left), read_at(tables, wear, element, label.birth, cursor, point)
        if index == 0:  # What remains is the load of the other elements.
            leaving, arriving = leaving - start[2], arriving - end[2]
        overdue = 0
        for depth in range(1, tables.elements[element].depths + 1):
            overdue += max(point - max(label.due[depth], left), 0)
        label.cost += (
            prices[0] * (end[0] - start[0]) + prices[1] * (end[1] - start[1]) + overdue * work.window[0].overdue_price
        )
        label.cost += leaving_cost(tables, work, left, leaving + start[2]) + arriving_cost(
            tables, work, point, arriving + end[2]
        )
    work.window[0].spent += 3 * count + 4


@inlined
def _add_endings(
    tables: Tables, wear: ByAge, state: State, work: Workspace, element: int, count: int, price: float
) -> None:
    others = state.points[tables.steps + 1].load
    for index in range(count):
        label = work.beam[index]
        worn, load = ending(tables, wear, element, label.birth, label.origin)
        others -= load * (index == 0)
        label.cost += price * worn + handover_cost(tables, work, others + load)


@inlined
def _cheapest(work: Workspace, count: int) -> int:
    best = 0
    for index in range(1, count):
        if work.beam[index].cost < work.beam[best].cost:
            best = index
    return best


@inlined
def _dominates(tables: Tables, element: int, label: Any, dearer: Any) -> bool:
    """Where the rate may fall with age, a younger element is not always the better."""
    own = tables.elements[element]
    if label.birth < dearer.birth or label.origin < dearer.origin:
        return False
    if not own.rising and (label.birth > dearer.birth or label.origin > dearer.origin):
        return False
    for depth in range(1, own.depths + 1):  # noqa: SIM110 (numba cannot compile a generator here)
        if label.due[depth] < dearer.due[depth]:
            return False
    return True


@inlined
def _select(tables: Tables, work: Workspace, element: int, count: int) -> int:
    """Keep label 0, and of the others those not dominated; of too many, an even spread by cost. Returns how many."""
    beam, ranking, kept = work.beam, work.ranking, 0
    for index in range(count):
        place = index
        while place and beam[ranking[place - 1]].cost > beam[index].cost:
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place] = index
    for place in range(count):
        rival = 0
        while rival < kept and not _dominates(tables, element, beam[ranking[kept - 1 - rival]], beam[ranking[place]]):
            rival += 1
        if rival == kept:
            ranking[kept] = ranking[place]
            kept += 1
    work.window[0].spent += count * (count + kept) // 8
    spare, chosen = len(beam) - BEAM, 0
    for place in range(min(kept, BEAM)):
        index = ranking[place if kept <= BEAM else place * (kept - 1) // (BEAM - 1)]
        if index:
            beam[spare + chosen] = beam[index]
            chosen += 1
    for index in range(chosen):
        beam[1 + index] = beam[spare + index]
    return 1 + chosen


@inlined
def _link(work: Workspace, count: int, links: int, stop: int) -> int:
    """Record the repair that each label did at that stop, so that its path can be followed back."""
    for label in work.beam[:count]:
        if label.depth:
            link = work.path_links[links]
            link.stop, link.depth, link.previous = stop, label.depth, label.link
            label.link, label.depth = links, 0
            links += 1
    return links


@inlined
def _branch(tables: Tables, wear: ByAge, state: State, work: Workspace, element: int, count: int, point: int) -> int:
    """Extend each label by each repair that may be done at the point, and by none. Returns how many that makes."""
    window, beam, own = work.window[0], work.beam, tables.elements[element]
    present, made, cheapest = state.repairs[element, point], count, _cheapest(work, count)
    if present:  # Each repair is priced against the visit without this element.
        count_repair(tables, state, element, point, present, -1)
    present_cost = 0.0
    for depth in range(max(1, present * window.only_add), own.depths + 1):
        cost = repair_cost(tables, state, work, own.repairs[depth], point, 0)
        if len(wear.depot):
            cost += marginal_charge(tables, wear.depot, state, point, work.added, work.prices[point].time_price)
        if depth == present:
            present_cost = cost
        if not is_barred(tables, element, point, depth):
            renews = (
                depth == own.depths and restoration_of(tables, element, depth) == 1
            )  # Then the past does not matter.
            for index in range(cheapest if renews else 0, cheapest + 1 if renews else count):
                beam[made] = beam[index]
                beam[made].cost += cost
                _apply(tables, wear, element, beam[made], point, depth)
                made += 1
    if present:
        count_repair(tables, state, element, point, present, 1)
    window.spent += 6 * own.depths + made

    beam[made] = beam[0]
    beam[0].cost += present_cost + is_barred(tables, element, point, present) * window.overdue_price
    _apply(tables, wear, element, beam[0], point, present)
    if is_barred(tables, element, point, 0) or (present and window.only_add):
        for index in range(count, made):
            beam[1 + index - count] = beam[index]
        return 1 + made - count
    return made + 1


@inlined
def _adopt(tables: Tables, state: State, work: Workspace, element: int, end: int) -> None:
    link = work.beam[0].link
    for stop in range(end - 1, work.window[0].first - 1, -1):
        depth = 0
        if link >= 0 and work.path_links[link].stop == stop:
            depth, link = work.path_links[link].depth, work.path_links[link].previous
        if depth != state.repairs[element, work.stops[stop].point]:
            put(tables, state, element, work.stops[stop].point, depth)
            work.window[0].spent += 40

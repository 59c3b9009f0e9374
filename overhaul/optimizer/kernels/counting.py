"""Adds repairs, failures and wear to a state's running totals, or with a sign of −1 takes them away."""

from overhaul.optimizer.compiling import inlined
from overhaul.optimizer.kernels.state import State
from overhaul.optimizer.kernels.tables import PER_LONGEST, PER_VISIT, Tables
from overhaul.optimizer.outcome import Triple


@inlined
def is_barred(tables: Tables, element: int, point: int, depth: int) -> int:
    return tables.rows[element, point].barred >> depth & 1


@inlined
def marginal_cost(tables: Tables, state: State, repair: int, point: int, present: int) -> Triple:
    """What the repair adds to the visit at the point, given the other elements there.

    `present` is 1 if the state counts this repair there, and 0 if it counts none of its element.
    """
    own = tables.repairs[repair]
    money, time, eco = own.cost[0], own.cost[1], own.cost[2]
    for link in range(own.first, own.stop):
        operation = tables.links[link]
        if state.users[point, operation] == present:
            cost = tables.operations[operation].cost
            money, time, eco = money + cost[0], time + cost[1], eco + cost[2]
    if tables.parallel:
        others = state.points[point].time
        if present and own.longest >= others * (1 - 1e-9):
            others = 0.0
            for other in range(len(tables.elements)):
                if other != own.element and state.repairs[other, point]:
                    others = max(
                        others, tables.repairs[tables.elements[other].repairs[state.repairs[other, point]]].longest
                    )
        time = max(own.longest - others, 0.0)
        money += time * tables.standing_cost
    return money * tables.grid[point].worth, time, eco


@inlined
def marginal_extra(
    tables: Tables, state: State, repair: int, point: int, present: int, time: float, total: int
) -> float:
    """Likewise for one of the other totals, given the `time` that the repair adds."""
    own, extras = tables.repairs[repair], tables.extras
    amount = extras[own.extra, total] + tables.parallel * time * extras[PER_LONGEST, total]
    for link in range(own.first, own.stop):
        if state.users[point, tables.links[link]] == present:
            amount += extras[tables.operations[tables.links[link]].extra, total]
    return amount + (state.points[point].size == present) * extras[PER_VISIT, total]


@inlined
def count_repair(tables: Tables, state: State, element: int, point: int, depth: int, sign: int) -> None:
    repair, present = tables.elements[element].repairs[depth], int(sign < 0)
    totals, here, own = state.totals[0], state.points[point], tables.repairs[repair]
    money, time, eco = marginal_cost(tables, state, repair, point, present)
    for total in range(state.extras.shape[1]):
        amount = state.extras[point, total] + sign * marginal_extra(tables, state, repair, point, present, time, total)
        state.extras[point, total] = amount if here.size + sign else 0.0
    totals.money += sign * money
    totals.time += sign * time
    totals.eco += sign * eco
    here.size += sign
    here.time = here.time + sign * time if here.size else 0.0
    for link in range(own.first, own.stop):
        state.users[point, tables.links[link]] += sign
    state.repairs[element, point] = depth * (sign > 0)


@inlined
def count_failures(tables: Tables, state: State, element: int, failures: float, discounted: float) -> None:
    totals, own = state.totals[0], tables.elements[element]
    totals.money += own.failure[0] * discounted
    totals.time += own.failure[1] * failures
    totals.eco += own.failure[2] * failures
    for total in range(state.extras.shape[1]):
        state.extras[tables.steps, total] += tables.extras[own.extra, total] * failures


@inlined
def count_end(tables: Tables, state: State, element: int, worn: float, handover_load: float) -> None:
    totals, own = state.totals[0], tables.elements[element]
    totals.money += own.wear[0] * worn
    totals.time += own.wear[1] * worn
    totals.eco += own.wear[2] * worn
    for total in range(state.extras.shape[1]):
        state.extras[tables.steps, total] += tables.extras[own.extra + 1, total] * worn
    state.points[tables.steps + 1].load += handover_load

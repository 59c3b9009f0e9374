"""What quick arguments show to be impossible for a fleet."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from overhaul.optimizer.proof.branching import compile_bound, quick_bound
from overhaul.optimizer.proof.fleet.crowding import crowding_obstacles, period_obstacles
from overhaul.optimizer.proof.fleet.forced import ForcedVisit, forced_visits
from overhaul.optimizer.proof.fleet.relaxation import relax_fleet
from overhaul.optimizer.proof.infeasibility import plain_obstacles
from overhaul.optimizer.proof.limit_obstacles import over_budget
from overhaul.optimizer.proof.reasons import Obstacle, refuse
from overhaul.optimizer.proof.relaxation import ROOM
from overhaul.problems.fleet import Fleet
from overhaul.problems.model import OBJECTIVES, GridTables
from overhaul.translation import tr

_QUICK_ROUNDS = 600  # For all units together.


def refuse_fleet_if_impossible(fleet: Fleet, on_compile: Callable[[float], None] = lambda _: None) -> None:
    """Raise `InfeasibleError` where a quick argument shows that no plan on the grid is feasible."""
    refuse(fleet_obstacles(fleet, on_compile))


def fleet_obstacles(fleet: Fleet, on_compile: Callable[[float], None] = lambda _: None) -> list[Obstacle]:
    """A later argument takes the earlier ones' limits as possible."""
    alone, forced = [], []
    for index, unit in enumerate(fleet.units):
        tables = GridTables(unit.model)
        own = plain_obstacles(tables)
        visits = [] if own else forced_visits(fleet, index, tables)
        forced += visits
        alone += [
            Obstacle(tuple(f"{unit.name}: {limit}" for limit in limits), f"{unit.name}: {reason}")
            for limits, reason in [*own, *_overlaps(fleet, visits)]
        ]
    return (
        alone
        or [*crowding_obstacles(fleet, forced), *period_obstacles(fleet, forced)]
        or [*_budget_obstacles(fleet, on_compile)]
    )


def _overlaps(fleet: Fleet, visits: list[ForcedVisit]) -> Iterator[Obstacle]:
    days = fleet.depot.first_days
    for before, after in pairwise(sorted((visit for visit in visits if visit.is_fixed), key=lambda visit: visit.first)):
        if before.first + before.held > after.first:
            limits = tuple(dict.fromkeys([*before.limits, *after.limits]))
            reason = tr(
                "The visit on {first} is not over by the visit on {second}. These demand them: {limits}. Move a visit, "
                "or raise hours_per_day.",
                first=days[before.first],
                second=days[after.first],
                limits=", ".join(limits),
            )
            yield Obstacle((*limits, "overlap"), reason)


def _budget_obstacles(fleet: Fleet, on_compile: Callable[[float], None]) -> Iterator[Obstacle]:
    if np.isinf(fleet.budgets).all() and not fleet.other_budgets:
        return
    relaxation, rounds = relax_fleet(fleet), max(1, _QUICK_ROUNDS // len(fleet.units))
    limits = [*(f"max_{name}" for name in OBJECTIVES), *(budget.limit for budget in fleet.other_budgets)]
    for unit in relaxation.units:
        compile_bound(unit, on_compile)
    for budget, (limit, most) in enumerate(zip(limits, relaxation.budgets.tolist(), strict=True)):
        if most == np.inf:
            continue
        totals = (relaxation.budget_totals(unit)[budget] for unit in range(len(fleet.units)))
        least = sum(quick_bound(unit, total, rounds) for unit, total in zip(relaxation.units, totals, strict=True))
        # An infinite bound is the other limits' doing, which the search's nearest attempt will show better.
        if most * ROOM < least < np.inf:
            yield Obstacle((limit,), over_budget(fleet.settings, limit, most, least))

"""The visits that a unit cannot avoid, as the depot sees them."""

from collections import defaultdict
from typing import NamedTuple

from overhaul.optimizer.proof.visit_obstacles import Demand, demands, least_work
from overhaul.problems.fleet import Fleet
from overhaul.problems.model import SLACK, GridTables


class ForcedVisit(NamedTuple):
    """It starts at some point from `first` to `last`, and takes at least this much. Two of a unit's may be one."""

    unit: int
    limits: tuple[str, ...]
    first: int
    last: int
    held: int
    person_hours: float
    money: float

    @property
    def is_fixed(self) -> bool:
        return self.first == self.last


def forced_visits(fleet: Fleet, unit: int, tables: GridTables) -> list[ForcedVisit]:
    """Each booking's, and each rule's first. The unit must be able to keep each of its rules."""
    model, costs = tables.model, tables.model.costs
    together: defaultdict[object, list[Demand]] = defaultdict(list)
    for demand in demands(tables):  # Those fixed at one point share a visit.
        together[int(demand.points[0]) if len(demand.points) == 1 else demand.limit].append(demand)
    found = []
    for wanted in together.values():
        work, points = least_work(model, [demand.repair for demand in wanted]), wanted[0].points
        visit = ForcedVisit(
            unit=unit,
            limits=tuple(dict.fromkeys(demand.limit for demand in wanted)),
            first=int(points[0]),
            last=int(points[-1]),
            held=int(fleet.depot.steps_held(costs.standing_hours(work) / SLACK)),
            person_hours=float(work.person_hours),
            money=float(costs.visit_cost(work)[0]),
        )
        found.append(visit)
    return found

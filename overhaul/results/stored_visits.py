"""A plan's visits as run.json holds them: usages and bitmasks, and for a fleet how many are each unit's."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from overhaul.problems.fleet import FleetSchedule, fleet_of
from overhaul.problems.model import Visit
from overhaul.problems.schema import Problem
from overhaul.translation import tr


def fleet_schedule_of(problem: Problem, visits: Sequence[Visit], counts: Sequence[int]) -> FleetSchedule:
    """Raises `ValueError` if the visits cannot be those of this fleet."""
    if len(counts) != len(problem.units) or sum(counts) != len(visits):
        raise ValueError(tr("the visits of a schedule do not match its units."))
    schedule = {}
    for unit, (first, last) in zip(fleet_of(problem).units, pairwise([0, *accumulate(counts)]), strict=True):
        own = schedule[unit.name] = tuple(visits[first:last])
        usages = [0, *(visit.at for visit in own), unit.model.grid.horizon]
        if any(later <= earlier for earlier, later in pairwise(usages)):
            raise ValueError(tr("the visits of {name!r} are out of order, or outside the horizon.", name=unit.name))
        if any(name not in unit.model.repairs.position for visit in own for name in visit.scope):
            raise ValueError(tr("a visit of {name!r} repairs an element that it does not have.", name=unit.name))
    return schedule

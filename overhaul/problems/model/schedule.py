"""A schedule: when the equipment comes in, and what is repaired each time."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from overhaul.errors import Fault, InputError, suggestion
from overhaul.problems.model.grid import Grid
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.schema import Problem
from overhaul.translation import tr

MAX_VISITS = 20_000


class Visit(NamedTuple):
    at: float
    scope: tuple[str, ...]


Schedule = tuple[Visit, ...]
Visits = Iterable[tuple[float, Iterable[str]] | Mapping[str, Any]]


def visit_faults(problem: Problem, at: float, scope: Iterable[str]) -> list[Fault]:
    faults, names, horizon = [], problem.repair_names, problem.settings.horizon
    if not 0 < at < horizon:
        faults.append(
            Fault(
                tr("{at:.12g} must be after 0 and before the horizon, {horizon:.12g}.", at=at, horizon=horizon),
                field="at",
            )
        )
    if not scope:
        faults.append(Fault(tr("a visit must repair at least one element."), field="scope"))
    for name in sorted(set(scope).difference(names)):
        faults.append(
            Fault(
                (
                    tr("{name!r} is not a repair.", name=name)
                    if problem.repairs
                    else tr("{name!r} is not an element.", name=name)
                )
                + suggestion(name, names),
                field="scope",
            )
        )
    return faults


def make_schedule(problem: Problem, visits: Visits) -> Schedule:
    """Check the visits, sort them, and make those at one usage one visit."""
    grid, faults = Grid.of(problem), []
    scopes: defaultdict[float, set[str]] = defaultdict(set)
    for row, visit in enumerate(visits, start=1):
        try:
            at, scope = (visit["at"], visit["scope"]) if isinstance(visit, Mapping) else visit
            at, names = grid.snap(at), {scope} if isinstance(scope, str) else set(map(str, scope))
        except (KeyError, TypeError, ValueError):
            message = tr("a visit must be a usage and a list of names: as a pair, or under the keys 'at' and 'scope'.")
            raise InputError(Fault(message, table="schedule", row=row)) from None
        faults += [Fault(f.message, table="schedule", row=row, field=f.field) for f in visit_faults(problem, at, names)]
        scopes[at] |= names
    if len(scopes) > MAX_VISITS:
        faults.append(
            Fault(
                tr("it has {count:,} visits; the most is {most:,}.", count=len(scopes), most=MAX_VISITS),
                table="schedule",
            )
        )
    if faults:
        raise InputError(*faults)
    repairs = Repairs(problem)
    return tuple(Visit(at, repairs.scope(scopes[at])) for at in sorted(scopes))


def grid_schedule(problem: Problem, depths: np.ndarray) -> Schedule:
    """The visits of a matrix `depths[element, grid point]`, whose first and last points hold none."""
    names, grid = problem.repair_names, Grid.of(problem)
    chosen = Repairs(problem).to_chosen(depths) if problem.repairs else depths > 0
    visits = np.flatnonzero(chosen[:, 1 : grid.steps].any(axis=0)) + 1
    scopes = (tuple(compress(names, flags)) for flags in chosen.T[visits].tolist())
    return tuple(map(Visit, map(grid.usage_at, visits.tolist()), scopes))

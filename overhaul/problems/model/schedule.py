"""A schedule: when the equipment comes in, and what is repaired each time."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Bools
from overhaul.errors import Fault, InputError, suggestion
from overhaul.problems.model.grid import Grid, tidy
from overhaul.problems.schema import Level, Problem

MAX_VISITS = 20_000


class Visit(NamedTuple):
    at: float
    scope: tuple[str, ...]


Schedule = tuple[Visit, ...]
Visits = Iterable[tuple[float, Iterable[str]] | Mapping[str, Any]]


def visit_faults(problem: Problem, at: float, scope: Iterable[str]) -> list[Fault]:
    faults, names, horizon = [], problem.names, problem.settings.horizon
    if not 0 < at < horizon:
        faults.append(Fault(f"{at:.12g} must be after 0 and before the horizon, {horizon:.12g}.", field="at"))
    if not scope:
        faults.append(Fault("a visit must repair at least one element.", field="scope"))
    for name in sorted(set(scope).difference(names)):
        faults.append(Fault(f"{name!r} is not an element.{suggestion(name, names)}", field="scope"))
    return faults


def make_schedule(problem: Problem, visits: Visits) -> Schedule:
    """Check the visits, sort them, and make those at one usage one visit."""
    grid, faults = Grid(problem.settings), []
    scopes: defaultdict[float, set[str]] = defaultdict(set)
    for row, visit in enumerate(visits, start=1):
        try:
            at, scope = (visit["at"], visit["scope"]) if isinstance(visit, Mapping) else visit
            at, names = grid.snap(at), {scope} if isinstance(scope, str) else set(map(str, scope))
        except (KeyError, TypeError, ValueError):
            message = "a visit must be a usage and a list of names: as a pair, or under the keys 'at' and 'scope'."
            raise InputError(Fault(message, table="schedule", row=row)) from None
        faults += [Fault(f.message, table="schedule", row=row, field=f.field) for f in visit_faults(problem, at, names)]
        scopes[at] |= names
    if len(scopes) > MAX_VISITS:
        faults.append(Fault(f"it has {len(scopes):,} visits; the most is {MAX_VISITS:,}.", table="schedule"))
    if faults:
        raise InputError(*faults)
    position = {name: index for index, name in enumerate(problem.names)}
    return tuple(Visit(at, tuple(sorted(scopes[at], key=position.__getitem__))) for at in sorted(scopes))


def cyclic_schedule(problem: Problem, levels: Iterable[Level]) -> Schedule:
    """The visits of a repeating cycle, such as `problem.current`."""
    visits: list[Visit] = []
    for level in levels:
        turns = problem.settings.horizon / level.every - 1e-9
        if turns > MAX_VISITS:
            message = f"{level.every:.12g} gives level {level.level!r} more than {MAX_VISITS:,} visits."
            raise InputError(Fault(message, table="current", field="every"))
        scope = problem.members(level.elements)
        visits += [Visit(tidy(turn * level.every), scope) for turn in range(1, math.ceil(turns))]
    return make_schedule(problem, visits)


def grid_schedule(problem: Problem, repairs: Bools) -> Schedule:
    """The visits of a matrix `repairs[element, grid point]`, whose first and last points hold none."""
    names, points = np.array(problem.names, dtype=object), Grid(problem.settings).points
    visits = np.flatnonzero(repairs[:, 1 : len(points) - 1].any(axis=0)) + 1
    return tuple(Visit(float(points[point]), tuple(names[repairs[:, point]])) for point in visits)

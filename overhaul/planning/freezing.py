"""Which visits of the previous plan every new plan must keep."""

import math
from collections.abc import Sequence

import numpy as np

from overhaul.optimizer.proof.infeasibility import plain_obstacles
from overhaul.problems.evaluating import AnySchedule, machine_models, machine_schedules
from overhaul.problems.model import SLACK, GridTables, Model, Visit, trajectories
from overhaul.problems.model.limits.frozen_days import keeps_frozen_days
from overhaul.problems.model.rules import grace
from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousPlan, PreviousVisit


def with_previous(problem: Problem, previous: PreviousPlan, freeze_days: float) -> Problem:
    """The problem with the old plan in it. No visit is added in the frozen days, unless a limit demands one."""
    previous = previous.model_copy(update={"freeze_days": freeze_days, "units_with_additions": ()})
    if not freeze_days:
        return _replaced(problem, previous, visits=tuple(_at_point(visit, None) for visit in previous.visits))
    models = _by_name(problem.model_copy(update={"previous": None}) if problem.previous else problem)
    by_unit = previous.visits_by_unit(models)
    visits = tuple(visit for name, own in by_unit.items() for visit in _frozen(models[name], own, freeze_days))
    strict = _replaced(problem, previous, visits=visits)
    opened = tuple(name for name, model in _by_name(strict).items() if _needs_additions(model))
    return _replaced(problem, previous, visits=visits, units_with_additions=opened) if opened else strict


def keeping_frozen_days(problem: Problem, schedules: Sequence[AnySchedule]) -> list[bool]:
    """For each schedule: whether it does. The evaluator does not check that."""
    if not problem.previous:
        return [True] * len(schedules)
    return [all(keeps_frozen_days(*pair) for pair in machine_schedules(problem, each)) for each in schedules]


def _replaced(problem: Problem, previous: PreviousPlan, **changes: object) -> Problem:
    return problem.model_copy(update={"previous": previous.model_copy(update=changes)})


def _by_name(problem: Problem) -> dict[str, Model]:
    return dict(zip([unit.name for unit in problem.units] or [""], machine_models(problem), strict=True))


def _at_point(visit: PreviousVisit, point: int | None) -> PreviousVisit:
    return visit.model_copy(update={"frozen_point": point})


def _frozen(model: Model, visits: list[PreviousVisit], days: float) -> list[PreviousVisit]:
    """A frozen visit is planned at the grid point before it, so that no rule is counted from too late a repair.

    One that now falls in a closed span is not frozen.
    """
    grid, settings, last, result = model.grid, model.settings, 0, []
    for visit in visits:
        point = max(math.floor(visit.at / grid.step * SLACK), last + grid.gap)
        repairs = [model.repairs.position[name] for name in visit.scope]
        is_near = visit.at <= days * settings.usage_per_day * SLACK
        if visit.date and settings.start:
            is_near = (visit.date - settings.start).days <= days
        is_frozen = is_near and point < grid.steps and not model.calendar.closed(np.array([visit.at]))[repairs].any()
        result.append(_at_point(visit, point if is_frozen else None))
        last = point if is_frozen else last
    return result


def _needs_additions(model: Model) -> bool:
    """Whether the frozen and booked visits alone break a rule or the cap, before any other visit may come."""
    tables, grid = GridTables(model), model.grid
    if plain_obstacles(tables):
        return True
    required, names = tables.constraints.required, np.array(model.repairs.names)
    fixed = tuple(
        Visit(float(grid.points[point]), model.repairs.scope(names[required[:, point]].tolist()))
        for point in np.flatnonzero(required.any(axis=0))
    )
    assert model.problem.previous
    starts, until = grid.points[:-1], model.problem.previous.freeze_days * model.settings.usage_per_day
    trajectory, spans = (
        trajectories(model, [fixed])[0],
        (starts <= until * SLACK) & (starts * SLACK >= grace(model.calendar)),
    )
    peak = np.maximum(trajectory.start_rate, trajectory.end_rate)[spans].max(initial=0)
    return bool(peak > tables.constraints.max_rate * SLACK)

"""A plan against the one that it replaces: which visits moved, were added or were dropped."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from overhaul.problems.evaluating import checked_schedule, machine_schedules
from overhaul.problems.model import SLACK, Model, Schedule, Visit
from overhaul.problems.model.calendar import day_at
from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousVisit
from overhaul.results.plan import Plan, unnumbered_plan
from overhaul.results.work_plan import WorkPlan

Kind = Literal["kept", "moved", "rescoped", "added", "dropped", "beyond"]


class Change(NamedTuple):
    """A visit that is `beyond` falls after the old plan's end. A `moved` one may have other repairs too."""

    kind: Kind
    unit: str
    old_at: float | None
    new_at: float | None
    old_date: date | None
    new_date: date | None
    repairs_added: tuple[str, ...]
    repairs_dropped: tuple[str, ...]
    is_slight: bool = False  # It moved by less than a step.


def changes(problem: Problem, plan: Plan) -> list[Change]:
    """One for each visit of either plan, unit by unit and in order. None where no plan is replaced."""
    if problem.previous is None:
        return []
    return [
        change
        for model, schedule in machine_schedules(problem, plan.schedule)
        for change in _machine_changes(model, Plan(plan.number, schedule, plan.evaluation), bool(problem.units))
    ]


def continued_old_plan(problem: Problem, plan: Plan) -> Plan:
    """The old plan, and after its end the visits of the new one: so both cover the same time."""
    rows = [
        {"unit": model.problem.name, "at": at, "scope": scope}
        for model, schedule in machine_schedules(problem, plan.schedule)
        for at, scope in (*(_planned(model, old) for old in _old_visits(model)), *_beyond(model, schedule))
    ]
    return unnumbered_plan(problem, checked_schedule(problem, rows))


def _old_visits(model: Model) -> tuple[PreviousVisit, ...]:
    return model.problem.previous.visits if model.problem.previous else ()


def _planned(model: Model, old: PreviousVisit) -> Visit:
    return Visit(float(model.grid.points[old.frozen_point]) if old.frozen_point else old.at, old.scope)


def _beyond(model: Model, schedule: Schedule) -> Schedule:
    previous = model.problem.previous
    if not previous or not previous.moved_days:
        return ()
    end = model.grid.horizon - previous.moved_days * model.settings.usage_per_day
    last = max((old.at for old in previous.visits), default=0)
    return tuple(visit for visit in schedule if visit.at >= end and visit.at > last)


def _machine_changes(model: Model, plan: Plan, is_unit: bool) -> Iterator[Change]:
    olds, news, unit = _old_visits(model), plan.schedule, model.problem.name if is_unit else ""
    days: list[date | None] = [each.day for each in WorkPlan(model.problem, plan).dates] or [None] * len(news)
    within = len(news) - len(_beyond(model, news))
    for first, second in _aligned([_planned(model, old) for old in olds], news, model.grid.horizon):
        if first is None:
            assert second is not None
            at, scope = news[second]
            yield Change("added" if second < within else "beyond", unit, None, at, None, days[second], scope, ())
            continue
        old = olds[first]
        old_day = old.date or (day_at(model.settings, old.at) if model.settings.start else None)
        if second is None:
            yield Change("dropped", unit, old.at, None, old_day, None, (), old.scope)
            continue
        at, scope = news[second]
        added = tuple(name for name in scope if name not in old.scope)
        dropped = tuple(name for name in old.scope if name not in scope)
        stays = at == old.at or (old_day is not None and old_day == days[second])
        stays |= old.date is None and at == _planned(model, old).at
        kind: Kind = "moved" if not stays else "rescoped" if added or dropped else "kept"
        is_slight = not stays and abs(at - old.at) * SLACK < model.grid.step
        yield Change(kind, unit, old.at, at, old_day, days[second], added, dropped, is_slight)


def _aligned(olds: list[Visit], news: Schedule, horizon: float) -> list[tuple[int | None, int | None]]:
    """Indices of the visits that are one, in order. Such visits are near each other, and share repairs."""
    from scipy.optimize import linear_sum_assignment  # It is slow to import, and few runs replace a plan.

    usual_gap = horizon / (min(len(olds), len(news)) + 1)
    apart = np.abs(np.subtract.outer([visit.at for visit in olds], [visit.at for visit in news])) / usual_gap
    likeness = np.zeros(apart.shape)
    for first, second in np.argwhere(apart < 1).tolist():
        old, new = set(olds[first].scope), set(news[second].scope)
        if apart[first, second]:
            likeness[first, second] = (1 - apart[first, second]) * len(old & new) / len(old | new)
        else:
            likeness[first, second] = 3  # More than any two other pairs, so visits at one usage are always paired.
    pairs = zip(*map(np.ndarray.tolist, linear_sum_assignment(likeness, maximize=True)), strict=True)
    new_of = {first: second for first, second in pairs if likeness[first, second]}
    found: list[tuple[float, int | None, int | None]] = [(old.at, k, new_of.get(k)) for k, old in enumerate(olds)]
    found += [(news[second].at, None, second) for second in set(range(len(news))).difference(new_of.values())]
    return [(first, second) for _, first, second in sorted(found, key=lambda entry: entry[0])]

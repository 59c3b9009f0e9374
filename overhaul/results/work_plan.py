"""One plan as the depot needs it: what is done at each visit, how long that takes, what it uses, and when."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from overhaul.errors import Fault, InputError
from overhaul.problems.model import model_of
from overhaul.problems.schema import Element, Operation, Problem, Repair
from overhaul.problems.schema.weekdays import weekdays
from overhaul.results.labels import stated
from overhaul.results.levels import visit_levels
from overhaul.results.listings import SEPARATOR, intervals
from overhaul.results.plan import Plan
from overhaul.results.working_days import PrintedDate, on_working_days, planned_days
from overhaul.tables.numbers import exact, is_number
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, tr_in, translatable

DAYS_A_YEAR = 365.25
OWN_REPAIR = translatable("Repair")


class Calendar(NamedTuple):
    """Labels the visits of a problem that has no `start` with dates, for equipment that is used at an even pace."""

    start: date
    usage_per_year: float

    def date_of(self, at: float) -> date:
        try:
            return self.start + timedelta(days=round(at / self.usage_per_year * DAYS_A_YEAR))
        except OverflowError:
            message = tr(
                "at {usage_per_year} a year, the visit at {at} falls after the year 9999.",
                usage_per_year=exact(self.usage_per_year),
                at=exact(at),
            )
            raise InputError(tr("{message} Is usage_per_year in the problem's unit?", message=message)) from None


def calendar_of(problem: Problem, start: date | None, usage_per_year: float | None) -> Calendar | None:
    if (own := problem.settings.start) is not None:
        day = start.date() if isinstance(start, datetime) else start
        if day not in (None, own) or usage_per_year not in (None, problem.settings.usage_per_year):
            if problem.units:
                raise InputError(
                    tr("a fleet's plan has its own dates. Give neither a start nor a usage_per_year here.")
                )
            raise InputError(
                tr(
                    "this plan was made for a start on {own} and {usage_per_year} a year, and its dates follow from "
                    "those. Give neither, or change them in the problem and plan again.",
                    own=own,
                    usage_per_year=exact(problem.settings.usage_per_year or 0),
                )
            )
        return None
    if start is None:
        if usage_per_year is not None:
            raise InputError(tr("usage_per_year only sets the dates, so give a start date with it (--start)."))
        return None
    pace = problem.settings.usage_per_year if usage_per_year is None else usage_per_year
    if pace is None:
        raise InputError(tr("dates need usage_per_year, and the problem's settings have none. Give --usage-per-year."))
    if not is_number(pace) or not 0 < pace < math.inf:
        raise InputError(tr("usage_per_year is {pace!r}, but must be a number above 0.", pace=pace))
    if not isinstance(start, date):
        raise InputError(tr("start is {start!r}, but must be a date, such as datetime.date(2030, 1, 31).", start=start))
    return Calendar(date(start.year, start.month, start.day), pace)  # Without a datetime's time of day.


class Task(NamedTuple):
    """An operation, or a repair, done so many times at one visit."""

    repair: Operation | Element | Repair
    times: int
    elements: tuple[str, ...]


class WorkPlan:
    def __init__(
        self, problem: Problem, plan: Plan, calendar: Calendar | None = None, working_days: str | None = None
    ) -> None:
        self.problem, self.plan, self.calendar, settings = problem, plan, calendar, problem.settings
        self.dating = Calendar(settings.start, settings.usage_per_year or 0) if settings.start else calendar
        if working_days is not None and self.dating is None:
            raise InputError(tr("working days only move the dates, so give a start date with them (--start)."))
        self._working_days = settings.working_days if working_days is None else working_days
        self._when = ["visit", "at", *(["date"] if self.dating else [])]
        level = ["level"] if plan.levels else []
        self.keys = [*self._when, "interval", *level, "hours", "person_hours", "money", "eco"]
        self.keys += ["printed_date"] if self.dating else []  # By it, a reader tells that `date` was edited.

    @cached_property
    def dates(self) -> list[PrintedDate]:
        """Empty where the plan is not dated."""
        if self.dating is None:
            return []
        model, schedule, (start, per_year) = model_of(self.problem), self.plan.schedule, self.dating
        planned = (
            planned_days(model, schedule) if model.settings.start else [self.dating.date_of(at) for at, _ in schedule]
        )
        if self._working_days is None:
            return [PrintedDate(day, day) for day in planned]
        try:
            working = weekdays(self._working_days)
        except ValueError as error:
            raise InputError(Fault(str(error), field="working_days")) from None
        return on_working_days(model, schedule, planned, start, per_year / DAYS_A_YEAR, working)

    @cached_property
    def visits(self) -> list[dict[str, Any]]:
        """Each visit's `keys`. `hours` is how long the equipment stands, and money is not discounted."""
        costs, schedule, names = model_of(self.problem).costs, self.plan.schedule, self.problem.repair_names
        scopes = [list(map(set(visit.scope).__contains__, names)) for visit in schedule]
        work = costs.work(np.array(scopes, dtype=bool).reshape(-1, len(names)))
        money, _, eco = costs.visit_cost(work).T
        columns = {
            "visit": range(1, len(schedule) + 1),
            "at": [visit.at for visit in schedule],
            "date": [each.day for each in self.dates],
            "printed_date": [each.day for each in self.dates],
            "interval": list(intervals(schedule)),
            "level": visit_levels(self.problem, self.plan) if self.plan.levels else [],
            "hours": costs.standing_hours(work).tolist(),
            "person_hours": work.person_hours.tolist(),
            "money": money.tolist(),
            "eco": eco.tolist(),
        }
        return [{key: columns[key][index] for key in self.keys} for index in range(len(schedule))]

    @cached_property
    def tasks(self) -> list[list[Task]]:
        """For each visit, its operations and then its repairs."""
        repairs = {repair.name: repair for repair in self.problem.all_repairs}
        users = [(operation, set(self.problem.users(operation))) for operation in self.problem.operations]

        def of(scope: tuple[str, ...]) -> Iterator[Task]:
            for operation, needing in users:
                if present := tuple(name for name in scope if name in needing):
                    yield Task(operation, 1 if operation.shared else len(present), present)
            yield from (Task(repairs[name], 1, (name,)) for name in scope)

        return [list(of(visit.scope)) for visit in self.plan.schedule]

    def records(self) -> list[dict[str, Any]]:
        """The visits in full, for a document."""
        return [
            facts | {"scope": list(visit.scope), "operations": _operations(tasks), "resources": _resources(tasks)}
            for facts, visit, tasks in zip(self.visits, self.plan.schedule, self.tasks, strict=True)
        ]

    def schedule_table(self) -> Table:
        pairs = zip(self.visits, self.plan.schedule, strict=True)
        rows = [[*facts.values(), SEPARATOR.join(visit.scope)] for facts, visit in pairs]
        return Table(tr_in("sheet", "Schedule"), [*self.keys, "scope"], rows)

    def operations_table(self) -> Table:
        rows: list[list[Cell]] = []
        for when, tasks in self._dated_tasks():
            for repair, times, elements in tasks:
                name = repair.name if isinstance(repair, Operation) else tr(OWN_REPAIR)
                hours = times * repair.hours
                amounts = [times, hours, repair.crew, hours * repair.crew, times * repair.cost]
                rows.append([*when, name, *amounts, SEPARATOR.join(elements)])
        columns = ["operation", "times", "hours", "crew", "person_hours", "materials", "elements"]
        return Table(tr("Operations"), [*self._when, *columns], rows)

    def resources_table(self) -> Table:
        units = {resource.name: resource.unit for resource in self.problem.resources}
        rows = [
            [*when, name, volume, units[name]]
            for when, tasks in self._dated_tasks()
            for name, volume in _resources(tasks).items()
        ]
        return Table(tr("Resources"), [*self._when, "resource", "volume", "counted_in"], rows)

    def totals_table(self) -> Table:
        """What the visits take in all, for ordering and budgeting. Failures come on top."""
        rows: list[list[Cell]] = [
            [name, sum(facts[key] for facts in self.visits), unit]
            for name, key, unit in (
                (tr("Downtime"), "hours", tr("h")),
                (tr("Labour"), "person_hours", tr("person-h")),
                (tr("Money"), "money", self.problem.settings.currency),
            )
            if stated(self.problem, [key])
        ]
        used = _resources([task for tasks in self.tasks for task in tasks])
        rows += [[one.name, used[one.name], one.unit] for one in self.problem.resources if one.name in used]
        return Table(
            tr("All visits together, without failures or discounting"), [tr("Item"), tr("Amount"), tr("Unit")], rows
        )

    def _dated_tasks(self) -> Iterator[tuple[list[Cell], list[Task]]]:
        return zip(([facts[key] for key in self._when] for facts in self.visits), self.tasks, strict=True)


def _operations(tasks: list[Task]) -> list[str]:
    return [task.repair.name for task in tasks if isinstance(task.repair, Operation)]


def _resources(tasks: list[Task]) -> dict[str, float]:
    volumes: defaultdict[str, float] = defaultdict(float)
    for repair, times, _ in tasks:
        for name, volume in repair.resources.items() if isinstance(repair, Operation) else ():
            volumes[name] += times * volume
    return {name: volume for name, volume in volumes.items() if volume}

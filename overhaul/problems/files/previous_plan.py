"""Reading an old work plan for a problem whose start may have moved since."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from overhaul.errors import Fault, InputError
from overhaul.problems.files.changed_dates import is_dated_from_start, usage_on
from overhaul.problems.files.schedule_file import read_visits, schedule_of
from overhaul.problems.files.unit_rows import for_each_machine, machine_tables
from overhaul.problems.model import Grid
from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousPlan, PreviousVisit
from overhaul.tables.layout import warn
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.typed import TypedTable
from overhaul.translation import tr


class _MachinePlan(NamedTuple):
    visits: list[PreviousVisit]
    past_visits: int = 0
    moved_days: float | None = None


def load_previous(problem: Problem, source: Any, options: ReadOptions = NO_OPTIONS) -> PreviousPlan:
    """`source` is what `load_schedule` takes, a `Plan`, or a plan's schedule. Nothing is frozen yet."""
    table = read_visits(problem, _as_rows(source), options)
    machines = machine_tables(problem, table)
    if problem.settings.start and "date" in table:
        same_start = is_dated_from_start(machines.values(), "printed_date" if "printed_date" in table else "date")
        plans = for_each_machine(machines, partial(_dated, same_start))
    else:
        if problem.settings.start and len(table):
            warn(
                table.fault(
                    tr(
                        "the old plan has no dates, so its usages are counted from {start}.",
                        start=problem.settings.start,
                    )
                )
            )
        plans = for_each_machine(machines, _undated)
    moves = [plan.moved_days for plan in plans.values() if plan.moved_days is not None]
    return PreviousPlan(
        visits=tuple(visit.model_copy(update={"unit": name}) for name, plan in plans.items() for visit in plan.visits),
        past_visits=sum(plan.past_visits for plan in plans.values()),
        moved_days=max(round(median(moves or [0])), 0),
    )


def check_freezing(problem: Problem, has_previous: bool, freeze_days: float) -> None:
    if freeze_days and not has_previous:
        raise InputError(
            Fault(tr("it keeps visits of an old plan, so give that too, with --from."), field="freeze_days")
        )
    if freeze_days and not problem.units and not problem.settings.usage_per_year:
        raise InputError(
            Fault(tr("days need the setting usage_per_year, which turns them into usage."), field="freeze_days")
        )


def _as_rows(source: Any) -> Any:
    source = getattr(source, "schedule", source)
    if isinstance(source, Mapping) and "schedule" not in source:
        return [{"unit": name} | row for name, visits in source.items() for row in _as_rows(tuple(visits))]
    if isinstance(source, list | tuple):
        return [{"at": row[0], "scope": list(row[1])} if isinstance(row, tuple) else row for row in source]
    return source


def _undated(problem: Problem, table: TypedTable) -> _MachinePlan:
    within = [index for index, at in enumerate(table["at"]) if at is None or at < problem.settings.horizon]
    schedule, doubts = schedule_of(problem, table.only(within))
    for doubt in doubts[:1]:
        warn(doubt)
    return _MachinePlan([PreviousVisit(at=at, scope=scope) for at, scope in schedule])


def _dated(same_start: bool, problem: Problem, table: TypedTable) -> _MachinePlan:
    """The depot lives by the dates. `at` counts only where it is from the same start, and the date is as printed."""
    settings, grid = problem.settings, Grid.of(problem)
    table.check(
        *(
            table.fault(tr("a date is needed here."), index, "date")
            for index, day in enumerate(table["date"])
            if not day
        )
    )
    days: list[date] = [moment.date() for moment in table["date"]]
    as_printed = [
        not printed or printed.date() == day for day, printed in zip(days, table["printed_date"], strict=True)
    ]
    usages = [
        at if same_start and at is not None and is_as_printed else usage_on(problem, day)
        for at, day, is_as_printed in zip(table["at"], days, as_printed, strict=True)
    ]
    within = [index for index, at in enumerate(usages) if 0 < at < settings.horizon]
    rows = table.only(within)
    rows.values = {"at": [usages[index] for index in within], "scope": rows["scope"]}
    day_of = {grid.snap(usages[index]): days[index] for index in within}
    visits = [PreviousVisit(at=at, scope=scope, date=day_of[at]) for at, scope in schedule_of(problem, rows)[0]]
    # The earliest visit shows the move best, since a changed usage_per_year has had little effect by then.
    pairs = [(old, new) for old, new in zip(table["at"], usages, strict=True) if old is not None]
    moved = (min(pairs)[0] - min(pairs)[1]) / settings.usage_per_day if pairs else None
    return _MachinePlan(visits, sum(at <= 0 for at in usages), moved)

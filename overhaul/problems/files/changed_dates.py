"""Following the dates that a user has changed in a work plan.

A work plan holds each date twice. Where `date` is no longer `printed_date`, it was the date that was edited, not `at`.
"""

from collections.abc import Iterable
from datetime import date
from statistics import median

from overhaul.errors import Fault, InputError
from overhaul.problems.model import Grid
from overhaul.problems.model.calendar import day_at, usage_at
from overhaul.problems.schema import Problem
from overhaul.problems.schema.weekdays import weekdays
from overhaul.tables.typed import TypedTable
from overhaul.translation import tr

_WEEK = 7  # By up to so many days, working days may have moved two dates against each other.


def is_dated_from_start(machines: Iterable[tuple[Problem, TypedTable]], column: str = "printed_date") -> bool:
    """Whether most dates are those that the problem gives for `at`. If nothing can be compared, they are."""
    fits = [
        _fits(problem, at, moment.date())
        for problem, table in machines
        for at, moment in zip(table["at"], table[column], strict=True)
        if problem.settings.start and moment and at is not None
    ]
    return 2 * sum(fits) >= len(fits)


def _fits(problem: Problem, at: float, printed: date) -> bool:
    if not 0 <= at <= problem.settings.horizon:
        return False
    day = day_at(problem.settings, at)
    is_day_off = day.weekday() not in weekdays(problem.settings.working_days or "mon-fri")
    return printed == day or (is_day_off and abs((printed - day).days) < _WEEK)


def follow_dates(problem: Problem, table: TypedTable) -> list[Fault]:
    """Put the usage of each changed date into the table's `at`. Returns what to tell the user."""
    if not all(name in table for name in ("at", "date", "printed_date")):
        return []
    days, printed = ([moment and moment.date() for moment in table[name]] for name in ("date", "printed_date"))
    usages, told = list(table["at"]), []
    pairs = [(day, at) for day, at in zip(printed, usages, strict=True) if day and at is not None]
    for index, (day, old_day, at) in enumerate(zip(days, printed, table["at"], strict=True)):
        if day is None or (at is not None and day == old_day):
            continue
        if problem.settings.start:
            if at is not None and 0 <= at <= problem.settings.horizon and day_at(problem.settings, at) == day:
                continue
            usages[index] = usage_on(problem, day)
        elif old_day and at is not None:
            if (pace := _usage_per_day(problem, pairs)) is None:
                message = tr("a changed date needs usage_per_year in the problem's settings. Add it, or change 'at'.")
                raise InputError(table.fault(message, index, "date"))
            usages[index] = at + (day - old_day).days * pace
        else:
            continue
        if not 0 < usages[index] < problem.settings.horizon:
            raise InputError(
                table.fault(tr("{day} is not after the plan's start and before its end.", day=day), index, "date")
            )
        message = tr(
            "the date was changed to {day}, so this visit is evaluated at {usage:.6g}, which falls then.",
            day=day,
            usage=usages[index],
        )
        told.append(table.fault(message, index, "date"))
    table.values = {name: cells for name, cells in table.values.items() if name != "date"} | {"at": usages}
    if told:
        table.values.pop("interval", None)
    return told


def usage_on(problem: Problem, day: date) -> float:
    """The first grid point on that day, if there is one; else the start of the day. The problem has a `start`."""
    settings, points = problem.settings, Grid.of(problem).points[1:-1]
    begins = usage_at(settings, day)
    near = points[abs(points - begins) <= settings.usage_per_day].tolist()
    return next((point for point in near if day_at(settings, point) == day), begins)


def _usage_per_day(problem: Problem, pairs: list[tuple[date, float]]) -> float | None:
    """The problem's, unless the printed dates show that the plan was dated at another pace."""
    stated = problem.settings.usage_per_day if problem.settings.usage_per_year else None
    (first_day, first_at), span = min(pairs), (max(pairs)[0] - min(pairs)[0]).days
    if span <= _WEEK:
        return stated
    shown = median((at - first_at) / days for day, at in pairs if 2 * (days := (day - first_day).days) >= span)
    if stated and abs(shown / stated - 1) <= 2 * _WEEK / span:
        return stated
    return shown if shown > 0 else None

"""A schedule from a table of `at` (or `interval`) and `scope`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike
from overhaul.input_model import InputModel
from overhaul.problems.files.changed_dates import follow_dates, is_dated_from_start, usage_on
from overhaul.problems.files.draft import Spelling
from overhaul.problems.files.synonyms import COLUMNS
from overhaul.problems.files.unit_rows import UNIT_COLUMNS, MachineTables, for_each_machine, machine_tables
from overhaul.problems.files.units import table_unit_warnings
from overhaul.problems.model import Grid, Schedule, make_schedule
from overhaul.problems.model.calendar import day_at
from overhaul.problems.model.schedule import MAX_VISITS, visit_faults
from overhaul.problems.schema import Problem
from overhaul.problems.schema.names import ALL
from overhaul.quantities import Usage
from overhaul.tables.columns import Column, columns_of
from overhaul.tables.layout import warn
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.options import ReadOptions
from overhaul.tables.reading import read_table
from overhaul.tables.text import phrases
from overhaul.tables.typed import TypedTable
from overhaul.translation import in_problems_language, tr, translations_in


class _Row(InputModel):
    at: Usage | None = None
    interval: Usage | None = None


# What work plans and visits.csv hold besides.
_EXTRAS = phrases("visit, level, hours, person_hours, money, time, eco, operations, resources, bitmask")
_COLUMNS = (
    *columns_of(_Row, COLUMNS),
    Column("scope", "list", COLUMNS["scope"], required=True),
    Column("schedule", "text", COLUMNS["schedule"]),
    Column("date", "date", ["дата"]),
    Column("printed_date", "date"),
    *(Column(name, "ignored", COLUMNS.get(name, ())) for name in _EXTRAS),
)
_MOST_DOUBTS = 10


@in_problems_language
def load_schedule(
    problem: Problem,
    source: PathLike | Iterable[Mapping[str, Any]],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Any:
    """Read a schedule. `at` outranks `interval`, and both outrank `date`, which needs a problem with a `start`.

    In a work plan, a `date` that was changed is followed, with a warning that says so.
    A fleet's rows also name their `unit`, and its schedule maps each unit's name to its visits.

    Args:
        problem: The problem whose repairs the schedule names.
        source: A file, such as a work plan, or a list of mappings with `at` (or `interval`) and `scope`.
        encoding: As for `load`.
        decimal: As for `load`.
        dates: As for `load`.
    """
    table = read_visits(problem, source, ReadOptions(encoding, decimal, dates))
    machines = machine_tables(problem, table)
    doubts = _other_start(machines)
    read = for_each_machine(machines, schedule_of)
    for warning in [*doubts, *(doubt for _, more in read.values() for doubt in more)][:_MOST_DOUBTS]:
        warn(warning)
    return {name: schedule for name, (schedule, _) in read.items()} if problem.units else read[""][0]


def read_visits(problem: Problem, source: Any, options: ReadOptions) -> TypedTable:
    """The table of one schedule, with its rows not yet checked."""
    columns = [_in_every_language(column) for column in (*_COLUMNS, *(UNIT_COLUMNS if problem.units else ()))]
    names = (*translations_in("sheet", "Schedule"), "visits", *COLUMNS["schedule"])
    table = read_table(source, columns, options, name="schedule", synonyms=names)
    if not problem.settings.start and not ("printed_date" in table and "at" in table):  # Then dates are only labels.
        table.values.pop("date", None)
        table.faults = [fault for fault in table.faults if fault.field != "date"]
    _check_whole(table, MAX_VISITS * max(len(problem.units), 1))
    for warning in table_unit_warnings(table, _Row, problem.settings):
        warn(warning)
    return table


def _in_every_language(column: Column) -> Column:
    return replace(column, synonyms=[*translations_in("heading", column.name), *column.synonyms])


def _other_start(machines: MachineTables) -> list[Fault]:
    if is_dated_from_start(machines.values()):
        return []
    problem, table = next(iter(machines.values()))
    message = tr(
        "these dates do not follow from the problem's start, {start}, and its usage_per_year. Only 'at' is used, "
        "counted from that start. To go on from an older work plan, give it to optimize with --from.",
        start=problem.settings.start,
    )
    return [table.fault(message, name="date")]


def schedule_of(problem: Problem, table: TypedTable) -> tuple[Schedule, list[Fault]]:
    """Also what to warn of."""
    spelling, grid, followed = Spelling(problem.repair_names), Grid.of(problem), follow_dates(problem, table)
    stated = [name for name in ("at", "interval", "date") if name in table] or ["at"]
    column = next((name for name in stated if any(cell is not None for cell in table[name])), stated[0])
    faults, visits = _usage_faults(table, column), []
    usages = _usages(problem, table, column)
    blamed = {(fault.row, fault.field) for fault in (*table.faults, *faults)}
    for index, (at, scope) in enumerate(zip(usages, table["scope"], strict=True)):
        names = spelling.of_list(scope or [])
        visits.append((grid.snap(at or 0.0), problem.names if names == [ALL] else names))
        for fault in visit_faults(problem, *visits[-1]) if len(faults) <= MAX_FAULTS else ():
            placed = table.fault(fault.message, index, column if fault.field == "at" else fault.field)
            faults += [placed] if (placed.row, placed.field) not in blamed else []
    table.check(*faults)
    stale = [*_stale_intervals(table), *_stale_dates(problem, table, usages, column)]
    return make_schedule(problem, visits), [*followed, *stale]


def _check_whole(table: TypedTable, most: int) -> None:
    """Refuse a table that is not one schedule, before its rows are looked at."""
    if (count := len(set(table["schedule"]) - {None})) > 1:
        message = tr(
            "it holds {count} schedules. Keep the rows of one, or choose one with `overhaul pick`.", count=count
        )
        raise InputError(table.fault(message, name="schedule"))
    if len(table) > most:
        raise InputError(table.fault(tr("it has {count:,} visits; the most is {most:,}.", count=len(table), most=most)))
    if not any(name in table for name in ("at", "interval", "date")) and (len(table) or not table.sheet.keyed):
        table.check(
            table.fault(tr("a schedule needs the column 'at' or 'interval', or 'date' if the problem has a start."))
        )
    if table.absent:
        table.check()


def _usages(problem: Problem, table: TypedTable, column: str) -> list[float]:
    if column == "date":
        return [usage_on(problem, moment.date()) if moment else 0.0 for moment in table["date"]]
    usages = [usage or 0.0 for usage in table[column]]
    return usages if column == "at" else list(accumulate(usages))


def _usage_faults(table: TypedTable, column: str) -> list[Fault]:
    faults, unread = [], {fault.row for fault in table.faults if fault.field == column}
    for index, usage in enumerate(table[column]):
        if usage is None and (fault := table.fault(tr("a value is needed here."), index, column)).row not in unread:
            faults.append(fault)
        elif usage is not None and column == "interval" and usage < 0:
            faults.append(table.fault(tr("{usage:.12g} must be at least 0.", usage=usage), index, column))
    return faults


def _stale_intervals(table: TypedTable) -> list[Fault]:
    """Someone who edits an interval in a work plan, and not `at`, should hear that it changes nothing."""
    usages = table["at"]
    for index, (before, at, interval) in enumerate(zip([0.0, *usages], usages, table["interval"], strict=False)):
        if None not in (before, at, interval) and abs(at - before - interval) > 1e-6 * at:
            message = tr(
                "{interval:.12g} is not the gap before the visit at {at:.12g}. Only 'at' is used.",
                interval=interval,
                at=at,
            )
            return [table.fault(message, index, "interval")]
    return []


def _stale_dates(problem: Problem, table: TypedTable, usages: list[float], column: str) -> list[Fault]:
    """Likewise for a date, in a table that cannot show which of the two was edited."""
    for index, (at, moment) in enumerate(zip(usages, table["date"], strict=True)):
        if moment and moment.date() != (day := day_at(problem.settings, at)):
            message = tr(
                "only {column!r} is used, and the visit at {at:.12g} falls on {day}. To go by dates, remove the "
                "columns 'at' and 'interval'.",
                column=column,
                at=at,
                day=day,
            )
            return [table.fault(message, index, "date")]
    return []

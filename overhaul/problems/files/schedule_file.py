"""A schedule from a table of `at` (or `interval`) and `scope`."""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike
from overhaul.input_model import InputModel
from overhaul.problems.files.draft import Spelling
from overhaul.problems.files.synonyms import COLUMNS
from overhaul.problems.files.units import table_unit_warnings
from overhaul.problems.model import Grid, Schedule, make_schedule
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


class _Row(InputModel):
    at: Usage | None = None
    interval: Usage | None = None


# What work plans and visits.csv hold besides.
_EXTRAS = phrases("visit, date, level, hours, person_hours, money, time, eco, operations, resources, bitmask")
_COLUMNS = (
    *columns_of(_Row, COLUMNS),
    Column("scope", "list", COLUMNS["scope"], required=True),
    Column("schedule", "text", COLUMNS["schedule"]),
    *(Column(name, "ignored", COLUMNS.get(name, ())) for name in _EXTRAS),
)


def load_schedule(
    problem: Problem,
    source: PathLike | Iterable[Mapping[str, Any]],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Schedule:
    """Read a schedule. `at` outranks `interval`.

    Args:
        problem: The problem whose elements the schedule names.
        source: A file, such as a work plan, or a list of mappings with `at` (or `interval`) and `scope`.
        encoding: As for `load`.
        decimal: As for `load`.
        dates: As for `load`.
    """
    options = ReadOptions(encoding, decimal, dates)
    table = read_table(source, _COLUMNS, options, name="schedule", synonyms=("visits", *COLUMNS["schedule"]))
    _check_whole(table)
    spelling, grid = Spelling(problem.names), Grid.of(problem)
    column = "at" if any(at is not None for at in table["at"]) or "interval" not in table else "interval"
    faults, visits = _usage_faults(table, column), []
    usages = table["at"] if column == "at" else accumulate(gap or 0.0 for gap in table["interval"])
    blamed = {(fault.row, fault.field) for fault in (*table.faults, *faults)}
    for index, (at, scope) in enumerate(zip(usages, table["scope"], strict=True)):
        names = spelling.of_list(scope or [])
        visits.append((grid.snap(at or 0.0), problem.names if names == [ALL] else names))
        for fault in visit_faults(problem, *visits[-1]) if len(faults) <= MAX_FAULTS else ():
            placed = table.fault(fault.message, index, column if fault.field == "at" else fault.field)
            faults += [placed] if (placed.row, placed.field) not in blamed else []
    table.check(*faults)
    for warning in (*table_unit_warnings(table, _Row, problem.settings), *_stale_intervals(table)):
        warn(warning)
    return make_schedule(problem, visits)


def _check_whole(table: TypedTable) -> None:
    """Refuse a table that is not one schedule, before its rows are looked at."""
    if (count := len(set(table["schedule"]) - {None})) > 1:
        message = f"it holds {count} schedules. Keep the rows of one, or choose one with `overhaul pick`."
        raise InputError(table.fault(message, name="schedule"))
    if len(table) > MAX_VISITS:
        raise InputError(table.fault(f"it has {len(table):,} visits; the most is {MAX_VISITS:,}."))
    if "at" not in table and "interval" not in table and (len(table) or not table.sheet.keyed):
        table.check(table.fault("a schedule needs the column 'at' or 'interval'."))
    if table.absent:
        table.check()


def _usage_faults(table: TypedTable, column: str) -> list[Fault]:
    faults, unread = [], {fault.row for fault in table.faults if fault.field == column}
    for index, usage in enumerate(table[column]):
        if usage is None and (fault := table.fault("a value is needed here.", index, column)).row not in unread:
            faults.append(fault)
        elif usage is not None and column == "interval" and usage < 0:
            faults.append(table.fault(f"{usage:.12g} must be at least 0.", index, column))
    return faults


def _stale_intervals(table: TypedTable) -> list[Fault]:
    """Someone who edits an interval in a work plan, and not `at`, should hear that it changes nothing."""
    usages = table["at"]
    for index, (before, at, interval) in enumerate(zip([0.0, *usages], usages, table["interval"], strict=False)):
        if None not in (before, at, interval) and abs(at - before - interval) > 1e-6 * at:
            message = f"{interval:.12g} is not the gap before the visit at {at:.12g}. Only 'at' is used."
            return [table.fault(message, index, "interval")]
    return []

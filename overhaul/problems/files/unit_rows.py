"""The rows of a fleet's schedule file, divided among its units."""

from collections.abc import Callable
from typing import TypeVar

from overhaul.errors import InputError
from overhaul.problems.files.draft import Spelling
from overhaul.problems.files.synonyms import synonyms
from overhaul.problems.fleet import Fleet, fleet_of
from overhaul.problems.fleet.schedule import unknown_unit
from overhaul.problems.fleet.unit_problems import faults_of_unit
from overhaul.problems.schema import Problem
from overhaul.tables.columns import Column
from overhaul.tables.typed import TypedTable, raise_faults

UNIT_COLUMNS = (
    Column("unit", "text", synonyms("booked")["unit"], required=True),
    *(Column(name, "ignored") for name in ("last_day", "age")),  # A fleet's work plan holds these besides.
)

MachineTables = dict[str, tuple[Problem, TypedTable]]  # By the unit's name, which is "" for a single machine.
Value = TypeVar("Value")


def machine_tables(problem: Problem, table: TypedTable) -> MachineTables:
    if not problem.units:
        return {"": (problem, table)}
    fleet = fleet_of(problem)
    tables = _tables_by_unit(fleet, table)
    return {unit.name: (unit.problem, tables[unit.name]) for unit in fleet.units}


def for_each_machine(machines: MachineTables, read: Callable[[Problem, TypedTable], Value]) -> dict[str, Value]:
    """Raises the faults of all units together."""
    values, faults = {}, []
    for name, (problem, table) in machines.items():
        try:
            values[name] = read(problem, table)
        except InputError as error:
            if not name:
                raise
            faults += faults_of_unit(name, error)
    raise_faults(faults)
    return values


def _tables_by_unit(fleet: Fleet, table: TypedTable) -> dict[str, TypedTable]:
    """A table for every unit, whose faults still name the rows of the file. Raises for any cell that is wrong."""
    spelling, faults = Spelling(fleet.position), []
    indices: dict[str, list[int]] = {name: [] for name in fleet.position}
    for index, typed in enumerate(table["unit"]):
        if typed is not None and (name := spelling.of(typed)) in indices:
            indices[name].append(index)
        elif typed is not None:
            faults.append(table.fault(unknown_unit(fleet, typed), index, "unit"))
    table.check(*faults)
    return {name: table.only(own) for name, own in indices.items()}

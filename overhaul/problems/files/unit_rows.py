"""The rows of a fleet's schedule file, divided among its units."""

from dataclasses import replace

from overhaul.problems.files.draft import Spelling
from overhaul.problems.files.synonyms import synonyms
from overhaul.problems.fleet import Fleet
from overhaul.problems.fleet.schedule import unknown_unit
from overhaul.tables.columns import Column
from overhaul.tables.typed import TypedTable

UNIT_COLUMNS = (
    Column("unit", "text", synonyms("booked")["unit"], required=True),
    *(Column(name, "ignored") for name in ("last_day", "age")),  # A fleet's work plan holds these besides.
)


def tables_by_unit(fleet: Fleet, table: TypedTable) -> dict[str, TypedTable]:
    """A table for every unit, whose faults still name the rows of the file. Raises for any cell that is wrong."""
    spelling, faults = Spelling(fleet.position), []
    indices: dict[str, list[int]] = {name: [] for name in fleet.position}
    for index, typed in enumerate(table["unit"]):
        if typed is not None and (name := spelling.of(typed)) in indices:
            indices[name].append(index)
        elif typed is not None:
            faults.append(table.fault(unknown_unit(fleet, typed), index, "unit"))
    table.check(*faults)
    return {
        name: replace(
            table,
            rows=[table.rows[index] for index in own],
            values={column: [cells[index] for index in own] for column, cells in table.values.items()},
        )
        for name, own in indices.items()
    }

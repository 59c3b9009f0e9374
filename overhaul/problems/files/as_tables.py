"""A problem as the plain data and the tables that its files hold. What is left at its default is left out."""

from typing import Any

from overhaul.input_model import InputModel
from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.schema import Operation, Problem
from overhaul.problems.schema.tables import TABLES
from overhaul.tables.columns import REMARKS
from overhaul.tables.table import Cell, Table
from overhaul.tables.text import folded

BESIDE_TABLES = ("format", "name", "note")  # In sheets, these are settings.


def problem_document(problem: Problem) -> dict[str, Any]:
    stated = problem.model_dump(mode="json", exclude_defaults=True, exclude={"previous"})
    document: dict[str, Any] = {"format": problem.format, **stated}
    document["elements"] = [{"name": row["name"]} | row for row in document["elements"]]
    return _with_whole_numbers(document)


def problem_tables(problem: Problem) -> list[Table]:
    document = problem_document(problem)
    settings = {key: document[key] for key in BESIDE_TABLES if key in document} | document["settings"]
    settings |= {"start": problem.settings.start} if problem.settings.start else {}  # As a date, not as text.
    tables = [Table("settings", ("setting", "value"), list(settings.items()))]
    return tables + [_table(name, problem) for name in TABLES if name in document and name != "settings"]


def column_order(model: type[InputModel]) -> list[str]:
    """The fields that are columns, a name first."""
    names = [name for name in model.model_fields if name != "resources"]
    return sorted(names, key=lambda name: name != "name") if issubclass(model, OptionalLawSpec) else names


def resource_column(name: str) -> str:
    """The heading that always stands for a resource, even one that is called `cost`."""
    return f"resources.{name}"


def _table(name: str, problem: Problem) -> Table:
    items = problem.rows(name)
    stated = {key for item in items for key in item.model_dump(exclude_defaults=True)}
    stated.add("price")  # A CSV file of names alone would not show what divides its cells.
    columns = [column for column in column_order(TABLES[name].row) if column in stated]
    rows = [[_cell(getattr(item, column)) for column in columns] for item in items]
    if name == "operations":
        taken = REMARKS | {folded(column) for column in Operation.model_fields}
        for resource in (resource.name for resource in problem.resources):
            is_clear = folded(resource) not in taken and not resource.startswith(resource_column(""))
            columns.append(resource if is_clear else resource_column(resource))
            for row, operation in zip(rows, problem.operations, strict=True):
                row.append(operation.resources.get(resource))
    return Table(name, columns, rows)


def _cell(value: Any) -> Cell:
    if isinstance(value, tuple):
        return " | ".join(item if isinstance(item, str) else _list_number(item) for item in value)
    return value


def _list_number(number: float) -> str:
    """Written so that no reader could take its point for a thousands mark: 1.125 is 1.1250."""
    text = repr(number).removesuffix(".0")
    return f"{text}0" if text[-4:-3] == "." and text[-3:].isdigit() else text


def _with_whole_numbers(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _with_whole_numbers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_whole_numbers(item) for item in data]
    return int(data) if isinstance(data, float) and data.is_integer() and abs(data) < 2**53 else data

"""The two tables that come either as a list or as a matrix: dependencies and operations."""

import re
from dataclasses import dataclass, replace
from typing import Any

from overhaul.errors import Fault, suggestion
from overhaul.problems.files.as_tables import resource_column
from overhaul.problems.files.draft import Draft, Spelling
from overhaul.problems.files.synonyms import synonyms
from overhaul.problems.schema.rows import Dependency, Operation
from overhaul.tables.cells import unguarded
from overhaul.tables.columns import REMARKS, Column, Headings, columns_of
from overhaul.tables.layout import find_header, top_rows, warn
from overhaul.tables.options import ReadOptions
from overhaul.tables.reading import read_table
from overhaul.tables.sheet import Sheet
from overhaul.tables.text import folded, quoted
from overhaul.tables.typed import TypedTable
from overhaul.translation import tr

_LABEL, _MARK = "row label", "elements."
_DIAGONAL_MARKS = ("x", "х", "×", "*")


@dataclass
class _Gathered(TypedTable):
    """A list whose rows were gathered from cells here and there, each of which is a (table, row, column)."""

    origins: tuple[tuple[TypedTable, int, str | None], ...] = ()

    def fault(self, message: str, index: int | None = None, name: str | None = None) -> Fault:
        if index is None:
            return self.sheet.fault(message)
        table, row, column = self.origins[index]
        return replace(table.fault(message, row, column or name), field=name)


def read_dependencies(draft: Draft, sheet: Sheet, elements: Spelling, options: ReadOptions) -> None:
    columns = columns_of(Dependency, synonyms("dependencies"))
    _, score = find_header(sheet, Headings(columns))
    if score < 2 and (matrix_top := _row_of_names(sheet, elements)) is not None:
        _read_matrix(draft, sheet, matrix_top, elements, options)
        return
    table = draft.tables["dependencies"] = read_table(sheet, columns, options)
    draft.data["dependencies"] = table.records()


def _read_matrix(draft: Draft, sheet: Sheet, top: int, elements: Spelling, options: ReadOptions) -> None:
    sheet, corner = _labelled(sheet, top, _LABEL)
    rows_are = _rows_of_matrix(sheet, top, corner)
    table = read_table(sheet, [Column(_LABEL, required=True)], options, others="share")
    draft.faults += [fault for fault in table.faults if not _marks_diagonal(fault, table, elements)]
    labels = [elements.of(label) if label else None for label in table[_LABEL]]
    strangers = [(row, _LABEL, label) for row, label in enumerate(labels)]
    for row, column, name in [*strangers, *((None, header, elements.of(header)) for header in table.others)]:
        if name and name not in elements.names:
            message = tr("{name} is not an element.{hint}", name=quoted(name), hint=suggestion(name, elements.names))
            draft.faults.append(replace(table.fault(message, row, column), field=None))
    links, origins = [], []
    for row, label in enumerate(labels):
        for header in table.others:
            pair = (label, elements.of(header))
            if table[header][row] and pair[0] != pair[1] and all(name in elements.names for name in pair):
                dependent, primary = pair if rows_are == "dependent" else reversed(pair)
                links.append({"primary": primary, "dependent": dependent, "probability": table[header][row]})
                origins.append((table, row, header))
    draft.data["dependencies"], draft.tables["dependencies"] = links, _Gathered(sheet, origins=tuple(origins))


def _marks_diagonal(fault: Fault, table: TypedTable, elements: Spelling) -> bool:
    if fault.row is None or fault.field not in table.others:
        return False
    cells = table.sheet.rows[fault.row - 1]
    label, cell = (unguarded(cells[table.positions[name]], table.sheet) for name in (_LABEL, fault.field))
    return elements.of(label) == elements.of(fault.field) and cell.casefold() in _DIAGONAL_MARKS


def _rows_of_matrix(sheet: Sheet, top: int, corner: str) -> str:
    """What the rows are. The corner says so, as "dependent" or "dependent \\ primary"."""
    headings = Headings(columns_of(Dependency, synonyms("dependencies"))[:2])
    if column := headings.find(re.split(r"[\\/↓]", corner)[0])[0]:
        return column.name
    message = tr(
        "its rows are read as dependents and its columns as primary failures. To say which the rows are, write "
        "'dependent' or 'primary' in the corner."
    )
    warn(sheet.fault(message, top))
    return "dependent"


def read_operations(draft: Draft, sheets: list[Sheet], elements: Spelling, options: ReadOptions) -> None:
    """The list of operations and the repair card. Rows of one name in the two are one operation."""
    resources = [row["name"] for row in draft.data.get("resources", ()) if "name" in row]
    operations: list[dict[str, Any]] = []
    origins = []
    for sheet in sheets:
        table = _operations_table(sheet, resources, elements, options)
        draft.faults += table.faults
        earlier = {row["name"]: row for row in operations if "name" in row}
        spelling = Spelling(earlier)
        for index, cells in enumerate(table.records()):
            row = _operation(cells, resources, elements)
            if same := earlier.get(spelling.of(row.get("name", ""))):
                draft.faults += [table.fault(message, index, key) for key, message in _merge(row, into=same)]
            else:
                operations.append(row)
                origins.append((table, index, None))
        draft.tables["operations"] = _Gathered(sheet, absent=table.absent, origins=tuple(origins))
    draft.data["operations"] = operations


def _merge(row: dict[str, Any], into: dict[str, Any]) -> list[tuple[str, str]]:
    """Returns the fields in which the two disagree."""
    return [
        (
            key,
            tr(
                "{value} differs from {other} in the table of operations.", value=quoted(value), other=quoted(into[key])
            ),
        )
        for key, value in row.items()
        if key != "name" and into.setdefault(key, value) != value
    ]


def _operations_table(sheet: Sheet, resources: list[str], elements: Spelling, options: ReadOptions) -> TypedTable:
    own = [replace(c, required=c.name == "name") for c in columns_of(Operation, synonyms("operations"))]
    volumes = [Column(resource_column(name), "number", [name]) for name in resources]
    top, _ = find_header(sheet, headings := Headings(own))
    headed = {column.name for cell in sheet.rows[top] if (column := headings.find(unguarded(cell, sheet))[0])}
    if headed >= {"name", "elements"}:
        return read_table(sheet, [*volumes, *own], options)
    first = _first_name_in_a_column(sheet, elements)
    if first and _row_of_names(sheet, elements, least=2) is None:  # A card with the elements down its side.
        top = _card_header(sheet, *first)
        sheet = _with_heading(sheet, top, first[1], "name").turned(top)
        sheet = replace(sheet, rows=[() if folded(str(row[0])) in REMARKS else row for row in sheet.rows])
    elif "name" not in headed and (names_top := _row_of_names(sheet, elements)) is not None:
        sheet = _labelled(sheet, names_top, "name")[0]
    marks = [Column(_MARK + name, "flag", [name]) for name in elements.names]
    return read_table(sheet, [*volumes, *marks, *own], options)


def _operation(cells: dict[str, Any], resources: list[str], elements: Spelling) -> dict[str, Any]:
    row = {key: value for key, value in cells.items() if key in Operation.model_fields}
    marked = [key.removeprefix(_MARK) for key, value in cells.items() if key.startswith(_MARK) and value]
    if members := elements.of_list(row.get("elements", [])) + marked:
        row["elements"] = members
    if volumes := {name: cells[resource_column(name)] for name in resources if resource_column(name) in cells}:
        row["resources"] = volumes
    return row


def _row_of_names(sheet: Sheet, elements: Spelling, least: int = 1) -> int | None:
    """The first row in which elements head columns."""
    for index, cells in top_rows(sheet):
        if sum(elements.of(text) in elements.names for text in cells.values()) >= least:
            return index
    return None


def _first_name_in_a_column(sheet: Sheet, elements: Spelling) -> tuple[int, int] | None:
    """Where the elements begin, if they label rows: the first of them has a header above it, and no label before it."""
    headed = False
    for index, cells in top_rows(sheet):
        for position, text in cells.items():
            if elements.of(text) in elements.names:
                return (index, position) if headed else None
        headed = headed or len(cells) > 1 or min(cells) > 0
    return None


def _card_header(sheet: Sheet, first: int, left: int) -> int:
    """The first row with something to the right of the labels."""
    return next((index for index, cells in top_rows(sheet) if index < first and max(cells) > left), 0)


def _labelled(sheet: Sheet, top: int, heading: str) -> tuple[Sheet, str]:
    """The sheet with `heading` above the labels of its rows, and the corner's own text."""
    texts = [unguarded(cell, sheet) for cell in sheet.rows[top]]
    used = sorted({position for index, cells in top_rows(sheet) if index >= top for position in cells})
    left = next(p for p in used if p >= len(texts) or folded(texts[p]) not in REMARKS or p == used[-1])
    return _with_heading(sheet, top, left, heading), texts[left] if left < len(texts) else ""


def _with_heading(sheet: Sheet, row: int, column: int, heading: str) -> Sheet:
    header = [*sheet.rows[row], *[""] * (column + 1 - len(sheet.rows[row]))]
    header[column] = heading
    return replace(sheet, rows=[*[()] * row, header, *sheet.rows[row + 1 :]])

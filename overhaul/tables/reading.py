"""Reading a sheet as a table of known columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.tables.cells import CellReader, Misread, unguarded
from overhaul.tables.columns import NUMERIC, REMARKS, Column, Headings, Kind
from overhaul.tables.layout import Body, find_header, top_rows, warn
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.numerals import currencies_shown
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.sheet import Sheet, Unreadable
from overhaul.tables.sources import candidate_sheets
from overhaul.tables.text import folded, quoted
from overhaul.tables.two_row_header import with_joined_header
from overhaul.tables.typed import TypedTable
from overhaul.tables.units import Unit
from overhaul.translation import tr

_MISSPELT, _RESEMBLES = 0.75, 0.6  # How alike two headings are, from 0 to 1.
_NOT_MISSPELT = ("date", "code", "model", "stage", "state", "range", "post")  # Words in their own right.
_PAIR = (
    Column("setting", synonyms=("parameter", "key", "option", "name", "параметр", "налаштування", "показник", "назва")),
    Column("value", synonyms=("значення", "величина")),
)


def read_table(
    source: Any,
    columns: Sequence[Column],
    options: ReadOptions = NO_OPTIONS,
    *,
    name: str | None = None,
    synonyms: Sequence[str] = (),
    others: Kind | None = None,
) -> TypedTable:
    """Read a table. A file that cannot be opened raises; what is wrong inside it is left in the table's `faults`."""
    body = open_table(source, Headings(columns), options, [name, *synonyms] if name else [])
    return _Reading(body, columns, others).table_of(options)


def open_table(source: Any, headings: Headings, options: ReadOptions, names: Sequence[str]) -> Body:
    """The rows under the header that has the most of `headings`. Of several sheets, one with a name in `names` wins."""
    sheet = _best_sheet(candidate_sheets(source, options, names), headings, names[0] if names else None)
    if sheet.hidden_count:
        message = tr(
            "hidden rows are read like the others ({hidden_count:,} in all). To leave one out, delete it.",
            hidden_count=sheet.hidden_count,
        )
        warn(sheet.fault(message))
    return Body(*with_joined_header(sheet, find_header(sheet, headings)[0], headings))


def read_columns(body: Body, chosen: Mapping[int, tuple[Column, str, str]], options: ReadOptions) -> TypedTable:
    """Read the columns that the caller has found itself: at each position, a column, its heading and its unit."""
    reading = _Reading(body, [column for column, _, _ in chosen.values()], None)
    for position, (column, heading, unit) in chosen.items():
        reading.add(position, heading, column, unit)
    for position in range(len(body.header), body.width):
        if (row := body.first_filled(position)) is not None:
            reading.judge_headless(row, position)
    reading.read_cells(options)
    return reading.table


def read_settings(sheet: Sheet, columns: Sequence[Column], options: ReadOptions = NO_OPTIONS) -> TypedTable:
    """Read `setting` and `value` rows as a table of one row. The header may be missing, or the settings run across."""
    pair, rows = Headings(_PAIR), dict(top_rows(sheet))
    top, score = find_header(sheet, pair)
    if score == len(_PAIR):
        found = {
            column.name: position for position, text in reversed(rows[top].items()) if (column := pair.find(text)[0])
        }
        names, values, top = found["setting"], found["value"], top + 1
    elif find_header(sheet, Headings(columns))[1] > 1 and sum(len(cells) > 1 for cells in rows.values()) < 3:
        table = read_table(sheet, columns, options)
        table.faults += [table.fault(tr("only one row of values is expected."), 1)] if len(table) > 1 else []
        return table
    else:
        top = next((index for index, cells in rows.items() if len(cells) > 1), top)
        names, values = min(rows[top]), min(rows[top]) + 1
    turned = sheet.turned(top)
    turned = replace(turned, rows=[*turned.rows, *[()] * (max(names, values) + 1)])  # Either column may be empty.
    table = _Reading(Body(turned, names, [values]), columns, None).table_of(options)
    table.faults += _split_values(sheet, top, values)
    return table


def _split_values(sheet: Sheet, top: int, values: int) -> list[Fault]:
    """In a file divided by commas, `step,0,5` is three cells, and the last would go unnoticed."""
    return [
        sheet.fault(
            tr(
                "{whole},{fraction} is cut in two by its comma. Put it in quotation marks.",
                whole=row[values],
                fraction=row[values + 1],
            ),
            index,
            values,
        )
        for index, row in enumerate(sheet.rows[top:] if sheet.delimiter == "," else (), start=top)
        if len(row) > values + 1 and row[values][-1:].isdigit() and row[values + 1].strip().isdigit()
    ]


def _best_sheet(sheets: Sequence[Sheet], headings: Headings, name: str | None) -> Sheet:
    scores = [find_header(sheet, headings)[1] for sheet in sheets] if len(sheets) > 1 else [0]
    best = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
    if len(best) > 1:
        advice = tr("Name it {name!r}, or save it alone.", name=name) if name else tr("Please save it alone.")
        names = ", ".join(quoted(sheet.name) for sheet in best)
        raise InputError(
            Fault(tr("the table could be any of {names}. {advice}", names=names, advice=advice), best[0].file)
        )
    return best[0]


class _Reading:
    def __init__(self, body: Body, columns: Sequence[Column], others: Kind | None) -> None:
        self.body, self.sheet, self.columns, self.others = body, body.sheet, columns, others
        self.table = TypedTable(body.sheet, header_row=body.header_row)
        self.found: list[Column] = []
        self.unknown: dict[int, str] = {}
        self.reasons = {column.name: column.unread for column in columns if column.unread}
        self.unread = Headings([replace(column, unread="") for column in columns if column.unread])

    def table_of(self, options: ReadOptions) -> TypedTable:
        table = self.table
        self._match_headings()
        units = self.body.take_units({table.positions[c.name] for c in self.found if c.kind in NUMERIC})
        table.units |= {name: units[position] for name, position in table.positions.items() if position in units}
        meant = self._judge_unknown()
        self.body.keep_data(table.positions.values())
        self.read_cells(options)
        for column in self.columns:
            if column.required and column.name not in table and (table.rows or not self.sheet.keyed):
                table.absent.add(column.name)
                if column.name not in meant:
                    table.faults.append(table.fault(tr("this is required, but is missing."), name=column.name))
        return table

    def read_cells(self, options: ReadOptions) -> None:
        table = self.table
        table.rows = self.body.rows
        cells = [(column, self.body.column(table.positions[column.name])) for column in self.found]
        reader = CellReader(self.sheet, options, cells)
        for column, raw in cells:
            self._store(column, reader.read(column, raw, table.units[column.name]))
            if column.kind == "number":
                self._note_currency(column.name, currencies_shown(raw))

    def _match_headings(self) -> None:
        headings = Headings(self.columns)
        for position in range(self.body.width):
            cell = self.body.header[position] if position < len(self.body.header) else ""
            heading = unguarded(cell, self.sheet)
            column, unit = headings.find(heading)
            if isinstance(cell, Unreadable):
                self.table.faults.append(self._fault(cell.reason, position))
            elif column and column.kind != "ignored":
                self.add(position, heading, column, unit)
            elif not column and folded(heading) not in REMARKS:
                if heading and self.others:
                    self.add(position, heading, Column(heading, self.others), "%" if "%" in heading else "")
                else:
                    self.unknown[position] = heading
        known = {column.name for column in self.columns}
        self.table.others = [column.name for column in self.found if column.name not in known]

    def add(self, position: int, heading: str, column: Column, unit: str) -> None:
        table, name = self.table, column.name
        if name in table.positions and heading in self.reasons:  # As step_days is beside step.
            self.unknown[position] = heading
        elif name in table.positions:
            message = tr(
                "{heading} and {headers} both give {name!r}. Keep one of them.",
                heading=quoted(heading),
                headers=quoted(table.headers[name]),
                name=name,
            )
            table.faults.append(self._fault(message, position))
        else:
            if heading in self.reasons and heading != name and column.kind in NUMERIC:
                warn(
                    self._fault(
                        tr("{heading} is read as {name!r} in this format.", heading=quoted(heading), name=name),
                        position,
                    )
                )
            self.found.append(column)
            table.positions[name], table.headers[name], table.units[name] = position, heading, unit

    def _judge_unknown(self) -> set[str]:
        """Warn of unknown columns, or refuse them. Returns the columns that seem to be there, misspelt."""
        absent = Headings([c for c in self.columns if c.name not in self.table.positions and c.kind != "ignored"])
        meant, is_strict = set(), self.sheet.keyed or self.sheet.turned_from is not None
        for position, heading in islice(self.unknown.items(), MAX_FAULTS + 1):
            if (row := self.body.first_filled(position)) is None:
                continue
            if not heading:
                self.judge_headless(row, position)
                continue
            if column := self.unread.find(heading)[0]:
                warn(self._fault(tr(self.reasons[column.name], name=quoted(heading)), position))
                continue
            nearest, hint = absent.nearest(heading, _RESEMBLES), absent.hint(heading, _RESEMBLES)
            if is_strict or (folded(heading) not in _NOT_MISSPELT and absent.nearest(heading, _MISSPELT)):
                self.table.faults.append(
                    self._fault(tr("{heading} is not known here.{hint}", heading=quoted(heading), hint=hint), position)
                )
                meant |= {nearest.name} if nearest else set()
            else:
                warn(
                    self._fault(
                        tr(
                            "the column {heading} is not known here, and is passed over.{hint}",
                            heading=quoted(heading),
                            hint=hint,
                        ),
                        position,
                    )
                )
        return meant

    def judge_headless(self, row: int, position: int) -> None:
        value = self.sheet.rows[row][position]
        if self.sheet.delimiter and position >= len(self.body.header):
            message = tr(
                "{value} has no heading: the row has more cells than the header. Is there a stray {delimiter!r} in it?",
                value=quoted(value),
                delimiter=self.sheet.delimiter,
            )
            self.table.faults.append(self.sheet.fault(message, row, position))
        else:
            warn(
                self.sheet.fault(tr("{value} has no heading, and is passed over.", value=quoted(value)), row, position)
            )

    def _note_currency(self, name: str, signs: list[str]) -> None:
        """A currency in the cells is the column's unit, unless the heading gives one."""
        unit = self.table.units[name]
        if signs and not Unit.of(unit).measure:
            self.table.units[name] = f"{unit} {signs[0]}".strip()
        if len(measures := {Unit.of(text).measure or "" for text in (unit, *signs)} - {""}) > 1:
            message = tr(
                "this column mixes the units {measures}. Nothing is converted.", measures=", ".join(sorted(measures))
            )
            warn(self.table.fault(message, name=name))

    def _store(self, column: Column, values: list[Any]) -> None:
        if Misread in (kinds := set(map(type, values))) or (column.required and type(None) in kinds):
            reasons = (
                (index, value.reason if value else tr("a value is needed here."))
                for index, value in enumerate(values)
                if isinstance(value, Misread) or (value is None and column.required)
            )
            faults = (self.table.fault(reason, index, column.name) for index, reason in reasons)
            self.table.faults += islice(faults, MAX_FAULTS + 1)
            values = [None if isinstance(value, Misread) else value for value in values]
        self.table.values[column.name] = values

    def _fault(self, message: str, position: int) -> Fault:
        return self.sheet.fault(message, self.table.header_row, position)

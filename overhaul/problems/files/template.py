"""Workbooks to type a problem into, with help on every column and drop-downs."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo
from xlsxwriter.utility import quote_sheetname
from xlsxwriter.worksheet import Worksheet

from overhaul.laws.spec import LAWS
from overhaul.problems.files.as_tables import column_order
from overhaul.problems.files.key_labels import column_label, table_label
from overhaul.problems.files.sample_rows import sample_of
from overhaul.problems.schema import Problem, Settings
from overhaul.problems.schema.tables import FORMAT, MAX_ELEMENTS, TABLES
from overhaul.tables.columns import columns_of
from overhaul.tables.numbers import cell_text
from overhaul.tables.table import Cell, Table
from overhaul.tables.workbook_writer import HEADER, INK, LINE_HEIGHT, MUTED, TINT, Book, text_height
from overhaul.translation import ENGLISH, LANGUAGES, current_language, tr, tr_in, translatable, translation_notice

_HEADER: dict[str, Any] = HEADER
_TEXT = {"num_format": "@"}  # Else a spreadsheet turns a name such as 1-2 into a date.
_ELEMENT_NAMES = "elements"  # Stands for the names on that sheet, as the choices of a drop-down.
_PURPOSES = {name: kind.purpose for name, kind in TABLES.items() if kind.purpose}
_PURPOSES["records"] = translatable("Optional: a failure log, for the elements whose law is fit.")
_FIRST_SETTINGS = ("horizon", "unit", "currency", "name", "start", "usage_per_year", "labour_rate", "charge_wear")
_HOW_TO = (
    translatable("Fill in settings and elements, then run: overhaul check FILE.xlsx"),
    translatable(
        "A grey sample row is illustrative, and is passed over while it is left as it is. Type over it, or below it."
    ),
    translatable("Columns that are seldom needed are folded away. Click the + above a sheet to see them."),
)


class _Help(NamedTuple):
    text: str
    choices: list[str] | str | None = None
    is_text: bool = False


RECORDS = {
    "element": _Help(translatable("The element that this row is about."), _ELEMENT_NAMES, True),
    "age": _Help(translatable("Its usage since new: at the failure, or when it was last seen working.")),
    "event": _Help(
        translatable("What happened at that age. repair is a planned repair."), ["failed", "running", "repair"]
    ),
    "entry_age": _Help(translatable("Its age when records of it began, if it was not new then.")),
    "count": _Help(translatable("How many parts this row stands for. If empty: 1.")),
    "mode": _Help(translatable("How it failed, if there are several ways."), is_text=True),
    "asset": _Help(
        translatable("Only for parts that are mended and run on: rows with one asset are one history."), is_text=True
    ),
}
_VOLUME = translatable("The volume of this resource that the operation uses.")


def template_bytes() -> bytes:
    """A workbook with every table and column. The usual columns come first, with a sample row."""
    book = Book()
    _add_settings(book, {"format": FORMAT, "charge_wear": True})
    for name in (name for name in _PURPOSES if name != "settings"):
        sample = sample_of(name)
        columns = list(dict.fromkeys([*sample, *_helps(name)]))
        rows = [[sample.get(column) for column in columns]] if sample else []
        sheet = _add_rows(book, Table(name, columns, rows), in_view=len(sample) or len(columns))
        if sample:
            grey = {"type": "formula", "criteria": f'=$A$2="{rows[0][0]}"'}
            sheet.conditional_format(
                1, 0, 1, len(columns) - 1, grey | {"format": book.style(font_color=MUTED, italic=True)}
            )
    _add_help(book, (*_HOW_TO, *translation_notice()))
    return book.to_bytes()


def editable_workbook(tables: Sequence[Table], beside: Sequence[Table] = ()) -> bytes:
    book = Book()
    for table in tables:
        if table.title == "settings":
            _add_settings(book, {str(setting): value for setting, value in table.rows})
        else:
            _add_rows(book, table)
    for table in beside:
        book.add_table(table, frozen_columns=0)
    _add_help(book, _HOW_TO[:1])
    return book.to_bytes()


def _helps(table: str) -> dict[str, _Help]:
    if table == "records":
        return {name: about._replace(text=tr(about.text)) for name, about in RECORDS.items()}
    if table == "settings":
        beside = {name: _help(Problem.model_fields[name], "text") for name in ("name", "note")}
        own = {column.name: _help(Settings.model_fields[column.name], column.kind) for column in columns_of(Settings)}
        return (
            beside
            | own
            | {"language": own["language"]._replace(choices=list(LANGUAGES))}
            | {
                "format": _Help(
                    tr("The version of the file format. Format 2 has repair depths, history and the calendar.")
                )
            }
        )
    model = TABLES[table].row
    kinds = {column.name: column.kind for column in columns_of(model)}
    helps = {name: _help(model.model_fields[name], kinds[name]) for name in column_order(model)}
    if "law" in helps:
        fit = ["fit"] if table == "elements" else []
        text = " ".join([helps["law"].text, *[tr("fit takes it from the sheet records.")] * len(fit)])
        helps["law"] = _Help(text, [*LAWS, *fit])
    return helps | {
        name: helps[name]._replace(choices=_ELEMENT_NAMES)
        for name in ("primary", "dependent", "element")
        if name in helps
    }


def _help(about: FieldInfo, kind: str) -> _Help:
    text = tr(about.description or "")
    if about.is_required():
        text += " " + tr("Required.")
    elif about.default:
        text += " " + tr("If empty: {default}.", default=cell_text(about.default))
    if get_origin(about.annotation) is Literal:
        return _Help(text, list(get_args(about.annotation)))
    return _Help(text, [tr("yes"), tr("no")] if kind == "flag" else None, kind in ("text", "list", "numbers"))


def _key_width() -> int:
    return max(26, *(len(column_label("settings", key)) + 2 for key in Settings.model_fields))


def _add_settings(book: Book, values: dict[str, Cell]) -> None:
    sheet = book.add_sheet(table_label("settings"))
    if current_language() != ENGLISH:  # So that later commands need not be told.
        values = {"language": current_language()} | values
    for column, (header, width) in enumerate(
        ((tr("setting"), _key_width()), (tr("value"), 30), (tr_in("sheet", "help"), 105))
    ):
        sheet.set_column(column, column, width)
        book.write(sheet, 0, column, header, **_HEADER)
    helps = _helps("settings")
    sheet.outline_settings(symbols_below=False)
    for row, name in enumerate(dict.fromkeys([*_FIRST_SETTINGS, *helps]), start=1):
        about = helps[name]
        # Grouped but not hidden: hidden rows draw a warning.
        sheet.set_row(row, text_height(about.text, 105), options={"level": int(name not in _FIRST_SETTINGS)})
        book.write(sheet, row, 0, column_label("settings", name), bold=name == "horizon", valign="top")
        look = {"bg_color": TINT, "align": "left", "valign": "top", "text_wrap": True} | (
            _TEXT if about.is_text else {}
        )
        _write_input(book, sheet, row, 1, values.get(name), look)
        book.write(sheet, row, 2, about.text, font_color=MUTED, valign="top", indent=1, text_wrap=True)
        _guide(sheet, (row, 1, row, 1), name, about)
    sheet.freeze_panes(1, 0)


def _add_rows(book: Book, table: Table, in_view: float = math.inf) -> Worksheet:
    """Columns after the first `in_view` are folded into a group."""
    sheet, helps = book.add_sheet(table_label(table.title)), _helps(table.title)
    for column, name in enumerate(table.columns):
        about, cells = helps.get(name) or _Help(tr(_VOLUME)), [row[column] for row in table.rows]
        label = column_label(table.title, name) if name in helps else name
        look: dict[str, Any] = {"align": "left", "indent": 1} if about.is_text or about.choices else {"align": "right"}
        look |= _TEXT if about.is_text else {}
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=24 if about.is_text else 8)
        group = {"level": 1, "hidden": True} if column >= in_view else {}
        sheet.set_column(
            column, column, min(70, max(longest, len(name), len(label) - len(name) - 3) + 4), book.style(**look), group
        )
        book.write(sheet, 0, column, label, **_HEADER, **look)
        for row, cell in enumerate(cells, start=1):
            _write_input(book, sheet, row, column, cell, look)
        _guide(sheet, (0, column, 0, column), name, _Help(about.text))
        _guide(sheet, (1, column, len(cells) + MAX_ELEMENTS, column), name, about)
    if in_view < len(table.columns):
        sheet.set_column(len(table.columns), len(table.columns), None, None, {"collapsed": True})
    if current_language() != ENGLISH:  # The key is on a line of its own.
        sheet.set_row(0, 2 * LINE_HEIGHT + 3)
    sheet.freeze_panes(1, 1)
    return sheet


def _write_input(book: Book, sheet: Worksheet, row: int, column: int, cell: Cell, look: dict[str, Any]) -> None:
    """Numbers keep the general format, so that none that is typed over them later is shown rounded."""
    if isinstance(cell, bool):
        cell = cell_text(cell)
    if isinstance(cell, int | float):
        sheet.write_number(row, column, cell, book.style(**look))
    else:
        book.write(sheet, row, column, cell, **look)


def _guide(sheet: Worksheet, cells: tuple[int, int, int, int], name: str, about: _Help) -> None:
    """Help that shows when a cell is selected. A drop-down only offers: other spellings are read too."""
    names = f"={quote_sheetname(table_label('elements'))}!$A$2:$A${MAX_ELEMENTS + 1}"
    source = names if about.choices == _ELEMENT_NAMES else about.choices
    rule = {"validate": "list", "source": source, "show_error": False} if about.choices else {"validate": "any"}
    sheet.data_validation(*cells, rule | {"input_title": name[:32], "input_message": about.text})


def _add_help(book: Book, lines: Sequence[str]) -> None:
    sheet, row = book.add_sheet(tr_in("sheet", "help")), len(lines) + 1
    sheet.set_column(0, 0, _key_width())
    sheet.set_column(1, 1, 125)
    for number, line in enumerate(lines):
        book.write(sheet, number, 0, tr(line), bold=not number, font_color=INK)
    for table, purpose in _PURPOSES.items():
        book.write(sheet, row, 0, table_label(table), **_HEADER)
        book.write(sheet, row, 1, tr(purpose), **_HEADER)
        for name, about in _helps(table).items():
            row += 1
            book.write(sheet, row, 0, column_label(table, name), valign="top")
            book.write(sheet, row, 1, about.text, text_wrap=True)
        row += 2

"""A problem's data from the sheets of a workbook, or from a folder of CSV files."""

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import product

from overhaul.errors import Fault, InputError
from overhaul.problems.files.as_tables import BESIDE_TABLES
from overhaul.problems.files.draft import Draft, Spelling
from overhaul.problems.files.formats import NOT_READ, sheet_names, stated_format, table_columns
from overhaul.problems.files.matrices import read_dependencies, read_operations
from overhaul.problems.files.sample_rows import without_sample
from overhaul.problems.files.synonyms import SHEETS
from overhaul.problems.schema.names import ELEMENT_NAMES, REPAIR_NAMES
from overhaul.problems.schema.tables import BY_UNIT, TABLES
from overhaul.tables.columns import REMARKS, Column, marked_fields
from overhaul.tables.layout import warn
from overhaul.tables.options import ReadOptions
from overhaul.tables.reading import read_settings, read_table
from overhaul.tables.sheet import Sheet
from overhaul.tables.sources import find_sheet, sheet_key
from overhaul.tables.text import folded, quoted
from overhaul.translation import tr, translations_in


def draft_of_sheets(sheets: Sequence[Sheet], file: str, options: ReadOptions) -> Draft:
    file_format = stated_format(sheets, options)
    known = sheet_names(file_format)
    named = {table: sheet for table, words in known.items() if (sheet := find_sheet(sheets, [table, *words]))}
    draft = Draft(file, {"settings": {}}, records=named.get("records"))
    if not named.keys() & {"settings", "elements"}:
        found = ", ".join(quoted(sheet.name) for sheet in sheets[:10])
        raise InputError(
            Fault(tr("a problem needs the tables 'settings' and 'elements', and this has {found}.", found=found), file)
        )
    if not _is_a_run(sheets):
        _judge_other_sheets(draft, sheets, named, known)
    named = {table: without_sample(table, sheet) for table, sheet in named.items()}
    if "settings" in named:
        _read_settings(draft, named["settings"], table_columns("settings", file_format), options)
    for name in TABLES:
        if name in named and name not in ("settings", "operations", "dependencies"):  # These have other layouts too.
            draft.tables[name] = read_table(named[name], table_columns(name, file_format), options)
            draft.data[name] = draft.tables[name].records()
    _keep_one_system(draft)
    elements = Spelling(
        row["name"] for name in ("elements", "repairs") for row in draft.data.get(name, ()) if "name" in row
    )
    read_operations(draft, [named[name] for name in ("operations", "repair_card") if name in named], elements, options)
    if "dependencies" in named:
        read_dependencies(draft, named["dependencies"], elements, options)
    for name, kind in TABLES.items():
        for key, row in product(
            marked_fields(kind.row, ELEMENT_NAMES) + marked_fields(kind.row, REPAIR_NAMES), draft.data.get(name, ())
        ):
            if key in row:
                row[key] = elements.of_list(row[key]) if isinstance(row[key], list) else elements.of(row[key])
    units = Spelling(row["name"] for row in draft.data.get("units", ()) if "name" in row)
    for row in (row for name in BY_UNIT for row in draft.data.get(name, ()) if "unit" in row):
        row["unit"] = units.of(row["unit"])
    return draft


def _is_a_run(sheets: Sequence[Sheet]) -> bool:
    """A run's workbook has its results before its inputs."""
    keys = set(map(sheet_key, sheets))
    return all(keys.intersection(map(folded, [name, *translations_in("sheet", name)])) for name in ("Front", "Run"))


def _judge_other_sheets(
    draft: Draft, sheets: Sequence[Sheet], named: dict[str, Sheet], known: dict[str, list[str]]
) -> None:
    tables = {folded(word): table for table, words in known.items() for word in (table, *words)}
    later = {folded(word) for table, words in SHEETS.items() for word in (table, *words)} - tables.keys()
    absent = [word for word, table in tables.items() if table not in named]
    for sheet in sheets:
        key = sheet_key(sheet)
        if any(sheet is used for used in named.values()) or key in REMARKS:
            continue
        if key in tables and tables[key] != "records":
            message = tr("it is the same table as {name}. Keep one of them.", name=quoted(named[tables[key]].name))
            draft.faults.append(sheet.fault(message))
        elif key in later:
            warn(sheet.fault(tr(NOT_READ, name=tr("this table"))))
        elif nearest := get_close_matches(key, absent, 1, 0.8):
            draft.faults.append(
                sheet.fault(tr("a problem has no such table. Did you mean {table!r}?", table=tables[nearest[0]]))
            )
        else:
            warn(
                sheet.fault(
                    tr(
                        "a problem has no such table, so it is passed over. Its tables are {known}.",
                        known=", ".join(known),
                    )
                )
            )


def _read_settings(draft: Draft, sheet: Sheet, columns: list[Column], options: ReadOptions) -> None:
    table = draft.tables["settings"] = read_settings(sheet, columns, options)
    draft.tables[""] = table
    settings = next(iter(table.records()), {})
    draft.data |= {key: settings.pop(key) for key in BESIDE_TABLES if key in settings} | {"settings": settings}


def _keep_one_system(draft: Draft) -> None:
    if rows := draft.data.pop("system", None):
        draft.data["system"] = rows[0]
        if len(rows) > 1:
            draft.faults.append(
                draft.tables["system"].fault(tr("the system has one law, so only one row is expected."), 1)
            )

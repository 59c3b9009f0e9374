"""A study's input from a mapping, a document or a spreadsheet."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike
from overhaul.studies.standalone.inputs import StudyInput
from overhaul.studies.standalone.periods import read_periods
from overhaul.studies.standalone.sheets import columns, nested, sheets_by_table, tables_of
from overhaul.tables.csv_reader import csv_sheet
from overhaul.tables.documents import check_extent, read_document
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.reading import read_settings, read_table
from overhaul.tables.sheet import Sheet
from overhaul.tables.sources import CSV_SUFFIXES, WORKBOOK_SUFFIXES, is_document, read_sheets
from overhaul.tables.text import quoted, refusal
from overhaul.tables.typed import TypedTable
from overhaul.tables.validation import validate

_LACKING = "it is not in the file. Add it there, or give it as --set {}=VALUE."

Input = TypeVar("Input", bound=StudyInput)


def read_input(
    model: type[Input],
    source: PathLike | Mapping[str, Any],
    changes: Mapping[str, Any] | None = None,
    options: ReadOptions = NO_OPTIONS,
) -> Input:
    """`changes` override the source. A table may name a file only in a document that is itself a file, or in those."""
    file = None if isinstance(source, Mapping) else os.fspath(source)
    data, tables = _open(model, source, options)
    data = _changed(data, _with_paths(model, changes or {}, Path() if file else None))
    for name, row_model in tables_of(model).items():
        table = data.get(name)
        if isinstance(table, str) and "\n" in table.strip():
            table = csv_sheet(table, file or "", name)
        if not isinstance(table, Path | Sheet):
            continue
        if row_model is None:
            tables[name] = typed = read_periods(table, _ignored(data), options)
            data[name] = [dict.fromkeys(typed.values) | record for record in typed.records()]
        else:
            tables[name] = typed = read_table(table, columns(row_model), options, name=name)
            data[name] = [nested(record) for record in typed.records()]
    bare = file and not is_document(file) and "" not in tables
    lacking = [name for name, about in model.model_fields.items() if bare and about.is_required() and name not in data]
    faults = [Fault(_LACKING.format(name), file, field=name) for name in lacking]
    return validate(model, data, file=file, tables=tables, faults=faults)


def _open(
    model: type[StudyInput], source: PathLike | Mapping[str, Any], options: ReadOptions
) -> tuple[dict[str, Any], dict[str, TypedTable]]:
    """The input, with each of its tables as rows, text, a path or a sheet; and the table of its settings, if any."""
    if isinstance(source, Mapping):
        check_extent(dict(source))
        return _with_paths(model, source, None), {}
    if is_document(source):
        if not isinstance(document := read_document(Path(source), options), dict):
            raise refusal(os.fspath(source), "it must hold keys and values. `overhaul example NAME` writes a sample.")
        return _with_paths(model, document, Path(source).parent), {}
    sheets: dict[str, Any] = sheets_by_table(model, read_sheets(source, options))
    if "settings" not in sheets:
        return sheets, {}
    settings = read_settings(sheets.pop("settings"), columns(model), options)
    return nested(next(iter(settings.records()), {})) | sheets, {"": settings}


def _with_paths(model: type[StudyInput], data: Mapping[str, Any], folder: Path | None) -> dict[str, Any]:
    """The names of spreadsheets become paths in `folder`. With no folder they are refused, and nothing is read."""
    found = dict(data)
    for name in tables_of(model):
        value = found.get(name)
        named = isinstance(value, str) and value.lower().endswith((*WORKBOOK_SUFFIXES, *CSV_SUFFIXES))
        if named or isinstance(value, os.PathLike):
            if folder is None:
                raise InputError(
                    Fault(f"a file cannot be named here. Give the rows of {quoted(str(value))}.", table=name)
                )
            found[name] = folder / found[name]
    return found


def _changed(data: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`repair.mean` changes one key of `repair`."""
    for name, value in changes.items():
        outer, _, inner = name.partition(".")
        old = data.get(outer)
        if inner and isinstance(old, list | Path | Sheet):
            raise InputError(Fault(f"{outer} is a list or a table, so it can only be set as a whole.", field=name))
        data[outer] = {**(old if isinstance(old, Mapping) else {}), inner: value} if inner else value
    return data


def _ignored(data: Mapping[str, Any]) -> list[Any]:
    ignore = data.get("ignore", [])
    return list(ignore) if isinstance(ignore, list | tuple) else [ignore]

"""From whatever a user names or passes to the sheets that it holds."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike
from overhaul.tables.csv_reader import csv_sheet
from overhaul.tables.documents import read_document
from overhaul.tables.limits import MAX_DOCUMENT_BYTES, MAX_SHEETS
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.sheet import Sheet, keyed_sheet
from overhaul.tables.text import decode, folded, quoted, read_bytes, refusal
from overhaul.tables.workbook_parser import DAMAGED, OLE_SIGNATURE, ZIP_SIGNATURE
from overhaul.tables.workbook_reader import workbook_sheets
from overhaul.translation import tr

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
CSV_SUFFIXES = (".csv", ".tsv")


def is_document(path: PathLike) -> bool:
    return Path(path).suffix.lower() in MAX_DOCUMENT_BYTES and not Path(path).is_dir()


def read_sheets(path: PathLike, options: ReadOptions = NO_OPTIONS) -> list[Sheet]:
    """The sheets of a workbook, the one of a CSV file, or one for each CSV file in a folder. None is empty."""
    path = Path(path)
    sheets = _folder_sheets(path, options) if path.is_dir() else _file_sheets(path, options)
    if not (sheets := [sheet for sheet in sheets if not sheet.is_empty]):
        raise refusal(path, tr("there is no table in it."))
    return sheets


def find_sheet(sheets: Iterable[Sheet], names: Iterable[str]) -> Sheet | None:
    """The sheet with the first of `names` that any has, in any letter case."""
    by_name: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        by_name.setdefault(sheet_key(sheet), []).append(sheet)
    first, *others = next((by_name[key] for key in map(folded, names) if key in by_name), [None])
    if first and others and others[0]:
        raise InputError(
            others[0].fault(tr("it is the same table as {name}. Keep one of them.", name=quoted(first.name)))
        )
    return first


def sheet_key(sheet: Sheet) -> str:
    """A sheet's name, folded, and without a number that puts it in order: "2. Elements" is "elements"."""
    name = folded(sheet.name or "")
    return name.lstrip("0123456789") or name


def candidate_sheets(source: Any, options: ReadOptions, names: Sequence[str]) -> list[Sheet]:
    """The sheets that may be the table called `names`: that of this name if there is one, else all."""
    name, file = names[0] if names else None, None
    if isinstance(source, Sheet):
        return [source]
    if isinstance(source, str | os.PathLike):
        if not is_document(source):
            sheets = read_sheets(source, options)
            return [named] if (named := find_sheet(sheets, names)) else sheets
        source, file = read_document(Path(source), options), str(source)
    if isinstance(source, Mapping):
        key = next((key for key in names if key in source), None)
        if key is None:
            raise InputError(
                Fault(tr("it must be a list of rows, or hold one under the key {name!r}.", name=name), file)
            )
        source = source[key]
    return [keyed_sheet(source, file, name)]


def _file_sheets(path: Path, options: ReadOptions) -> list[Sheet]:
    data = read_bytes(path)
    if data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        return workbook_sheets(data, str(path))
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        raise refusal(path, tr(DAMAGED))
    return [csv_sheet(decode(data, options.encoding, path), str(path), path.stem)]


def _folder_sheets(folder: Path, options: ReadOptions) -> list[Sheet]:
    files = [file for file in sorted(folder.glob("[!.~]*")) if file.suffix.lower() in (*CSV_SUFFIXES, ".txt")]
    if len(files) > MAX_SHEETS:
        raise refusal(
            folder,
            tr("it holds {count:,} CSV files, and the limit is {max_sheets}.", count=len(files), max_sheets=MAX_SHEETS),
        )
    sheets, faults = [], list[Fault]()
    for file in files:
        try:
            sheets += _file_sheets(file, options) if file.is_file() and file.stat().st_size else []
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return sheets

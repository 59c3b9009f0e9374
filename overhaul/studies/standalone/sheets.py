"""How a study's input lies in a workbook: a `settings` sheet, and a sheet for each table.

A value inside another, such as the mean of `repair`, is named `repair.mean`.
"""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, get_origin

from pydantic import BaseModel

from overhaul.errors import InputError, InputWarning, suggestion
from overhaul.problems.files import synonyms
from overhaul.studies.standalone.inputs import RAW
from overhaul.tables.columns import REMARKS, Column, columns_of, is_model, type_parts
from overhaul.tables.sheet import Sheet
from overhaul.tables.sources import find_sheet, sheet_key
from overhaul.tables.table import Table

_SYNONYMS = {
    **synonyms.COLUMNS,
    **synonyms.CHOICES,
    "settings": synonyms.SHEETS["settings"],
    "name": [*synonyms.COLUMNS["name"], "asset", "store", "bay", "cause", "об'єкт", "склад"],
    "count": ["кількість"],
    "safety": ["безпека"],
    "environment": ["довкілля", "екологія"],
    "production": ["виробництво"],
    "equipment": ["обладнання"],
    "severity": ["тяжкість"],
    "likelihood": synonyms.COLUMNS["probability"],
    "detection": ["виявлення"],
    "opens": ["відкриття"],
    "closes": ["закриття"],
    "availability": ["готовність"],
    "programme": ["program", "програма"],
    "phase": ["етап"],
}


def tables_of(model: type[BaseModel]) -> dict[str, type[BaseModel] | None]:
    """The fields that are tables, each with the model of a row; None where the columns are the user's own."""
    tables = {}
    for name, about in model.model_fields.items():
        parts = list(type_parts(about.annotation))
        origins, row_model = set(map(get_origin, parts)), next(filter(is_model, parts), None)
        if tuple in origins and (row_model or dict in origins):
            tables[name] = row_model
    return tables


def columns(model: type[BaseModel]) -> list[Column]:
    found = {column.name: column for column in columns_of(model, _SYNONYMS)}
    for name, about in model.model_fields.items():
        inner = next(filter(is_model, type_parts(about.annotation)), None)
        if RAW in about.metadata:
            found[name] = replace(found[name], kind="raw")
        elif inner and name not in tables_of(model):
            found[name] = Column(name, "number")  # A fixed amount in place of a law.
            dotted = (Column(f"{name}.{each.name}", each.kind, choices=each.choices) for each in columns_of(inner))
            found |= {column.name: column for column in dotted}
    return list(found.values())


def nested(record: Mapping[str, Any]) -> dict[str, Any]:
    whole = {name: value for name, value in record.items() if "." not in name}
    for name, value in record.items():
        outer, _, inner = name.partition(".")
        if inner:
            parts = whole.get(outer, {})
            whole[outer] = (parts if isinstance(parts, dict) else {"value": parts}) | {inner: value}
    return whole


def sheets_by_table(model: type[BaseModel], sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """A lone sheet of no known name is the study's main table, or else its settings."""
    names = ["settings", *tables_of(model)]
    found = {name: sheet for name in names if (sheet := find_sheet(sheets, [name, *_SYNONYMS.get(name, ())]))}
    main = next((name for name in names[1:] if model.model_fields[name].is_required()), "settings")
    others = [sheet for sheet in sheets if sheet not in found.values() and sheet_key(sheet) not in REMARKS]
    if main not in found and len(others) == 1:
        return found | {main: others[0]}
    faults = [
        sheet.fault(f"the sheets of this study are {', '.join(names)}.{suggestion(sheet.name or '', names)}")
        for sheet in others
    ]
    if faults and (main not in found or any(suggestion(sheet.name or "", names - found.keys()) for sheet in others)):
        raise InputError(*faults)
    for fault in faults:
        warnings.warn(f"{fault} This one is passed over.", InputWarning, stacklevel=1)
    return found


def as_tables(given: BaseModel) -> list[Table]:
    """The workbook that reads back as `given`."""
    model, data = type(given), given.model_dump(exclude_unset=True)
    settings = {name: value for name, value in data.items() if name not in tables_of(model)}
    tables = [Table("settings", ["setting", "value"], list(_flat(settings)))]
    for name in filter(data.get, tables_of(model)):
        rows = [dict(_flat(row)) for row in data[name]]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        tables.append(Table(name, headings, [[row.get(heading) for heading in headings] for row in rows]))
    return tables


def _flat(record: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, Mapping):
            yield from ((f"{name}.{inner}", cell) for inner, cell in _flat(value))
        else:
            yield name, " | ".join(map(str, value)) if isinstance(value, tuple) else value

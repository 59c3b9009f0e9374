"""Gives each element that says `law = fit` the law that its failure records show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from overhaul.errors import InputError
from overhaul.input_model import UNKNOWN, draft_of
from overhaul.laws.spec import PARAMETERS
from overhaul.problems.files.draft import Draft
from overhaul.problems.files.synonyms import FIT
from overhaul.problems.schema import Element, Settings
from overhaul.tables.layout import top_rows, warn
from overhaul.tables.options import ReadOptions
from overhaul.tables.text import name_key, tidy_text
from overhaul.tables.validation import faults_of
from overhaul.translation import tr

_STAND_IN = {"law": "exponential", "rate": 0}  # Where there is no fit, so that the rest of the row is still checked.
_BEARS_ON_FIT = (*PARAMETERS, "restoration", "on_failure")


def fit_laws(draft: Draft, options: ReadOptions) -> None:
    rows = draft.data.get("elements")
    rows = list(rows) if isinstance(rows, list | tuple) else []
    asking = {index: row for index, row in enumerate(rows) if _asks_for_fit(row)}
    if not asking:
        if draft.records and len(list(top_rows(draft.records))) > 1:
            warn(draft.records.fault(tr("these records are not used, since no element's law is 'fit'.")))
        return
    found = _fits(draft, asking, [_name(row) for row in rows if isinstance(row, Mapping)], options)
    for index, row in asking.items():
        rest = {
            key: value for key, value in row.items() if key != "law" and key not in PARAMETERS and value is not None
        }
        rows[index] = (found[_name(row)].fields if _name(row) in found else _STAND_IN) | rest
    draft.data["elements"] = rows
    if isinstance(earlier := draft.data.get("fitted", ()), list | tuple):
        kept = [note for note in earlier if not (isinstance(note, Mapping) and str(note.get("element")) in found)]
        draft.data["fitted"] = kept + [{"element": name, "summary": fit.summary} for name, fit in found.items()]


def _asks_for_fit(row: Any) -> bool:
    return isinstance(row, Mapping) and name_key(str(row.get("law"))) in FIT


def _name(row: Mapping[str, Any]) -> str:
    return tidy_text(str(row.get("name", "")))


def _fits(draft: Draft, asking: dict[int, Any], known: list[str], options: ReadOptions) -> dict[str, Any]:
    if draft.records is None:
        message = tr("'fit' needs failure records, in a table named records.")
        draft.faults += [draft.fault(message, "elements", index, "law") for index in asking]
        return {}
    from overhaul.fitting.elements import fit_elements
    from overhaul.logs.options import LogOptions
    from overhaul.logs.reading import read_records

    wanted = {_name(row): cells for index, row in asking.items() if (cells := _stated(draft, index, row)) is not None}
    settings = draft_of(Settings, draft.data.get("settings"))
    unit = "" if settings.unit is UNKNOWN else settings.unit
    per_year = None if settings.usage_per_year is UNKNOWN else settings.usage_per_year
    try:
        renews = all(row.get("on_failure") == "renewal" for row in wanted.values())
        records = read_records(
            draft.records, LogOptions(options, on_failure="renewal" if renews else None, may_ask=False)
        )
        is_flexible = str(draft.data.get("format") or 1) != "1"
        return fit_elements(records, wanted, known, unit=unit, usage_per_year=per_year, is_flexible=is_flexible)
    except InputError as error:
        draft.faults += [replace(fault, file=fault.file or draft.file) for fault in error.faults]
        return {}


def _stated(draft: Draft, index: int, row: Mapping[str, Any]) -> dict[str, Any] | None:
    """The row's cells that the fit must respect, checked; None if one is at fault."""
    cells = {key: row[key] for key in _BEARS_ON_FIT if row.get(key) is not None}
    try:
        Element.model_validate({"name": "any", **cells})
    except ValidationError as error:
        faults = [fault for fault in faults_of(error, Element) if fault.field in cells]
        draft.faults += [
            draft.fault(f.message, "elements", index, str(f.field)) for f in faults if f.field in PARAMETERS
        ]
        if faults:
            return None
    checked = draft_of(Element, cells)
    return {key: getattr(checked, key) for key in cells}

"""The template's sample rows, whose figures are illustrative. One that was left as it is, is no part of a problem."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from overhaul.tables.sheet import Sheet
from overhaul.translation import tr_in, translatable_in, translations_in

_PART, _REPAIR = translatable_in("sample", "Sample: bearing"), translatable_in("sample", "Sample: grease the bearing")
# Also the columns that come first. None stands for an empty cell. Never change a row: filled templates hold it.
SAMPLES: dict[str, dict[str, Any]] = {
    "elements": {"name": _PART, "law": "weibull", "shape": 2.5, "scale": 9000, "mean": None, "cost": 400, "hours": 3}
    | {"failure_cost": 2500, "failure_hours": 8, "age": 12000, "since_repair": 2000, "max_interval": None},
    "repairs": {"name": _REPAIR, "element": _PART, "restoration": 0.2, "cost": 30, "hours": 0.5, "max_interval": None},
    "operations": {
        "name": translatable_in("sample", "Sample: stop and isolate"),
        "elements": "*",
        "shared": translatable_in("sample", "yes"),
        "cost": 150,
        "hours": 2,
    },
    "resources": {
        "name": translatable_in("sample", "Sample: water"),
        "unit": translatable_in("sample", "l"),
        "price": 0.01,
    },
    "dependencies": {"primary": _PART, "dependent": translatable_in("sample", "Sample: shaft"), "probability": 0.3},
    "current": {"level": translatable_in("sample", "Sample: yearly service"), "every": 6000, "elements": "*"},
}


def sample_of(table: str) -> dict[str, Any]:
    return {
        key: tr_in("sample", cell) if isinstance(cell, str) else cell for key, cell in SAMPLES.get(table, {}).items()
    }


def without_sample(table: str, sheet: Sheet) -> Sheet:
    """The sample row is emptied, so that the others keep their numbers. With any cell changed, it is the user's row."""
    sample = {cell for cell in SAMPLES.get(table, {}).values() if cell is not None}
    if not sample:
        return sheet
    english = {word: cell for cell in sample for word in translations_in("sample", cell)}

    def is_sample(row: Sequence[Any]) -> bool:
        return {english.get(cell, cell) for cell in row} - {None, ""} == sample

    return replace(sheet, rows=[() if is_sample(row) else row for row in sheet.rows])

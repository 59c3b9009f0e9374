"""The template's sample rows, whose figures are illustrative. One that was left as it is, is no part of a problem."""

from dataclasses import replace
from typing import Any

from overhaul.tables.sheet import Sheet

_PART, _REPAIR = "Sample: bearing", "Sample: grease the bearing"
# Also the columns that come first. None stands for an empty cell. Never change a row: filled templates hold it.
SAMPLES: dict[str, dict[str, Any]] = {
    "elements": {"name": _PART, "law": "weibull", "shape": 2.5, "scale": 9000, "mean": None, "cost": 400, "hours": 3}
    | {"failure_cost": 2500, "failure_hours": 8, "age": 12000, "since_repair": 2000, "max_interval": None},
    "repairs": {"name": _REPAIR, "element": _PART, "restoration": 0.2, "cost": 30, "hours": 0.5, "max_interval": None},
    "operations": {"name": "Sample: stop and isolate", "elements": "*", "shared": "yes", "cost": 150, "hours": 2},
    "resources": {"name": "Sample: water", "unit": "l", "price": 0.01},
    "dependencies": {"primary": _PART, "dependent": "Sample: shaft", "probability": 0.3},
    "current": {"level": "Sample: yearly service", "every": 6000, "elements": "*"},
}


def without_sample(table: str, sheet: Sheet) -> Sheet:
    """The sample row is emptied, so that the others keep their numbers. With any cell changed, it is the user's row."""
    sample = {cell for cell in SAMPLES.get(table, {}).values() if cell is not None}
    if not sample:
        return sheet
    return replace(sheet, rows=[() if set(row) - {None, ""} == sample else row for row in sheet.rows])

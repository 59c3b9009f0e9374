"""Small helpers for the sentences and tables of an answer."""

from collections.abc import Iterable, Mapping
from typing import Any

from overhaul.tables.numbers import readable
from overhaul.tables.table import Table


def headed(quantity: str, unit: str) -> str:
    return f"{quantity} ({unit})" if unit else quantity


def as_percent(share: float) -> str:
    return f"{readable(100 * share)} %"


def records_table(title: str, columns: Mapping[str, str], records: Iterable[Mapping[str, Any]]) -> Table:
    """`columns` gives the heading of each key to show."""
    return Table(title, list(columns.values()), [[record[key] for key in columns] for record in records])

"""Small helpers for the sentences and tables of an answer."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from overhaul.tables.numbers import readable
from overhaul.tables.table import Table


def headed(quantity: str, unit: str) -> str:
    return f"{quantity}, {unit}" if unit else quantity


def percent(share: float) -> str:
    return f"{readable(100 * share)}%"


def some_of(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def records_table(title: str, columns: Mapping[str, str], records: Iterable[Mapping[str, Any]]) -> Table:
    """`columns` gives the heading of each key to show."""
    return Table(title, list(columns.values()), [[record[key] for key in columns] for record in records])

"""A table on its way out: to a sheet, a CSV file, a page or a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

Cell = str | float | int | bool | date | None


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

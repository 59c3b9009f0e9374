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

    def by_column(self) -> list[list[Cell]]:
        return [[row[column] for row in self.rows] for column in range(len(self.columns))]

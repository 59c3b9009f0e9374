"""A table that has been read: its values by column, and where each came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.sheet import Sheet
from overhaul.translation import tr


@dataclass
class TypedTable:
    sheet: Sheet
    rows: Sequence[int] = ()  # Where in the sheet each row of values is.
    header_row: int = 0
    positions: dict[str, int] = field(default_factory=dict)  # Where in the sheet each column is.
    headers: dict[str, str] = field(default_factory=dict)  # As the file spells them.
    units: dict[str, str] = field(default_factory=dict)  # From the heading, or a currency in the cells.
    others: list[str] = field(default_factory=list)
    absent: set[str] = field(default_factory=set)  # Required columns that are not there.
    values: dict[str, list[Any]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def __getitem__(self, name: str) -> list[Any]:
        return self.values[name] if name in self.values else [None] * len(self)

    def only(self, indices: Sequence[int]) -> "TypedTable":
        """With these rows of values alone. Its faults still name the rows of the file."""
        values = {column: [cells[index] for index in indices] for column, cells in self.values.items()}
        return replace(self, rows=[self.rows[index] for index in indices], values=values)

    def numbers(self, name: str) -> Floats:
        return np.array(self[name], dtype=float)

    def records(self) -> list[dict[str, Any]]:
        return [
            {name: values[index] for name, values in self.values.items() if values[index] is not None}
            for index in range(len(self))
        ]

    def fault(self, message: str, index: int | None = None, name: str | None = None) -> Fault:
        """A fault in the row of values `index` and the column `name`; without an index, in the column's heading."""
        column = self.positions.get(name or "")
        row = self.rows[index] if index is not None else None if column is None else self.header_row
        return self.sheet.fault(message, row, column, name)

    def check(self, *more: Fault) -> None:
        raise_faults([*self.faults, *more])


def raise_faults(faults: Sequence[Fault]) -> None:
    """Raise the faults, if there are any: each once, and no more than a person would read."""
    faults = list(dict.fromkeys(faults))
    if len(faults) > MAX_FAULTS:
        faults[MAX_FAULTS:] = [
            Fault(tr("there are more faults than these {max_faults}.", max_faults=MAX_FAULTS), faults[MAX_FAULTS].file)
        ]
    if faults:
        raise InputError(*faults)

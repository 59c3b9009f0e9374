"""Changes to a problem's cells and rows, which leave all else in its file as it is."""

import copy
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from overhaul.input_model import InputModel
from overhaul.problems.files.as_tables import BESIDE_TABLES

Row = dict[str, Any]


@dataclass
class Changes:
    """Rows are numbered as in the problem. A value of None empties its cell."""

    settings: Row = field(default_factory=dict)
    cells: dict[tuple[str, int], Row] = field(default_factory=lambda: defaultdict(dict))
    removed: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    added: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))

    def set(self, table: str, row: int, **values: Any) -> None:
        self.cells[table, row] |= values

    def replace(self, table: str, row: int, item: InputModel, versions: Sequence[Row]) -> None:
        """Put in the row's place a copy for each of `versions`, which holds what differs."""
        if not versions:
            self.removed[table].append(row)
            return
        self.set(table, row, **versions[0])
        self.added[table] += [item.model_dump(exclude_defaults=True) | version for version in versions[1:]]

    def made_in(self, document: Row) -> Row:
        changed = copy.deepcopy(document)
        for name, value in self.settings.items():
            (changed if name in BESIDE_TABLES else changed["settings"])[name] = _plain(value)
        for (table, row), values in self.cells.items():
            changed[table][row] = _filled(changed[table][row] | values)
        for table in (
            *self.removed,
            *(table for table, rows in self.added.items() if rows and table not in self.removed),
        ):
            removed = set(self.removed.get(table, ()))
            kept = [row for place, row in enumerate(changed.get(table) or ()) if place not in removed]
            changed[table] = kept + list(map(_filled, self.added.get(table, ())))
        return changed


def _filled(row: Row) -> Row:
    return {key: _plain(value) for key, value in row.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    return value.isoformat() if isinstance(value, date) else list(value) if isinstance(value, tuple) else value

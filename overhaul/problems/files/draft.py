"""A problem on its way in: data that is not yet checked, and where in the user's files each part of it is."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from overhaul.errors import Fault
from overhaul.problems.files.synonyms import ALL_ELEMENTS
from overhaul.problems.schema.names import ALL
from overhaul.tables.sheet import Sheet
from overhaul.tables.text import name_key
from overhaul.tables.typed import TypedTable


@dataclass
class Draft:
    file: str | None
    data: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, TypedTable] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    records: Sheet | None = None

    def fault(self, message: str, table: str, index: int, name: str) -> Fault:
        if table in self.tables:
            return self.tables[table].fault(message, index, name)
        return Fault(message, self.file, table, index + 1, field=name)


class Spelling:
    """Gives the names that people type in cells their proper spelling. What is not a name is left as it is."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names: Collection[str] = dict.fromkeys(names)
        self._loose: dict[str, str | None] = {}
        for name in self.names:
            self._loose[name_key(name)] = None if name_key(name) in self._loose else name

    def of(self, text: str) -> str:
        return text if text in self.names else self._loose.get(name_key(text)) or text

    def of_list(self, items: list[str]) -> list[str]:
        """Commas or semicolons may stand for |, where that makes names of all the parts; and "all" for *."""
        names = [name for item in items for name in self._split(item)]
        is_all = len(names) == 1 and names[0] not in self.names and names[0].casefold() in ALL_ELEMENTS
        return [ALL] if is_all else names

    def _split(self, item: str) -> list[str]:
        for parts in ([item], item.split(";"), item.split(",")):
            names = [self.of(part.strip()) for part in parts if part.strip()]
            if names and all(name in self.names for name in names):
                return names
        return [item]

"""What a column holds, judged by a sample of its cells."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from numbers import Real
from typing import Any

from overhaul.tables import dates, numerals
from overhaul.tables.cells import text_of, unguarded
from overhaul.tables.clock_hours import clock_hours
from overhaul.tables.layout import Body
from overhaul.tables.sheet import cell_name
from overhaul.translation import tr

_SAMPLE = 200


@dataclass(frozen=True)
class LogColumn:
    position: int
    heading: str  # Made unique, so that the user can name any column.
    cells: list[Any]

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @cached_property
    def holds(self) -> str | None:
        """date, number or text: what most of the filled cells are. None if there are none."""
        filled = {text: cell for text, cell in zip(self.texts, self.cells, strict=True) if text.strip("-–—")}
        kinds = Counter(_kind(cell, text) for text, cell in filled.items())
        return max(("date", "number", "text"), key=kinds.__getitem__) if kinds else None

    @property
    def is_time_of_day(self) -> bool:
        hours = [clock_hours(cell) for cell, text in zip(self.cells, self.texts, strict=True) if text]
        return bool(hours) and all(value is not None and value < 24 for value in hours)

    @property
    def has_repeated_names(self) -> bool:
        """As a column of machines or of components has."""
        names = [text for text in self.texts if text]
        is_named = self.holds == "text" or (self.holds == "number" and all(map(str.isdecimal, names)))
        return is_named and 1 < len(set(names)) <= len(names) / 2

    def mirrors(self, other: "LogColumn") -> bool:
        """Whether the two name the same things, as a number and a description do."""
        return len(set(zip(self.texts, other.texts, strict=True))) == len(set(self.texts)) == len(set(other.texts))

    def days(self) -> list[int | None]:
        """Each cell's day number, roughly: an ambiguous date is taken day first."""
        moments = (next(iter(dates.readings(text).values()), None) for text in self.texts)
        return [moment.toordinal() if moment else None for moment in moments]


def log_columns(body: Body) -> list[LogColumn]:
    columns: list[LogColumn] = []
    for position, cell in enumerate(body.header):
        heading, letter = unguarded(cell, body.sheet), cell_name(0, position)[:-1]
        if not heading or any(heading == other.heading for other in columns):
            heading = (
                tr("{heading} (column {letter})", heading=heading, letter=letter)
                if heading
                else tr("column {letter}", letter=letter)
            )
        columns.append(LogColumn(position, heading, body.sample(position, _SAMPLE)))
    return columns


def _kind(cell: Any, text: str) -> str:
    if clock_hours(text if isinstance(cell, str) else cell) is not None or isinstance(cell, Real):
        return "number"
    if numerals.readings(text):
        return "number"
    return "date" if isinstance(cell, date) or dates.readings(text) else "text"

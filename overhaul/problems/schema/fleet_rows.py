"""The rows that make a problem a fleet: its units, and the depot's capacity by date."""

from collections.abc import Iterator
from datetime import date

from overhaul.input_model import UNKNOWN, Conflict, Count, InputModel, Positive, about
from overhaul.problems.schema.calendar_rows import Span
from overhaul.problems.schema.names import ALL, ElementNames, Name
from overhaul.quantities import Rate, Usage
from overhaul.translation import tr


class Unit(InputModel):
    name: Name = about("One machine of the fleet, such as a locomotive's number.")
    age: Usage = about("The usage since new of all its elements, at the start of the plan.", 0.0)
    usage_per_year: Positive | None = about("Its own usage in a year. If empty: the setting.", None)
    max_failure_rate: Rate | None = about("Its own cap on failures per unit of usage. If empty: the setting.", None)
    cycle_position: Usage | None = about("How far along today's cycle it is. If empty: the setting, or its age.", None)
    elements: ElementNames = about("The elements that it has, joined by |, or * for all.", ALL)

    def has(self, element: str) -> bool:
        return not isinstance(self.elements, tuple) or element in self.elements


class Capacity(Span):
    """Replaces the two settings for the steps whose first day it covers. A later row wins."""

    bays: Count | None = about("The most units in the depot then. If empty: as at other times.", None)
    min_in_service: Count | None = about("The fewest units out of the depot then. If empty: as at other times.", None)

    def _conflicts(self) -> Iterator[Conflict]:
        usages = [
            column
            for column, end in zip(("from", "to"), self.ends, strict=True)
            if end is not UNKNOWN and not isinstance(end, date)
        ]
        yield from (((column,), tr("the depot's capacity goes by dates, such as 2027-08-01.")) for column in usages)
        if not usages:
            yield from super()._conflicts()
        if self.bays is None and self.min_in_service is None:
            yield ("bays",), tr("a row of capacity needs bays, min_in_service, or both.")

"""Rows that say when: repairs done before the plan, closed spans and booked visits."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from pydantic import create_model

from overhaul.input_model import UNKNOWN, Conflict, InputModel, about
from overhaul.problems.schema.names import Members, Name, RepairName
from overhaul.problems.schema.times import Date, Moment
from overhaul.quantities import Usage
from overhaul.translation import tr, translatable

_UNIT = translatable("In a fleet: the unit. If empty: every unit that has the element.")


class PastRepair(InputModel):
    repair: RepairName = about("The element, for its own repair, or a row of repairs.")
    ago: Usage | None = about("The usage from then to the start of the plan.", None)
    date: Date | None = about("When it was done. Give this, ago, or both.", None)
    unit: Name | None = about(_UNIT, None)

    def _conflicts(self) -> Iterator[Conflict]:
        if self.ago is None and self.date is None:
            yield ("ago",), tr("an earlier repair needs ago, a date, or both.")


# A class cannot declare fields whose names are Python's own words.
_SPAN: dict[str, Any] = {
    "from": (Moment, about("Its first day, or its first usage.")),
    "to": (Moment, about("Its last day, or its last usage.")),
    "yearly": (bool, about("yes: on these days of every year.", False)),
}
_EXCEPT: dict[str, Any] = {"except": (Members | None, about("Repairs that may be done all the same.", None))}


class Span(create_model("Span", __base__=InputModel, **_SPAN)):  # type: ignore[misc]
    """Two dates or two usages, both included."""

    @property
    def ends(self) -> tuple[Any, Any]:
        return getattr(self, "from"), self.to

    @property
    def is_dated(self) -> bool:
        return isinstance(self.to, date)

    def covers(self, day: date) -> bool:
        first, last = self.ends
        if not self.yearly:
            return first <= day <= last
        first, middle, last = ((each.month, each.day) for each in (first, day, last))
        return first <= middle <= last if first <= last else middle >= first or middle <= last

    def _conflicts(self) -> Iterator[Conflict]:
        first, last = self.ends
        if UNKNOWN in self.ends:
            return
        if isinstance(first, date) != self.is_dated:
            yield ("to",), tr("from and to must both be dates, or both be usages.")
        elif self.yearly is True and not self.is_dated:
            yield ("yearly",), tr("a yearly span needs whole dates, such as 2027-08-01. Their year does not matter.")
        elif self.yearly is True and (last - first).days > 365:
            yield ("to",), tr("a yearly span must be shorter than a year.")
        elif self.yearly is False and last < first:
            yield ("to",), tr("the span ends before it begins.")


class Closure(create_model("Closure", __base__=Span, **_EXCEPT)):  # type: ignore[misc]
    """No visit starts in this span, unless it has only the excepted repairs."""

    unit: Name | None = about("In a fleet: the unit. If empty: every unit.", None)

    @property
    def excepted(self) -> Members:
        return getattr(self, "except") or ()


class Booking(InputModel):
    at: Moment = about("The date or the usage of a visit that is already agreed.")
    scope: Members = about("The repairs that it does at least, joined by |.")
    unit: Name | None = about(_UNIT, None)

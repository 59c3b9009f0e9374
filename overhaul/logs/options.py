"""What a user can say about a log that the log itself leaves open."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any, NamedTuple

from overhaul.errors import Fault, InputError, suggestion
from overhaul.logs.roles import ROLE_ALIASES, ROLES
from overhaul.logs.words import MEANINGS, word_key
from overhaul.tables.dates import read_date
from overhaul.tables.numerals import MARKS, read_number
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.text import quoted, tidy_text
from overhaul.translation import tr

SINCE_NEW, BETWEEN_FAILURES = "since-new", "between-failures"
NEW, FIRST_ROW = "new", "first-row"
_SEVERAL_COLUMNS = ("ignore", "cost")


class MeterChange(NamedTuple):
    asset: str
    day: datetime | None
    usage: float  # What the later readings lack.


@dataclass(frozen=True)
class LogOptions:
    reading: ReadOptions = NO_OPTIONS
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # No heading: the log has no such column.
    events: Mapping[str, str] = field(default_factory=dict)  # By `word_key`.
    since: datetime | str | None = None  # A date, NEW or FIRST_ROW.
    until: datetime | None = None
    ages: str | None = None
    on_failure: str | None = None
    meter_changes: Sequence[MeterChange] = ()
    needs_costs: bool = False
    needs_dates: bool = False
    may_ask: bool = True  # A problem's own records come with no flags, so there a doubt is only a warning.


def log_options(
    *,
    column: Mapping[str, str | Sequence[str]] | None = None,
    event: Mapping[str, str] | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
    ages: str | None = None,
    on_failure: str | None = None,
    meter_change: Iterable[str] | str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> LogOptions:
    """Check the arguments that `overhaul.fit` describes. Raises `InputError` with every fault."""
    reading, faults = ReadOptions(encoding, decimal, dates), list[Fault]()

    def checked(name: str, value: Any, read: Callable[[Any], Any], default: Any = None) -> Any:
        try:
            return default if value is None else read(value)
        except ValueError as error:
            faults.append(Fault(str(error), field=name))
            return default

    options = LogOptions(
        reading,
        checked("column", column, _columns, {}),
        checked("event", event, _events, {}),
        checked("since", since, lambda value: value if value in (NEW, FIRST_ROW) else _day(value, reading)),
        checked("until", until, lambda value: _day(value, reading)),
        checked("ages", ages, lambda value: _one_of(value, (SINCE_NEW, BETWEEN_FAILURES))),
        checked("on_failure", on_failure, lambda value: _one_of(value, ("minimal", "renewal"))),
        checked("meter_change", meter_change, lambda value: _meter_changes(value, reading), ()),
    )
    if isinstance(options.since, datetime) and options.until and options.since >= options.until:
        faults.append(
            Fault(
                tr("{since:%Y-%m-%d} must be before {until:%Y-%m-%d}.", since=options.since, until=options.until),
                field="since",
            )
        )
    if faults:
        raise InputError(*faults)
    return options


def as_typed(key: str, value: str) -> str:
    """A flag's value for a message, in the quotation marks that every command line takes."""
    return f'"{quoted(key)[1:-1]}={quoted(value)[1:-1]}"'


def _one_of(value: Any, choices: Sequence[str]) -> str:
    by_key = {choice.replace("_", "-"): choice for choice in choices}
    if (key := "-".join(str(value).casefold().replace("_", " ").split())) not in by_key:
        raise ValueError(
            tr(
                "{value} is not one of {choices}.{hint}",
                value=quoted(value),
                choices=", ".join(choices),
                hint=suggestion(str(value), choices),
            )
        )
    return by_key[key]


def _pairs(given: Any) -> Iterable[tuple[Any, Any]]:
    if not isinstance(given, Mapping):
        raise ValueError(tr("it must be a mapping, unlike {given}.", given=quoted(given)))
    return given.items()


def _columns(given: Any) -> dict[str, tuple[str, ...]]:
    columns: dict[str, tuple[str, ...]] = {}
    for name, value in _pairs(given):
        role = _one_of(ROLE_ALIASES.get(str(name).casefold(), name), (*ROLES, "ignore"))
        headings = value if isinstance(value, list | tuple) else [value]
        columns[role] = (*columns.get(role, ()), *(tidy_text(str(text)) for text in headings if text not in ("", None)))
        if len(columns[role]) > 1 and role not in _SEVERAL_COLUMNS:
            raise ValueError(tr("only one column can be {role}.", role=quoted(role)))
    return columns


def _events(given: Any) -> dict[str, str]:
    return {word_key(str(word)): _one_of(meaning, MEANINGS) for word, meaning in _pairs(given)}


def _day(value: Any, reading: ReadOptions) -> datetime:
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    return read_date(tidy_text(str(value)), reading.dates)


def _meter_changes(given: Any, reading: ReadOptions) -> list[MeterChange]:
    changes = []
    for text in map(str, given if isinstance(given, list | tuple) else [given]):
        place, equals, usage = text.rpartition("=")
        if not equals:
            raise ValueError(
                tr("{text} must be ASSET=USAGE or ASSET@DATE=USAGE, as in 'Van 1=80000'.", text=quoted(text))
            )
        asset, at, day = place.rpartition("@") if "@" in place else (place, "", "")
        number = read_number(tidy_text(usage), MARKS.get(reading.decimal or ""))
        changes.append(MeterChange(tidy_text(asset), _day(day, reading) if at else None, number))
    return changes

"""Dates and lengths of time in a problem."""

from datetime import date, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidatorFunctionWrapHandler, WrapValidator

from overhaul.input_model import Amount, Positive
from overhaul.quantities import PositiveUsage, Usage
from overhaul.tables.columns import DURATION
from overhaul.tables.dates import is_date, read_date
from overhaul.tables.durations import days_in
from overhaul.tables.text import quoted
from overhaul.translation import tr

_YEARS = range(1900, 2500)


def _date(value: Any) -> date:
    day = read_date(value.strip(), None) if isinstance(value, str) else value
    if not isinstance(day, date):
        raise ValueError(tr("{value} is not a date. Write it as 2025-04-23.", value=quoted(value)))
    if day.year not in _YEARS:
        raise ValueError(
            tr("the year {year} is not from {first} to {last}.", year=day.year, first=_YEARS[0], last=_YEARS[-1])
        )
    return day.date() if isinstance(day, datetime) else day


def _date_or_usage(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    """Keeps from the user the two errors that a union gives."""
    if is_date(value):
        return _date(value)
    try:
        return float(handler(value))
    except (TypeError, ValueError):
        raise ValueError(
            tr("{value} is neither a date, such as 2025-04-23, nor a usage of 0 or more.", value=quoted(value))
        ) from None


def _as_days(value: Any) -> Any:
    return value if (days := days_in(value)) is None else days


def moved_to_days(data: Any, fields: dict[str, str]) -> Any:
    """Where a usage is typed as "3 months", move it to the field that holds the same in days."""
    for usage, days in fields.items() if isinstance(data, dict) else ():
        if days_in(data.get(usage)) is not None:
            if data.get(days) is not None:
                raise ValueError(
                    tr(
                        "{usage} is {data}, a length of time, and so is {days}. Keep one.",
                        usage=usage,
                        data=quoted(data[usage]),
                        days=days,
                    )
                )
            data = {key: value for key, value in data.items() if key != usage} | {days: data[usage]}
    return data


Date = Annotated[date, BeforeValidator(_date)]
Moment = Annotated[Usage | date, WrapValidator(_date_or_usage)]
Days = Annotated[Positive, BeforeValidator(_as_days), DURATION]
DaysOrZero = Annotated[Amount, BeforeValidator(_as_days), DURATION]
UsageOrTime = Annotated[PositiveUsage, DURATION]

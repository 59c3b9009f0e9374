"""Hours written as on a clock or an hour meter: 2:30, 1250:30, or a workbook's [h]:mm."""

import re
from datetime import datetime, time, timedelta
from typing import Any

_CLOCK = re.compile(r"(\d{1,3}(?:[ ,]\d{3})+|\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_HOUR = timedelta(hours=1)


def clock_hours(cell: Any) -> float | None:
    """The hours in such a cell; None for any other."""
    if isinstance(cell, timedelta):
        return cell / _HOUR
    if isinstance(cell, time):
        return cell.hour + cell.minute / 60 + (cell.second + cell.microsecond / 1e6) / 3600
    if isinstance(cell, datetime) and cell.year < 1912:  # Formatted as h:mm, a day or more arrives as an early date.
        return (cell - (datetime(1899, 12, 31) if cell < datetime(1900, 3, 1) else datetime(1899, 12, 30))) / _HOUR
    if isinstance(cell, str) and (parts := _CLOCK.fullmatch(cell)):
        seconds = float((parts[3] or "0").replace(",", "."))
        return int(re.sub(r"\D", "", parts[1])) + int(parts[2]) / 60 + seconds / 3600
    return None

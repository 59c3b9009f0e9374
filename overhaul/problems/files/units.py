"""Units in headings are labels, and nothing is converted. So a heading that contradicts the settings is a slip."""

from collections.abc import Iterator

from overhaul.errors import Fault
from overhaul.problems.files.draft import Draft
from overhaul.problems.schema import Settings
from overhaul.tables.text import quoted
from overhaul.tables.typed import TypedTable
from overhaul.tables.units import Unit

_USAGES = (
    "horizon",
    "step",
    "min_interval",
    "scale",
    "mean",
    "sd",
    "age",
    "since_repair",
    "max_interval",
    "every",
    "at",
)
_RATES = ("rate", "max_failure_rate")
_MONEY = ("cost", "failure_cost", "max_money", "amount")
_HOURS = ("hours", "failure_hours", "max_visit_time")


def unit_warnings(draft: Draft, settings: Settings) -> Iterator[Fault]:
    for name, table in draft.tables.items():
        yield from table_unit_warnings(table, settings) if name else ()


def table_unit_warnings(table: TypedTable, settings: Settings) -> Iterator[Fault]:
    expected = dict.fromkeys(_HOURS, "hours") | dict.fromkeys(_USAGES + _RATES, settings.unit)
    expected |= dict.fromkeys(_MONEY, settings.currency)
    for column, unit in table.units.items():
        if Unit.of(unit).contradicts(Unit.of(expected.get(column, ""))):
            message = f"the heading says {quoted(unit)}, but the values are taken as {quoted(expected[column])}."
            yield table.fault(f"{message} Nothing is converted.", name=column)

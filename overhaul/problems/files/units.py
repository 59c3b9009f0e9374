"""Units in headings are labels, and nothing is converted. So one that contradicts the settings draws a warning."""

import re
from collections.abc import Iterator

from pydantic import BaseModel

from overhaul.errors import Fault
from overhaul.problems.files.draft import Draft
from overhaul.problems.schema import Settings
from overhaul.problems.schema.tables import TABLES
from overhaul.quantities import Quantity
from overhaul.tables.columns import marked_fields
from overhaul.tables.text import quoted
from overhaul.tables.typed import TypedTable
from overhaul.tables.units import Unit
from overhaul.translation import tr


def unit_warnings(draft: Draft, settings: Settings) -> Iterator[Fault]:
    for name, table in draft.tables.items():
        yield from table_unit_warnings(table, TABLES[name].row, settings) if name else ()


def table_unit_warnings(table: TypedTable, row: type[BaseModel], settings: Settings) -> Iterator[Fault]:
    labels = {Quantity.USAGE: settings.unit, Quantity.MONEY: settings.currency, Quantity.HOURS: "hours"}
    for quantity, label in labels.items():
        for column in marked_fields(row, quantity):
            unit = table.units.get(column, "")
            # Money may be a price: in "UAH/h" only the currency counts.
            stated = re.split("/| per | за ", unit)[0] if quantity is Quantity.MONEY else unit
            if Unit.of(stated).contradicts(Unit.of(label)):
                message = tr(
                    "the column says {unit}, but its values are taken as {label}.",
                    unit=quoted(unit),
                    label=quoted(label),
                )
                yield table.fault(tr("{message} Nothing is converted.", message=message), name=column)

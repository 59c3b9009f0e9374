"""The tables of a problem. Readers, writers, checks and the template all take them from here."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from overhaul.input_model import InputModel, about
from overhaul.laws.spec import LawSpec
from overhaul.problems.schema.calendar_rows import Booking, Closure, PastRepair
from overhaul.problems.schema.default_step import refined_step
from overhaul.problems.schema.fleet_rows import Capacity, Unit
from overhaul.problems.schema.names import Members, Text
from overhaul.problems.schema.rows import Dependency, Element, Fitted, Level, Operation, Ownership, Repair, Resource
from overhaul.problems.schema.settings import Settings
from overhaul.tables.columns import is_model, type_parts

FORMAT = 2  # The latest. A problem that states none has format 1.
MAX_DEPTHS = 12  # Repairs of one element, its own included.
MAX_ELEMENTS = 5_000
MAX_UNITS = 5_000
BY_UNIT = {"history": "repair", "closed": "except", "booked": "scope"}  # With the column that names repairs.


@dataclass(frozen=True)
class TableKind:
    purpose: str  # For the template's help. A table with none is left out of the template.
    other_names: str  # Of its sheet or file, as `phrases` reads them.
    key: str | None = None  # The column in which no name may repeat.
    row: type[InputModel] = InputModel


_SETTINGS = TableKind(
    "Only horizon is required.",
    "setting, parameters, налаштування, параметри, настройки, загальні дані|параметри|відомості",
)
_ELEMENTS = TableKind(
    "A row for each part. A name and a law are required; empty amounts are 0.",
    "element, parts, components, елементи, вузли, деталі, компоненти, перелік елементів|вузлів|деталей",
    key="name",
)
_OPERATIONS = TableKind(
    "Optional: work that repairs share. It is what makes repairing parts together pay.",
    "operation, tasks, операції, роботи, перелік операцій|робіт, ремонтні|спільні операції|роботи",
    key="name",
)
_RESOURCES = TableKind("Optional: what operations use up or give off.", "resource, ресурси", key="name")
_DEPENDENCIES = TableKind(
    "Optional: failures that damage other parts.",
    "dependency, dependency matrix, matrix, залежності, залежні відмови, матриця залежностей, матриця",
)
_SYSTEM = TableKind("Only for shift_model = system: one row, with the whole equipment's law.", "система")
_CURRENT = TableKind(
    "Optional: today's practice, to compare the plans with.",
    "current practice, today's practice, поточна|чинна|діюча|існуюча практика, поточний, поточна, поточне, "
    "поточна|чинна|діюча|існуюча система ТО|ТОіР|ППР|ремонту|ремонтів, поточний|чинний|діючий графік|регламент|цикл",
    key="level",
)
_OWNERSHIP = TableKind("Optional: the other amounts in the life-cycle cost.", "володіння, вартість володіння")


_REPAIRS = TableKind(
    "Optional: other repairs of an element than its own, shallower or deeper.",
    "repair depths, ремонти, види ремонту|ремонтів, глибини ремонту|ремонтів",
    key="name",
)
_HISTORY = TableKind(
    "Optional: repairs done before the plan.",
    "repair history, past repairs, історія, історія ремонтів, виконані ремонти",
)
_CLOSED = TableKind(
    "Optional: spans in which no visit may start, such as the harvest.",
    "closed spans|seasons|periods, закрито, закриті|заборонені періоди",
)
_BOOKED = TableKind(
    "Optional: visits that are already agreed.", "bookings, заброньовано, узгоджені|заброньовані ремонти"
)
_UNITS = TableKind(
    "Optional: the machines of a fleet that shares a depot. It needs the settings start, days and step_days.",
    "fleet, machines, vehicles, locomotives, парк, машини, локомотиви, одиниці парку|техніки, рухомий склад",
    key="name",
)
_CAPACITY = TableKind(
    "Optional, for a fleet: dates on which bays or min_in_service differ from the settings.",
    "depot capacity, потужність, потужність депо, пропускна здатність|спроможність",
)
_NOT_IN_TEMPLATE = ""
_FITTED = TableKind(_NOT_IN_TEMPLATE, "підібрані закони")


class ProblemTables(InputModel):
    """A problem whose tables are not yet checked against each other."""

    format: Literal[1, 2] = about("The version of the file format.", 1)
    name: Text = about("A title.", "")
    note: Text = about("Shown beside every result: where the figures come from, and which are illustrative.", "")
    settings: Annotated[Settings, _SETTINGS]
    elements: Annotated[tuple[Element, ...], _ELEMENTS, Field(max_length=MAX_ELEMENTS)]
    repairs: Annotated[tuple[Repair, ...], _REPAIRS] = about(default=(), since=2)
    operations: Annotated[tuple[Operation, ...], _OPERATIONS] = ()
    resources: Annotated[tuple[Resource, ...], _RESOURCES] = ()
    dependencies: Annotated[tuple[Dependency, ...], _DEPENDENCIES] = ()
    system: Annotated[LawSpec | None, _SYSTEM] = None
    current: Annotated[tuple[Level, ...], _CURRENT] = ()
    history: Annotated[tuple[PastRepair, ...], _HISTORY] = about(default=(), since=2)
    closed: Annotated[tuple[Closure, ...], _CLOSED] = about(default=(), since=2)
    booked: Annotated[tuple[Booking, ...], _BOOKED] = about(default=(), since=2)
    units: Annotated[tuple[Unit, ...], _UNITS, Field(max_length=MAX_UNITS)] = about(default=(), since=2)
    capacity: Annotated[tuple[Capacity, ...], _CAPACITY] = about(default=(), since=2)
    ownership: Annotated[tuple[Ownership, ...], _OWNERSHIP] = ()
    fitted: Annotated[tuple[Fitted, ...], _FITTED] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(element.name for element in self.elements)

    @property
    def all_repairs(self) -> tuple[Element | Repair, ...]:
        """In the order of a bitmask's bits: each element's own repair, then the rows of `repairs`."""
        return (*self.elements, *self.repairs)

    @property
    def repair_names(self) -> tuple[str, ...]:
        return tuple(repair.name for repair in self.all_repairs)

    @property
    def grid_step(self) -> float:
        """The stated step, or the default one, which in format 2 suits the rules."""
        settings = self.settings
        if self.format == 1 or settings.step or settings.step_days:
            return settings.grid_step
        intervals = [self.rule_interval(repair) for repair in self.all_repairs]
        return refined_step(settings.grid_step, settings.horizon, len(self.elements), intervals)

    def rule_interval(self, repair: Element | Repair) -> float:
        """The most usage between two repairs at least this deep; infinite where there is no rule."""
        by_days = repair.max_days * self.settings.usage_per_day if repair.max_days else math.inf
        return min(repair.max_interval or math.inf, by_days)

    def users(self, operation: Operation) -> tuple[str, ...]:
        """The repairs that need the operation."""
        return self.repair_names if operation.elements == "*" else tuple(operation.elements)

    def members(self, elements: Members) -> tuple[str, ...]:
        """The repairs of a scope, in which * stands for every element's own."""
        return self.names if elements == "*" else tuple(elements)

    def rows(self, table: str) -> tuple[InputModel, ...]:
        stated = getattr(self, table)
        return stated if isinstance(stated, tuple) else (stated,) * isinstance(stated, InputModel)


TABLES = {
    name: replace(kind, row=next(filter(is_model, type_parts(field.annotation))))
    for name, field in ProblemTables.model_fields.items()
    for kind in field.metadata
    if isinstance(kind, TableKind)
}

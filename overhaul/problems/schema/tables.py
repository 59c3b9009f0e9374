"""The tables of a problem. Readers, writers, checks and the template all take them from here."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from overhaul.input_model import InputModel, about
from overhaul.laws.spec import LawSpec
from overhaul.problems.schema.names import Members, Text
from overhaul.problems.schema.rows import Dependency, Element, Fitted, Level, Operation, Ownership, Resource
from overhaul.problems.schema.settings import Settings
from overhaul.tables.columns import is_model, type_parts

FORMAT = 1
MAX_ELEMENTS = 5_000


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


class ProblemTables(InputModel):
    """A problem whose tables are not yet checked against each other."""

    format: Literal[1] = about("The version of the file format.", FORMAT)
    name: Text = about("A title.", "")
    note: Text = about("Shown beside every result: where the figures come from, and which are illustrative.", "")
    settings: Annotated[Settings, _SETTINGS]
    elements: Annotated[tuple[Element, ...], _ELEMENTS, Field(max_length=MAX_ELEMENTS)]
    operations: Annotated[tuple[Operation, ...], _OPERATIONS] = ()
    resources: Annotated[tuple[Resource, ...], _RESOURCES] = ()
    dependencies: Annotated[tuple[Dependency, ...], _DEPENDENCIES] = ()
    system: Annotated[LawSpec | None, _SYSTEM] = None
    current: Annotated[tuple[Level, ...], _CURRENT] = ()
    ownership: Annotated[tuple[Ownership, ...], _OWNERSHIP] = ()
    fitted: Annotated[tuple[Fitted, ...], TableKind("", "підібрані закони")] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(element.name for element in self.elements)

    def members(self, elements: Members) -> tuple[str, ...]:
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

"""A problem with one setting or parameter changed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from overhaul.errors import Fault, InputError, suggestion
from overhaul.laws.spec import PARAMETERS
from overhaul.optimizer.size import check_size
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.model.grid import tidy
from overhaul.problems.schema import Element, Problem, Repair, Settings
from overhaul.tables.durations import days_in
from overhaul.tables.numbers import exact
from overhaul.tables.validation import validate
from overhaul.translation import tr

Value = float | str | None
MOST_VALUES = 100

_SETTINGS = [name for name in Settings.model_fields if name not in ("unit", "currency")]
_OF_ELEMENTS = [name for name in Element.model_fields if name not in ("name", "law", "ages", "rates")]
_COLUMNS = {
    "elements": _OF_ELEMENTS,
    "repairs": [name for name in Repair.model_fields if name not in ("name", "element")],
    "resources": ["price", "max"],
}
_IN_DAYS = {"horizon": "days", "step": "step_days", "max_interval": "max_days"}
_REPLACES = {"horizon": "days", "days": "horizon", "step": "step_days", "step_days": "step"}  # Only one may be stated.


@dataclass(frozen=True)
class Parameter:
    """A setting; a parameter of the system's law; or a column of the element, repair or resource `element`.

    An `element` of `*` is every element.
    """

    problem: Problem
    name: str
    element: str | None = None

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)

    def __str__(self) -> str:
        owner = tr("every element") if self.element == "*" else self.element
        return tr("{name} of {owner}", name=self.name, owner=owner) if owner else self.name

    def stated(self, problem: Problem) -> list[Value]:
        """The different values that it has in `problem`."""
        return list(dict.fromkeys(_as_typed(getattr(holder, self.name)) for holder in self._holders(problem)))

    def for_values(self, values: list[Value]) -> "Parameter":
        """Where the values are times, such as "3 months", it is the column of days that varies."""
        try:
            are_times = {days_in(value) is not None for value in values if value not in (None, "none")}
        except ValueError as error:
            raise InputError(tr("in the values of {parameter}, {error}", parameter=self, error=error)) from None
        if self.name not in _IN_DAYS or True not in are_times:
            return self
        if False in are_times:
            raise InputError(
                tr("give the values of {parameter} all as usages, or all as lengths of time.", parameter=self)
            )
        return replace(self, name=_IN_DAYS[self.name])

    def variants(self, values: Iterable[Value]) -> list[Problem]:
        """The problem under each value. All are checked before any is searched."""
        problems, faults = [], []
        for value in values:
            try:
                problems.append(self._with(value))
            except InputError as error:
                faults += [
                    Fault(
                        tr(
                            "with {parameter} = {value}: {message}",
                            parameter=self,
                            value=value_text(value),
                            message=fault.message,
                        )
                    )
                    for fault in error.faults
                ]
        if faults:
            raise InputError(*dict.fromkeys(faults))
        return problems

    def _with(self, value: Value) -> Problem:
        document = problem_document(self.problem)
        for holder in self._holders_in(document):
            holder.pop(self.name, None)
            if value is not None and (value != "none" or self.name == "cascade"):
                holder[self.name] = value
                holder.pop(_REPLACES.get(self.name, ""), None)
        problem = validate(Problem, document)
        check_size(problem)
        return problem

    @property
    def _table(self) -> str:
        if self.name in _COLUMNS["resources"]:
            return "resources"
        return "repairs" if any(repair.name == self.element for repair in self.problem.repairs) else "elements"

    def _holders(self, problem: Problem) -> list[Any]:
        if self.element is None:
            return [problem.settings if self.name in _SETTINGS else problem.system]
        return [row for row in getattr(problem, self._table) if self.element in ("*", row.name)]

    def _holders_in(self, document: dict[str, Any]) -> list[dict[str, Any]]:
        if self.element is None:
            return [document["settings" if self.name in _SETTINGS else "system"]]
        return [row for row in document[self._table] if self.element in ("*", row["name"])]

    def _faults(self) -> Iterator[str]:
        name, element, names = self.name, self.element, self.problem.repair_names
        if self._table == "resources":
            if element not in (names := tuple(row.name for row in self.problem.resources)):
                yield tr(
                    "{name} belongs to a resource. Name one with --element.{hint}",
                    name=name,
                    hint=suggestion(str(element), names),
                )
            return
        if element not in (None, "*", *names):
            yield tr("{name!r} is not an element.{hint}", name=element, hint=suggestion(str(element), names))
        if name in _SETTINGS:
            if element is not None:
                yield tr("{name} is a setting of the whole problem, so name no element with it.", name=name)
        elif name not in _OF_ELEMENTS:
            nearest = suggestion(name, _SETTINGS + _OF_ELEMENTS)
            yield tr(
                "{name!r} is not a setting or an element's column that can be varied.{nearest}",
                name=name,
                nearest=nearest,
            )
        elif name not in _COLUMNS[self._table]:
            yield tr(
                "{element!r} is a repair, and has no {name}. Its columns are {repairs}.",
                element=element,
                name=name,
                repairs=", ".join(_COLUMNS["repairs"]),
            )
        elif element is None and not (self.problem.settings.shift_model == "system" and name in PARAMETERS):
            yield tr("{name} belongs to an element. Name one with --element, or '*' for all.", name=name)


def _as_typed(value: Any) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, date) else value


def value_text(value: Value) -> str:
    return "none" if value is None else value if isinstance(value, str) else exact(value)


def value_range(first: float, last: float, count: int) -> list[float]:
    """Evenly spaced, with both ends."""
    if not 2 <= count <= MOST_VALUES:
        raise InputError(
            tr("a range has from 2 to {most_values} values, not {count}.", most_values=MOST_VALUES, count=count)
        )
    return [tidy((first * (count - 1 - index) + last * index) / (count - 1)) for index in range(count)]

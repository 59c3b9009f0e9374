"""What can be wrong between the rows and tables of a problem.

These checks also run on the draft of a problem that has other faults, where any value may be `UNKNOWN`.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from overhaul.errors import suggestion
from overhaul.input_model import UNKNOWN, Conflict
from overhaul.laws.spec import LAWS, OptionalLawSpec
from overhaul.problems.schema.names import ELEMENT_NAMES, REPAIR_NAMES
from overhaul.problems.schema.tables import TABLES, ProblemTables
from overhaul.tables.columns import marked_fields
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

_MOST_FAILURES = 1e150  # Past this, sums and products of costs overflow.

_NO_ELEMENT, _NO_REPAIR = translatable("{name} is not an element."), translatable("{name} is not a repair.")


def problem_conflicts(problem: ProblemTables) -> Iterator[Conflict]:
    if not problem.elements:
        yield ("elements",), tr("a problem needs at least one element.")
    for table, key in ((table, kind.key) for table, kind in TABLES.items() if kind.key):
        for row, name in _repeats(getattr(item, key) for item in problem.rows(table)):
            yield (table, row, key), tr("{name} is the name of an earlier row too.", name=quoted(name))
    for row, (primary, dependent) in _repeats((link.primary, link.dependent) for link in problem.dependencies):
        if UNKNOWN not in (primary, dependent):
            yield (
                ("dependencies", row, "dependent"),
                tr("{dependent} depends on {primary} twice.", dependent=quoted(dependent), primary=quoted(primary)),
            )
    yield from _unknown_names(problem, ELEMENT_NAMES, problem.names, _NO_ELEMENT)
    yield from _unknown_names(
        problem, REPAIR_NAMES, problem.repair_names, _NO_REPAIR if problem.repairs else _NO_ELEMENT
    )
    yield from _unknown_resources(problem)
    yield from _system_laws(problem) if problem.settings.shift_model == "system" else _element_laws(problem)


def _repeats(keys: Iterable[Hashable]) -> Iterator[tuple[int, Any]]:
    seen = set()
    for row, key in enumerate(keys):
        if key in seen and key is not UNKNOWN:
            yield row, key
        seen.add(key)


def _references(problem: ProblemTables, mark: str) -> Iterator[tuple[tuple[str, int, str], tuple[str, ...]]]:
    for table, kind in TABLES.items():
        for key in marked_fields(kind.row, mark):
            for row, item in enumerate(problem.rows(table)):
                if (value := getattr(item, key)) not in (None, UNKNOWN, "*"):
                    yield (table, row, key), value if isinstance(value, tuple) else (value,)


def _unknown_names(problem: ProblemTables, mark: str, stated: Iterable[str], refusal: str) -> Iterator[Conflict]:
    known = dict.fromkeys(name for name in stated if isinstance(name, str))
    for place, names in _references(problem, mark) if known else ():
        for name in dict.fromkeys(names):
            if name not in known:
                yield place, tr(refusal, name=quoted(name)) + suggestion(name, known)
        for _, name in _repeats(names):
            yield place, tr("{name} is listed twice.", name=quoted(name))


def _unknown_resources(problem: ProblemTables) -> Iterator[Conflict]:
    known = {resource.name for resource in problem.resources if isinstance(resource.name, str)}
    for row, operation in enumerate(problem.operations):
        for name in operation.resources if isinstance(operation.resources, dict) else ():
            if name not in known:
                message = tr(
                    "{name} is not in the table of resources.{hint}", name=quoted(name), hint=suggestion(name, known)
                )
                yield ("operations", row, "resources", name), message


def _element_laws(problem: ProblemTables) -> Iterator[Conflict]:
    if problem.settings.shift_model != "element":
        return
    if problem.system is not None and all(element.law is None for element in problem.elements):
        yield ("settings", "shift_model"), tr("only the system has a law, so shift_model must be 'system'.")
        return
    ruled = {getattr(each, "element", each.name) for each in problem.all_repairs if each.max_interval or each.max_days}
    for row, element in enumerate(problem.elements):
        if element.law is None:
            if problem.format == 1 or element.name not in ruled:
                routine = tr(" For routine work that never fails, give a rule and no law, in format 2.")
                yield (
                    ("elements", row, "law"),
                    tr("a law is needed here: {laws}, or fit.{routine}", laws=", ".join(LAWS), routine=routine),
                )
        elif element.on_failure == "minimal":
            yield from _overflow(("elements", row, "law"), element, element.age + problem.settings.horizon)


def _system_laws(problem: ProblemTables) -> Iterator[Conflict]:
    if problem.system is None:
        yield ("settings", "shift_model"), tr("'system' needs the whole equipment's law, in a table named system.")
    elif problem.system is not UNKNOWN and problem.elements:
        oldest = max(element.age for element in problem.elements)
        yield from _overflow(("system", "law"), problem.system, oldest + problem.settings.horizon)
    if problem.elements and sum(element.age_weight for element in problem.elements) == 0:
        yield ("elements", 0, "age_weight"), tr("every age_weight is 0, but shift_model = system needs one above 0.")
    for row, element in enumerate(problem.elements):
        if element.on_failure == "renewal":
            yield ("elements", row, "on_failure"), tr("'renewal' needs shift_model = element.")


def _overflow(place: tuple[str | int, ...], spec: OptionalLawSpec, age: float) -> Iterator[Conflict]:
    if not age > 0 or spec.law is UNKNOWN or UNKNOWN in spec.parameters.values() or any(spec._conflicts()):
        return
    if not spec.to_law().cumulative(age) < _MOST_FAILURES:
        stated = ", ".join(f"{name} {quoted(value)}" for name, value in spec.parameters.items())
        yield (
            place,
            tr(
                "with {stated}, the failures by age {age:.12g} are too many to count. Are the units the same?",
                stated=stated,
                age=age,
            ),
        )

"""What can be wrong in the tables and columns that format 2 adds. As in `conflicts`, any value may be `UNKNOWN`."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from overhaul.input_model import Conflict, later_fields
from overhaul.problems.schema.settings import NEEDS_USAGE_PER_YEAR
from overhaul.problems.schema.tables import MAX_DEPTHS, TABLES, ProblemTables
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

NEEDS_FORMAT_2 = translatable("this is read only in format 2. To switch, set format to 2.")
_NEEDS_START = translatable("a date needs the setting start, the date at which the plan starts.")


def depot_conflicts(problem: ProblemTables) -> Iterator[Conflict]:
    if problem.settings.usage_per_year is None and not problem.units:  # A unit may have its own.
        yield from _needing_usage_per_year(problem)
    if problem.format == 1:
        yield from _later_fields(problem)
        return
    yield from _repairs(problem)
    yield from _history(problem)
    yield from _calendar(problem)


def _later_fields(problem: ProblemTables) -> Iterator[Conflict]:
    yield from (((table,), tr(NEEDS_FORMAT_2)) for table in later_fields(ProblemTables, 1) if getattr(problem, table))
    for table, kind in TABLES.items():
        for name in later_fields(kind.row, 1):
            default = kind.row.model_fields[name].default
            for row, item in enumerate(problem.rows(table)):
                if getattr(item, name) != default:
                    yield (
                        (table, row, name) if isinstance(getattr(problem, table), tuple) else (table, name),
                        tr(NEEDS_FORMAT_2),
                    )


def _repairs(problem: ProblemTables) -> Iterator[Conflict]:
    elements, depths = {element.name: element for element in problem.elements}, Counter[str]()
    for row, repair in enumerate(problem.repairs):
        if isinstance(repair.name, str) and repair.name in elements:
            yield (
                ("repairs", row, "name"),
                tr("{name} is the name of an element, and so of its own repair.", name=quoted(repair.name)),
            )
        if (element := elements.get(repair.element)) is None:
            continue
        if element.on_failure == "renewal" and 0 < repair.restoration < 1:
            message = tr(
                "{name} has on_failure = renewal, so its repairs need a restoration of 0 or 1.",
                name=quoted(element.name),
            )
            yield ("repairs", row, "restoration"), message
        depths[element.name] += 1
        if depths[element.name] == MAX_DEPTHS:
            yield (
                ("repairs", row, "element"),
                tr("an element may have {max_depths} repairs at most, its own included.", max_depths=MAX_DEPTHS),
            )


def _history(problem: ProblemTables) -> Iterator[Conflict]:
    elements, start = {element.name: element for element in problem.elements}, problem.settings.start
    owners = elements | {each.name: elements[each.element] for each in problem.repairs if each.element in elements}
    for row, done in enumerate(problem.history):
        if (element := owners.get(done.repair)) is None:
            continue
        if element.since_repair is not None:
            yield (
                ("history", row, "repair"),
                tr("{name} has since_repair too. Keep that or its history.", name=quoted(element.name)),
            )
        ago, column = done.ago, "ago"
        if isinstance(done.date, date) and isinstance(start, date):
            if done.date > start:
                yield (
                    ("history", row, "date"),
                    tr(
                        "{date} is after the start, {start}. Put a coming visit in booked.", date=done.date, start=start
                    ),
                )
            if ago is None:
                ago, column = (start - done.date).days * problem.settings.usage_per_day, "date"
        if not problem.units and ago is not None and ago > element.age * (1 + 1e-9):
            message = tr(
                "that is {ago:.6g} of usage ago, but the age of {name} is {age}.",
                ago=ago,
                name=quoted(element.name),
                age=quoted(element.age),
            )
            yield ("history", row, column), message


def _calendar(problem: ProblemTables) -> Iterator[Conflict]:
    for table, column in (("history", "date"), ("closed", "from"), ("booked", "at")):
        for row, item in enumerate(problem.rows(table) if problem.settings.start is None else ()):
            if isinstance(getattr(item, column), date):
                yield (table, row, column), tr(_NEEDS_START)


def _needing_usage_per_year(problem: ProblemTables) -> Iterator[Conflict]:
    if (rate := problem.settings.discount_rate) > 0:
        yield ("settings", "discount_rate"), tr("a yearly rate of {rate} needs usage_per_year.", rate=quoted(rate))
    if problem.format == 1:
        return
    for name in ("start", "days", "step_days", "grace_days", "min_availability"):
        if getattr(problem.settings, name):
            yield ("settings", name), tr(NEEDS_USAGE_PER_YEAR)
    for table in ("elements", "repairs"):
        for row, item in enumerate(getattr(problem, table)):
            if item.max_days:
                yield (table, row, "max_days"), tr(NEEDS_USAGE_PER_YEAR)

"""What was understood of the repairs, rules, history and calendar, as tables for people."""

import math
from collections.abc import Iterator
from datetime import date

from overhaul.problems.checks.wording import few
from overhaul.problems.model import Model
from overhaul.problems.model.calendar import day_at
from overhaul.problems.model.rules import Rule
from overhaul.tables.numbers import exact
from overhaul.tables.table import Cell, Table
from overhaul.translation import day_text, month_names, tr


def depot_tables(model: Model) -> list[Table]:
    """Those that have rows."""
    unit, currency = (f" ({label})" if label else "" for label in (model.settings.unit, model.settings.currency))
    tables = (
        repairs_table(model),
        Table(
            tr("Rules: this repair, or a deeper one"),
            (
                tr("Repair"),
                tr("Every{unit}", unit=unit),
                tr("Set by"),
                tr("First due{unit}", unit=unit),
                tr("Date"),
                tr("Note"),
            ),
            [_rule(model, rule) for rule in model.rules],
        ),
        Table(
            tr("The start and the end of the plan"),
            (
                tr("Element"),
                tr("Last repair"),
                tr("Ago{unit}", unit=unit),
                tr("Effective age"),
                tr("Life{unit}", unit=unit),
                tr("Wholly worn{currency}", currency=currency),
            ),
            list(_ages(model)) if model.problem.format > 1 else [],
        ),
        Table(tr("Closed spans"), (tr("From"), tr("To"), tr("Every year"), tr("Except")), list(_closed(model))),
        Table(
            tr("Booked visits"),
            (tr("Booked"), tr("Planned at{unit}", unit=unit), tr("Date"), tr("Repairs")),
            list(_booked(model)),
        ),
    )
    return [_without_empty_columns(table) for table in tables if table.rows]


def repairs_table(model: Model) -> Table:
    currency = f" ({model.settings.currency})" if model.settings.currency else ""
    columns = (
        tr("Element"),
        tr("Repair"),
        tr("Restoration"),
        tr("Done alone{currency}", currency=currency),
        tr("Time"),
    )
    return Table(tr("Repairs of several depths, from the shallowest"), columns, list(_repairs(model)))


def _repairs(model: Model) -> Iterator[list[Cell]]:
    repairs, alone = model.repairs, model.costs.lone_visit_cost()
    for element, own in zip(model.problem.names, repairs.of_element, strict=True):
        for repair in own if len(own) > 1 else ():
            yield [element, repairs.names[repair], repairs.rows[repair].restoration, *alone[repair, :2].tolist()]


def _rule(model: Model, rule: Rule) -> list[Cell]:
    row = model.repairs.rows[rule.repair]
    source = "max_interval" if rule.interval == row.max_interval else f"max_days, {exact(row.max_days or 0)}"
    note = tr("overdue") if rule.stated_due < 0 else tr("postponed") if rule.is_postponed else None
    return [rule.name, rule.interval, source, rule.first_due, _day(model, rule.first_due), note]


def _ages(model: Model) -> Iterator[list[Cell]]:
    for index, (name, past) in enumerate(zip(model.problem.names, model.history.of_element, strict=True)):
        last: list[Cell] = [model.repairs.names[past[-1].repair], past[-1].ago] if past else [None, None]
        life = float(model.lives[index])
        wear: list[Cell] = [life, float(model.wear_cost[index, 0])] if math.isfinite(life) else [None, None]
        yield [name, *last, 0.0 - model.ageing[index].first_birth, *wear]


def _closed(model: Model) -> Iterator[list[Cell]]:
    for span in model.problem.closed:
        ends = (f"{end.day} {month_names('wide')[end.month - 1]}" if span.yearly else _typed(end) for end in span.ends)
        yield [*ends, span.yearly, few(list(span.excepted)) or None]


def _booked(model: Model) -> Iterator[list[Cell]]:
    for booking in model.calendar.bookings:
        at, names = float(model.grid.points[booking.point]), [model.repairs.names[one] for one in booking.repairs]
        typed = booking.at if booking.row is None else model.problem.booked[booking.row].at
        yield [_typed(typed), at, _day(model, at), few(names)]


def _typed(moment: date | float) -> str:
    return day_text(moment) if isinstance(moment, date) else exact(moment)


def _day(model: Model, usage: float) -> date | None:
    return day_at(model.settings, usage) if model.settings.start and usage <= model.grid.horizon else None


def _without_empty_columns(table: Table) -> Table:
    kept = [place for place, cells in enumerate(table.by_column()) if any(cell is not None for cell in cells)]
    return Table(table.title, [table.columns[k] for k in kept], [[row[k] for k in kept] for row in table.rows])

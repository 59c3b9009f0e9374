"""Rules that cannot be kept even alone, and which other limits are the cause."""

from collections.abc import Iterator
from decimal import ROUND_CEILING

import numpy as np

from overhaul.arrays import Bools, Ints
from overhaul.optimizer.proof.reasons import Obstacle, apart, spacing, when
from overhaul.optimizer.proof.relaxation import ROOM
from overhaul.problems.model import GridTables, Model
from overhaul.problems.model.rules import Rule
from overhaul.tables.numbers import exact, readable
from overhaul.translation import tr

_CAUSES = ("booked", "closed", "handover", "min_interval", "max_visit_time")


def rule_obstacles(tables: GridTables) -> Iterator[Obstacle]:
    model, constraints = tables.model, tables.constraints
    for rule in model.rules:
        due = constraints.due[rule.repair]
        if (reach := _reach(open_points(tables, rule.repair), due, constraints.gap)) < model.grid.steps:
            causes = list(_CAUSES)
            for cause in _CAUSES:  # What is left is a set of which each is needed.
                if _reach_under(tables, rule, set(causes) - {cause}) < model.grid.steps:
                    causes.remove(cause)
            reason = f"{_statement(model, rule)} {_reason(tables, rule, causes, reach)}"
            yield Obstacle((f"max_interval of {rule.name}", *causes), reason)


def deep_enough(model: Model, repair: int) -> list[int]:
    """The repair, and the deeper ones of its element."""
    repairs = model.repairs
    return repairs.of_element[repairs.element[repair]][repairs.depth[repair] - 1 :]


def open_points(tables: GridTables, repair: int) -> Bools:
    """[point]: where the repair or a deeper one may be done."""
    is_open: Bools = np.logical_or.reduce(tables.constraints.allowed[deep_enough(tables.model, repair)])
    return is_open & ~_beside_bookings(tables)


def _beside_bookings(tables: GridTables) -> Bools:
    booked, gap = tables.constraints.required.any(axis=0), tables.constraints.gap
    beside = np.zeros_like(booked)
    for point in np.flatnonzero(booked).tolist():
        beside[max(0, point - gap + 1) : point + gap] = True
    return beside & ~booked


def _reach(is_open: Bools, due: Ints, gap: int) -> int:
    """The last point up to which some sequence of repairs keeps the rule."""
    steps, latest = len(due), np.maximum.accumulate(is_open * np.arange(len(due)))
    last = 0
    while due[last] < steps and latest[due[last]] >= last + gap:  # To wait as long as possible nearly always serves.
        last = latest[due[last]]
    if due[last] == steps:
        return steps
    reached = np.arange(steps) == 0
    for point in range(steps):
        if reached[point]:
            reached[point + gap : due[point] + 1] |= is_open[point + gap : due[point] + 1]
    return int(due[reached].max())


def _reach_under(tables: GridTables, rule: Rule, limits: set[str]) -> int:
    """The same if only these other limits held."""
    model, constraints, repairs = tables.model, tables.constraints, deep_enough(tables.model, rule.repair)
    points, due = model.grid.points[:-1], constraints.due[rule.repair]
    allowed = np.ones((len(repairs), len(points)), dtype=bool)
    if "closed" in limits:
        allowed &= ~model.calendar.closed(points)[repairs]
    if "max_visit_time" in limits:
        allowed[model.costs.lone_visit_cost()[repairs, 1] > constraints.max_visit_time * ROOM] = False
    if {"booked", "min_interval"} <= limits:
        allowed &= ~_beside_bookings(tables)
    if "handover" not in limits:
        due = np.where(rule.due(points) >= model.grid.horizon, model.grid.steps, due)
    return _reach(np.logical_or.reduce(allowed), due, constraints.gap if "min_interval" in limits else 1)


def _statement(model: Model, rule: Rule) -> str:
    row = model.repairs.rows[rule.repair]
    if row.max_days and row.max_interval != rule.interval:
        return tr(
            "max_days of {name!r} is {max_days}, which is a usage of {interval}.",
            name=rule.name,
            max_days=exact(row.max_days),
            interval=readable(rule.interval),
        )
    return tr("max_interval of {name!r} is {interval}.", name=rule.name, interval=exact(rule.interval))


def _reason(tables: GridTables, rule: Rule, causes: list[str], reach: int) -> str:
    model, grid, most = tables.model, tables.model.grid, tables.constraints.max_visit_time
    if causes == ["max_visit_time"]:
        time = model.costs.lone_visit_cost()[deep_enough(model, rule.repair), 1].min()
        return tr(
            "The repair that it demands takes {time}, operations included, but max_visit_time is {most}. Raise that, "
            "or shorten the repair.",
            time=apart(time, most, ROUND_CEILING),
            most=exact(most),
        )
    if causes == ["handover"]:
        return tr(
            "The last visit can be at {last}, and a handover of {handover} means no other until {end}. Shorten the "
            "handover, or lengthen the rule.",
            last=when(model, grid.points[-2]),
            handover=exact(model.settings.handover),
            end=when(model, model.end),
        )
    if set(causes) <= {"min_interval"} and rule.interval < grid.gap * grid.step:
        closest = exact(grid.gap * grid.step)
        return tr(
            "With this {spacing}, visits are at least {closest} apart. Raise the rule's usage to {closest}, or use a "
            "smaller {spacing}.",
            spacing=spacing(model),
            closest=closest,
        )
    return tr(
        "It cannot be kept past {usage}, because these leave no room for the next repair: {causes}. Ease one of "
        "them, or lengthen the rule.",
        usage=when(model, grid.points[reach]),
        causes=", ".join(causes) or "step",
    ) + tr(" A closed span can let a repair through: name it under except.") * ("closed" in causes)

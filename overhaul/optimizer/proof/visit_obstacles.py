"""Visits that bookings and rules force, and that are too long, too close together or too many."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import ROUND_CEILING
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.optimizer.proof.reasons import Obstacle, apart, when
from overhaul.optimizer.proof.relaxation import ROOM
from overhaul.optimizer.proof.rule_obstacles import deep_enough, open_points
from overhaul.problems.model import GridTables, Model, work_of
from overhaul.problems.model.repair_costs import Work
from overhaul.tables.numbers import exact
from overhaul.translation import tr


class Demand(NamedTuple):
    """A limit wants this repair, or a deeper one, at one of these points."""

    limit: str
    repair: int
    points: Ints


def demands(tables: GridTables) -> list[Demand]:
    """Each booking's, and each rule's first."""
    model, constraints = tables.model, tables.constraints
    found = [Demand("booked", repair, np.array([at])) for repair, at in np.argwhere(constraints.required).tolist()]
    for rule in model.rules:
        if (due := constraints.due[rule.repair, 0]) < model.grid.steps:
            points = np.flatnonzero(open_points(tables, rule.repair)[: due + 1])
            found.append(Demand(f"max_interval of {rule.name}", rule.repair, points))
    return found


def least_work(model: Model, repairs: list[int]) -> Work:
    """No visit that does these repairs, or deeper ones, has less of any kind of work."""
    costs, deepest = model.costs, model.repairs.scope(model.repairs.names[repair] for repair in repairs)
    choices = [deep_enough(model, model.repairs.position[name]) for name in deepest]
    needed = np.any([costs.users[:, choice].all(axis=1) for choice in choices], axis=0)
    amounts: Floats = sum(costs.own[choice].min(axis=0) for choice in choices) + costs.shared[needed].sum(axis=0)
    return work_of(amounts, np.max([costs.hours_alone[choice].min() for choice in choices]))


def visit_obstacles(tables: GridTables) -> Iterator[Obstacle]:
    forced: defaultdict[int, list[Demand]] = defaultdict(list)
    for demand in demands(tables):
        if len(demand.points) == 1:
            forced[int(demand.points[0])].append(demand)
    in_order = dict(sorted(forced.items()))
    yield from _too_long(tables, in_order)
    yield from _too_close(tables, in_order)
    yield from _too_many(tables, in_order)


def _too_long(tables: GridTables, forced: dict[int, list[Demand]]) -> Iterator[Obstacle]:
    model, most = tables.model, tables.constraints.max_visit_time
    for point, wanted in forced.items():
        repairs = [demand.repair for demand in wanted]
        alone = max(model.costs.lone_visit_cost()[deep_enough(model, repair), 1].min() for repair in repairs)
        if (time := max(alone, model.costs.visit_cost(least_work(model, repairs))[1])) > most * ROOM:
            reason = tr(
                "The visit at {usage} takes at least {time}, but max_visit_time is {most}. These demand its repairs: "
                "{names}. Raise max_visit_time, or spread the work.",
                usage=when(model, model.grid.points[point]),
                time=apart(time, most, ROUND_CEILING),
                most=exact(most),
                names=_names(model, wanted),
            )
            is_first_chance = any(demand.limit != "booked" for demand in wanted)
            advice = tr(" If the equipment starts in arrears, set grace_days.") if is_first_chance else ""
            yield Obstacle((*_limits(wanted), "max_visit_time"), reason + advice)


def _too_close(tables: GridTables, forced: dict[int, list[Demand]]) -> Iterator[Obstacle]:
    model, points, least = tables.model, tables.model.grid.points, exact(tables.model.settings.min_interval)
    for before, point in pairwise([0, *forced]):
        if point - before < tables.constraints.gap:
            wanted = [*forced.get(before, []), *forced[point]]
            clash = (
                tr(
                    "The visits at {first} and at {second} are closer together than min_interval, {least}. These "
                    "demand them: {names}.",
                    first=when(model, points[before]),
                    second=when(model, points[point]),
                    least=least,
                    names=_names(model, wanted),
                )
                if before
                else tr(
                    "The visit at {usage} is sooner after the start than min_interval, {least}. These demand it: "
                    "{names}.",
                    usage=when(model, points[point]),
                    least=least,
                    names=_names(model, wanted),
                )
            )
            yield Obstacle(
                (*_limits(wanted), "min_interval"), tr("{clash} Move a visit, or lower min_interval.", clash=clash)
            )


def _too_many(tables: GridTables, forced: dict[int, list[Demand]]) -> Iterator[Obstacle]:
    model, most = tables.model, tables.model.settings.max_visits
    if most is None:
        return
    is_forced = np.isin(np.arange(model.grid.steps), list(forced))
    fixed = _limits([demand for wanted in forced.values() for demand in wanted])
    counts: dict[tuple[str, ...], int] = {fixed: len(forced)}
    for rule in model.rules:
        limit, is_open = f"max_interval of {rule.name}", open_points(tables, rule.repair)
        due = tables.constraints.due[rule.repair]
        counts[tuple(dict.fromkeys([limit, *fixed]))] = len(forced) + _further_visits(is_open, due, is_forced)
        if (alone := _further_visits(is_open, due, is_forced & False)) > most:
            counts[limit,] = alone
    limits = max(counts, key=lambda limits: (counts[limits], -len(limits)))
    if counts[limits] > most:
        reason = tr(
            "max_visits is {most}, but these demand at least {counts:,}: {limits}. Raise max_visits, or ease them.",
            most=exact(most),
            counts=counts[limits],
            limits=", ".join(limits),
        )
        yield Obstacle(("max_visits", *limits), reason)


def _further_visits(is_open: Bools, due: Ints, is_forced: Bools) -> int:
    """The fewest visits that a rule needs beside the forced ones: each comes as late as it can."""
    count, last, reach = 0, 0, int(due[0])
    while reach < len(due):
        ahead = last + 1 + np.flatnonzero(is_open[last + 1 : reach + 1])
        if not ahead.size:
            break
        free = ahead[is_forced[ahead]]
        last, count = (free[-1], count) if free.size else (ahead[-1], count + 1)
        reach = max(reach, int(due[last]))
    return count


def _limits(wanted: list[Demand]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(demand.limit for demand in wanted))


def _names(model: Model, wanted: list[Demand]) -> str:
    booked = [model.repairs.names[demand.repair] for demand in wanted if demand.limit == "booked"]
    detail = {"booked": f"booked ({', '.join(dict.fromkeys(booked))})"}
    return ", ".join(detail.get(limit, limit) for limit in _limits(wanted))

"""Dates at which more is forced into the depot than it can take."""

from collections.abc import Iterator
from decimal import ROUND_FLOOR
from itertools import groupby

import numpy as np

from overhaul.arrays import Ints
from overhaul.optimizer.proof.fleet.forced import ForcedVisit
from overhaul.optimizer.proof.reasons import Obstacle, apart
from overhaul.optimizer.proof.relaxation import ROOM
from overhaul.problems.fleet import Fleet
from overhaul.tables.numbers import exact
from overhaul.translation import tr, translatable

_MOST_NAMES = 12
_ADVICE = translatable("Move a booking, set or raise grace_days, or ease the depot's limits.")


def crowding_obstacles(fleet: Fleet, forced: list[ForcedVisit]) -> Iterator[Obstacle]:
    """Spans of steps in which the forced visits must spend more steps, however they are moved, than there is room."""
    depot = fleet.depot
    if depot.room.min() < 0:
        step = int(depot.room.argmin())
        reason = tr(
            "min_in_service is {min_in_service:,} on {day}, but the fleet has only {units:,} units.",
            min_in_service=depot.min_in_service[step],
            day=depot.first_days[step],
            units=depot.units,
        )
        yield Obstacle(("min_in_service",), reason)
    elif forced and depot.room.min() < depot.units:
        changes = np.flatnonzero(np.diff(depot.room)) + 1
        points = np.array([(visit.first, visit.last) for visit in forced])
        starts = np.union1d(points, changes)[:, None]
        ends = np.union1d(np.minimum(points + [[visit.held] for visit in forced], depot.steps), changes)
        needed = np.zeros((len(starts), len(ends)), dtype=np.int64)
        for _, own in groupby(forced, key=lambda visit: visit.unit):
            needed += np.max([_least_inside(visit, starts, ends) for visit in own], axis=0)
        running, told = np.append(0, depot.room.cumsum()), np.zeros(depot.steps, dtype=bool)
        room = running[ends] - running[starts]
        overfull = np.argwhere((starts < ends) & (needed > room))
        # The shortest spans say best where the trouble is.
        for row, column in sorted(overfull.tolist(), key=lambda pair: ends[pair[1]] - starts[pair[0], 0]):
            if not told[span := slice(int(starts[row, 0]), int(ends[column]))].any():
                told[span] = True
                yield _crowded(fleet, forced, span, int(needed[row, column]))


def _least_inside(visit: ForcedVisit, start: Ints | int, end: Ints | int) -> Ints:
    """The fewest of its steps that fall in a span: it then comes as early, or as late, as it can."""
    early, late = (np.minimum(at + visit.held, end) - np.maximum(at, start) for at in (visit.first, visit.last))
    inside: Ints = np.maximum(np.minimum(early, late), 0)
    return inside


def _crowded(fleet: Fleet, forced: list[ForcedVisit], span: slice, needed: int) -> Obstacle:
    depot, inside = fleet.depot, [visit for visit in forced if _least_inside(visit, span.start, span.stop)]
    by_bays = depot.has_bay_limit[span] & (depot.room[span] == depot.bays[span])
    by_service = ~by_bays & (depot.min_in_service[span] > 0)
    limits = ("bays",) * bool(by_bays.any()) + ("min_in_service",) * bool(by_service.any())
    reason = tr(
        "From {first} to {last}, visits that cannot be moved out hold a bay for at least {needed:,} steps "
        "in all, but there is room for {room:,} ({limits}). The units are: {units}. {advice}",
        first=depot.first_days[span.start],
        last=depot.last_day_of(span.stop - 1),
        needed=needed,
        room=depot.room[span].sum(),
        limits=", ".join(limits),
        units=_units(fleet, inside),
        advice=tr(_ADVICE),
    )
    return Obstacle((*limits, *_own_limits(fleet, inside)), reason)


def period_obstacles(fleet: Fleet, forced: list[ForcedVisit]) -> Iterator[Obstacle]:
    """Months whose forced visits need too much labour, and years whose forced visits cost too much."""
    depot = fleet.depot
    months = [depot.days_of_month(month) for month in range(len(depot.months))]
    years = [depot.days_of_year(year) for year in range(len(depot.years))]
    for limit, most, field, period_of, periods in (
        ("monthly_labour", depot.monthly_labour, "person_hours", depot.month, months),
        ("yearly_budget", depot.yearly_budget, "money", depot.year, years),
    ):
        for period, (first, last) in enumerate(periods if most < np.inf else []):
            inside = [visit for visit in forced if period_of[visit.first] == period == period_of[visit.last]]
            needed = 0.0
            for _, group in groupby(inside, key=lambda visit: visit.unit):
                own = [(getattr(visit, field), visit.is_fixed) for visit in group]
                needed += max(sum(amount for amount, is_fixed in own if is_fixed), max(own)[0])
            if needed > most * ROOM:
                reason = tr(
                    "{limit} is {most}, but the visits that must start from {first} to {last} need at least {needed}. "
                    "The units are: {units}. {advice}",
                    limit=limit,
                    most=exact(most),
                    first=first,
                    last=last,
                    needed=apart(needed, most, ROUND_FLOOR),
                    units=_units(fleet, inside),
                    advice=tr(_ADVICE),
                )
                yield Obstacle((limit, *_own_limits(fleet, inside)), reason)


def _own_limits(fleet: Fleet, visits: list[ForcedVisit]) -> list[str]:
    return [f"{fleet.units[visit.unit].name}: {limit}" for visit in visits for limit in visit.limits]


def _units(fleet: Fleet, visits: list[ForcedVisit]) -> str:
    """Each with the limits that force it in."""
    named = [
        f"{fleet.units[unit].name} ({', '.join(dict.fromkeys(limit for visit in own for limit in visit.limits))})"
        for unit, own in groupby(visits, key=lambda visit: visit.unit)
    ]
    return ", ".join(named[:_MOST_NAMES] + [tr("… ({count:,} in all)", count=len(named))] * (len(named) > _MOST_NAMES))

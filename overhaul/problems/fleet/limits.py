"""The limits that tie a fleet's units together: the depot's, and the budgets."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple

import numpy as np

from overhaul.problems.fleet.fleet import Fleet
from overhaul.problems.fleet.load import Load
from overhaul.problems.model import OBJECTIVES, SLACK, Breach, Evaluation

_BUDGETED = (*OBJECTIVES, "failures")


class FleetBreach(NamedTuple):
    breach: Breach
    units: tuple[str, ...] = ()  # Those that take part. None, for a budget over the horizon.
    days: tuple[date, date] | None = None  # The first and the last.
    is_own: bool = False  # Whether the limit is one unit's own, as a single machine has it.

    @property
    def name(self) -> str:
        """As `Evaluation.broken_limits` has it."""
        return f"{self.units[0]}: {self.breach.limit}" if self.is_own else self.breach.limit


def depot_breaches(fleet: Fleet, load: Load) -> Iterator[FleetBreach]:
    yield from _overlaps(fleet, load)
    yield from _crowding(fleet, load)
    yield from _by_period(fleet, load)


def budget_breaches(fleet: Fleet, total: Evaluation) -> Iterator[FleetBreach]:
    settings, volumes = fleet.settings, total.resources or {}
    stated = [(f"max_{key}", getattr(total, key), getattr(settings, f"max_{key}"), key) for key in _BUDGETED]
    stated += [(f"max of {row.name}", volumes[row.name], row.max, "resources") for row in fleet.problem.resources]
    for limit, value, most, quantity in stated:
        if most is not None and value > most * SLACK:
            yield FleetBreach(Breach(limit, value, most, quantity))
    least, found = settings.min_availability, total.availability
    if least is not None and found is not None and found * SLACK < least:
        yield FleetBreach(Breach("min_availability", found, least, "availability"))


def _overlaps(fleet: Fleet, load: Load) -> Iterator[FleetBreach]:
    for unit in np.flatnonzero(load.held.max(axis=1) > 1).tolist():
        for steps in runs(load.held[unit] > 1):
            breach = Breach("overlap", int(load.held[unit, steps].max()), 1, "visits")
            yield FleetBreach(breach, _names(fleet, [unit]), fleet.depot.days_of(steps), is_own=True)


def _crowding(fleet: Fleet, load: Load) -> Iterator[FleetBreach]:
    """One breach for each run of steps with the same limit, with its worst figure."""
    depot, inside = fleet.depot, load.in_depot
    in_service = depot.units - inside
    for limit, values, allowed, broken, worst in (
        ("bays", inside, depot.bays, inside > depot.bays, np.max),
        ("min_in_service", in_service, depot.min_in_service, in_service < depot.min_in_service, np.min),
    ):
        for steps in runs(broken * (allowed + 1)):
            breach = Breach(limit, int(worst(values[steps])), int(allowed[steps.start]), "units")
            units = np.flatnonzero(load.held[:, steps].any(axis=1))
            yield FleetBreach(breach, _names(fleet, units), fleet.depot.days_of(steps))


def _by_period(fleet: Fleet, load: Load) -> Iterator[FleetBreach]:
    depot = fleet.depot
    for limit, used, quantity, days_of in (
        ("monthly_labour", load.labour, "person_hours", depot.days_of_month),
        ("yearly_budget", load.spending, "money", depot.days_of_year),
    ):
        most = getattr(depot, limit)
        for period in np.flatnonzero(used > most * SLACK).tolist():
            first, last = days_of(period)
            units = dict.fromkeys(stay.unit for stay in load.stays if first <= stay.day <= last)
            yield FleetBreach(Breach(limit, float(used[period]), most, quantity), _names(fleet, units), (first, last))


def runs(marks: np.ndarray) -> Iterator[slice]:
    """The runs of equal marks other than 0."""
    start = 0
    for mark, run in groupby(marks.tolist()):
        stop = start + len(list(run))
        if mark:
            yield slice(start, stop)
        start = stop


def _names(fleet: Fleet, units: Iterable[int]) -> tuple[str, ...]:
    return tuple(fleet.units[unit].name for unit in units)

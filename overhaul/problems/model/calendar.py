"""Dates, and when the depot takes which repairs: closed spans, and booked or frozen visits."""

import math
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats
from overhaul.problems.model.grid import SLACK, Grid
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.schema import Problem, Settings


def day_at(settings: Settings, usage: float) -> date:
    """The day that contains a usage. The settings must have a `start`."""
    assert settings.start
    return settings.start + timedelta(math.floor(usage / settings.usage_per_day + 1e-6))


def usage_at(settings: Settings, moment: date | float) -> float:
    """A usage as it is, and a date as the usage at which that day begins."""
    if not isinstance(moment, date):
        return moment
    assert settings.start
    return (moment - settings.start).days * settings.usage_per_day


class BookedVisit(NamedTuple):
    row: int | None  # In `booked`, from 0. None for a frozen visit of the previous plan.
    at: float
    point: int  # The nearest on the grid; of two, the earlier.
    repairs: list[int]


class Calendar:
    def __init__(self, problem: Problem, grid: Grid, repairs: Repairs) -> None:
        self.problem, self.grid, self.repairs = problem, grid, repairs
        self.bookings: list[BookedVisit] = []  # Those within the plan.
        for row, booking in enumerate(problem.booked):
            if 0 <= (at := usage_at(problem.settings, booking.at)) <= grid.horizon and grid.steps > 1:
                point = 1 + int(np.round(np.abs(grid.points[1:-1] - at) / grid.step, 6).argmin())
                scope = [repairs.position[name] for name in repairs.scope(problem.members(booking.scope))]
                self.bookings.append(BookedVisit(row, at, point, scope))
        for visit in problem.previous.frozen if problem.previous else ():
            scope = [repairs.position[name] for name in visit.scope]
            self.bookings.append(BookedVisit(None, visit.at, visit.frozen_point or 0, scope))

    def honours(self, booking: BookedVisit, usages: Floats) -> Bools:
        """Which of the usages count as the time of a booking."""
        times = np.array([booking.at, self.grid.points[booking.point]])
        return np.isclose(usages[:, None], times, rtol=1e-9, atol=0).any(axis=1)

    def closed(self, usages: Floats) -> Bools:
        """[repair, usage]: whether a visit there may not do the repair."""
        closed = np.zeros((len(self.repairs), len(usages)), dtype=bool)
        dated = any(span.is_dated for span in self.problem.closed)
        days = [day_at(self.problem.settings, usage) for usage in usages.tolist()] if dated else []
        for span in self.problem.closed:
            first, last = span.ends
            inside = (
                list(map(span.covers, days)) if span.is_dated else (usages * SLACK >= first) & (usages <= last * SLACK)
            )
            excepted = self.repairs.names if span.excepted == "*" else span.excepted
            closed |= np.outer(~np.isin(self.repairs.names, excepted), np.asarray(inside, dtype=bool))
        for booking in self.bookings:
            closed[:, self.honours(booking, usages)] = False
        return closed

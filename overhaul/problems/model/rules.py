"""When each rule, a `max_interval` or `max_days`, wants its repair."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model.calendar import Calendar
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.history import History


class Rule(NamedTuple):
    """This repair, or a deeper one, must be done at least every `interval`."""

    repair: int
    name: str
    interval: float
    stated_due: float  # When the history makes it first due. Below 0, it is overdue at the start.
    first_due: float  # The same, or later where no visit can be had by then or `grace_days` allows.
    end: float  # It holds up to this usage.

    @property
    def is_postponed(self) -> bool:
        return self.first_due > self.stated_due + 1e-9 * self.interval and self.stated_due < self.end

    def due(self, repaired_at: Floats) -> Floats:
        """The last usage at which the next repair is in time. A `repaired_at` of 0 stands for none in this plan yet."""
        return np.where(repaired_at == 0, self.first_due, repaired_at + self.interval) * SLACK


def grace(calendar: Calendar) -> float:
    """The usage before which no rule falls due."""
    settings = calendar.problem.settings
    return settings.grace_days and settings.grace_days * settings.usage_per_day


def rules_of(calendar: Calendar, history: History) -> list[Rule]:
    problem, grid, repairs, settings = calendar.problem, calendar.grid, calendar.repairs, calendar.problem.settings
    ruled = [(repair, row) for repair, row in enumerate(repairs.rows) if row.max_interval or row.max_days]
    points = grid.points[min(grid.gap, grid.steps) :]
    closed, rules = calendar.closed(points if ruled else points[:0]), []
    for repair, row in ruled:
        last = history.last(repair)
        by_days = row.max_days * settings.usage_per_day - last.calendar_ago if row.max_days else np.inf
        stated = min((row.max_interval or np.inf) - last.ago, by_days)
        soonest = float(points[~closed[repair]].min(initial=grid.horizon))
        is_routine = settings.shift_model == "element" and problem.elements[repairs.element[repair]].law is None
        end = grid.horizon + (0.0 if is_routine else settings.handover)
        rules.append(
            Rule(repair, row.name, problem.rule_interval(row), stated, max(stated, soonest, grace(calendar)), end)
        )
    return rules

"""The depot on the grid of dates that all units share."""

import math
from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
from numpy.typing import ArrayLike

from overhaul.problems.schema import Problem


class Depot:
    """Step k runs from grid point k to k + 1. A limit that is not stated is infinite, or as many as there are units."""

    def __init__(self, problem: Problem, steps: int) -> None:
        settings, self.units = problem.settings, len(problem.units)
        assert settings.start and settings.days and settings.step_days
        self.start, self.steps, self.step_days = settings.start, steps, settings.step_days
        self.last_day = self.start + timedelta(max(math.ceil(settings.days - 1e-6) - 1, 0))
        self.first_days = [self.start + timedelta(math.floor(step * self.step_days + 1e-6)) for step in range(steps)]
        self.step_hours = settings.hours_per_day * self.step_days  # The hours of work that one step of a bay holds.

        # [step]
        self.bays = np.full(steps, self.units if settings.bays is None else settings.bays)
        self.has_bay_limit = np.full(steps, settings.bays is not None)
        self.min_in_service = np.full(steps, settings.min_in_service or 0)
        for row in problem.capacity:
            covered = np.array([row.covers(day) for day in self.first_days])
            if row.bays is not None:
                self.bays[covered], self.has_bay_limit[covered] = row.bays, True
            if row.min_in_service is not None:
                self.min_in_service[covered] = row.min_in_service
        self.month = np.array([self.month_of(day) for day in self.first_days])  # An index of `months`.
        self.year = np.array([day.year - self.start.year for day in self.first_days])  # An index of `years`.

        counted = range(self.start.month - 1, self.start.month + self.month_of(self.last_day))
        self.months = [date(self.start.year + month // 12, month % 12 + 1, 1) for month in counted]
        self.years = list(range(self.start.year, self.last_day.year + 1))
        self.monthly_labour = math.inf if settings.monthly_labour is None else settings.monthly_labour
        self.yearly_budget = math.inf if settings.yearly_budget is None else settings.yearly_budget

    @property
    def room(self) -> np.ndarray:
        """[step]: the most units in the depot."""
        return np.minimum(self.bays, self.units - self.min_in_service)

    def admit(self, stays: Iterable[tuple[int, float]], until: int) -> None:
        """Before the step `until`, make room for these visits. Each is its first step and its hours."""
        inside = np.zeros(self.steps, dtype=np.int64)
        for first, hours in stays:
            inside[first : min(first + self.steps_held(hours), until)] += 1
        self.bays = np.maximum(self.bays, inside)
        self.min_in_service = np.minimum(self.min_in_service, self.units - inside)

    def steps_held(self, standing_hours: ArrayLike) -> np.ndarray:
        """For how many steps a visit holds its bay, if the horizon does not cut it short."""
        return np.ceil(np.divide(standing_hours, self.step_hours) - 1e-9).clip(1, 2**31 - 1).astype(np.int64)

    def month_of(self, day: date) -> int:
        return 12 * (day.year - self.start.year) + day.month - self.start.month

    def last_day_of(self, step: int) -> date:
        if step + 1 >= self.steps:
            return self.last_day
        return max(self.first_days[step], self.first_days[step + 1] - timedelta(1))

    def days_of(self, steps: slice) -> tuple[date, date]:
        """The first day and the last. So do the next two give, within the plan."""
        return self.first_days[steps.start], self.last_day_of(steps.stop - 1)

    def days_of_month(self, month: int) -> tuple[date, date]:
        last = self.months[month + 1] - timedelta(1) if month + 1 < len(self.months) else self.last_day
        return max(self.months[month], self.start), last

    def days_of_year(self, year: int) -> tuple[date, date]:
        return max(date(self.years[year], 1, 1), self.start), min(date(self.years[year], 12, 31), self.last_day)

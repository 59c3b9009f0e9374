"""Limits on totals over the horizon."""

from collections.abc import Iterator

import numpy as np

from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.limits.base import Breach, Budget, Constraints, Limit
from overhaul.problems.model.model import OBJECTIVES
from overhaul.problems.model.totals import (
    Total,
    availability,
    calendar_hours,
    failures_total,
    objective_totals,
    standing_total,
    volume_total,
)
from overhaul.problems.model.trajectory import Trajectory


class Budgets(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        if all(self.most(f"max_{name}") == np.inf for name in OBJECTIVES):
            return
        for name, total in zip(OBJECTIVES, objective_totals(self.model, trajectory), strict=True):
            yield from self.excess(f"max_{name}", total, name)

    def constrain(self, constraints: Constraints) -> None:
        constraints.budgets[:] = [self.most(f"max_{name}") for name in OBJECTIVES]


class OtherBudgets(Limit):
    """On the number of failures and of visits, and on each resource."""

    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        for quantity, budget in self._budgets():
            if (value := budget.total.of(trajectory)) > budget.most * SLACK:
                yield Breach(budget.limit, value, budget.most, quantity)

    def constrain(self, constraints: Constraints) -> None:
        constraints.other_budgets += [budget for _, budget in self._budgets()]

    def _budgets(self) -> Iterator[tuple[str, Budget]]:
        for quantity, total in (("failures", failures_total(self.model)), ("visits", Total(per_visit=1.0))):
            if (most := self.most(f"max_{quantity}")) < np.inf:
                yield quantity, Budget(f"max_{quantity}", total, most)
        for index, resource in enumerate(self.model.problem.resources):
            if resource.max is not None:
                yield "resources", Budget(f"max of {resource.name}", volume_total(self.model, index), resource.max)


class Availability(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        least = self.settings.min_availability
        if least is not None and (found := availability(self.model, trajectory)) is not None and found * SLACK < least:
            yield Breach("min_availability", found, least, "availability")

    def constrain(self, constraints: Constraints) -> None:
        if (least := self.settings.min_availability) is not None and self.settings.usage_per_year:
            # A budget is kept to the factor SLACK, which here belongs to the availability and not to the hours.
            most = (1 - least / SLACK) * calendar_hours(self.model) / SLACK
            constraints.other_budgets.append(Budget("min_availability", standing_total(self.model), most))

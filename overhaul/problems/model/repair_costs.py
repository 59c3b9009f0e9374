"""The work that a scope takes, and what that work costs."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from overhaul.arrays import Bools, Floats
from overhaul.problems.schema import Element, Operation, Problem


class Work(NamedTuple):
    """Amounts of work, one for each scope asked about."""

    materials: Floats
    hours: Floats
    person_hours: Floats
    eco: Floats
    longest: Floats  # The hours of the element that takes longest, with all the operations it needs.


class RepairCosts:
    """Operations split into those paid for each element (`own`) and those paid once a scope (`shared`).

    The columns of both are the first four fields of `Work`.
    """

    def __init__(self, problem: Problem) -> None:
        self.settings = problem.settings
        position = {name: index for index, name in enumerate(problem.names)}
        prices = {resource.name: resource.price for resource in problem.resources}
        self.own = np.array([_amounts(element, 0) for element in problem.elements])
        shared, users = [], []
        for operation in problem.operations:
            amounts = _amounts(operation, sum(prices[name] * volume for name, volume in operation.resources.items()))
            needs = np.zeros(len(position), dtype=bool)
            needs[[position[name] for name in problem.members(operation.elements)]] = True
            if operation.shared and needs.sum() > 1:
                shared.append(amounts)
                users.append(needs)
            else:
                self.own[needs] += amounts
        self.shared = np.array(shared).reshape(-1, 4)
        self.users = np.array(users, dtype=bool).reshape(-1, len(position))  # [shared operation, element]
        self.needs = sparse.csr_array(self.users.T, dtype=float)  # The same turned over, for quick products.
        self.alone = self.own + self.needs @ self.shared
        self.hours_alone = self.alone[:, 1]

        # [element, objective]: what a failure adds to the work of mending it, and the part of that money for standing.
        self.failure_extras = np.array(
            [[e.failure_cost, e.failure_hours, e.failure_eco] for e in problem.elements], dtype=float
        )
        self.failure_downtime = self.settings.failure_downtime_cost * (self.failure_extras[:, 1] + self.hours_alone)
        self.failure_extras[:, 0] += self.failure_downtime

    def work(self, scopes: Bools, among: list[int] | slice = slice(None)) -> Work:
        """The work of each row of `scopes`, whose columns are the elements `among`."""
        present, needs = scopes.astype(float), self.needs[among]
        used = np.unique(needs.indices)
        amounts = present @ self.own[among] + (present @ needs[:, used] > 0) @ self.shared[used]
        return work_of(amounts, (present * self.hours_alone[among]).max(axis=-1))

    def objectives(self, work: Work) -> Floats:
        """Money, time and eco of the work itself, along a last axis."""
        time = {"serial": work.hours, "labour": work.person_hours, "parallel": work.longest}
        money = work.materials + work.person_hours * self.settings.labour_rate
        return np.stack([money, time[self.settings.time_measure], work.eco], axis=-1)

    def lone_visit_cost(self) -> Floats:
        """[element, objective]: a planned visit that repairs nothing else."""
        return self.visit_cost(work_of(self.alone, self.hours_alone))

    def standing_hours(self, work: Work) -> Floats:
        return work.longest if self.settings.time_measure == "parallel" else work.hours

    def visit_cost(self, work: Work) -> Floats:
        """Money, time and eco of the work as a planned visit, before discounting. It is linear in the work."""
        cost = self.objectives(work)
        cost[..., 0] += self.settings.planned_downtime_cost * self.standing_hours(work)
        return cost


def work_of(amounts: Floats, longest: Floats | None = None) -> Work:
    """`Work` from rows such as those of `RepairCosts.own`."""
    materials, hours, person_hours, eco = np.moveaxis(amounts, -1, 0)
    return Work(materials, hours, person_hours, eco, np.zeros_like(hours) if longest is None else longest)


def _amounts(task: Element | Operation, resources: float) -> list[float]:
    return [float(task.cost), task.hours, task.hours * task.crew, task.eco + resources]
